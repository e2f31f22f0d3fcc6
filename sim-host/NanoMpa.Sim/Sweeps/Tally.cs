namespace NanoMpa.Sim.Sweeps;

/// <summary>
/// A count summed over trials. Whole numbers add up the same in any order, so threads and shards change nothing.
/// </summary>
internal readonly record struct Tally(long Sum, long SumOfSquares)
{
    public static Tally Of(long count) => new(count, count * count);

    public static Tally operator +(Tally a, Tally b) => new(a.Sum + b.Sum, a.SumOfSquares + b.SumOfSquares);
}

/// <summary>All that was counted at one number of mobiles.</summary>
/// <param name="Unacceptable">By the plan's rounds.</param>
/// <param name="FeasibleMpa">Placements that some assignment can serve.</param>
/// <param name="FeasibleStrongest">Placements that are served with every mobile on its strongest base.</param>
internal sealed record Counts(Tally[] Unacceptable, long FeasibleMpa, long FeasibleStrongest)
{
    /// <summary>Adds up the parts of a sweep, each with its counts by the plan's mobiles.</summary>
    public static Counts[] Total(IEnumerable<Counts[]> parts) =>
        parts.Aggregate((sum, part) => [.. sum.Select((each, n) => each.Plus(part[n]))]);

    private Counts Plus(Counts other) => new(
        [.. Unacceptable.Select((tally, n) => tally + other.Unacceptable[n])],
        FeasibleMpa + other.FeasibleMpa,
        FeasibleStrongest + other.FeasibleStrongest);
}
