using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NanoMpa.Sim.Channel;

namespace NanoMpa.Sim.Sweeps;

/// <summary>One base's <see cref="WaveField"/> in each lane, from the same draws, with a deviation of 1.</summary>
/// <param name="correlationM">The distance over which the correlation falls to 1/e.</param>
internal sealed class LaneField<T>(double correlationM)
    where T : unmanaged, ILanes<T>
{
    public const int DrawsPerBase = 3 * Waves;

    private const int Waves = WaveField.Waves;

    // Far shorter waves than this are noise at any place, and would overflow.
    private const float MostTurnsPerM = 1e6f;

    private readonly LaneArray<T> _waves = new(DrawsPerBase);

    private Span<Wave> All => MemoryMarshal.Cast<float, Wave>(_waves.Floats);

    /// <summary>Lane 0 takes the stream of the first trial, from the draw with the given index.</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(int seed, int firstTrial, long firstDraw)
    {
        // A float keeps the small values of 1 - u, which decide the shortest wave.
        SeededRandom.FillComplements(seed, firstTrial, T.Count, firstDraw, _waves.Floats);
        Span<Wave> waves = All;
        for (int n = 0; n < waves.Length; n++)
        {
            (T band, T direction, T phase) = waves[n];
            T tail = (band + (Waves - 1 - n)) * (1f / Waves);
            T perM = T.Min(T.Sqrt((1 - tail) * (1 + tail)) / (tail * (float)(Math.Tau * correlationM)), MostTurnsPerM);

            // Three quarters of a turn back gives the sine. A quarter forward would round away a bit of the direction.
            waves[n] = new Wave(perM * direction.CosOfTurns(), perM * (direction - 0.75f).CosOfTurns(), 0 - phase);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Fill(ReadOnlySpan<T> xM, ReadOnlySpan<T> yM, Span<T> values)
    {
        ReadOnlySpan<Wave> waves = All;
        for (int i = 0; i < xM.Length; i += 2)
        {
            // Two places share each load of a wave.
            int j = Math.Min(i + 1, xM.Length - 1);
            T x = xM[i], y = yM[i], sum = 0, nextX = xM[j], nextY = yM[j], nextSum = 0;
            foreach (ref readonly Wave wave in waves)
            {
                sum = wave.AddTo(sum, x, y);
                nextSum = wave.AddTo(nextSum, nextX, nextY);
            }

            values[i] = Wave.Total(sum);
            values[j] = Wave.Total(nextSum);
        }
    }

    /// <remarks>
    /// A sweep spends most of its time here, so the cosine takes only four steps. Each squares the last and adds a constant,
    /// as in doubling an angle. The constants are fitted, and leave an error of 0.00002.
    /// </remarks>
    private readonly record struct Wave(T TurnsPerXM, T TurnsPerYM, T PhaseTurns)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Total(T sum) => ((sum * 0.0442285749f) - (Waves * 0.999980111f)) * MathF.Sqrt(2f / Waves);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T AddTo(T sum, T xM, T yM)
        {
            T turns = T.MultiplyAdd(TurnsPerXM, xM, T.MultiplyAdd(TurnsPerYM, yM, PhaseTurns)), u = turns - T.Round(turns);
            u = T.MultiplyAdd(u, u, -2.22716844f);
            u = T.MultiplyAdd(u, u, -1.23532732f);
            u = T.MultiplyAdd(u, u, -7.15071645f);
            return T.MultiplyAdd(u, u, sum);
        }
    }
}
