namespace NanoMpa.Core
{
    /// <summary>
    /// The handsets that a base holds or overhears, in order of address, so that finding one takes log n steps.
    /// </summary>
    internal sealed class Roster
    {
        /// <summary>Each is made when the roster is, and reused.</summary>
        public readonly RosterEntry[] Entries;
        public int Count;

        public Roster(int capacity)
        {
            Entries = new RosterEntry[capacity];
            for (int i = 0; i < capacity; i++)
            {
                Entries[i] = new RosterEntry();
            }
        }

        /// <summary>Where a handset stands; if it is absent, the complement of where it would.</summary>
        public int Find(int address)
        {
            int low = 0;
            int high = Count;
            while (low < high)
            {
                int middle = (low + high) >> 1;
                if (Entries[middle].Address < address)
                {
                    low = middle + 1;
                }
                else
                {
                    high = middle;
                }
            }

            return low < Count && Entries[low].Address == address ? low : ~low;
        }

        public void Insert(int at, int address)
        {
            RosterEntry entry = Entries[Count];
            for (int i = Count++; i > at; i--)
            {
                Entries[i] = Entries[i - 1];
            }

            Entries[at] = entry;
            entry.Address = address;
            entry.IsAttached = false;
            entry.IsShed = false;
            entry.LevelMdbm = Level.Off;
        }

        public void RemoveAt(int at)
        {
            RosterEntry entry = Entries[at];
            Count--;
            for (int i = at; i < Count; i++)
            {
                Entries[i] = Entries[i + 1];
            }

            Entries[Count] = entry;
        }
    }

    internal sealed class RosterEntry
    {
        public int Address;
        public int ReportRound;
        public int QuietRounds;

        /// <summary>Its latest packet's level at our antenna, where a radio gives one.</summary>
        public int LevelMdbm;
        public int WantedMdbm;
        public int SpareMdb;
        public bool IsAttached;

        /// <summary>An admitted call that takes part in admission.</summary>
        public bool IsProtected;
        public bool IsShed;
    }
}
