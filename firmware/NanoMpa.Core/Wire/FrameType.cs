namespace NanoMpa.Core
{
    /// <summary>Each type travels one way only, so a device never takes its own echo for an order.</summary>
    internal enum FrameType
    {
        /// <summary>Host to any device: who are you?</summary>
        Probe = 1,

        /// <summary>Device to host.</summary>
        Hello = 2,

        /// <summary>Host to handset: start a call with these settings.</summary>
        Configure = 3,

        /// <summary>Host to handset: one round's gains and received powers.</summary>
        Pilots = 4,

        /// <summary>Handset to host or bases.</summary>
        Report = 5,

        /// <summary>Host to any device: turn the transmitter off.</summary>
        Stop = 6,

        /// <summary>Host to base: the power that its receiver measures this round.</summary>
        Measure = 7,

        /// <summary>Base to all.</summary>
        Beacon = 8,

        /// <summary>Base to handset: the answer to a report.</summary>
        Grant = 9,

        /// <summary>Host to base: start afresh with this noise floor.</summary>
        ConfigureBase = 10,

        /// <summary>Host to any device.</summary>
        CountersQuery = 11,

        /// <summary>Device to host.</summary>
        Counters = 12,

        /// <summary>In slots, base to all: the start of a frame.</summary>
        SlotBeacon = 13,

        /// <summary>In slots, sensor to base.</summary>
        Reading = 14,

        /// <summary>In slots, base to host: a reading that it has heard.</summary>
        Delivery = 15,
    }
}
