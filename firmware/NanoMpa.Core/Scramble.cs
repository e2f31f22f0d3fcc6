namespace NanoMpa.Core
{
    internal static class Scramble
    {
        /// <summary>Add this to a seed for each draw. It is odd, so the seeds repeat only after all have been used.</summary>
        public const int Step = 0x61C88647;

        /// <summary>A number under the limit that seems random, even for neighbouring seeds. The masks make >> logical.</summary>
        public static int Below(int limit, int seed)
        {
            int x = (seed ^ ((seed >> 16) & 0xFFFF)) * 0x45D9F3B;
            x = (x ^ ((x >> 16) & 0xFFFF)) * 0x45D9F3B;
            return ((x ^ ((x >> 16) & 0xFFFF)) & int.MaxValue) % limit;
        }
    }
}
