using MathNet.Numerics.Distributions;

namespace NanoMpa.Sim.Planning;

/// <summary>What the loss of one base does: the capacity that is left, and how many more places become holes.</summary>
internal sealed record BaseLoss(int Capacity, int NewHoles);

/// <summary>For each random draw of places, the most calls that were feasible.</summary>
internal sealed class CapacityCurve(IEnumerable<int> mostCalls)
{
    private readonly int[] _sorted = [.. mostCalls.Order()];

    public int Capacity => _sorted[MayFail(_sorted.Length)];

    /// <summary>The capacity's 95% interval, from the ranks between which the true 5% point lies that often.</summary>
    public (int Low, int High) Interval =>
        (Rank(0.025) is > 0 and int rank ? _sorted[rank - 1] : 0, _sorted[Math.Min(Rank(0.975), _sorted.Length - 1)]);

    public int Fewest => _sorted[0];

    public int Most => _sorted[^1];

    /// <summary>How many of so many draws may be infeasible at the capacity: 5%, rounded down.</summary>
    public static int MayFail(int draws) => draws / 20;

    public int FeasibleDraws(int calls) => _sorted.Count(most => most >= calls);

    private int Rank(double share) =>
        Enumerable.Range(0, _sorted.Length + 1).First(failures => Binomial.CDF(0.05, _sorted.Length, failures) >= share);
}

/// <summary>The answer of `plan`. It takes each mobile of a network as a place where a call may be.</summary>
internal sealed record SitePlan(
    Network Network, Coverage Coverage, CapacityCurve Mpa, CapacityCurve Strongest, BaseLoss[] Losses, int Trials, int Seed)
{
    /// <summary>The most calls that a draw may have, by the limits on a network.</summary>
    public static int MostCalls(Network network) => Math.Min(
        Limits.TrialMobiles, Limits.Links / network.Mobiles.Select((_, i) => network.Gains(i).Count).Append(1).Max());
}
