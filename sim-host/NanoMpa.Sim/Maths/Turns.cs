using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoMpa.Sim;

/// <summary>Cosines of angles in turns, for the sums of waves that take most of a moving world's time.</summary>
internal static class Turns
{
    /// <summary>Within 1e-11, and several times as fast as the runtime's, which must reduce huge angles in radians.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Cos(Vector<double> turns)
    {
        // Taylor's series for 1 - cos of a quarter of the angle, which is then doubled twice.
        Vector<double> quarter = (turns - Vector.Round(turns)) * (Math.PI / 2), x = quarter * quarter;
        Vector<double> y = Step(Step(Step(x * (1 / 87178291200.0), x, 1 / 479001600.0), x, 1 / 3628800.0), x, 1 / 40320.0);
        y = Step(Step(Step(y, x, 1 / 720.0), x, 1 / 24.0), x, 1 / 2.0);
        Vector<double> half = Vector<double>.One - (2 * Step(y, y, 2));
        return (2 * half * half) - Vector<double>.One;
    }

    public static ReadOnlySpan<Vector<double>> Vectors(double[] values, int first, int count) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan(first, count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Step(Vector<double> y, Vector<double> x, double term) => (new Vector<double>(term) - y) * x;
}
