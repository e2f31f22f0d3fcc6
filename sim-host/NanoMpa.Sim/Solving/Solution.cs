namespace NanoMpa.Sim.Solving;

/// <summary>The exact optimum of a network.</summary>
public sealed class Solution
{
    internal Solution(OperatingPoint point, bool isFeasible, double headroomDb)
    {
        Point = point;
        IsFeasible = isFeasible;
        HeadroomDb = headroomDb;
    }

    /// <summary>The least powers that serve everyone; in an overloaded network, those that the algorithm ends at.</summary>
    public OperatingPoint Point { get; }

    /// <summary>Whether every mobile that hears a base can reach its target within its limits.</summary>
    public bool IsFeasible { get; }

    /// <summary>The most by which all targets could rise together and stay feasible; negative in an overloaded network.</summary>
    public double HeadroomDb { get; }

    /// <summary>The mobiles that miss their target, the furthest first.</summary>
    internal IReadOnlyList<Shortfall> Shortfalls() =>
    [
        .. Point.Mobiles.Index().Where(each => each.Item.State == MobileState.Limited)
            .Select(each => ShortfallOf(each.Item, each.Index)).OrderByDescending(each => each.Db),
    ];

    /// <summary>The bases of those mobiles, the one with the worst case first.</summary>
    internal IEnumerable<int> BottleneckBases() => Shortfalls().Select(each => each.Base).Distinct();

    private Shortfall ShortfallOf(MobileResult result, int i)
    {
        Network network = Point.Network;
        Mobile mobile = network.Mobiles[i];
        Links links = network.UsableGains(i);
        bool reachesAlone = Enumerable.Range(0, links.Count).Any(
            n => mobile.MaxDbm + Db.FromLinear(links.Values[n]) - network.Bases[links.BaseAt(n)].NoiseDbm >= mobile.TargetDb);
        return new Shortfall(i, result.Base, mobile.TargetDb - result.CirDb, IsOutOfRange: !reachesAlone);
    }
}

/// <summary>
/// A mobile at its ceiling and under its target. One that is out of range would miss it on an empty channel too.
/// </summary>
internal sealed record Shortfall(int Mobile, int Base, double Db, bool IsOutOfRange);
