using System;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>A keyed link's packet: a header, echoes, the content and a tag. See docs/reference/protocol/key.md.</summary>
    internal static class Seal
    {
        public const int Sync = 0x5A;
        public const int LengthAt = 1;
        public const int LengthCheckAt = 2;

        /// <summary>The number of echoes in bits 0 to 3, the sender's <see cref="Role"/> in bits 4 and 5, and one flag.</summary>
        public const int KindAt = 3;
        public const int RoleBit = 4;
        public const int GoesOnFlag = 0x80;
        public const int StampAt = 4;
        public const int EchoesAt = 12;

        /// <summary>The length of a stamp, an echo and the tag.</summary>
        public const int Word = 8;
        public const int MinLength = EchoesAt + Word;

        /// <summary>What a seal with the usual single echo adds to a frame.</summary>
        public const int Overhead = MinLength + Word;

        /// <summary>A seal is no longer than a frame may be. So a frame that is longer than this takes two.</summary>
        public const int MaxContent = Frame.MaxLength - Overhead;

        /// <summary>In place of a device's role.</summary>
        public const Role Host = 0;

        public static void WriteWord(byte[] bytes, int at, long word)
        {
            Frame.Write32(bytes, at, (int)word);
            Frame.Write32(bytes, at + 4, (int)(word >> 32));
        }

        /// <summary>Completes a seal whose echoes are already in place.</summary>
        /// <returns>Its length.</returns>
        public static int Write(byte[] seal, SipHash key, int kind, long stamp, byte[] content, int count)
        {
            int tagAt = EchoesAt + (Word * (kind & 15)) + count;
            seal[0] = Sync;
            seal[LengthAt] = (byte)(tagAt + Word);
            seal[LengthCheckAt] = (byte)~(tagAt + Word);
            seal[KindAt] = (byte)kind;
            WriteWord(seal, StampAt, stamp);
            Array.Copy(content, 0, seal, tagAt - count, count);
            WriteWord(seal, tagAt, key.Compute(seal, 0, tagAt));
            return tagAt + Word;
        }
    }
}
