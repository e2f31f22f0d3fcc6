using System.Numerics;
using System.Runtime.CompilerServices;

namespace NanoMpa.Sim.Channel;

/// <summary>For each base, a random value at every point of the ground, such as its shadowing.</summary>
/// <remarks>
/// Each is a sum of plane waves whose wave numbers follow the spectrum of exp(-d / d0).
/// That gives equation 22 exactly, on a line or a plane, and a distribution very close to normal.
/// </remarks>
internal sealed class WaveField
{
    public const int Waves = 64;

    private readonly double _deviation;

    // In turns.
    private readonly double[] _perMetreX;
    private readonly double[] _perMetreY;
    private readonly double[] _phase;

    public WaveField(int bases, double deviation, double correlationM, SeededRandom random)
    {
        _deviation = deviation;
        _perMetreX = new double[bases * Waves];
        _perMetreY = new double[_perMetreX.Length];
        _phase = new double[_perMetreX.Length];
        for (int wave = 0; wave < _phase.Length; wave++)
        {
            // One draw from each of 64 equally likely bands, so that every base has long and short waves.
            double tail = 1 - (((wave % Waves) + random.Uniform()) / Waves);
            double perMetre = Math.Sqrt((1 / (tail * tail)) - 1) / (Math.Tau * correlationM);
            (double sin, double cos) = Math.SinCos(Math.Tau * random.Uniform());
            (_perMetreX[wave], _perMetreY[wave], _phase[wave]) = (perMetre * cos, perMetre * sin, random.Uniform());
        }
    }

    [MethodImpl(Jit.Hot)]
    public double At(Point offset, int station)
    {
        ReadOnlySpan<Vector<double>> x = Turns.Vectors(_perMetreX, station * Waves, Waves);
        ReadOnlySpan<Vector<double>> y = Turns.Vectors(_perMetreY, station * Waves, Waves);
        ReadOnlySpan<Vector<double>> phase = Turns.Vectors(_phase, station * Waves, Waves);
        Vector<double> sum = default;
        for (int n = 0; n < x.Length; n++)
        {
            sum += Turns.Cos((x[n] * offset.XM) + (y[n] * offset.YM) + phase[n]);
        }

        return _deviation * Math.Sqrt(2.0 / Waves) * Vector.Sum(sum);
    }
}
