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

        // The payload is a count, then a 64-bit entry for each base. These are the first bits of an entry's fields.
        private const int EntriesAt = 1;
        private const int EntryLength = 8;
        private const int ReceivedBit = 12;
        private const int AgeBit = 32;
        private const int LoadBit = 36;
        private const int GainBit = 44;
        private const int AgeMask = 15;

        // Feedback follows the entries, as a level above a base id.
        private const int FeedbackLength = 4;

        /// <summary>The first <see cref="Count"/> are in use. All are made at start-up.</summary>
        internal readonly Pilot[] List = new Pilot[Capacity];
        internal int Count;

        /// <summary>Under feedback: the level at which the handset's base has just received it, and that base, or 0.</summary>
        internal int FeedbackMdbm;
        internal int FeedbackBaseId;

        /// <summary>Makes an empty list.</summary>
        public Pilots()
        {
            for (int i = 0; i < Capacity; i++)
            {
                List[i] = new Pilot();
            }
        }

        /// <summary>Empties the list, for the next round.</summary>
        public void Clear() => Count = FeedbackBaseId = 0;

        /// <summary>Adds a base that is lightly loaded.</summary>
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

            List[Count++].Set(baseId, receivedMdbm, gainMdb, ageRounds, Load.MaxMarginMdb, warnsOfOverload: false);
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
            for (int i = 0, at = Frame.PayloadAt + EntriesAt; i < Count; i++, at += EntryLength)
            {
                Pilot pilot = List[i];
                int load = Load.Encode(pilot.LoadMarginMdb, pilot.WarnsOfOverload);
                Frame.Write32(frame, at, (pilot.ReceivedMdbm << ReceivedBit) | pilot.BaseId);
                Frame.Write32(frame, at + 4, (pilot.GainMdb << (GainBit - 32)) | (load << (LoadBit - 32)) | pilot.AgeRounds);
            }

            int length = EntriesAt + (Count * EntryLength);
            if (FeedbackBaseId != 0)
            {
                Frame.Write32(frame, Frame.PayloadAt + length, (FeedbackMdbm << Frame.BaseIdBits) | FeedbackBaseId);
                length += FeedbackLength;
            }

            return Frame.Seal(frame, FrameType.Pilots, length, networkId, Addresses.Host, address, round);
        }

        internal bool Read(FrameParser frame)
        {
            byte[] bytes = frame.Bytes;
            int count = bytes[frame.PayloadAt];
            int length = EntriesAt + (count * EntryLength);
            if (count > Capacity || frame.PayloadLength < length)
            {
                return false;
            }

            // This loop is a large part of a round on nanoCLR, so it makes one call an entry and decodes the load in place.
            Pilot[] list = List;
            int firstAt = frame.PayloadAt + EntriesAt;
            for (int i = count; --i >= 0;)
            {
                Pilot pilot = list[i];
                long entry = BitConverter.ToInt64(bytes, firstAt + (i * EntryLength));
                pilot.BaseId = (int)entry & Frame.BaseIdMask;
                pilot.ReceivedMdbm = (int)entry >> ReceivedBit;
                pilot.AgeRounds = (int)(entry >> AgeBit) & AgeMask;
                pilot.LoadMarginMdb = (((int)(entry >> LoadBit) & Load.MarginMask) * Load.UnitMdb) + Load.MinMarginMdb;
                pilot.WarnsOfOverload = (entry & ((long)Load.WarningBit << LoadBit)) != 0;
                pilot.GainMdb = (int)(entry >> GainBit);
            }

            int word = frame.PayloadLength < length + FeedbackLength ? 0 : BitConverter.ToInt32(bytes, frame.PayloadAt + length);
            FeedbackBaseId = word & Frame.BaseIdMask;
            FeedbackMdbm = word >> Frame.BaseIdBits;
            Count = count;
            return true;
        }

        /// <summary>Removes a base. The last one takes its place.</summary>
        internal void RemoveAt(int i)
        {
            Pilot removed = List[i];
            List[i] = List[--Count];
            List[Count] = removed;
        }

        /// <summary>The least R / h among the bases but the one at this place, and at most <see cref="Level.Max"/>.</summary>
        internal int LeastCostMdbm(int except)
        {
            Pilot[] list = List;
            int leastMdbm = Level.Max;
            for (int i = Count; --i >= 0;)
            {
                Pilot pilot = list[i];
                if (pilot.ReceivedMdbm - pilot.GainMdb < leastMdbm && i != except)
                {
                    leastMdbm = pilot.ReceivedMdbm - pilot.GainMdb;
                }
            }

            return leastMdbm;
        }

        /// <summary>A base's place in the list, or -1.</summary>
        internal int IndexOf(int baseId)
        {
            Pilot[] list = List;
            int i = Count - 1;
            while (i >= 0 && list[i].BaseId != baseId)
            {
                i--;
            }

            return i;
        }
    }
}
