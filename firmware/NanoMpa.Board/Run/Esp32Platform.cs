using System;
using System.Device.Gpio;
using NanoMpa.Core;
#if NANOFRAMEWORK_1_0
using nanoFramework.Runtime.Native;
#endif

namespace NanoMpa.Board
{
    /// <summary>An ESP32 under nanoFramework. Built for the desktop, it has no radio.</summary>
    internal sealed class Esp32Platform : Platform
    {
        // COM1 belongs to the debugger.
        private const string PortName = "COM2";

        // Unlike DateTime, this never jumps when the time is set, and is no struct for nanoCLR to allocate.
        public override int NowMs => (int)Environment.TickCount64;

#if NANOFRAMEWORK_1_0
        private static string? Target => SystemInfo.Platform == "ESP32" ? SystemInfo.TargetName : null;

        // The count is unsigned, and is only ever printed.
        public override int FreeBytes() => (int)nanoFramework.Runtime.Native.GC.Run(false);

        public override ISx1262Bus? NewBus(GpioController gpio, PinMap pins) => new Sx1262Bus(gpio, pins);
#else
        private static string? Target => null;

        public override int FreeBytes() => 0;

        public override ISx1262Bus? NewBus(GpioController gpio, PinMap pins) => null;
#endif

        public override BoardSettings LoadSettings(Role role, out string? problem) =>
            Storage.LoadSettings(Storage.Drive, role, Target, out problem);

        public override int CountBoot() => Storage.CountBoot(Storage.Drive);

        public override GpioController NewGpio() => new();

        // An S3 or a C3 would open a port that has no pins on GPIO0. Off an ESP32, a port needs none.
        public override IBytePort NewPort(BoardSettings settings) =>
            settings.Pins.HasLink || Target == null ? new SerialBytePort(PortName, settings.Baud, settings.Pins) : new NoPort();

        public override void Print(string line) => Console.WriteLine(line);
    }
}
