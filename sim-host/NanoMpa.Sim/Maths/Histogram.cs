using System.Runtime.InteropServices;

namespace NanoMpa.Sim;

/// <summary>Counts of levels, in steps of half a dB.</summary>
internal sealed record Histogram
{
    /// <summary>By twice the level, rounded up.</summary>
    public Dictionary<int, long> Counts { get; init; } = [];

    public static Histogram Sum(IEnumerable<Histogram> parts) => new()
    {
        Counts = parts.SelectMany(part => part.Counts).AggregateBy(bin => bin.Key, 0L, (sum, bin) => sum + bin.Value)
            .OrderBy(bin => bin.Key).ToDictionary(),
    };

    public void Add(double db) =>
        CollectionsMarshal.GetValueRefOrAddDefault(Counts, (int)Math.Ceiling(2 * Math.Max(db, -Limits.LevelDb)), out _)++;

    /// <summary>The share that lies at or under each level.</summary>
    public (double Db, double Share)[] Cumulative()
    {
        double all = Counts.Values.Sum(), soFar = 0;
        return [.. Counts.OrderBy(bin => bin.Key).Select(bin => (bin.Key / 2.0, (soFar += bin.Value) / all))];
    }
}
