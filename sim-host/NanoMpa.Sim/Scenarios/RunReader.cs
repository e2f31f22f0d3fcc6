using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.World;

namespace NanoMpa.Sim.Scenarios;

/// <summary>Reads the sections of a scenario that say how it runs and what moves in it.</summary>
internal static class RunReader
{
    public static IReadOnlyList<string> Sections { get; } = ["run", "calls", "motion", "fading", "pilots", "handoff", "outage"];

    public static RunOptions Read(TomlNode root, Func<TomlNode, int> indexOfBase, Site? site, int? traceRoundMs)
    {
        RunOptions options = RunOptions.ForTrace(traceRoundMs);
        TomlNode? run = root["run"]?.ReadInto(options, "profile");
        TomlNode? calls = root["calls"]?.ReadInto(options, "rate_per_s", "holding_s");
        TomlNode? handoff = root["handoff"]?.ReadInto(options, "delay_rounds");
        TomlNode? pilots = root["pilots"]?.ReadInto(options, "error_db", "uplink_mismatch_db");
        TomlNode? motion = root["motion"]?.ReadInto(options, "speed_mps");
        if (motion is not null && site is null)
        {
            throw motion.Error(
                "[motion] needs positions. Add a [ring], a [grid], a [hex] or an [area], or give a mobile a trace.");
        }

        return options.WithProfile(run?["profile"]?.Choice(RunOptions.ProfileNames) ?? options.ProfileName) with
        {
            World = new WorldOptions
            {
                Traffic = ReadTraffic(calls),
                SpeedMps = motion?.Need("speed_mps").Number(0, 10_000) ?? 0,
                Fading = ReadFading(root["fading"]),
                PilotErrorDb = pilots?["error_db"]?.Number(0, 30) ?? 0,
                UplinkMismatchDb = pilots?["uplink_mismatch_db"]?.Number(0, 30) ?? 0,
                HandoffRounds = handoff?["delay_rounds"]?.Whole(0, 10_000) ?? 0,
                Outages = [.. (root["outage"]?.Tables ?? []).Select(node => ReadOutage(node, indexOfBase))],
            },
        };
    }

    private static Traffic? ReadTraffic(TomlNode? calls)
    {
        if (calls is null || (calls["rate_per_s"] ?? calls["holding_s"]) is null)
        {
            return null;
        }

        return calls["arrive_every_rounds"] is TomlNode both
            ? throw both.Error("calls arrive either in order (arrive_every_rounds) or at random (rate_per_s), not both.")
            : new Traffic(
                calls.Need("rate_per_s").Number(1e-6, 1e4), calls.Need("holding_s").Number(1e-3, double.PositiveInfinity));
    }

    private static FadingOptions? ReadFading(TomlNode? node) => node is null
        ? null
        : new FadingOptions(
            node.Allow("doppler_hz", "rician_k_db", "reciprocal").Need("doppler_hz").Number(0, 1e5),
            node["rician_k_db"]?.Number(double.NegativeInfinity, 60) ?? double.NegativeInfinity,
            node["reciprocal"]?.Flag ?? true);

    private static Outage ReadOutage(TomlNode node, Func<TomlNode, int> indexOfBase)
    {
        int from = node.Allow("base", "from_round", "until_round").Need("from_round").Whole(1, Limits.Rounds);
        return new Outage(indexOfBase(node.Need("base")), from, node["until_round"]?.Whole(from + 1, Limits.Rounds));
    }
}
