using NanoMpa.Bench.Radio;
using NanoMpa.Board;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Bench.Boards;

/// <summary>What is unwise in settings that a board would take. Each check gives a warning, or none.</summary>
internal static class BoardChecks
{
    /// <summary>The radio rules of the region that was named, or else of the one that the channel lies in.</summary>
    /// <exception cref="InputException">A region was named, and its rules are broken.</exception>
    public static IEnumerable<string> Rules(BoardSettings settings, Region? named)
    {
        Region? region = named ?? (settings.Modem.IsRadio ? Regions.Around(settings.Radio) : null);
        return region?.Breach(settings.Radio, Db.FromMdb(settings.MaxMdbm)) is not string breach ? []
            : named is null ? [$"{breach}. The region {Words.Choice(region.Value)} has lawful defaults."]
            : throw new InputException($"These settings are not lawful: {breach}.");
    }

    /// <summary>Whether a base with this noise could decode a handset at its target.</summary>
    public static IEnumerable<string> Target(BoardSettings handset, double noiseDbm)
    {
        var channel = LoRaChannel.Of(handset.Radio);
        double aimDbm = noiseDbm + Db.FromMdb(handset.TargetMdb);
        double leastDbm = (handset.Modem.MeasuresNoise ? noiseDbm : channel.NoiseDbm) + channel.LeastSnrDb;
        return aimDbm >= leastDbm || handset.Radio.HasSlots || !handset.Modem.IsRadio ? [] :
        [
            $"a handset aims to arrive at about {aimDbm:0.#} dBm, and a base decodes no packet under {leastDbm:0.#} dBm, "
            + "so it may not count that handset. Raise the target or the spreading factor.",
        ];
    }

    /// <summary>docs/internals/nanoclr.md has the heap that each set-up needs.</summary>
    public static IEnumerable<string> Memory(BoardSettings settings, Role role) =>
        settings.Pins.Chip != Chip.Esp32C3 || settings.Radio.HasSlots || role == Role.Base ? [] :
        [
            "an ESP32-C3 has too little memory for this. If its LED flashes fast, use an S3 or a classic ESP32. "
            + "A C3 has room for a sensor or a base in slots.",
        ];
}
