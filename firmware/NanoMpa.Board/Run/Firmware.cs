using System;
using System.Device.Gpio;
using System.Threading;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>A program from boot onward: it runs a station on the stored settings, and tells how it fares.</summary>
    internal sealed class Firmware
    {
        public const int TickMs = RadioSettings.TickMs;

        public readonly Station Station;

        private const int ReportFaultEveryMs = 5000;
        private const int ReportHealthEveryMs = 60000;

        private readonly Platform _platform;
        private readonly Countdown _faultQuiet = new();
        private readonly Countdown _healthQuiet = new();
        private int _faultsTold;
        private int _slowestMs;

        /// <summary>A user's own program keeps the serial port for itself.</summary>
        public Firmware(Platform platform, Role role, bool takesPort)
        {
            _platform = platform;
            BoardSettings settings = platform.LoadSettings(role, out string? problem);
            int bootCount = platform.CountBoot();
            platform.Print(Banner(role, settings, problem, bootCount));
            GpioController gpio = platform.NewGpio();
            Station = new Station(
                role, settings, problem == null, gpio, takesPort ? platform.NewPort(settings) : new NoPort(), bootCount,
                settings.Modem.IsOnSpi ? platform.NewBus(gpio, settings.Pins) : null, RandomNumber(settings, bootCount));
            _healthQuiet.Start(platform.NowMs, ReportHealthEveryMs);
        }

        public static void RunHandset() => Run(Role.Handset);

        public static void RunBase() => Run(Role.Base);

        public static string Banner(Role role, BoardSettings settings, string? problem, int bootCount) =>
            "NanoMpa " + (role == Role.Handset ? "handset " : "base ")
            + Hello.FirmwareMajor + "." + Hello.FirmwareMinor + "." + Hello.FirmwarePatch
            + ", protocol " + Frame.Version + ", boot " + bootCount + ", address " + settings.Address
            + ", network " + settings.NetworkId
            + ", " + settings.Modem.Name
            + (settings.Modem.IsOnSpi ? ", wire at " : " at ") + settings.Baud + " baud"
            + (settings.Radio.HasSlots ? ", in slots" : "") + (settings.Key == null ? "" : ", keyed")
            + (problem == null ? "" : "\r\n" + SettingsFile.Name + " is not used: " + problem
                + (settings.Pins.HasLink ? ". Safe defaults hold the power at its lowest." : ". No pin is driven.")
                + " Run nanompa flash.");

        /// <returns>How long it may be left alone if nothing arrives.</returns>
        public int Step()
        {
            int startMs = _platform.NowMs, idleMs = Station.Step(startMs);
            int nowMs = _platform.NowMs;
            _slowestMs = nowMs - startMs > _slowestMs ? nowMs - startMs : _slowestMs;
            try
            {
                Report(nowMs);
            }
            catch (Exception)
            {
                // There may be no memory left for a message. The LED still shows a fault.
            }

            return idleMs <= 0 ? idleMs : Level.Clamp(idleMs - (_platform.NowMs - startMs), 1, int.MaxValue);
        }

        // It never returns: the runtime would stop, and leave the pins as they were.
        private static void Run(Role role)
        {
            var firmware = new Firmware(new Esp32Platform(), role, takesPort: true);
            while (true)
            {
                Thread.Sleep(firmware.Step() == 0 ? 0 : TickMs);
            }
        }

        // On an ESP32, Random reads the chip's own generator. The boot count and the address are a second line of defence.
        private static long RandomNumber(BoardSettings settings, int bootCount)
        {
            var bytes = new byte[8];
            new Random().NextBytes(bytes);
            return BitConverter.ToInt64(bytes, 0) + ((long)bootCount << 32) + ((long)settings.Address << 48);
        }

        private void Report(int nowMs)
        {
            BoardLoop loop = Station.Loop;
            if (loop.Faults != _faultsTold && _faultQuiet.MsLeft(nowMs) == 0)
            {
                _faultsTold = loop.Faults;
                _faultQuiet.Start(nowMs, ReportFaultEveryMs);
                _platform.Print(
                    "Fault " + loop.Faults + (loop is SlotLoop ? ": " : ", transmitter off: ") + loop.LastFault!.Message);
            }

            if (_healthQuiet.MsLeft(nowMs) == 0)
            {
                _healthQuiet.Start(nowMs, ReportHealthEveryMs);
                _platform.Print("Free heap " + _platform.FreeBytes() + " bytes, slowest step " + _slowestMs + " ms");
                _slowestMs = 0;
            }
        }
    }
}
