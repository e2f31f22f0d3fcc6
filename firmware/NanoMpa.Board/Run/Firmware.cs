using System;
using System.Device.Gpio;
using System.Threading;
using NanoMpa.Core;
#if NANOFRAMEWORK_1_0
using nanoFramework.Hardware.Esp32;
using nanoFramework.Runtime.Native;
#endif

namespace NanoMpa.Board
{
    /// <summary>
    /// An ESP32 program from boot onward. It never returns: the runtime would stop and leave the pins as they were.
    /// </summary>
    internal static class Firmware
    {
        // COM1 belongs to the debugger.
        private const string PortName = "COM2";
        private const int TickMs = 10;
        private const int ReportFaultEveryMs = 5000;

        public static void RunHandset() => Run(Role.Handset);

        public static void RunBase() => Run(Role.Base);

        public static string Banner(Role role, BoardSettings settings, string? problem, int bootCount) =>
            "NanoMpa " + (role == Role.Handset ? "handset " : "base ")
            + Hello.FirmwareMajor + "." + Hello.FirmwareMinor + "." + Hello.FirmwarePatch
            + ", protocol " + Frame.Version + ", boot " + bootCount + ", address " + settings.Address
            + ", network " + settings.NetworkId
            + ", " + settings.Modem.Name
            + (settings.Modem.IsOnSpi ? ", wire at " : " at ") + settings.Baud + " baud"
            + (settings.Radio.HasSlots ? ", in slots" : "")
            + (settings.Key == null ? "" : ", keyed")
            + (problem == null ? "" : "\r\n" + SettingsFile.Name + " is not used: " + problem
                + (HasLink(settings.Pins) ? ". Safe defaults hold the power at its lowest." : ". No pin is driven.")
                + " Run nanompa flash.");

        private static void Run(Role role)
        {
            string? target = Target();
            BoardSettings settings = Storage.LoadSettings(Storage.Drive, role, target, out string? problem);
            int bootCount = Storage.CountBoot(Storage.Drive);
            Console.WriteLine(Banner(role, settings, problem, bootCount));

            // An S3 or a C3 would open a port that has no pins on GPIO0. Off an ESP32, a port needs none.
            bool hasLink = HasLink(settings.Pins);
            IBytePort port = hasLink || target == null ? new SerialBytePort(PortName, settings.Baud) : new NoPort();
            var gpio = new GpioController();
            long random = RandomNumber(settings, bootCount);
            var station = new Station(role, settings, problem == null, gpio, port, bootCount, NewBus(gpio, settings), random);
            if (hasLink)
            {
                RouteSerialPins(settings.Pins, station.Loop);
            }

            Spin(station);
        }

        private static bool HasLink(PinMap pins) => pins[Pin.SerialTx] != PinMap.None && pins[Pin.SerialRx] != PinMap.None;

        private static ISx1262Bus? NewBus(GpioController gpio, BoardSettings settings) =>
#if NANOFRAMEWORK_1_0
            settings.Modem.IsOnSpi ? new Sx1262Bus(gpio, settings.Pins) :
#endif
            null;

        // On an ESP32, Random reads the chip's own generator. The boot count and the address are a second line of defence.
        private static long RandomNumber(BoardSettings settings, int bootCount)
        {
            var bytes = new byte[8];
            new Random().NextBytes(bytes);
            return BitConverter.ToInt64(bytes, 0) + ((long)bootCount << 32) + ((long)settings.Address << 48);
        }

        private static string? Target() =>
#if NANOFRAMEWORK_1_0
            SystemInfo.Platform == "ESP32" ? SystemInfo.TargetName :
#endif
            null;

        private static void RouteSerialPins(PinMap pins, BoardLoop loop)
        {
            try
            {
#if NANOFRAMEWORK_1_0
                Configuration.SetPinFunction(pins[Pin.SerialTx], DeviceFunction.COM2_TX);
                Configuration.SetPinFunction(pins[Pin.SerialRx], DeviceFunction.COM2_RX);
#endif
            }
            catch (Exception fault)
            {
                loop.Fail(fault);
            }
        }

        private static void Spin(Station station)
        {
            BoardLoop loop = station.Loop;
            var quiet = new Countdown();
            int faultsTold = 0;
            while (true)
            {
                // Unlike DateTime, this never jumps when the time is set, and is no struct for nanoCLR to allocate.
                int nowMs = (int)Environment.TickCount64;
                bool isBusy = station.Step(nowMs) == 0;
                if (loop.Faults != faultsTold && quiet.MsLeft(nowMs) == 0)
                {
                    faultsTold = loop.Faults;
                    quiet.Start(nowMs, ReportFaultEveryMs);
                    ReportFault(loop);
                }

                Thread.Sleep(isBusy ? 0 : TickMs);
            }
        }

        private static void ReportFault(BoardLoop loop)
        {
            try
            {
                Console.WriteLine("Fault " + loop.Faults + ", transmitter off: " + loop.LastFault!.Message);
            }
            catch (Exception)
            {
                // There may be no memory left for the message. The LED still shows the fault.
            }
        }
    }
}
