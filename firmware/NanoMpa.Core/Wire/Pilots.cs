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
        private const int EntryLength = 8;

        // Two words a base, as on the wire: the received power over the id, and the gain over the load and age.
        // Unpacking them into an array a field would cost more on nanoCLR than the control law does.
        internal readonly int[] ReceivedAndId = new int[Capacity];
        internal readonly int[] GainAndStatus = new int[Capacity];
        internal int Count;

        /// <summary>The one base whose gain was measured anew, or 0 when all were.</summary>
        internal int FreshId;

        /// <summary>Empties the list, for the next round.</summary>
        public void Clear() => Count = 0;

        /// <summary>Adds a base with room to spare.</summary>
        /// <param name="baseId">The base, from 1 to 4094.</param>
        /// <param name="receivedMdbm">All that the base receives, signals and noise: the paper's R.</param>
        /// <param name="gainMdb">The gain from the handset to the base.</param>
        /// <param name="ageRounds">0 if the base measured it after the handset's latest round; 1 if before it; and so on.</param>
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
                Frame.Write32(frame, at, ReceivedAndId[i]);
                Frame.Write32(frame, at + 4, GainAndStatus[i]);
            }

            return Frame.Seal(frame, FrameType.Pilots, 1 + (Count * EntryLength), networkId, Addresses.Host, address, round);
        }

        internal bool Read(FrameParser frame)
        {
            byte[] bytes = frame.Bytes;
            int count = bytes[frame.PayloadAt];
            if (count > Capacity || frame.PayloadLength <= count * EntryLength)
            {
                return false;
            }

            int[] received = ReceivedAndId;
            int[] gain = GainAndStatus;
            for (int i = 0, at = frame.PayloadAt + 1; i < count; i++, at += EntryLength)
            {
                received[i] = BitConverter.ToInt32(bytes, at);
                gain[i] = BitConverter.ToInt32(bytes, at + 4);
            }

            Count = count;
            return true;
        }

        internal void Set(int i, int baseId, int receivedMdbm, int gainMdb, int ageRounds, int load)
        {
            ReceivedAndId[i] = (Level.Clamp(receivedMdbm, -Level.Max, Level.Max) << Frame.TagBits) | baseId;
            GainAndStatus[i] = (Level.Clamp(gainMdb, -Level.Max, Level.Max) << Frame.TagBits)
                | (load << AgeBits) | (ageRounds < UnknownAge ? ageRounds : UnknownAge);
        }

        /// <summary>Removes a base; the last one takes its place.</summary>
        internal void RemoveAt(int i)
        {
            Count--;
            ReceivedAndId[i] = ReceivedAndId[Count];
            GainAndStatus[i] = GainAndStatus[Count];
        }

        internal int Id(int i) => ReceivedAndId[i] & Frame.TagMask;

        internal int ReceivedMdbm(int i) => ReceivedAndId[i] >> Frame.TagBits;

        internal int GainMdb(int i) => GainAndStatus[i] >> Frame.TagBits;

        /// <summary>R / h: the power at which the handset would match all that the base receives.</summary>
        internal int CostMdbm(int i) => (ReceivedAndId[i] >> Frame.TagBits) - (GainAndStatus[i] >> Frame.TagBits);

        internal int AgeRounds(int i) => GainAndStatus[i] & AgeMask;

        internal int LoadOf(int i) => (GainAndStatus[i] & Frame.TagMask) >> AgeBits;

        /// <summary>Where a base stands in the list, or -1.</summary>
        internal int IndexOf(int baseId)
        {
            int i = Count - 1;
            while (i >= 0 && (ReceivedAndId[i] & Frame.TagMask) != baseId)
            {
                i--;
            }

            return i;
        }
    }
}
