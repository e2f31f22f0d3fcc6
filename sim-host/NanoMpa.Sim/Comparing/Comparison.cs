using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Sim.Comparing;

/// <summary>How a profile did in one world.</summary>
internal sealed record Figures(double Service, double Outage, double Blocking, double HandoffsPer100Rounds, double MeanPowerDbm);

/// <summary>Several profiles in the same worlds: for each seed, the same places, shadowing, fading and calls.</summary>
/// <param name="Scenario">Its name.</param>
/// <param name="Profiles">Their names.</param>
/// <param name="Worlds">By seed, and then by profile.</param>
internal sealed record Comparison(string Scenario, string[] Profiles, Figures[][] Worlds)
{
    public const int MaxSeeds = 10_000;

    // A static world runs for a fixed time. Each profile settles at a different round, and the means must cover one span.
    private const int StillRounds = 1_000;

    /// <param name="scenario">World 0. The others take the next seeds.</param>
    /// <param name="options">How each profile runs.</param>
    /// <param name="worlds">Which to run.</param>
    /// <param name="stop">Ends it with an <see cref="OperationCanceledException"/>.</param>
    public static Comparison Run(Scenario scenario, RunOptions[] options, (int First, int Count) worlds, CancellationToken stop)
    {
        var figures = new Figures[worlds.Count][];
        var threads = new ParallelOptions { CancellationToken = stop, MaxDegreeOfParallelism = Environment.ProcessorCount };
        try
        {
            Parallel.For(worlds.First, worlds.First + worlds.Count, threads, n =>
            {
                Network network = (scenario with { Seed = unchecked(scenario.Seed + n) }).Build(stop);
                int rounds = Runner.FixedRounds(network, options[0])
                    ?? Runner.RoundsAfterLastEvent(network, options[0], StillRounds);

                // In a still world there is no work to share, and the largest need their memory.
                figures[n - worlds.First] =
                [
                    .. options.Select(each => each with { Seed = unchecked(each.Seed + n), Rounds = rounds })
                        .Chunk(options[0].Moves(network) ? options.Length : 1)
                        .SelectMany(together => Emulator.RunToEnd(network, together, solves: false, stop))
                        .Select(runner => Of(runner.Statistics)),
                ];
            });
        }
        catch (AggregateException error) when (error.InnerException is InputException cause)
        {
            throw cause;
        }

        return new Comparison(scenario.Name, [.. options.Select(each => each.ProfileName)], figures);
    }

    public Score Of(string profile) => Score.Of(figure => Worlds.Select(world => figure(world[Profiles.IndexOf(profile)])));

    /// <summary>The difference between two profiles, paired by seed, which cancels the variation between placements.</summary>
    public Score Difference(string profile, string baseline) => Score.Of(figure =>
        Worlds.Select(world => figure(world[Profiles.IndexOf(profile)]) - figure(world[Profiles.IndexOf(baseline)])));

    private static Figures Of(CallStatistics calls) => new(
        calls.Service, calls.Outage, calls.Blocking, 100.0 * calls.Handoffs / Math.Max(1, calls.CallRounds), calls.MeanPowerDbm);
}

internal sealed record Score(
    Estimate Service, Estimate Outage, Estimate Blocking, Estimate HandoffsPer100Rounds, Estimate MeanPowerDbm)
{
    /// <param name="bySeed">Gives a figure's value in each world.</param>
    public static Score Of(Func<Func<Figures, double>, IEnumerable<double>> bySeed) => new(
        Estimate.Of(bySeed(each => each.Service)),
        Estimate.Of(bySeed(each => each.Outage)),
        Estimate.Of(bySeed(each => each.Blocking)),
        Estimate.Of(bySeed(each => each.HandoffsPer100Rounds)),
        Estimate.Of(bySeed(each => each.MeanPowerDbm)));
}
