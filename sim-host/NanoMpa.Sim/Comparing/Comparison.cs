using System.Text.Json.Serialization;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Sim.Comparing;

/// <summary>How a profile did in one world.</summary>
internal sealed record Figures(double Service, double Outage, double Blocking, double HandoffsPer100Rounds, double MeanPowerDbm)
{
    /// <summary>Shards of version 1 lack it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? MeanPowerMw { get; init; }
}

/// <summary>A profile's rounds on air in all worlds, by their power and by how far their CIR lay over its target.</summary>
internal sealed record Spread(Histogram PowersDbm, Histogram ExcessesDb)
{
    public Spread Plus(Spread other) =>
        new(Histogram.Sum([PowersDbm, other.PowersDbm]), Histogram.Sum([ExcessesDb, other.ExcessesDb]));
}

/// <summary>Several profiles in the same worlds: for each seed, the same places, shadowing, fading and calls.</summary>
/// <param name="Scenario">Its name.</param>
/// <param name="Profiles">Their names.</param>
/// <param name="Worlds">By seed, and then by profile.</param>
internal sealed record Comparison(string Scenario, string[] Profiles, Figures[][] Worlds)
{
    public const int MaxSeeds = 10_000;

    // A static world runs for a fixed time. Each profile settles at a different round, and the means must cover one span.
    private const int StillRounds = 1_000;

    /// <summary>In the order of <see cref="Scores"/>.</summary>
    public static Figure[] Measured { get; } =
    [
        new("service", "Service", "%", "wanted time within 1 dB of target"),
        new("outage", "Outage", "%", "carried time more than 1 dB under target"),
        new("blocking", "Blocking", "%", "calls ever turned away or dropped"),
        new("handoffs_per_100_rounds", "Handoffs", "", "in 100 rounds of a call"),
        new("mean_power_dbm", "Power", "dBm", "the mean of the dB values") { IsCost = true },
        new("mean_power_mw", "Power", "mW", "the mean of the powers, which drains a battery") { IsCost = true },
    ];

    /// <summary>By profile. Shards of version 1 lack them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Spread[]? Spreads { get; init; }

    /// <param name="scenario">World 0. The others take the next seeds.</param>
    /// <param name="options">How each profile runs.</param>
    /// <param name="worlds">Which to run.</param>
    /// <param name="stop">Ends it with an <see cref="OperationCanceledException"/>.</param>
    public static Comparison Run(Scenario scenario, RunOptions[] options, (int First, int Count) worlds, CancellationToken stop)
    {
        var figures = new Figures[worlds.Count][];
        Spread[] spreads = [.. options.Select(_ => new Spread(new(), new()))];
        var threads = new ParallelOptions { CancellationToken = stop, MaxDegreeOfParallelism = Environment.ProcessorCount };
        try
        {
            Parallel.For(worlds.First, worlds.First + worlds.Count, threads, n =>
            {
                Network network = (scenario with { Seed = unchecked(scenario.Seed + n) }).Build(stop);
                int rounds = Runner.FixedRounds(network, options[0])
                    ?? Runner.RoundsAfterLastEvent(network, options[0], StillRounds);

                // In a still world there is no work to share, and the largest need their memory.
                CallStatistics[] runs =
                [
                    .. options.Select(each => each with { Seed = unchecked(each.Seed + n), Rounds = rounds })
                        .Chunk(options[0].Moves(network) ? options.Length : 1)
                        .SelectMany(together => Emulator.RunToEnd(network, together, solves: false, stop))
                        .Select(runner => runner.Statistics),
                ];
                figures[n - worlds.First] = [.. runs.Select(Of)];
                lock (figures)
                {
                    spreads = [.. spreads.Zip(runs, (sum, run) => sum.Plus(new Spread(run.PowersDbm, run.ExcessesDb)))];
                }
            });
        }
        catch (AggregateException error) when (error.InnerException is InputException cause)
        {
            throw cause;
        }

        return new Comparison(scenario.Name, [.. options.Select(each => each.ProfileName)], figures) { Spreads = spreads };
    }

    /// <summary>These worlds, and then some more.</summary>
    public Comparison Plus(Comparison next) => this with
    {
        Worlds = [.. Worlds, .. next.Worlds],
        Spreads = Spreads?.Zip(next.Spreads ?? [], (sum, more) => sum.Plus(more)).ToArray(),
    };

    public Score[] Scores() =>
    [
        .. Profiles.Select((profile, p) => new Score(profile, [.. Worlds.Select(world => ValuesOf(world[p]))])
        {
            Spread = Spreads?.ElementAtOrDefault(p),
        }),
    ];

    private static double[] ValuesOf(Figures each) =>
        [each.Service, each.Outage, each.Blocking, each.HandoffsPer100Rounds, each.MeanPowerDbm, each.MeanPowerMw ?? double.NaN];

    private static Figures Of(CallStatistics calls) => new(
        calls.Service, calls.Outage, calls.Blocking, 100.0 * calls.Handoffs / Math.Max(1, calls.CallRounds), calls.MeanPowerDbm)
    {
        MeanPowerMw = calls.MeanPowerMw,
    };
}
