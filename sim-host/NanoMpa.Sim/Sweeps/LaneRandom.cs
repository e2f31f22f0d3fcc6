using System.Numerics;
using System.Runtime.CompilerServices;

namespace NanoMpa.Sim.Sweeps;

/// <summary>Blackman and Vigna's xoshiro128++ in each lane, started from the seed and that lane's trial alone.</summary>
internal struct LaneRandom
{
    private Vector<uint> _a, _b, _c, _d;

    public LaneRandom(int seed, int firstTrial)
    {
        int width = Lanes.Count;
        Span<uint> words = stackalloc uint[4 * width];
        for (int lane = 0; lane < width; lane++)
        {
            var random = new SeededRandom(seed, firstTrial + lane);
            for (int word = lane; word < words.Length; word += width)
            {
                words[word] = (uint)(random.Next() >> 32);
            }
        }

        (_a, _b, _c, _d) = (new(words), new(words[width..]), new(words[(2 * width)..]), new(words[(3 * width)..]));
    }

    /// <summary>With a mean of 1, and never 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Exponential() => Lanes.Log2(Uniform(Next())) * -0.693147181f;

    /// <summary>Fills an even number of vectors with standard normal draws, by the Box-Muller method.</summary>
    [MethodImpl(Lanes.Hot)]
    public void FillNormal(Span<Vector<float>> draws)
    {
        // A copy stays in registers.
        LaneRandom random = this;
        for (int n = 0; n < draws.Length; n += 2)
        {
            Vector<float> radius = Vector.SquareRoot(random.Exponential() * 2);

            // Doubling a small angle covers half of the circle, and a spare bit chooses the half.
            Vector<uint> bits = random.Next();
            Vector<float> sin = Lanes.SmallSin((Uniform(bits) - new Vector<float>(0.5f)) * (MathF.PI / 2));
            Vector<float> cos = Vector.SquareRoot(Vector<float>.One - (sin * sin));
            radius ^= Vector.AsVectorSingle(bits << 31);
            draws[n] = radius * ((cos * cos) - (sin * sin));
            draws[n + 1] = radius * (sin * cos * 2);
        }

        this = random;
    }

    /// <summary>The top 23 bits, as a number strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Uniform(Vector<uint> bits) =>
        Vector.ConvertToSingle(Vector.AsVectorInt32((bits >>> 8) | Vector<uint>.One)) * (1f / (1 << 24));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<uint> Next()
    {
        Vector<uint> sum = _a + _d;
        Vector<uint> result = ((sum << 7) | (sum >>> 25)) + _a;
        Vector<uint> shifted = _b << 9;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = (_d << 11) | (_d >>> 21);
        return result;
    }
}
