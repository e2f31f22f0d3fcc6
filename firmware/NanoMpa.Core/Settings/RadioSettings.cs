namespace NanoMpa.Core
{
    /// <summary>
    /// How a radio is set up. All radios of a network need the same frequency, spreading factor and bandwidth.
    /// </summary>
    internal sealed class RadioSettings
    {
        /// <summary>An RYLR998's factory frequency.</summary>
        public const int UsualFrequencyHz = 915000000;
        public const int UsualDutyPermille = 100;
        public const int MinFrequencyHz = 820000000;
        public const int MaxFrequencyHz = 960000000;
        public const int MinBandwidthKhz = 125;
        public const int MaxBandwidthKhz = 500;
        public const int MaxDutyPermille = 1000;
        public const int MaxTcxoMv = 3300;
        public const int MaxModemDbm = 22;
        public const int MinSpreadingFactor = 7;
        public const int MaxSpreadingFactor = 11;
        public const int MaxFrameMs = 3600000;
        public const int MaxReadingBytes = 80;

        /// <summary>An ESP32's clock steps by this much.</summary>
        public const int TickMs = 10;
        public const int MinSpreadMs = TickMs;
        public const int MaxSpreadMs = 250;

        public int FrequencyHz = UsualFrequencyHz;
        public int SpreadingFactor = MinSpreadingFactor;

        /// <summary>125, 250 or 500.</summary>
        public int BandwidthKhz = MaxBandwidthKhz;

        /// <summary>An RYLR998's own power, which is set once.</summary>
        public int ModemDbm;

        /// <summary>The most of the time that it may transmit, in thousandths.</summary>
        public int DutyPermille = UsualDutyPermille;

        /// <summary>The supply of an SX1262's TCXO, or 0 for a crystal.</summary>
        public int TcxoMv = 1800;

        /// <summary>Whether the air is shared in slots, and not at random. The next three count only then.</summary>
        public bool HasSlots;

        /// <summary>Each sensor has one slot in this time.</summary>
        public int FrameMs = 30000;

        /// <summary>The longest reading.</summary>
        public int ReadingBytes = 16;

        /// <summary>How late a packet may start.</summary>
        public int SpreadMs = 30;

        /// <summary>Slots take LoRa's usual preamble, and random access that of an RYLR998.</summary>
        public int PreambleSymbols => HasSlots ? 8 : 12;

        /// <summary>The bandwidth as AT+PARAMETER takes it.</summary>
        public int BandwidthCode => BandwidthKhz == 125 ? 7 : BandwidthKhz == 250 ? 8 : 9;

        /// <summary>The supply as the SX1262 takes it, or -1 if it has no such step.</summary>
        public int TcxoCode => TcxoMv switch
        {
            1600 => 0,
            1700 => 1,
            1800 => 2,
            2200 => 3,
            2400 => 4,
            2700 => 5,
            3000 => 6,
            MaxTcxoMv => 7,
            _ => -1,
        };

        /// <summary>How long a packet is on air, rounded up: LoRa at coding rate 4/5, with a header and a CRC.</summary>
        public int PacketMs(int length)
        {
            int bits = (8 * length) + 44 - (4 * SpreadingFactor);
            int blocks = (bits + (4 * SpreadingFactor) - 1) / (4 * SpreadingFactor);
            int quarterSymbols = (4 * (PreambleSymbols + 8 + (5 * blocks))) + 17;
            return ((quarterSymbols << SpreadingFactor) + (4 * BandwidthKhz) - 1) / (4 * BandwidthKhz);
        }

        /// <summary>The least time from the start of a packet to the start of the next, under the duty cycle.</summary>
        public int PacketSpacingMs(int length) => ((PacketMs(length) * 1000) + DutyPermille - 1) / DutyPermille;

        public RadioSettings Copy() => (RadioSettings)MemberwiseClone();

        /// <summary>What is wrong with these settings, or null.</summary>
        public string? Validate() =>
            Level.Outside(FrequencyHz, MinFrequencyHz, MaxFrequencyHz) ? "the frequency is out of range"
            : BandwidthKhz != 125 && BandwidthKhz != 250 && BandwidthKhz != 500 ? "the bandwidth must be 125, 250 or 500 kHz"
            : Level.Outside(SpreadingFactor, MinSpreadingFactor, BandwidthCode + 2)
                ? "the spreading factor must be from 7 up to 9 at 125 kHz, 10 at 250 kHz or 11 at 500 kHz"
            : Level.Outside(ModemDbm, 0, MaxModemDbm) ? "the modem's power is out of range"
            : Level.Outside(DutyPermille, 1, MaxDutyPermille) ? "the duty cycle is out of range"
            : Level.Outside(FrameMs, 1, MaxFrameMs) ? "the frame's length is out of range"
            : Level.Outside(ReadingBytes, 1, MaxReadingBytes) ? "the reading's length is out of range"
            : Level.Outside(SpreadMs, MinSpreadMs, MaxSpreadMs) ? "the spread is out of range"
            : TcxoMv != 0 && TcxoCode < 0
                ? "the TCXO's supply must be 1.6, 1.7, 1.8, 2.2, 2.4, 2.7, 3 or 3.3 V, or 0 for a crystal"
            : null;
    }
}
