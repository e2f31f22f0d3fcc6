using System;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>Runs a base or a sensor in slots, on an SX1262. Readings come from and go to the serial port.</summary>
    /// <remarks>After a fault the driver holds the chip in reset for a while. The controller keeps its time meanwhile.</remarks>
    internal sealed class SlotLoop : BoardLoop
    {
        public readonly SlotController Controller;

        // How soon to look again at a chip that is starting or sending.
        private const int BusyMs = 5;

        private readonly SlotBase? _base;
        private readonly LineReader? _lines;
        private readonly Sx1262Link _radio;
        private readonly IBytePort _port;
        private readonly byte[] _packet = new byte[Frame.MaxLength];
        private readonly Countdown _bootSilence = new();
        private bool _hasStarted;
        private int _sentLength;

        public SlotLoop(SlotController controller, Sx1262Link radio, IBytePort port)
        {
            Controller = controller;
            _base = controller as SlotBase;
            _lines = controller is SlotSensor sensor && port is not NoPort
                ? new LineReader(port, sensor.Outbox, sensor.Plan.Radio.ReadingBytes)
                : null;
            _radio = radio;
            _port = port;
        }

        public override bool IsOnAir => Controller.IsOnAir;

        public bool IsAsleep => _radio.IsAsleep;

        protected override int Work(int nowMs)
        {
            SlotController controller = Controller;
            Sx1262Link radio = _radio;
            if (!_hasStarted)
            {
                // It may have sent a packet just before it restarted, and the duty cycle still holds.
                _hasStarted = true;
                _bootSilence.Start(nowMs, _base == null ? controller.Plan.ReadingSpacingMs : controller.Plan.BeaconSpacingMs);
            }

            if (_lines?.Read() is Exception fault)
            {
                Fail(fault);
            }

            int length = radio.Read(_packet, nowMs);
            if (length > 0)
            {
                controller.Receive(_packet, length, radio.LevelMdbm, radio.SnrMdb, nowMs);
            }

            bool isListening = radio.IsListening;
            if (_base != null)
            {
                ServeBase(_base, isListening, nowMs);
            }

            if (length > 0 || controller.IsDue(nowMs))
            {
                length = controller.Poll(_packet, radio.CanSend(nowMs) && _bootSilence.MsLeft(nowMs) == 0, nowMs);
                if (length > 0)
                {
                    radio.SendMdbm = controller.PowerMdbm;
                    radio.Send(_packet, length, nowMs);
                    _sentLength = length;
                    return BusyMs;
                }
            }

            if (_base == null)
            {
                radio.Rest(maySleep: !controller.IsListening, nowMs);
                isListening = radio.IsListening || (radio.IsAsleep && !controller.IsListening);
            }

            int dueMs = controller.DueAtMs - nowMs;
            return !isListening ? BusyMs : dueMs > 0 ? dueMs : 1;
        }

        private void ServeBase(SlotBase station, bool isListening, int nowMs)
        {
            if (_sentLength > 0 && !_radio.IsSending)
            {
                if (isListening)
                {
                    station.OnSent(_sentLength, nowMs);
                }

                _sentLength = 0;
            }

            int length = station.ForHostLength;
            if (length > 0)
            {
                station.ForHostLength = 0;
                _port.Write(station.ForHost, length);
            }
            else if (isListening && station.IsSampleDue(nowMs))
            {
                station.Sample(_radio.SampleMdbm(nowMs), nowMs);
            }
        }
    }
}
