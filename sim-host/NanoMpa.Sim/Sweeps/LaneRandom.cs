using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoMpa.Sim.Sweeps;

/// <summary>Blackman and Vigna's xoshiro128++ in each lane, started from the seed and that lane's trial alone.</summary>
internal struct LaneRandom<T>
    where T : unmanaged, ILanes<T>
{
    private T _a, _b, _c, _d;

    public LaneRandom(int seed, int firstTrial)
    {
        Span<uint> words = stackalloc uint[4 * T.Count];
        for (int lane = 0; lane < T.Count; lane++)
        {
            var random = new SeededRandom(seed, firstTrial + lane);
            for (int word = lane; word < words.Length; word += T.Count)
            {
                words[word] = (uint)(random.Next() >> 32);
            }
        }

        ReadOnlySpan<T> state = MemoryMarshal.Cast<uint, T>(words);
        (_a, _b, _c, _d) = (state[0], state[1], state[2], state[3]);
    }

    /// <summary>With a mean of 1, and never 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Exponential() => Exponential(Next());

    /// <summary>Fills an even number of vectors with standard normal draws, by the Box-Muller method.</summary>
    [MethodImpl(Jit.Hot)]
    public void FillNormal(Span<T> draws)
    {
        // A copy stays in registers.
        LaneRandom<T> random = this;
        foreach (ref T bits in draws)
        {
            bits = random.Next();
        }

        // Short loops are faster than one long one here, because the processor overlaps more of their turns.
        this = random;
        for (int n = 0; n < draws.Length; n += 2)
        {
            draws[n] = Exponential(draws[n]) * 2;
        }

        for (int n = 0; n < draws.Length; n += 2)
        {
            // Doubling a small angle covers half of the circle, and a spare bit chooses the half.
            T bits = draws[n + 1], radius = T.Sqrt(draws[n]) ^ (bits << 31);
            T sin = ((Uniform(bits) - 0.5f) * (MathF.PI / 2)).SmallSin(), cos = T.Sqrt(1 - (sin * sin));
            draws[n] = radius * ((cos * cos) - (sin * sin));
            draws[n + 1] = radius * (sin * cos * 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Exponential(T bits) => Uniform(bits).Log2() * -0.693147181f;

    /// <summary>The top 23 bits, as a number strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Uniform(T bits) =>
        T.FromInts((bits >>> 8) | T.Int(1)) * (1f / (1 << 24));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Next()
    {
        T sum = T.AddInts(_a, _d);
        T result = T.AddInts((sum << 7) | (sum >>> 25), _a);
        T shifted = _b << 9;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = (_d << 11) | (_d >>> 21);
        return result;
    }
}
