using System;
using System.IO;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>A Semtech SX1262: each frame is one LoRa packet, at a power that the chip sets, within the duty cycle.</summary>
    /// <remarks>
    /// It listens whenever it does not send or sleep. Whatever goes wrong, the chip is put in reset, which stops its transmitter,
    /// and is set up afresh. Every packet that it sends or hears is also copied to a port, for <c>nanompa monitor</c>.
    /// </remarks>
    internal sealed class Sx1262Link : Transceiver
    {
        /// <summary>That of the packet that <see cref="Read"/> last gave.</summary>
        public int SnrMdb;

        private const int TickMs = RadioSettings.TickMs;
        private const int RetryMs = 1000;
        private const int SetupMs = 500;
        private const int ImageMs = 20;
        private const int ReadingEveryMs = 100;
        private const int Ramp200Us = 4;
        private const int ReceivingMode = 5;

        // The steps of the set-up count from 0.
        private const int Unknown = -2;
        private const int InReset = -1;
        private const int Listening = 100;
        private const int Sending = 101;
        private const int Asleep = 102;
        private const int Waking = 103;

        private readonly ISx1262Bus _bus;
        private readonly IBytePort _copies;
        private readonly Sx1262Commands _chip;
        private readonly RadioSettings _radio;
        private readonly NoiseMeter? _noise;
        private readonly Countdown _wait = new();
        private readonly Countdown _duty = new();
        private readonly int _rssiOffsetMdb;
        private readonly int _lateMs;
        private readonly int _silenceMs;
        private int _step = Unknown;
        private int _heardAtMs;
        private int _awaitedAtMs;
        private int _awaitedMs;

        public Sx1262Link(ISx1262Bus bus, IBytePort copies, BoardSettings settings)
        {
            _bus = bus;
            _copies = copies;
            _chip = new Sx1262Commands(bus);
            _radio = settings.Radio;
            _rssiOffsetMdb = settings.RssiOffsetMdb;
            Range = settings.Range;

            // A base in slots measures the noise itself.
            _noise = _radio.HasSlots ? null : new NoiseMeter();
            _lateMs = _radio.HasSlots ? _radio.SpreadMs : 0;
            _silenceMs = _radio.HasSlots ? 3 * _radio.FrameMs : settings.TimeoutMs;
        }

        public override PowerRange Range { get; }

        public bool IsListening => _step == Listening;

        public bool IsSending => _step == Sending;

        public bool IsAsleep => _step == Asleep;

        public override int TransitMs(int length) => _radio.PacketMs(length) + (2 * TickMs);

        public override int Read(byte[] buffer, int nowMs)
        {
            if (_awaitedMs > 0 && nowMs != _awaitedAtMs)
            {
                _wait.Start(nowMs, _awaitedMs);
                _awaitedMs = 0;
            }

            int length = 0;
            bool isSafe = _step == Sending && _radio.HasSlots;
            try
            {
                if (_step < Listening)
                {
                    SetUp(nowMs);
                }
                else if (_step >= Asleep)
                {
                    _step = _step == Waking && (!_bus.IsBusy || _wait.MsLeft(nowMs) == 0) ? Listening : _step;
                }
                else if (_bus.HasInterrupt)
                {
                    length = OnInterrupt(buffer, nowMs);
                }
                else if (_wait.MsLeft(nowMs) == 0)
                {
                    ReadChannel(nowMs);
                }

                // A strong signal can leave it deaf until it is calibrated. In slots, the end of its own packet is a safe time
                // for that. Any other time could cost a packet, and so needs twice the silence.
                if (_step == Listening && nowMs - _heardAtMs >= (isSafe ? _silenceMs : 2 * _silenceMs))
                {
                    Reset(TickMs, nowMs);
                }
            }
            catch (Exception)
            {
                Reset(RetryMs, nowMs);
                throw;
            }

            return Copied(buffer, length);
        }

        public override bool CanSend(int nowMs) => _step == Listening && _duty.MsLeft(nowMs) == 0;

        public override void Send(byte[] frame, int length, int nowMs)
        {
            // The board's clock steps by a tick, and the commands below take some of one.
            _duty.Start(nowMs, _radio.PacketSpacingMs(length) + TickMs + _lateMs);
            try
            {
                // A chip that has reset by itself must not be told to send.
                ReadChannel(nowMs);
                _chip.Run(Sx1262Op.SetStandby, 1, Sx1262Setup.StandbyXosc);
                _chip.Sent[1] = 0;
                Array.Copy(frame, 0, _chip.Sent, 2, length);
                _chip.RunFilled(Sx1262Op.WriteBuffer, 1 + length);
                SetLength(length);

                // A value under the chip's range has been seen to give its full power.
                int dbm = RadioSettings.MaxModemDbm - ((Range.Top - Range.Fit(SendMdbm)) / 1000);
                _chip.Run(Sx1262Op.SetTxParams, 2, (dbm << 8) | Ramp200Us);
                _chip.Run(Sx1262Op.ClearIrqStatus, 2, Sx1262Setup.Interrupts);

                // The chip's own timeout ends the packet even if this program hangs.
                _chip.Run(Sx1262Op.SetTx, 3, TransitMs(length) * Sx1262Setup.StepsPerMs);
                _step = Sending;
                Await(nowMs, TransitMs(length) + (2 * TickMs) + _lateMs);
            }
            catch (Exception)
            {
                Reset(RetryMs, nowMs);
                throw;
            }

            Copied(frame, length);
        }

        /// <summary>The level in the channel at this instant. Call it only while it listens.</summary>
        public int SampleMdbm(int nowMs)
        {
            try
            {
                return ReadChannel(nowMs);
            }
            catch (Exception)
            {
                Reset(RetryMs, nowMs);
                throw;
            }
        }

        /// <summary>Lets a listening chip sleep with its settings kept, or wakes it. A TCXO then needs some ms.</summary>
        public void Rest(bool maySleep, int nowMs)
        {
            const int WarmStart = 1 << 2;
            try
            {
                if (maySleep && _step == Listening)
                {
                    _chip.Run(Sx1262Op.SetStandby, 1);
                    _chip.Run(Sx1262Op.SetSleep, 1, WarmStart);
                    _step = Asleep;

                    // It takes no notice of its select line while it stores its settings.
                    _wait.Start(nowMs, TickMs);
                }
                else if (!maySleep && _step == Asleep && _wait.MsLeft(nowMs) == 0)
                {
                    _chip.Wake();
                    Sx1262Setup.MendModulation(_chip, _radio);
                    Listen(nowMs);
                    _step = Waking;
                }
            }
            catch (Exception)
            {
                Reset(RetryMs, nowMs);
                throw;
            }
        }

        // It learns of packets only by looking at a pin.
        public override int MsUntilDeadline(int nowMs) => TickMs;

        // A step has one value of the time, however long it takes. So a wait for the chip starts again with the next step.
        private void Await(int nowMs, int waitMs)
        {
            _wait.Start(nowMs, waitMs);
            _awaitedAtMs = nowMs;
            _awaitedMs = waitMs;
        }

        private void Reset(int holdMs, int nowMs)
        {
            _step = Unknown;
            _bus.HoldInReset(true);
            _step = InReset;
            _awaitedMs = 0;
            _wait.Start(nowMs, holdMs);
        }

        private void SetUp(int nowMs)
        {
            int leftMs = _wait.MsLeft(nowMs);
            if (_step == Unknown)
            {
                Reset(TickMs, nowMs);
            }
            else if (_step == InReset)
            {
                if (leftMs == 0)
                {
                    _bus.HoldInReset(false);
                    _step = 0;
                    Await(nowMs, SetupMs);
                }
            }
            else if (leftMs == 0 || (!_bus.IsBusy && (_step != Sx1262Setup.AfterImage || leftMs <= SetupMs - ImageMs)))
            {
                _heardAtMs = nowMs;
                Await(nowMs, SetupMs);
                if (!Sx1262Setup.Take(_step++, _chip, _radio))
                {
                    Listen(nowMs);
                }
            }
        }

        private void Listen(int nowMs)
        {
            const int WithoutEnd = 0xFFFFFF;
            SetLength(Frame.MaxLength);
            _chip.Run(Sx1262Op.SetRx, 3, WithoutEnd);
            _step = Listening;
            _awaitedMs = 0;
            _wait.Start(nowMs, ReadingEveryMs);
        }

        // The preamble, a header, the length, a CRC, and plain IQ.
        private void SetLength(int length) =>
            _chip.Run(Sx1262Op.SetPacketParams, 6, ((long)_radio.PreambleSymbols << 32) | ((long)length << 16) | (1 << 8));

        private int OnInterrupt(byte[] buffer, int nowMs)
        {
            byte[] answer = _chip.Received;
            _chip.Run(Sx1262Op.GetIrqStatus, 3);
            int events = (answer[2] << 8) | answer[3];
            _chip.Run(Sx1262Op.ClearIrqStatus, 2, events);
            if (_step == Sending)
            {
                if ((events & Sx1262Setup.TxDone) == 0)
                {
                    throw new IOException("The SX1262 did not finish a packet. Check its power supply.");
                }

                Listen(nowMs);
                return 0;
            }

            _heardAtMs = nowMs;
            if (events != Sx1262Setup.RxDone)
            {
                return 0;
            }

            // The third value is the level of the signal alone. The first holds the noise too, and reads high for a weak packet.
            _chip.Run(Sx1262Op.GetPacketStatus, 4);
            LevelMdbm = ToMdbm(answer[4]);
            SnrMdb = 250 * (answer[3] < 128 ? answer[3] : answer[3] - 256);
            _chip.Run(Sx1262Op.GetRxBufferStatus, 3);
            int length = answer[2];
            if (length > Frame.MaxLength)
            {
                return 0;
            }

            Array.Clear(_chip.Sent, 0, 3 + length);
            _chip.Sent[1] = answer[3];
            _chip.RunFilled(Sx1262Op.ReadBuffer, 2 + length);
            Array.Copy(answer, 3, buffer, 0, length);
            return length;
        }

        // The status that comes with the reading shows a chip that is missing, has reset, or has not said that its packet ended.
        private int ReadChannel(int nowMs)
        {
            _chip.Run(Sx1262Op.GetRssiInst, 2);
            if (((_chip.Received[1] >> 4) & 7) != ReceivingMode)
            {
                throw new IOException("The SX1262 is not listening. Check its power, and its SPI and DIO1 pins.");
            }

            int levelMdbm = ToMdbm(_chip.Received[2]);
            if (_noise != null)
            {
                _noise.Add(levelMdbm);
                NoiseMdbm = _noise.LevelMdbm;
            }

            _wait.Start(nowMs, ReadingEveryMs);
            return levelMdbm;
        }

        private int ToMdbm(int halfDecibelsDown) => _rssiOffsetMdb - (500 * halfDecibelsDown);

        private int Copied(byte[] packet, int length)
        {
            try
            {
                if (length > 0)
                {
                    _copies.Write(packet, length);
                }
            }
            catch (Exception)
            {
                // Only the monitor misses this packet. The port opens again for the next.
            }

            return length;
        }
    }
}
