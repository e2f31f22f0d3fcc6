namespace NanoMpa.Bench.Sites;

/// <summary>The readings that sensors were given, and those that reached the user with the same bytes.</summary>
/// <param name="sensors">How many there are.</param>
/// <param name="frameMs">The time between a sensor's readings.</param>
/// <param name="fromMs">Readings that were given before this count only in <see cref="Frames"/>.</param>
internal sealed class Tally(int sensors, int frameMs, long fromMs)
{
    // No sensor keeps a reading for as long as it takes to be given this many more.
    private const int Remembered = 8;

    private readonly List<(int Count, byte[] Data, long AtMs)>[] _open =
        [.. Enumerable.Range(0, sensors).Select(_ => new List<(int, byte[], long)>())];

    public long[] Offered { get; } = new long[sensors];

    public long[] Delivered { get; } = new long[sensors];

    /// <summary>For each frame's time from the start, the readings that were given in it.</summary>
    public List<(int Offered, int Delivered)> Frames { get; } = [];

    public double Share => (double)Delivered.Sum() / Offered.Sum();

    public double WorstShare => Offered.Zip(Delivered, (offered, delivered) => (double)delivered / offered)
        .Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min();

    public void Offer(int sensor, int count, byte[] data, long nowMs)
    {
        int frame = (int)(nowMs / frameMs);
        Frames.AddRange(Enumerable.Repeat((0, 0), Math.Max(0, frame + 1 - Frames.Count)));
        Frames[frame] = (Frames[frame].Offered + 1, Frames[frame].Delivered);
        Offered[sensor] += nowMs >= fromMs ? 1 : 0;
        _open[sensor].RemoveRange(0, _open[sensor].Count / Remembered);
        _open[sensor].Add((count, data, nowMs));
    }

    /// <summary>A reading counts once, however many bases hand it over.</summary>
    public void Deliver(int sensor, int count, byte[] data)
    {
        int at = _open[sensor].FindLastIndex(each => each.Count == count && each.Data.AsSpan().SequenceEqual(data));
        if (at >= 0)
        {
            long atMs = _open[sensor][at].AtMs;
            int frame = (int)(atMs / frameMs);
            Frames[frame] = (Frames[frame].Offered, Frames[frame].Delivered + 1);
            Delivered[sensor] += atMs >= fromMs ? 1 : 0;
            _open[sensor].RemoveAt(at);
        }
    }
}
