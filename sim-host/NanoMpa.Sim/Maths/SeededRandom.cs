using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoMpa.Sim;

/// <summary>
/// The SplitMix64 generator. System.Random may give other numbers in a later .NET, which would change what a stored seed means.
/// Each use has its own stream, so that drawing more numbers for one use does not affect another.
/// </summary>
internal sealed class SeededRandom(long seed, long stream, long skippedDraws = 0)
{
    private const ulong Stride = 0x9E3779B97F4A7C15, First = 0xBF58476D1CE4E5B9, Second = 0x94D049BB133111EB;

    private ulong _state = Mix(Mix((ulong)seed) + (ulong)stream) + ((ulong)skippedDraws * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next() => Mix(_state += Stride);

    /// <summary>From 0 up to, but not, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => (long)(Next() >> 11) * (1.0 / (1L << 53));

    public int Below(int limit) => (int)(Uniform() * limit);

    public bool Chance(double probability) => probability > 0 && Uniform() < probability;

    public double Exponential(double mean) => -mean * Math.Log(1 - Uniform());

    public double Normal() => Math.Sqrt(Exponential(2)) * Math.Cos(Math.Tau * Uniform());

    /// <summary>1 - <see cref="Uniform"/> from neighbouring streams in turn, of which there must be whole vectors.</summary>
    [MethodImpl(Jit.Hot)]
    public static void FillComplements(long seed, long firstStream, int streams, long skippedDraws, Span<float> draws)
    {
        Span<ulong> states = stackalloc ulong[streams];
        for (int n = 0; n < streams; n++)
        {
            states[n] = new SeededRandom(seed, firstStream + n, skippedDraws)._state;
        }

        Span<Vector<ulong>> lanes = MemoryMarshal.Cast<ulong, Vector<ulong>>(states);
        Span<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(draws);
        for (int n = 0, at = 0; n < vectors.Length; n++, at = at + 2 < lanes.Length ? at + 2 : 0)
        {
            vectors[n] = Vector.Narrow(Complement(ref lanes[at]), Complement(ref lanes[at + 1]));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<double> Complement(ref Vector<ulong> state)
        {
            Vector<ulong> z = state += new Vector<ulong>(Stride);
            z = (z ^ (z >>> 30)) * First;
            z = (z ^ (z >>> 27)) * Second;
            return Vector<double>.One - (Vector.ConvertToDouble((z ^ (z >>> 31)) >>> 11) * (1.0 / (1L << 53)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * First;
        z = (z ^ (z >> 27)) * Second;
        return z ^ (z >> 31);
    }
}
