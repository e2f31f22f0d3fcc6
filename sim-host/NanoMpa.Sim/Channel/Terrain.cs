using MathNet.Numerics.Distributions;

namespace NanoMpa.Sim.Channel;

/// <summary>
/// The gain from any point to each base: path loss, antenna and shadowing. The shadowing and the line of sight are fixed to the
/// ground, so mobiles that stand together, or pass the same spot, share them. So do the sectors of one site.
/// </summary>
internal sealed class Terrain
{
    private readonly Site _site;
    private readonly Propagation _propagation;
    private readonly Point[] _bases;
    private readonly WaveField _shadowing;
    private readonly WaveField? _hiddenShadowing;
    private readonly WaveField? _obstacles;

    public Terrain(Site site, Propagation propagation, IEnumerable<Point> bases, SeededRandom random)
    {
        _site = site;
        _propagation = propagation;
        _bases = [.. bases];
        _shadowing = new WaveField(_bases.Length, propagation.ShadowingDb, propagation.CorrelationM, random);
        if (propagation.Sight is var (hidden, _))
        {
            _hiddenShadowing = new WaveField(_bases.Length, hidden.ShadowingDb, hidden.CorrelationM, random);
            _obstacles = new WaveField(_bases.Length, deviation: 1, hidden.CorrelationM, random);
        }
    }

    /// <summary>The gain between two mobiles or two bases, with shadowing of so many standard deviations.</summary>
    public double PeerGainDb(Point one, Point other, double deviations) =>
        Math.Min(Limits.MaxGainDb, _propagation.PathGainDb(_site.Offset(one, other)) + (deviations * _propagation.ShadowingDb));

    public double GainDb(Point position, int station)
    {
        Point offset = _site.Offset(_bases[station], position);
        int mast = _site.Hex is HexLayout hex && station < hex.BaseCount ? station - (station % hex.Sectors) : station;
        double gainDb = _propagation.Sight is var (hidden, chance)
            && Normal.CDF(0, 1, _obstacles!.At(offset, mast)) > chance(Math.Sqrt(offset.SquareM))
            ? hidden.PathGainDb(offset) + _hiddenShadowing!.At(offset, mast)
            : _propagation.PathGainDb(offset) + _shadowing.At(offset, mast);
        return Math.Min(Limits.MaxGainDb, gainDb + (_site.Hex?.AntennaDbi(station, offset) ?? 0));
    }
}
