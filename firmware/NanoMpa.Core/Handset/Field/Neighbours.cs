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
            int i = 0;
            while (i < pilots.Count)
            {
                int received = (int)pilots.Entries[i];
                int gain = (int)(pilots.Entries[i] >> Pilots.StatusShift);
                int id = received & Frame.TagMask;
                Neighbour neighbour = i < _count && List[i].Id == id ? List[i] : Bring(id, i);
                bool isFresh = pilots.FreshId == 0 || pilots.FreshId == id || !neighbour.IsKnown;
                if (isFresh && !neighbour.Take(gain >> Frame.TagBits, received >> Frame.TagBits))
                {
                    counters[(int)Counter.Implausible]++;
                    if (!neighbour.IsKnown)
                    {
                        pilots.RemoveAt(i);
                        continue;
                    }
                }

                pilots.Entries[i++] = Pilots.Pack(
                    (neighbour.ReceivedMdbm << Frame.TagBits) | id, (neighbour.GainMdb << Frame.TagBits) | (gain & Frame.TagMask));
            }

            _count = i;
        }

        /// <summary>Moves a base's record to a place, starting one if there is none there or after it.</summary>
        private Neighbour Bring(int id, int place)
        {
            int at = place;
            while (at < _count && List[at].Id != id)
            {
                at++;
            }

            Neighbour neighbour = List[at];
            if (at == _count)
            {
                neighbour.Restart(id);
                _count++;
            }

            List[at] = List[place];
            List[place] = neighbour;
            return neighbour;
        }
    }
}
