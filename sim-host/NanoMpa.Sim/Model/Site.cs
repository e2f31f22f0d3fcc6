namespace NanoMpa.Sim;

internal readonly record struct Point(double XM, double YM);

/// <summary>The ground: a rectangle from the origin, or a ring whose circumference is <see cref="WidthM"/>.</summary>
internal sealed record Site(double WidthM, double DepthM, bool IsRing)
{
    /// <summary>The way from one point to another; on a ring, the shorter way round.</summary>
    public Point Offset(Point from, Point to) =>
        new(IsRing ? Math.IEEERemainder(to.XM - from.XM, WidthM) : to.XM - from.XM, to.YM - from.YM);

    public Point RandomPoint(SeededRandom random) => new(random.Uniform() * WidthM, random.Uniform() * DepthM);
}
