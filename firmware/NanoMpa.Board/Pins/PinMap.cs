using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>The jobs that need a pin, in the order of the settings file. <c>flash --pin</c> takes these names.</summary>
    internal enum Pin
    {
        SerialTx,
        SerialRx,
        AttenuatorData,
        AttenuatorClock,
        AttenuatorLatch,

        /// <summary>High while it transmits. An output starts low, so low is the safe state.</summary>
        TransmitEnable,
        StatusLed,
        Watchdog,

        /// <summary>From here on, the pins of an SX1262. This one is its NSS.</summary>
        RadioSelect,
        RadioClock,
        RadioMosi,
        RadioMiso,
        RadioReset,
        RadioBusy,
        RadioDio1,
    }

    /// <summary>Which GPIO does each job, and on which chip. <c>flash</c> checks the numbers against that chip.</summary>
    internal sealed class PinMap
    {
        public const int Count = (int)Pin.RadioDio1 + 1;
        public const int MaxGpio = 63;

        /// <summary>In place of a GPIO: the job is not done.</summary>
        public const int None = -1;

        public Chip Chip;

        private readonly int[] _gpio = new int[Count];

        /// <summary>The numbers are in the order of <see cref="Pin"/>. The jobs after the last get no pin.</summary>
        public PinMap(Chip chip, params int[] gpio)
        {
            Chip = chip;
            for (int i = 0; i < Count; i++)
            {
                _gpio[i] = i < gpio.Length ? gpio[i] : None;
            }
        }

        public bool HasLink => this[Pin.SerialTx] != None && this[Pin.SerialRx] != None;

        public int this[Pin pin]
        {
            get => _gpio[(int)pin];
            set => _gpio[(int)pin] = value;
        }

        /// <summary>The pins of an ESP32-DevKitC. Settings of version 1 mean these, so they must never change.</summary>
        public static PinMap Classic() => new(Chip.Esp32, 26, 27, 23, 18, 21, 22, 19, 25);

        /// <summary>Whether a board needs a pin for this job. A radio on SPI takes the place of the attenuator.</summary>
        public static bool IsNeeded(Pin job, bool hasSpiRadio) =>
            job >= Pin.RadioSelect ? hasSpiRadio : !hasSpiRadio || job < Pin.AttenuatorData || job > Pin.TransmitEnable;

        public bool IsClassic()
        {
            PinMap classic = Classic();
            bool isSame = Chip == classic.Chip;
            for (int i = 0; i < Count; i++)
            {
                isSame &= _gpio[i] == classic._gpio[i];
            }

            return isSame;
        }

        /// <summary>Whether each number is a GPIO or <see cref="None"/>, and no GPIO has two jobs.</summary>
        public bool IsSound()
        {
            bool isSound = true;
            for (int i = 0; i < Count; i++)
            {
                isSound &= !Level.Outside(_gpio[i], None, MaxGpio);
                for (int before = 0; before < i; before++)
                {
                    isSound &= _gpio[i] == None || _gpio[i] != _gpio[before];
                }
            }

            return isSound;
        }
    }
}
