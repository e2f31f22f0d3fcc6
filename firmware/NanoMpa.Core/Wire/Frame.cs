namespace NanoMpa.Core
{
    /// <summary>The envelope of every message. docs/reference/protocol/README.md is its specification.</summary>
    public static class Frame
    {
        /// <summary>The longest frame: it fits the ESP32's transmit FIFO and, in hex, one 240-byte modem packet.</summary>
        public const int MaxLength = 120;

        internal const int Version = 1;
        internal const int Sync = 0xA5;

        internal const int LengthAt = 1;
        internal const int LengthCheckAt = 2;
        internal const int VersionAt = 3;
        internal const int TypeAt = 4;
        internal const int NetworkAt = 5;
        internal const int SourceAt = 6;
        internal const int DestinationAt = 8;
        internal const int RoundAt = 10;
        internal const int PayloadAt = 12;
        internal const int CrcLength = 2;
        internal const int MinLength = PayloadAt + CrcLength;

        /// <summary>The network of a probe from a host that does not know the device's.</summary>
        internal const int AnyNetwork = 0;

        /// <summary>The frames of every round put a level above a 12-bit base id, in one 32-bit word.</summary>
        internal const int BaseIdBits = 12;
        internal const int BaseIdMask = (1 << BaseIdBits) - 1;

        /// <summary>
        /// How many rounds the first comes after the second; negative if before. Round numbers wrap at 16 bits.
        /// </summary>
        internal static int RoundsAfter(int round, int earlier) => (short)(round - earlier);

        /// <summary>Puts the header and CRC around a payload that is already at <see cref="PayloadAt"/>.</summary>
        /// <returns>The frame's length.</returns>
        internal static int Seal(
            byte[] frame, FrameType type, int payloadLength, int network, int source, int destination, int round)
        {
            int length = MinLength + payloadLength;
            frame[0] = Sync;
            frame[LengthAt] = (byte)length;
            frame[LengthCheckAt] = (byte)(length ^ 0xFF);
            frame[VersionAt] = Version;
            frame[TypeAt] = (byte)type;
            frame[NetworkAt] = (byte)network;
            frame[SourceAt] = (byte)source;
            frame[SourceAt + 1] = (byte)(source >> 8);
            frame[DestinationAt] = (byte)destination;
            frame[DestinationAt + 1] = (byte)(destination >> 8);
            frame[RoundAt] = (byte)round;
            frame[RoundAt + 1] = (byte)(round >> 8);
            int crc = Crc16.Compute(frame, 0, length - CrcLength);
            frame[length - 2] = (byte)crc;
            frame[length - 1] = (byte)(crc >> 8);
            return length;
        }

        internal static int Read16(byte[] bytes, int at) => bytes[at] | (bytes[at + 1] << 8);

        // One native call on nanoCLR. Every target of either runtime is little-endian.
        internal static int Read32(byte[] bytes, int at) => System.BitConverter.ToInt32(bytes, at);

        internal static void Write16(byte[] bytes, int at, int value)
        {
            bytes[at] = (byte)value;
            bytes[at + 1] = (byte)(value >> 8);
        }

        internal static void Write32(byte[] bytes, int at, int value)
        {
            bytes[at] = (byte)value;
            bytes[at + 1] = (byte)(value >> 8);
            bytes[at + 2] = (byte)(value >> 16);
            bytes[at + 3] = (byte)(value >> 24);
        }
    }
}
