namespace NanoMpa.Core
{
    /// <summary>
    /// The handsets that a base holds or overhears, in order of address, so that finding one takes log n steps.
    /// </summary>
    internal sealed class HandsetTable
    {
        /// <summary>Each is made when the table is, and reused.</summary>
        public readonly HandsetRecord[] Entries;
        public int Count;

        public HandsetTable(int capacity)
        {
            Entries = new HandsetRecord[capacity];
            for (int i = 0; i < capacity; i++)
            {
                Entries[i] = new HandsetRecord();
            }
        }

        /// <summary>A handset's place. If it is absent, the bitwise complement of the place that it would take.</summary>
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
            HandsetRecord entry = Entries[Count];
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

        /// <summary>Makes room by forgetting the stranger that adds least to the received power, if there is one.</summary>
        public bool DropStranger()
        {
            int faintest = -1;
            for (int i = 0; i < Count; i++)
            {
                if (Entries[i].IsStranger && (faintest < 0 || Entries[i].LevelMdbm < Entries[faintest].LevelMdbm))
                {
                    faintest = i;
                }
            }

            if (faintest >= 0)
            {
                RemoveAt(faintest);
            }

            return faintest >= 0;
        }

        public void RemoveAt(int at)
        {
            HandsetRecord entry = Entries[at];
            Count--;
            for (int i = at; i < Count; i++)
            {
                Entries[i] = Entries[i + 1];
            }

            Entries[Count] = entry;
        }
    }

    internal sealed class HandsetRecord
    {
        public int Address;
        public int ReportRound;
        public int RoundsUnheard;

        /// <summary>Its latest packet's level at our antenna, where a radio gives one.</summary>
        public int LevelMdbm;
        public int WantedMdbm;
        public int PowerHeadroomMdb;
        public bool IsAttached;
        public bool IsJoining;

        /// <summary>It was only overheard: it neither uses this base nor asks for it.</summary>
        public bool IsStranger;

        /// <summary>How far its power lies above the one that it wants.</summary>
        public int ExcessMdb;

        /// <summary>The next four are known only from a report that has a target.</summary>
        public bool HasTarget;
        public int TargetMdb;
        public int ShareMdb;
        public bool IsAtFloor;
        public bool FollowsForecast;

        /// <summary>An admitted call that takes part in admission.</summary>
        public bool IsProtected;
        public bool IsShed;
    }
}
