using System;

namespace NanoMpa.Core
{
    /// <summary>What the frames of slots have in common. docs/reference/protocol/slots.md is their specification.</summary>
    /// <remarks>With a key, the top bit of the payload's first byte is set, and the payload ends with a tag.</remarks>
    internal static class SlotFrames
    {
        public const int KeyedFlag = 0x80;
        public const int TagLength = 8;

        /// <summary>A stamp numbers a base's frames from a random start. With 48 bits no boot repeats another's.</summary>
        public const int StampLength = 6;
        public const long StampMask = (1L << (8 * StampLength)) - 1;

        /// <summary>Powers travel as whole dBm, with this added.</summary>
        public const int PowerBias = 32;
        public const int MinPowerMdbm = -1000 * PowerBias;
        public const int MaxPowerMdbm = 31000;

        public static bool IsKeyed(FrameParser frame) => (frame.Bytes[frame.PayloadAt] & KeyedFlag) != 0;

        /// <summary>Whether a frame was made with this key, or with none if that is null.</summary>
        public static bool IsOurs(FrameParser frame, SipHash? key)
        {
            int from = frame.PayloadAt - Frame.PayloadAt + Frame.TypeAt;
            int tagAt = frame.PayloadAt + frame.PayloadLength - TagLength;
            return key == null ? !IsKeyed(frame)
                : tagAt > frame.PayloadAt
                    && key.Compute(frame.Bytes, from, tagAt - from) == BitConverter.ToInt64(frame.Bytes, tagAt);
        }

        /// <summary>Completes a frame whose payload ends before <paramref name="end"/>.</summary>
        /// <returns>Its length.</returns>
        public static int Seal(byte[] frame, int end, SipHash? key, FrameType type, int network, int source, int to, int round)
        {
            if (key != null)
            {
                // The tag covers the header too.
                Frame.Write32(frame, Frame.TypeAt, (int)type | (network << 8) | (source << 16));
                Frame.Write32(frame, Frame.DestinationAt, to | (round << 16));
                frame[Frame.PayloadAt] |= KeyedFlag;
                long tag = key.Compute(frame, Frame.TypeAt, end - Frame.TypeAt);
                Frame.Write32(frame, end, (int)tag);
                Frame.Write32(frame, end + 4, (int)(tag >> 32));
                end += TagLength;
            }

            return Frame.Seal(frame, type, end - Frame.PayloadAt, network, source, to, round);
        }

        /// <summary>The nearest whole dBm, as it travels.</summary>
        public static int EncodePower(int powerMdbm) =>
            (Level.Clamp(powerMdbm, MinPowerMdbm, MaxPowerMdbm) - MinPowerMdbm + 500) / 1000;

        public static int PowerMdbm(int encoded) => 1000 * ((encoded & 63) - PowerBias);

        /// <summary>It reads two bytes more, which a tag always provides.</summary>
        public static long ReadStamp(byte[] bytes, int at) => BitConverter.ToInt64(bytes, at) & StampMask;

        public static void WriteStamp(byte[] bytes, int at, long stamp)
        {
            Frame.Write32(bytes, at, (int)stamp);
            Frame.Write16(bytes, at + 4, (int)(stamp >> 32));
        }
    }
}
