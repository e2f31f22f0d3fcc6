namespace NanoMpa.Core
{
    /// <summary>What a device counts since boot, in the order of the Counters frame. New ones go at the end.</summary>
    internal enum Counter
    {
        Frames,
        BadCrc,
        SkippedBytes,
        OtherVersion,

        /// <summary>Frames for another network or address.</summary>
        Foreign,

        /// <summary>Frames of a type that this device does not act on: echoes, and types from a later release.</summary>
        Ignored,

        /// <summary>Frames too short for their type, or with a value out of range.</summary>
        Malformed,
        Repeats,
        OldRounds,
        Rounds,

        /// <summary>A handset's changes of base; a base's mobiles that left for another.</summary>
        Handoffs,
        FailSafes,
        Faults,
        Attaches,
        Expiries,

        /// <summary>A handset's blocked or dropped calls; the mobiles that a base turned away or shed.</summary>
        Refusals,

        /// <summary>Readings that the field profile did not believe.</summary>
        Implausible,

        /// <summary>Not a counter: how many there are.</summary>
        Count,
    }
}
