using System;

namespace NanoMpa.Core
{
    /// <summary>SipHash-2-4, the keyed hash of Aumasson and Bernstein (2012), with a 64-bit result.</summary>
    /// <remarks>It is written in signed numbers, because nanoCLR mishandles unsigned ones. The masks make >> logical.</remarks>
    internal sealed class SipHash
    {
        public const int KeyLength = 16;

        /// <summary>It reads whole words, so an array must go on for this many bytes after the message.</summary>
        public const int Slack = 8;

        private readonly long _k0;
        private readonly long _k1;

        public SipHash(byte[] key)
        {
            _k0 = BitConverter.ToInt64(key, 0);
            _k1 = BitConverter.ToInt64(key, 8);
        }

        public long Compute(byte[] bytes, int at, int count)
        {
            long v0 = _k0 ^ 0x736F6D6570736575;
            long v1 = _k1 ^ 0x646F72616E646F6D;
            long v2 = _k0 ^ 0x6C7967656E657261;
            long v3 = _k1 ^ 0x7465646279746573;

            // Each pass takes one word. The last word holds the length, and one more pass, with no word, ends the hash.
            for (int left = count; left >= -8; left -= 8, at += 8)
            {
                long word = left < 0 ? 0 : BitConverter.ToInt64(bytes, at);
                if (left < 0)
                {
                    v2 ^= 0xFF;
                }
                else if (left < 8)
                {
                    word = (word & ~(-1L << (8 * left))) | ((long)count << 56);
                }

                v3 ^= word;
                for (int rounds = left < 0 ? 4 : 2; rounds > 0; rounds--)
                {
                    v0 += v1;
                    v2 += v3;
                    v1 = ((v1 << 13) | ((v1 >> 51) & 0x1FFF)) ^ v0;
                    v3 = ((v3 << 16) | ((v3 >> 48) & 0xFFFF)) ^ v2;
                    v0 = ((v0 >> 32) ^ ((v0 ^ (v0 >> 63)) << 32)) + v3;
                    v2 += v1;
                    v1 = ((v1 << 17) | ((v1 >> 47) & 0x1FFFF)) ^ v2;
                    v3 = ((v3 << 21) | ((v3 >> 43) & 0x1FFFFF)) ^ v0;
                    v2 = (v2 >> 32) ^ ((v2 ^ (v2 >> 63)) << 32);
                }

                v0 ^= word;
            }

            return v0 ^ v1 ^ v2 ^ v3;
        }
    }
}
