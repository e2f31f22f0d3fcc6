using System;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>Runs a controller that works in rounds, over a link and a power stage.</summary>
    /// <remarks>
    /// Whatever throws, the transmitter goes off and stays off until a new round, and the next step tries again. Only a
    /// keyed radio speaks before then, once a whole link timeout has passed without a fault.
    /// </remarks>
    internal sealed class RunLoop : BoardLoop
    {
        // A step has one value of the time, so a flooded port must not prolong it, or the link timeout could never come.
        private const int ReadsPerStep = 16;
        private const int Unknown = int.MinValue;

        private readonly Controller _controller;
        private readonly HandsetController? _handset;
        private readonly BaseController? _base;
        private readonly Link _link;
        private readonly IPowerStage _stage;
        private readonly byte[] _received = new byte[Frame.MaxLength];
        private readonly byte[] _frame = new byte[Frame.MaxLength];

        // A stage keeps its setting through a reset of the processor, so the first step always writes it.
        private int _askedMdbm = Unknown;
        private int _appliedMdbm = Level.Off;

        public RunLoop(Controller controller, Link link, IPowerStage stage, int bootCount)
        {
            _controller = controller;
            _handset = controller as HandsetController;
            _base = controller as BaseController;
            _link = link;
            _stage = stage;
            controller.AnnounceBoot(bootCount);
        }

        /// <summary>The power on air, as the stage gave it.</summary>
        public int AppliedMdbm => _appliedMdbm;

        public override bool IsOnAir => _appliedMdbm != Level.Off;

        public override bool IsInControl => _askedMdbm != Unknown;

        public override void Fail(Exception fault)
        {
            base.Fail(fault);
            Stop();
        }

        /// <summary>Turns the transmitter off until a new round, and never throws.</summary>
        public void Stop()
        {
            // Frames that were waiting are older than the fault, and must not undo it.
            _controller.Parser.Clear();
            _controller.Fault();
            _link.OnFault();
            _askedMdbm = Unknown;
            try
            {
                ApplyPower(Level.Off);
            }
            catch (Exception fault)
            {
                LastFault = fault;
            }
        }

        protected override int Work(int nowMs)
        {
            SyncPower();
            if (_base != null)
            {
                _base.MeasuredNoiseMdbm = _link.NoiseMdbm;
            }

            for (int reads = 0; reads < ReadsPerStep; reads++)
            {
                // The controller has acted on all that it held, so it has space for a whole buffer.
                int count = _link.Read(_received, nowMs);
                if (count > 0 && _link.LevelMdbm != Level.Off)
                {
                    _controller.ReceivePacket(_received, count, _link.LevelMdbm);
                }
                else if (count > 0)
                {
                    _controller.Receive(_received, 0, count);
                }

                Serve(nowMs);
                if (count == 0)
                {
                    if (_link.IsHailDue(nowMs))
                    {
                        _link.Send(_frame, 0, nowMs);
                    }

                    int ownMs = _controller.MsUntilDeadline(nowMs);
                    int linkMs = _link.MsUntilDeadline(nowMs);
                    return ownMs < linkMs ? ownMs : linkMs;
                }
            }

            return 0;
        }

        private void Serve(int nowMs)
        {
            bool hasActed;
            do
            {
                hasActed = _controller.Poll(nowMs);
                SyncPower();
                int length;
                while (_link.CanSend(nowMs) && (length = _controller.Transmit(_frame)) > 0)
                {
                    _link.Send(_frame, length, nowMs);
                }
            }
            while (hasActed);
        }

        // Brings the stage to the controller's power, and tells the controller which power was applied.
        private void SyncPower()
        {
            int wantedMdbm = _controller.PowerMdbm;
            if (wantedMdbm != _appliedMdbm || _askedMdbm == Unknown)
            {
                ApplyPower(wantedMdbm);
            }

            if (_appliedMdbm != wantedMdbm)
            {
                _handset?.ConfirmPower(_appliedMdbm);
                if (_controller.PowerMdbm == Level.Off || _appliedMdbm > _controller.Hello.MaxMdbm)
                {
                    throw new InvalidOperationException("The power stage went above the ceiling.");
                }
            }
        }

        private void ApplyPower(int powerMdbm)
        {
            if (powerMdbm != _askedMdbm)
            {
                _askedMdbm = Unknown;
                _appliedMdbm = _stage.Apply(powerMdbm);
                _askedMdbm = powerMdbm;
            }
        }
    }
}
