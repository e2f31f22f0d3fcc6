namespace NanoMpa.Core
{
    /// <summary>Who owns each of a base's slots. It has an array for each fact, since nanoCLR's objects are far larger.</summary>
    internal sealed class SlotTable
    {
        public const int None = -1;

        /// <summary>
        /// A sensor's address, or 0 for a free slot. It is negative while the sensor has been moved away but may not know it.
        /// </summary>
        public readonly int[] Owners;

        /// <summary>The slot that the owner was moved from, until it is heard in this one.</summary>
        public readonly int[] MovedFrom;
        public readonly int[] QuietFrames;

        /// <summary>A count of lost packets that fades, in thousandths.</summary>
        public readonly int[] Losses;

        /// <summary>The owner's mean gain, as its packets arrive here.</summary>
        public readonly int[] GainsMdb;

        /// <summary>How far its packets' gains lie from that, on average.</summary>
        public readonly int[] SwingsMdb;

        /// <summary>With a key, the random number with which the owner asked.</summary>
        public readonly long[] Echoes;

        public SlotTable(int slots)
        {
            Owners = new int[slots];
            MovedFrom = new int[slots];
            QuietFrames = new int[slots];
            Losses = new int[slots];
            GainsMdb = new int[slots];
            SwingsMdb = new int[slots];
            Echoes = new long[slots];
        }

        public int Find(int sensor)
        {
            int slot = Owners.Length - 1;
            while (slot >= 0 && Owners[slot] != sensor)
            {
                slot--;
            }

            return slot;
        }

        public void Give(int slot, int sensor, int gainMdb, long echo)
        {
            Owners[slot] = sensor;
            MovedFrom[slot] = None;
            QuietFrames[slot] = 0;
            Losses[slot] = SwingsMdb[slot] = 0;
            GainsMdb[slot] = gainMdb;
            Echoes[slot] = echo;
        }

        public void Move(int from, int to)
        {
            Give(to, Owners[from], GainsMdb[from], Echoes[from]);
            SwingsMdb[to] = SwingsMdb[from];
            QuietFrames[to] = QuietFrames[from];
            MovedFrom[to] = from;
            Owners[from] = -Owners[from];
        }

        /// <summary>Frees the slot that this one's owner came from.</summary>
        public void EndMove(int slot)
        {
            if (MovedFrom[slot] != None)
            {
                Owners[MovedFrom[slot]] = 0;
                MovedFrom[slot] = None;
            }
        }

        public void Free(int slot)
        {
            EndMove(slot);
            Owners[slot] = 0;
        }
    }
}
