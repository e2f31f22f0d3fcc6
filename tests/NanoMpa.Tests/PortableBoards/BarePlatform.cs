using System;
using System.Device.Gpio;
using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>A board on a simulated clock, with a bare radio that reaches one other board. It prints each delivery.</summary>
    internal class BarePlatform : Platform, IBytePort
    {
        private const int TickMs = 10;

        private readonly BareRadio _radio = new() { Other = new BareRadio() };
        private readonly int _kind;
        private readonly int _frameMs;
        private int _nowMs = int.MaxValue - 20000;

        public BarePlatform(int kind, Role role, int frameMs = BoardPair.FrameMs)
        {
            _kind = kind;
            _frameMs = frameMs;
            _radio.Other.Other = _radio;
            Peer = role == Role.Base
                ? BoardPair.NewStation(kind, Role.Handset, _radio.Other, frameMs)
                : BoardPair.NewStation(kind, Role.Base, _radio.Other, frameMs, this);
        }

        public Station Peer { get; }

        public IBytePort? Port { get; set; }

        public override int NowMs => _nowMs;

        public override int FreeBytes() => 12345;

        public override BoardSettings LoadSettings(Role role, out string? problem)
        {
            problem = null;
            return BoardPair.NewSettings(_kind, role, _frameMs);
        }

        public override int CountBoot() => 1;

        public override GpioController NewGpio() => null!;

        public override IBytePort NewPort(BoardSettings settings) => Port ?? this;

        public override ISx1262Bus? NewBus(GpioController gpio, PinMap pins) => _radio;

        public override void Print(string line) => Console.WriteLine(line);

        /// <summary>As on an ESP32, a sleep ends at a tick.</summary>
        public void Sleep(int ms)
        {
            for (; ms > 0; ms -= TickMs)
            {
                Peer.Step(_nowMs += TickMs);
            }
        }

        public int Read(byte[] buffer) => 0;

        public void Write(byte[] bytes, int count)
        {
            const int DataAt = Frame.PayloadAt + 14;
            if (bytes[Frame.TypeAt] == (int)FrameType.Delivery)
            {
                int length = count - DataAt - Frame.CrcLength - (_kind % 2 * SlotFrames.TagLength);
                Print("Delivered " + Frame.Read16(bytes, Frame.RoundAt) + ": " + BitConverter.ToString(bytes, DataAt, length));
            }
        }
    }
}
