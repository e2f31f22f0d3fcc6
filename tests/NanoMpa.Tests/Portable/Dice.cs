using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>Seeded numbers that are the same on both runtimes, which those of System.Random are not.</summary>
    internal sealed class Dice
    {
        private static readonly int[] Extremes =
        {
            0, -1, Level.Max, Level.Max + 1, -Level.Max, -Level.Max - 1, Level.Off, -Level.Off - 1, int.MinValue, int.MaxValue,
        };

        private long _state;

        public Dice(int seed) => _state = seed;

        // Knuth's 64-bit linear congruential generator, of which only the high bits are good.
        public int Below(int limit)
        {
            _state = (_state * 6364136223846793005) + 1442695040888963407;
            return ((int)(_state >> 33) & int.MaxValue) % limit;
        }

        public bool OneIn(int n) => Below(n) == 0;

        /// <summary>A level within the spread of the usual one, or now and then an extreme.</summary>
        public int Near(int usual, int spread) =>
            OneIn(150) ? Extremes[Below(Extremes.Length)] : usual - spread + Below((2 * spread) + 1);

        public void Fill(byte[] bytes, int offset, int count)
        {
            for (int i = 0; i < count; i++)
            {
                bytes[offset + i] = (byte)Below(256);
            }
        }
    }
}
