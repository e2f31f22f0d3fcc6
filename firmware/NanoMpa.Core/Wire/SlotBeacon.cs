using System;

namespace NanoMpa.Core
{
    /// <summary>What a base tells its cell in each frame: who was heard, and who must change slot or power.</summary>
    internal sealed class SlotBeacon
    {
        public const int MaxOrders = 16;
        public const int UnknownLateMs = 255;

        /// <summary>The number of the frame that it starts. With no key only the low 16 bits travel.</summary>
        public long Stamp;
        public int PilotMdbm;

        /// <summary>The level that a newcomer would need here, in whole dB.</summary>
        public int OfferMdbm;
        public bool IsFull;

        /// <summary>How late the beacon before this one was. No beacon can know that of itself.</summary>
        public int PreviousLateMs = UnknownLateMs;
        public int SlotCount;

        /// <summary>A byte that differs, as a rule, between boards whose slots have other times.</summary>
        public int PlanCheck;

        /// <summary>A bit for each slot: its owner was heard in the frame before.</summary>
        public readonly byte[] Heard = new byte[32];

        // The orders: a sensor, its slot and its power. With a key, also the random number with which it last asked.
        public readonly int[] Sensors = new int[MaxOrders];
        public readonly int[] Slots = new int[MaxOrders];
        public readonly int[] PowersMdbm = new int[MaxOrders];
        public readonly long[] Echoes = new long[MaxOrders];
        public int OrderCount;

        private const int FlagsAt = 0;
        private const int PilotAt = 1;
        private const int OfferAt = 2;
        private const int LateAt = 3;
        private const int SlotCountAt = 4;
        private const int PlanCheckAt = 5;
        private const int HeardAt = 6;
        private const int FullFlag = 0x40;
        private const int OrderCountMask = 0x1F;
        private const int OrderLength = 4;
        private const int HighStampLength = 4;

        public static int FrameLength(int slots, int orders, bool isKeyed) =>
            Frame.MinLength + HeardAt + HeardLength(slots) + (orders * OrderLength)
            + (isKeyed ? (orders * SlotFrames.StampLength) + HighStampLength + SlotFrames.TagLength : 0);

        public bool WasHeard(int slot) => (Heard[slot >> 3] & (1 << (slot & 7))) != 0;

        public void MarkHeard(int slot) => Heard[slot >> 3] |= (byte)(1 << (slot & 7));

        /// <summary>The place of the order for a sensor, or <see cref="OrderCount"/> if there is none.</summary>
        public int OrderFor(int sensor)
        {
            int n = 0;
            while (n < OrderCount && Sensors[n] != sensor)
            {
                n++;
            }

            return n;
        }

        public bool Read(FrameParser frame)
        {
            byte[] bytes = frame.Bytes;
            int at = frame.PayloadAt;
            if (frame.PayloadLength < HeardAt)
            {
                return false;
            }

            bool isKeyed = SlotFrames.IsKeyed(frame);
            int orders = bytes[at + FlagsAt] & OrderCountMask;
            if (orders > MaxOrders
                || frame.PayloadLength + Frame.MinLength < FrameLength(bytes[at + SlotCountAt], orders, isKeyed))
            {
                return false;
            }

            OrderCount = orders;
            IsFull = (bytes[at + FlagsAt] & FullFlag) != 0;
            PilotMdbm = SlotFrames.PowerMdbm(bytes[at + PilotAt]);
            OfferMdbm = -1000 * bytes[at + OfferAt];
            PreviousLateMs = bytes[at + LateAt];
            SlotCount = bytes[at + SlotCountAt];
            PlanCheck = bytes[at + PlanCheckAt];
            Array.Copy(bytes, at + HeardAt, Heard, 0, HeardLength(SlotCount));
            at += HeardAt + HeardLength(SlotCount);
            for (int n = 0; n < orders; n++, at += isKeyed ? OrderLength + SlotFrames.StampLength : OrderLength)
            {
                Sensors[n] = Frame.Read16(bytes, at);
                Slots[n] = bytes[at + 2];
                PowersMdbm[n] = SlotFrames.PowerMdbm(bytes[at + 3]);
                Echoes[n] = isKeyed ? SlotFrames.ReadStamp(bytes, at + OrderLength) : 0;
            }

            Stamp = (isKeyed ? (BitConverter.ToInt64(bytes, at) << 16) & SlotFrames.StampMask : 0) + frame.Round;
            return true;
        }

        public int Write(byte[] frame, SipHash? key, int network, int source)
        {
            int at = Frame.PayloadAt;
            frame[at + FlagsAt] = (byte)(OrderCount | (IsFull ? FullFlag : 0));
            frame[at + PilotAt] = (byte)SlotFrames.EncodePower(PilotMdbm);
            frame[at + OfferAt] = (byte)Level.Clamp((500 - OfferMdbm) / 1000, 0, 255);
            frame[at + LateAt] = (byte)PreviousLateMs;
            frame[at + SlotCountAt] = (byte)SlotCount;
            frame[at + PlanCheckAt] = (byte)PlanCheck;
            Array.Copy(Heard, 0, frame, at + HeardAt, HeardLength(SlotCount));
            at += HeardAt + HeardLength(SlotCount);
            for (int n = 0; n < OrderCount; n++)
            {
                Frame.Write32(frame, at, Sensors[n] | (Slots[n] << 16) | (SlotFrames.EncodePower(PowersMdbm[n]) << 24));
                at += OrderLength;
                if (key != null)
                {
                    SlotFrames.WriteStamp(frame, at, Echoes[n]);
                    at += SlotFrames.StampLength;
                }
            }

            if (key != null)
            {
                Frame.Write32(frame, at, (int)(Stamp >> 16));
                at += HighStampLength;
            }

            return SlotFrames.Seal(
                frame, at, key, FrameType.SlotBeacon, network, source, Addresses.Broadcast, (int)Stamp & 0xFFFF);
        }

        private static int HeardLength(int slots) => (slots + 7) >> 3;
    }
}
