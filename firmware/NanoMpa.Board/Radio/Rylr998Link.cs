using System;
using System.IO;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>A REYAX RYLR998: each frame is one broadcast packet, in hex, within the duty cycle.</summary>
    /// <remarks>
    /// A host uses it as it is; a board uses it through <see cref="PacketRadio"/>. Nothing is sent until the modem's settings
    /// have been read back. They are read again after an unexpected line or a missing answer, and twice a minute, since a
    /// modem that has reset may be at 22 dBm. <see cref="Read"/> throws <see cref="IOException"/> when the modem cannot be
    /// set up, and goes on trying.
    /// </remarks>
    internal sealed class Rylr998Link : Link
    {
        /// <summary>The modem's own delays, and a tick of the ESP32's clock.</summary>
        public const int MarginMs = 20;

        private const int AnswerMs = 500;
        private const int Tries = 3;
        private const int RetryMs = 1000;
        private const int RecheckMs = 30000;
        private const int ChunksPerRead = 8;

        private readonly IBytePort _port;
        private readonly RadioSettings _radio;
        private readonly int _baud;
        private readonly ModemSetup _setup;
        private readonly ModemLine _line = new();
        private readonly string _noAnswer = "The modem does not answer. Check its power, its wiring and the baud rate.";
        private readonly byte[] _hexDigits = ModemLine.Ascii("0123456789ABCDEF");
        private readonly byte[] _sendStart = ModemLine.Ascii("AT+SEND=0,");
        private readonly byte[] _command = new byte[ModemLine.MaxDataLength + 16];
        private readonly byte[] _chunk = new byte[128];
        private readonly Countdown _answer = new();
        private readonly Countdown _onAir = new();
        private readonly Countdown _duty = new();
        private readonly Countdown _nextCheck = new();
        private int _chunkAt;
        private int _chunkEnd;
        private Awaited _awaited;
        private bool _mayHaveReset;
        private int _failures;

        public Rylr998Link(IBytePort port, RadioSettings radio, int baud)
        {
            if (radio.Validate() is string fault)
            {
                throw new ArgumentException(fault);
            }

            _port = port;
            _radio = radio;
            _baud = baud;
            _setup = new ModemSetup(radio);
        }

        private enum Awaited
        {
            Nothing,
            Setup,
            Send,
        }

        /// <summary>
        /// Whether it is known to be set up and off the air. The airtime is counted, since +OK may come before a packet ends.
        /// </summary>
        public bool IsIdle(int nowMs) =>
            _awaited == Awaited.Nothing && _setup.IsDone && !_mayHaveReset && _onAir.MsLeft(nowMs) == 0;

        /// <summary>
        /// The longest that a frame takes between one modem's UART and the air, or the air and the other's UART.
        /// </summary>
        public int TransitMs(int frameLength) =>
            _radio.PacketMs(PacketLength(frameLength)) + (((2 * frameLength) + 24) * 10000 / _baud) + MarginMs;

        /// <summary>The least time from the start of a frame to the start of the next.</summary>
        public int SpacingMs(int frameLength) => _radio.PacketSpacingMs(PacketLength(frameLength));

        /// <summary>A frame goes in hex, and the modem adds a header of 8 bytes.</summary>
        public static int PacketLength(int frameLength) => (2 * frameLength) + 8;

        public override int Read(byte[] buffer, int nowMs)
        {
            for (int chunks = 0; chunks < ChunksPerRead; chunks++)
            {
                while (_chunkAt < _chunkEnd)
                {
                    LineKind kind = _line.Add(_chunk[_chunkAt++]);
                    if (kind == LineKind.Packet)
                    {
                        Array.Copy(_line.Packet, 0, buffer, 0, _line.PacketLength);
                        LevelMdbm = _line.RssiDbm * 1000;
                        return _line.PacketLength;
                    }

                    if (kind != LineKind.None && kind != LineKind.Stray)
                    {
                        OnLine(kind, nowMs);
                    }
                }

                // If the port throws, the flag stays set: the modem may have been unplugged.
                bool mayHaveReset = _mayHaveReset;
                _mayHaveReset = true;
                _chunkEnd = _port.Read(_chunk);
                _chunkAt = 0;
                _mayHaveReset = mayHaveReset;
                if (_chunkEnd == 0)
                {
                    break;
                }
            }

            KeepSetUp(nowMs);
            return 0;
        }

        public override bool CanSend(int nowMs) => IsIdle(nowMs) && _duty.MsLeft(nowMs) == 0;

        public override void Send(byte[] frame, int length, int nowMs)
        {
            byte[] command = _command;
            Array.Copy(_sendStart, 0, command, 0, _sendStart.Length);
            int at = _sendStart.Length;
            for (int unit = length >= 50 ? 100 : length >= 5 ? 10 : 1; unit > 0; unit /= 10)
            {
                command[at++] = _hexDigits[2 * length / unit % 10];
            }

            command[at++] = (byte)',';
            for (int i = 0; i < length; i++)
            {
                command[at++] = _hexDigits[frame[i] >> 4];
                command[at++] = _hexDigits[frame[i] & 15];
            }

            command[at++] = (byte)'\r';
            command[at++] = (byte)'\n';

            // The waits start first, since a write that throws may still have gone out.
            _onAir.Start(nowMs, TransitMs(length));

            // The frame starts only once its command has crossed the UART, and the next may have a shorter command.
            _duty.Start(nowMs, SpacingMs(length) + (at * 10000 / _baud));
            Ask(Awaited.Send, command, at, TransitMs(length) + AnswerMs, nowMs);
        }

        public override int MsUntilDeadline(int nowMs)
        {
            int airMs = _onAir.MsLeft(nowMs);
            int dutyMs = _duty.MsLeft(nowMs);
            int checkMs = _nextCheck.MsLeft(nowMs);
            return _chunkAt < _chunkEnd ? 0
                : airMs > 0 ? airMs
                : _awaited != Awaited.Nothing ? _answer.MsLeft(nowMs)
                : dutyMs > 0 && dutyMs < checkMs ? dutyMs
                : checkMs;
        }

        private void OnLine(LineKind kind, int nowMs)
        {
            if (_awaited == Awaited.Send && kind != LineKind.Other)
            {
                _awaited = Awaited.Nothing;
                _mayHaveReset |= kind == LineKind.Refusal;
            }
            else if (_awaited == Awaited.Setup && _setup.Accept(kind, _line))
            {
                _awaited = Awaited.Nothing;
                if (_setup.IsDone)
                {
                    _failures = 0;
                    _nextCheck.Start(nowMs, RecheckMs);
                }
            }
            else if (_awaited == Awaited.Setup && kind == LineKind.Refusal)
            {
                OnFailure(_setup.Problem, nowMs);
            }
            else
            {
                _mayHaveReset = true;
            }
        }

        private void KeepSetUp(int nowMs)
        {
            if (_awaited != Awaited.Nothing && _answer.MsLeft(nowMs) == 0)
            {
                // The answer may have been swallowed by a packet whose length was damaged.
                _line.Clear();
                OnFailure(_noAnswer, nowMs);
            }

            if (_awaited != Awaited.Nothing || _onAir.MsLeft(nowMs) > 0)
            {
                return;
            }

            if (_mayHaveReset || (_setup.IsDone && _nextCheck.MsLeft(nowMs) == 0))
            {
                _nextCheck.Start(nowMs, _setup.IsDone ? 0 : _nextCheck.MsLeft(nowMs));
                _setup.Restart();
                _mayHaveReset = false;
            }

            if (_setup.IsDone || _nextCheck.MsLeft(nowMs) > 0)
            {
                return;
            }

            byte[]? command = _setup.NextCommand();
            if (command == null)
            {
                _failures = Tries;
                OnFailure(_setup.Problem, nowMs);
            }
            else
            {
                Ask(Awaited.Setup, command, command.Length, AnswerMs, nowMs);
            }
        }

        // One write for each command: the modem refuses one that comes in pieces.
        private void Ask(Awaited awaited, byte[] command, int length, int waitMs, int nowMs)
        {
            _awaited = awaited;
            _answer.Start(nowMs, waitMs);
            _port.Write(command, length);
        }

        private void OnFailure(string problem, int nowMs)
        {
            _awaited = Awaited.Nothing;
            _mayHaveReset = true;
            if (++_failures >= Tries)
            {
                _failures = 0;
                _nextCheck.Start(nowMs, RetryMs);
                throw new IOException(problem);
            }
        }
    }
}
