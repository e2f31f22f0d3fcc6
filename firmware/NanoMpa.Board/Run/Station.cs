using System;
using System.Device.Gpio;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>A whole board, put together from its settings: the run loop, the radio, the LED and the watchdog.</summary>
    internal sealed class Station
    {
        /// <summary>Null in slots, whose controller is the loop's.</summary>
        public readonly Controller? Controller;
        public readonly BoardLoop Loop;

        // Powers of two, so that the patterns run on through the wrap of the clock.
        private const int FastMs = 128;
        private const int HeartbeatMs = 2048;

        private const int FaultShownMs = 3000;

        private readonly OutputPin _led;
        private readonly OutputPin _watchdog;
        private readonly Countdown _faultShown = new();
        private readonly Countdown _feeding = new();
        private readonly bool _hasSettings;
        private int _faultsSeen;
        private bool _isWatchdogHigh;

        /// <summary>The bus is needed only for a radio on SPI, and the random number only with a key or slots.</summary>
        public Station(
            Role role, BoardSettings settings, bool hasSettings, GpioController gpio, IBytePort port, int bootCount,
            ISx1262Bus? bus = null, long random = 0)
        {
            _led = new OutputPin(gpio, settings.Pins[Pin.StatusLed]);
            _watchdog = new OutputPin(gpio, settings.Pins[Pin.Watchdog]);
            _hasSettings = hasSettings;
            try
            {
                bool hasSlots = settings.Radio.HasSlots;
                Transceiver? radio = settings.Modem.NewDriver(settings, gpio, hasSlots ? new NoPort() : port, bus);
                Controller? controller = hasSlots ? null : settings.NewController(role, settings.Range);
                if (controller == null)
                {
                    Loop = new SlotLoop(settings.NewSlotController(role, bootCount, random), (Sx1262Link)radio!, port);
                }
                else if (radio == null)
                {
                    Link link = settings.Keyed(new TransparentLink(port), role, random);
                    Loop = new RunLoop(controller, link, new Pe4312(gpio, settings.Pins, settings.FullMdbm), bootCount);
                }
                else
                {
                    var air = new PacketRadio(radio, settings.Keyed(radio, role, random), settings, role, bootCount);
                    Loop = new RunLoop(controller, air, air, bootCount);
                }

                Controller = controller;
            }
            catch (OutOfMemoryException)
            {
                // What was built is garbage now, which leaves room to flash the LED.
                Loop = new StarvedLoop();
            }
        }

        /// <summary>Does all that is due, and never throws. Call it at every tick of the clock.</summary>
        /// <returns>How long the loop may be left alone if nothing arrives.</returns>
        public int Step(int nowMs)
        {
            int idleMs = Loop.Step(nowMs);
            try
            {
                Feed(nowMs);
                Show(nowMs);
            }
            catch (Exception fault)
            {
                Loop.Fail(fault);
            }

            return idleMs;
        }

        // A board that cannot turn its transmitter off lets the watchdog reset it.
        private void Feed(int nowMs)
        {
            if (Loop.IsInControl && _feeding.MsLeft(nowMs) == 0)
            {
                _feeding.Start(nowMs, 2 * FastMs);
                _isWatchdogHigh = !_isWatchdogHigh;
                _watchdog.Write(_isWatchdogHigh);
            }
        }

        private void Show(int nowMs)
        {
            if (Loop.Faults != _faultsSeen)
            {
                _faultsSeen = Loop.Faults;
                _faultShown.Start(nowMs, FaultShownMs);
            }

            _led.Write(
                !_hasSettings || _faultShown.MsLeft(nowMs) > 0 ? (nowMs & FastMs) == 0
                : Loop.IsOnAir || (nowMs & (HeartbeatMs - 1)) < FastMs);
        }

        /// <summary>Takes the place of a loop for which there was no room. It drives nothing, and fails at every step.</summary>
        private sealed class StarvedLoop : BoardLoop
        {
            private const int RestMs = 100;

            public StarvedLoop() =>
                LastFault = new InvalidOperationException("This chip has too little memory for its settings.");

            public override bool IsOnAir => false;

            protected override int Work(int nowMs)
            {
                Faults++;
                return RestMs;
            }
        }
    }
}
