using System.Device.Gpio;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>
    /// A PE4312 or PE4302 step attenuator in serial mode, after a transmitter of fixed power and its enable pin.
    /// </summary>
    /// <remarks>
    /// The word is six bits of half decibels, highest first, clocked in on rising edges while the latch is low. A pulse of the
    /// latch applies all six at once. There is no read-back. Any pin write outlasts the part's 30 ns minimum times.
    /// </remarks>
    internal sealed class Pe4312 : IPowerStage
    {
        /// <summary>Its own loss near 900 MHz.</summary>
        public const int InsertionLossMdb = 1300;
        public const int StepMdb = 500;
        public const int SpanMdb = 63 * StepMdb;

        private readonly OutputPin _data;
        private readonly OutputPin _clock;
        private readonly OutputPin _latch;
        private readonly OutputPin _enable;

        /// <param name="gpio">The chip's pins.</param>
        /// <param name="pins">Which of them it is wired to.</param>
        /// <param name="fullMdbm">The power at the antenna when the attenuator is set to 0 dB.</param>
        public Pe4312(GpioController gpio, PinMap pins, int fullMdbm)
        {
            _data = new OutputPin(gpio, pins[Pin.AttenuatorData]);
            _clock = new OutputPin(gpio, pins[Pin.AttenuatorClock]);
            _latch = new OutputPin(gpio, pins[Pin.AttenuatorLatch]);
            _enable = new OutputPin(gpio, pins[Pin.TransmitEnable]);
            Range = RangeAt(fullMdbm);
        }

        public PowerRange Range { get; }

        public static PowerRange RangeAt(int fullMdbm) => new(fullMdbm - SpanMdb, fullMdbm, StepMdb);

        public int Apply(int powerMdbm)
        {
            if (powerMdbm == Level.Off)
            {
                TurnOff();
                return Level.Off;
            }

            int levelMdbm = Range.Fit(powerMdbm);
            Attenuate(Range.Top - levelMdbm);
            _enable.Write(true);
            return levelMdbm;
        }

        /// <summary>Disables the transmitter, and sets the attenuator for a receiver that shares it.</summary>
        public void Listen(int attenuationMdb)
        {
            _enable.Write(false);
            Attenuate(attenuationMdb);
        }

        // Either half is worth having when the other fails.
        private void TurnOff()
        {
            try
            {
                _enable.Write(false);
            }
            finally
            {
                Attenuate(SpanMdb);
            }
        }

        private void Attenuate(int attenuationMdb)
        {
            // A word that failed halfway may have left the latch open.
            _latch.Write(false);
            int word = attenuationMdb / StepMdb;
            for (int bit = 32; bit > 0; bit >>= 1)
            {
                _clock.Write(false);
                _data.Write((word & bit) != 0);
                _clock.Write(true);
            }

            _clock.Write(false);
            _latch.Write(true);
            _latch.Write(false);
        }
    }
}
