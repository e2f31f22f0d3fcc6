using System.Numerics;
using System.Runtime.CompilerServices;

namespace NanoMpa.Sim.Channel;

/// <summary>
/// Clarke's fading model for many links. Each link sums one direct path and scattered paths from all directions, each with its
/// own Doppler shift.
/// </summary>
internal sealed class Fading
{
    private const int Paths = 16;

    // The first path of each link is the direct one. Paths with no amplitude fill up the last vector.
    private readonly double[] _amplitudes = new double[Paths + Vector<double>.Count];
    private readonly double[] _hz;
    private readonly double[] _phaseTurns;

    public Fading(int links, double dopplerHz, double ricianKDb, SeededRandom random)
    {
        double k = Db.ToLinear(ricianKDb);
        Array.Fill(_amplitudes, Math.Sqrt(1 / (1 + k) / Paths), 1, Paths);
        _amplitudes[0] = Math.Sqrt(k / (1 + k));
        _hz = new double[links * _amplitudes.Length];
        _phaseTurns = new double[_hz.Length];
        for (int n = 0; n < _hz.Length; n++)
        {
            // Each scattered path arrives in its own sector, so that the Doppler shifts differ and cover the whole spectrum.
            if (n % _amplitudes.Length is <= Paths and int path)
            {
                _hz[n] = dopplerHz * Math.Cos(Math.PI * (path == 0 ? random.Uniform() : (path - random.Uniform()) / Paths));
                _phaseTurns[n] = random.Uniform();
            }
        }
    }

    /// <summary>A link's power gain at a moment. Its mean is 1.</summary>
    [MethodImpl(Jit.Hot)]
    public double Gain(int link, double timeS)
    {
        int count = _amplitudes.Length;
        ReadOnlySpan<Vector<double>> amplitudes = Turns.Vectors(_amplitudes, 0, count);
        ReadOnlySpan<Vector<double>> hz = Turns.Vectors(_hz, link * count, count);
        ReadOnlySpan<Vector<double>> phases = Turns.Vectors(_phaseTurns, link * count, count);
        Vector<double> inPhase = default, quadrature = default;
        for (int n = 0; n < amplitudes.Length; n++)
        {
            Vector<double> turns = (hz[n] * timeS) + phases[n];
            inPhase += amplitudes[n] * Turns.Cos(turns);
            quadrature += amplitudes[n] * Turns.Cos(turns - new Vector<double>(0.25));
        }

        return (Vector.Sum(inPhase) * Vector.Sum(inPhase)) + (Vector.Sum(quadrature) * Vector.Sum(quadrature));
    }
}
