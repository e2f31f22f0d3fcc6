namespace NanoMpa.Core
{
    /// <summary>The bases that a handset hears, kept from round to round in the order of its pilots.</summary>
    internal sealed class Neighbours
    {
        // Twice the pilots, so that a whole new set can come before the old one is forgotten.
        public readonly Neighbour[] List = new Neighbour[2 * Pilots.Capacity];
        private int _count;

        public Neighbours()
        {
            for (int i = 0; i < List.Length; i++)
            {
                List[i] = new Neighbour();
            }
        }

        public void Clear() => _count = 0;

        public void ClearClaims()
        {
            for (int i = 0; i < _count; i++)
            {
                List[i].Claim = 0;
            }
        }

        /// <summary>Rewrites the pilots with what is believed of each base, and drops those of which nothing is.</summary>
        public void Smooth(Pilots pilots, int[] counters)
        {
            long[] entries = pilots.Entries;
            Neighbour[] list = List;
            int freshId = pilots.FreshId;
            int i = 0;
            while (i < pilots.Count)
            {
                long entry = entries[i];
                int id = (int)entry & Frame.TagMask;
                Neighbour neighbour = list[i].Id == id && i < _count ? list[i] : Bring(id, i);
                if (freshId == 0 || freshId == id || !neighbour.IsKnown)
                {
                    int gainMdb = (int)(entry >> Pilots.GainShift);
                    if (neighbour.Take(gainMdb, (int)entry >> Frame.TagBits))
                    {
                        // Only the gain, at the top of the entry, differs from what was read.
                        entries[i++] = entry + ((long)(neighbour.GainMdb - gainMdb) << Pilots.GainShift);
                        continue;
                    }

                    counters[(int)Counter.Implausible]++;
                    if (!neighbour.IsKnown)
                    {
                        pilots.RemoveAt(i);
                        continue;
                    }
                }

                entries[i++] = Pilots.Pack(
                    (neighbour.ReceivedMdbm << Frame.TagBits) | id,
                    (neighbour.GainMdb << Frame.TagBits) | ((int)(entry >> Pilots.StatusShift) & Frame.TagMask));
            }

            _count = i;
        }

        /// <summary>Moves a base's record to a place, starting one if there is none there or after it.</summary>
        private Neighbour Bring(int id, int place)
        {
            // The first spare record ends the search, which saves a test in each step.
            Neighbour[] list = List;
            list[_count].Id = id;
            int at = place;
            while (list[at].Id != id)
            {
                at++;
            }

            Neighbour neighbour = list[at];
            if (at == _count)
            {
                neighbour.Restart();
                _count++;
            }

            list[at] = list[place];
            list[place] = neighbour;
            return neighbour;
        }
    }
}
