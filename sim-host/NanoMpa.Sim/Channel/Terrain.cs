using System.Numerics.Tensors;

namespace NanoMpa.Sim.Channel;

/// <summary>
/// The gain from any point to each base: path loss plus shadowing that is fixed to the ground, so mobiles that stand
/// together, or pass the same spot, share it.
/// </summary>
/// <remarks>
/// Each base's shadowing is a sum of plane waves whose wave numbers follow the spectrum of exp(-d / d0).
/// That gives equation 22 exactly, on a line or a plane, and a distribution very close to normal.
/// </remarks>
internal sealed class Terrain
{
    private const int Waves = 64;

    private readonly Site _site;
    private readonly Propagation _propagation;
    private readonly Point[] _bases;
    private readonly double[] _perMetreX;
    private readonly double[] _perMetreY;
    private readonly double[] _phase;

    public Terrain(Site site, Propagation propagation, IEnumerable<Point> bases, SeededRandom random)
    {
        _site = site;
        _propagation = propagation;
        _bases = [.. bases];
        _perMetreX = new double[_bases.Length * Waves];
        _perMetreY = new double[_perMetreX.Length];
        _phase = new double[_perMetreX.Length];
        for (int wave = 0; wave < _phase.Length; wave++)
        {
            // One draw from each of 64 equally likely bands, so that every base has long and short waves.
            double tail = 1 - (((wave % Waves) + random.Uniform()) / Waves);
            double perMetre = Math.Sqrt((1 / (tail * tail)) - 1) / propagation.CorrelationM;
            (double sin, double cos) = Math.SinCos(Math.Tau * random.Uniform());
            (_perMetreX[wave], _perMetreY[wave], _phase[wave]) = (perMetre * cos, perMetre * sin, Math.Tau * random.Uniform());
        }
    }

    public double GainDb(Point position, int station)
    {
        Point offset = _site.Offset(_bases[station], position);
        return Math.Min(Limits.MaxGainDb, _propagation.PathGainDb(offset) + ShadowingDb(offset, station));
    }

    private double ShadowingDb(Point offset, int station)
    {
        int first = station * Waves;
        Span<double> angles = stackalloc double[Waves];
        TensorPrimitives.MultiplyAdd(_perMetreX.AsSpan(first, Waves), offset.XM, _phase.AsSpan(first, Waves), angles);
        TensorPrimitives.MultiplyAdd(_perMetreY.AsSpan(first, Waves), offset.YM, angles, angles);
        TensorPrimitives.Cos(angles, angles);
        return _propagation.ShadowingDb * Math.Sqrt(2.0 / Waves) * TensorPrimitives.Sum<double>(angles);
    }
}
