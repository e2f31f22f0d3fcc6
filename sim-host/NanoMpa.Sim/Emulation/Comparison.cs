using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NanoMpa.Core;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Sim.Emulation;

/// <summary>Every profile in the same worlds: the same places, shadowing, fading and calls for each seed.</summary>
internal static class Comparison
{
    public const int MaxSeeds = 10_000;

    /// <summary>A still world would settle at different times under each profile, and so give means over different spans.</summary>
    public const int StillRounds = 1_000;

    public static IReadOnlyList<ProfileScore> Run(Scenario scenario, RunOptions options, int seeds, CancellationToken stop)
    {
        Profile[] profiles = Enum.GetValues<Profile>();
        var runs = new CallStatistics[profiles.Length, seeds];
        try
        {
            Parallel.For(0, seeds, new ParallelOptions { CancellationToken = stop, MaxDegreeOfParallelism = Environment.ProcessorCount }, n =>
            {
                Network network = (scenario with { Seed = unchecked(scenario.Seed + n) }).Build();
                foreach ((int p, Profile profile) in profiles.Index())
                {
                    RunOptions each = options with { Profile = profile, Seed = unchecked(options.Seed + n) };
                    each = each with { Rounds = Runner.FixedRounds(network, each) ?? Runner.RoundsAfterLastEvent(network, each, StillRounds) };
                    var runner = new Runner(network, each, new EmulatedNetwork(network, each), stop, solves: false);
                    runner.StepToEnd();
                    runs[p, n] = runner.Statistics;
                }
            });
        }
        catch (AggregateException error) when (error.InnerException is InputException cause)
        {
            throw cause;
        }

        return [.. profiles.Select((profile, p) =>
        {
            Estimate Over(Func<CallStatistics, double> figure) => Estimate.Of(Enumerable.Range(0, seeds).Select(n => figure(runs[p, n])));
            return new ProfileScore(
                profile,
                Over(calls => calls.Outage),
                Over(calls => calls.Blocking),
                Over(calls => calls.Service),
                Over(calls => 100.0 * calls.Handoffs / Math.Max(1, calls.CallRounds)),
                Over(calls => calls.MeanPowerDbm));
        })];
    }
}

internal sealed record ProfileScore(
    Profile Profile, Estimate Outage, Estimate Blocking, Estimate Service, Estimate HandoffsPer100Rounds, Estimate MeanPowerDbm);

/// <summary>A mean over seeds, and half the width of its 95% confidence interval by Student's t. Either is NaN without enough seeds.</summary>
internal readonly record struct Estimate(double Mean, double Margin)
{
    public static Estimate Of(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        (double mean, double deviation) = finite.MeanStandardDeviation();
        return new Estimate(mean, finite.Length < 2 ? double.NaN : StudentT.InvCDF(0, 1, finite.Length - 1, 0.975) * deviation / Math.Sqrt(finite.Length));
    }
}
