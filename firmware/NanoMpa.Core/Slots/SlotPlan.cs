namespace NanoMpa.Core
{
    /// <summary>The times of a frame: two places for the beacon, and then the slots. Every board works out the same.</summary>
    internal sealed class SlotPlan
    {
        /// <summary>Each slot takes a bit of the beacon and some of a base's heap. A longer frame has wider slots.</summary>
        public const int MaxSlots = 200;

        /// <summary>Two clocks may part by a millisecond in this many: 50 ppm.</summary>
        public const int MsPerDriftMs = 20000;

        public readonly RadioSettings Radio;
        public readonly int FrameMs;
        public readonly int SpreadMs;
        public readonly int SlotMs;

        /// <summary>How many slots there are. It is 0 if the frame is too short for one, or for the duty cycle.</summary>
        public readonly int Count;
        public readonly int OrdersPerBeacon;

        /// <summary>The airtimes of the longest beacon and the longest reading.</summary>
        public readonly int BeaconMs;
        public readonly int ReadingMs;

        /// <summary>The longest silence that the duty cycle can ask for, from the start of a packet.</summary>
        public readonly int BeaconSpacingMs;
        public readonly int ReadingSpacingMs;

        /// <summary>Where slot 0 starts.</summary>
        public readonly int FirstSlotMs;
        public readonly int Check;

        // The driver adds this to each silence.
        private const int TickMs = RadioSettings.TickMs;
        private const int SlotsPerOrder = 12;

        private readonly int _beaconPlaceMs;

        public SlotPlan(RadioSettings radio, bool isKeyed)
        {
            Radio = radio;
            FrameMs = radio.FrameMs;
            SpreadMs = radio.SpreadMs;
            int readingLength = Reading.FrameLength(radio.ReadingBytes, isKeyed);
            int slackMs = SpreadMs + (2 * FrameMs / MsPerDriftMs);
            ReadingMs = radio.PacketMs(readingLength);
            ReadingSpacingMs = radio.PacketSpacingMs(readingLength) + slackMs + (2 * TickMs);
            int most = Level.Clamp(FrameMs / (ReadingMs + slackMs), 0, MaxSlots);

            // A beacon holds as many orders as the frame's length and the duty cycle allow.
            bool fits;
            OrdersPerBeacon = 1 + Level.Clamp(most / SlotsPerOrder, 3, SlotBeacon.MaxOrders);
            do
            {
                int beaconLength = SlotBeacon.FrameLength(most, --OrdersPerBeacon, isKeyed);
                BeaconMs = radio.PacketMs(beaconLength);
                BeaconSpacingMs = radio.PacketSpacingMs(beaconLength) + slackMs + (2 * TickMs);
                _beaconPlaceMs = BeaconMs + slackMs;
                fits = beaconLength <= Frame.MaxLength && BeaconSpacingMs + _beaconPlaceMs <= FrameMs;
            }
            while (!fits && OrdersPerBeacon > 1);

            FirstSlotMs = 2 * _beaconPlaceMs;
            fits &= ReadingSpacingMs <= FrameMs;
            Count = fits ? Level.Clamp((FrameMs - FirstSlotMs) / (ReadingMs + slackMs), 0, most) : 0;
            SlotMs = Count == 0 ? 0 : (FrameMs - FirstSlotMs) / Count;
            Check = (FrameMs + (7 * SlotMs) + (49 * FirstSlotMs) + ReadingMs) % 251;
        }

        /// <summary>When a packet is due, from the frame's start. What a slot has to spare lies on both sides of it.</summary>
        public int PacketAtMs(int slot) => FirstSlotMs + (slot * SlotMs) + ((SlotMs - ReadingMs - SpreadMs) / 2);

        /// <summary>When a beacon is due. It hops between two places, or two bases could drown each other's for hours.</summary>
        public int BeaconAtMs(int baseId, long stamp) =>
            _beaconPlaceMs * Scramble.Below(2, (baseId << 16) | ((int)stamp & 0xFFFF));
    }
}
