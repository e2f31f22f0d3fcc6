using System;

namespace NanoMpa.Core
{
    /// <summary>What a handset knows of each base in one round: the input of equation 19.</summary>
    public sealed class Pilots
    {
        /// <summary>The most bases that one frame holds.</summary>
        public const int Capacity = 12;

        /// <summary>The age of a received power that is 15 rounds old or more, or of unknown age.</summary>
        public const int UnknownAge = 15;

        internal const int AgeMask = 15;
        internal const int AgeBits = 4;
        internal const int StatusShift = 32;
        internal const int GainShift = StatusShift + Frame.TagBits;
        private const int EntryLength = 8;

        // One word a base, as on the wire. From the top: the gain, the load, the age, the received power and the id.
        // Unpacking them into an array a field would cost more on nanoCLR than the control law does.
        internal readonly long[] Entries = new long[Capacity];
        internal int Count;

        /// <summary>The one base whose gain was measured anew, or 0 when all were.</summary>
        internal int FreshId;

        /// <summary>Empties the list, for the next round.</summary>
        public void Clear() => Count = 0;

        /// <summary>Adds a base with room to spare.</summary>
        /// <param name="baseId">The base, from 1 to 4094.</param>
        /// <param name="receivedMdbm">All that the base receives, signals and noise: the paper's R.</param>
        /// <param name="gainMdb">The gain from the handset to the base.</param>
        /// <param name="ageRounds">0 if the base measured it after the handset's latest round; 1 if before; and so on.</param>
        public void Add(int baseId, int receivedMdbm, int gainMdb, int ageRounds)
        {
            if (Count == Capacity || baseId < 1 || baseId > Addresses.MaxBaseId || ageRounds < 0)
            {
                throw new ArgumentException("Pilots hold at most 12 bases, with ids from 1 to 4094 and ages from 0.");
            }

            Set(Count++, baseId, receivedMdbm, gainMdb, ageRounds, Load.Idle);
        }

        /// <summary>Encodes the list as a frame from the host to a handset.</summary>
        /// <param name="frame">At least <see cref="Frame.MaxLength"/> bytes.</param>
        /// <param name="networkId">The handset's network.</param>
        /// <param name="address">The handset's address.</param>
        /// <param name="round">One more than in the frame before. Only its low 16 bits count.</param>
        /// <returns>The frame's length.</returns>
        public int Write(byte[] frame, int networkId, int address, int round)
        {
            frame[Frame.PayloadAt] = (byte)Count;
            for (int i = 0, at = Frame.PayloadAt + 1; i < Count; i++, at += EntryLength)
            {
                Frame.Write32(frame, at, (int)Entries[i]);
                Frame.Write32(frame, at + 4, (int)(Entries[i] >> StatusShift));
            }

            return Frame.Seal(frame, FrameType.Pilots, 1 + (Count * EntryLength), networkId, Addresses.Host, address, round);
        }

        internal bool Read(FrameParser frame)
        {
            int at = frame.PayloadAt;
            int count = frame.Bytes[at++];
            int trailing = frame.PayloadLength - 1 - (count * EntryLength);
            if (count > Capacity || trailing < 0)
            {
                return false;
            }

            // The parser's words end where the payload does, so they are the entries unless other fields follow.
            if (trailing == 0)
            {
                Array.Copy(frame.Words, at >> 3, Entries, 0, count);
            }
            else
            {
                for (int i = 0; i < count; i++)
                {
                    Entries[i] = BitConverter.ToInt64(frame.Bytes, at + (i * EntryLength));
                }
            }

            Count = count;
            return true;
        }

        /// <summary>An entry from its two halves, each a level over a tag.</summary>
        /// <remarks>A negative low half borrows one from the high half. Masking it would be an unsigned widening.</remarks>
        internal static long Pack(int receivedAndId, int gainAndStatus) =>
            ((long)(gainAndStatus - (receivedAndId >> 31)) << StatusShift) + receivedAndId;

        internal void Set(int i, int baseId, int receivedMdbm, int gainMdb, int ageRounds, int load) => Entries[i] = Pack(
            (Level.Clamp(receivedMdbm, -Level.Max, Level.Max) << Frame.TagBits) | baseId,
            (Level.Clamp(gainMdb, -Level.Max, Level.Max) << Frame.TagBits)
                | (load << AgeBits) | (ageRounds < UnknownAge ? ageRounds : UnknownAge));

        /// <summary>Removes a base; the last one takes its place.</summary>
        internal void RemoveAt(int i) => Entries[i] = Entries[--Count];

        internal int Id(int i) => (int)Entries[i] & Frame.TagMask;

        internal int ReceivedMdbm(int i) => (int)Entries[i] >> Frame.TagBits;

        internal int GainMdb(int i) => (int)(Entries[i] >> GainShift);

        /// <summary>R / h: the power at which the handset would match all that the base receives.</summary>
        internal int CostMdbm(int i) => ((int)Entries[i] >> Frame.TagBits) - (int)(Entries[i] >> GainShift);

        internal int AgeRounds(int i) => (int)(Entries[i] >> StatusShift) & AgeMask;

        internal int LoadOf(int i) => ((int)(Entries[i] >> StatusShift) & Frame.TagMask) >> AgeBits;

        /// <summary>Where a base stands in the list, or -1.</summary>
        internal int IndexOf(int baseId)
        {
            int i = Count - 1;
            while (i >= 0 && ((int)Entries[i] & Frame.TagMask) != baseId)
            {
                i--;
            }

            return i;
        }
    }
}
