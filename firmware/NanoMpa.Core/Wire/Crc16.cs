namespace NanoMpa.Core
{
    /// <summary>CRC-16/MCRF4XX. Over a frame and its CRC together it comes to 0.</summary>
    internal static class Crc16
    {
        private const int Polynomial = 0x8408;

        public static int Compute(byte[] bytes, int offset, int count)
        {
            // nanoCLR pays by the instruction, and eight bytes a turn take half as many as one does.
            int crc = 0xFFFF;
            int at = offset;
            int end = offset + count;
            for (int last = end - 8; at <= last; at += 8)
            {
                crc = Then7[(crc & 0xFF) ^ bytes[at]] ^ Then6[(crc >> 8) ^ bytes[at + 1]]
                    ^ Then5[bytes[at + 2]] ^ Then4[bytes[at + 3]] ^ Then3[bytes[at + 4]]
                    ^ Then2[bytes[at + 5]] ^ Then1[bytes[at + 6]] ^ Then0[bytes[at + 7]];
            }

            for (; at < end; at++)
            {
                crc = Then0[(crc & 0xFF) ^ bytes[at]] ^ (crc >> 8);
            }

            return crc;
        }

        // What a byte adds to the CRC when that many bytes follow it.
        private static readonly int[] Then0 = Table(0), Then1 = Table(1), Then2 = Table(2), Then3 = Table(3);
        private static readonly int[] Then4 = Table(4), Then5 = Table(5), Then6 = Table(6), Then7 = Table(7);

        private static int[] Table(int bytesAfter)
        {
            // A CRC is linear, so only the eight single bits need the slow way. That keeps the boot short.
            var table = new int[256];
            for (int bit = 1; bit < 256; bit <<= 1)
            {
                int crc = bit;
                for (int shift = 0; shift < 8 * (bytesAfter + 1); shift++)
                {
                    crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
                }

                for (int lower = 0; lower < bit; lower++)
                {
                    table[bit + lower] = crc ^ table[lower];
                }
            }

            return table;
        }
    }
}
