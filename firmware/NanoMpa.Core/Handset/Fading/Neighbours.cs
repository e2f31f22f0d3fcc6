namespace NanoMpa.Core
{
    /// <summary>The bases that a handset hears, kept from round to round. One that misses a round is forgotten.</summary>
    internal sealed class Neighbours
    {
        /// <summary>After smoothing, entry i belongs to pilot i.</summary>
        public readonly Neighbour[] List = new Neighbour[Pilots.Capacity];

        // A base's record is at its id modulo this, or else soon after. There is space for two whole rounds of bases.
        private const int SlotMask = 31;

        private readonly Neighbour[] _slots = new Neighbour[SlotMask + 1];
        private int _round = 2;

        public Neighbours()
        {
            for (int i = 0; i <= SlotMask; i++)
            {
                _slots[i] = new Neighbour();
            }
        }

        /// <summary>Forgets every base, by letting a round pass without them.</summary>
        public void Clear() => _round++;

        /// <summary>Replaces each pilot's readings with the filtered ones, and removes the bases that have none.</summary>
        public void Smooth(Pilots pilots, int[] counters, bool isLoose)
        {
            Pilot[] heard = pilots.List;
            Neighbour[] slots = _slots;
            Neighbour[] list = List;
            int last = _round++, now = last + 1;
            for (int i = 0, count = pilots.Count; i < count;)
            {
                Pilot pilot = heard[i];
                int id = pilot.BaseId;
                Neighbour neighbour = slots[id & SlotMask];
                if (neighbour.Id != id || neighbour.HeardRound != last)
                {
                    neighbour = Find(id, last);
                }

                if (!neighbour.Accept(pilot.GainMdb, pilot.ReceivedMdbm, isLoose))
                {
                    counters[(int)Counter.Implausible]++;
                    if (!neighbour.IsKnown)
                    {
                        pilots.RemoveAt(i);
                        count--;
                        continue;
                    }

                    pilot.ReceivedMdbm = neighbour.ReceivedMdbm;
                }

                neighbour.HeardRound = now;
                pilot.GainMdb = neighbour.GainMdb;
                list[i++] = neighbour;
            }
        }

        // A base's record from the last round, or else the first free slot, emptied.
        private Neighbour Find(int id, int last)
        {
            Neighbour? free = null;
            for (int n = 0; n <= SlotMask; n++)
            {
                Neighbour slot = _slots[(id + n) & SlotMask];
                if (slot.HeardRound == last && slot.Id == id)
                {
                    return slot;
                }

                free ??= slot.HeardRound == last || slot.HeardRound == last + 1 ? null : slot;
            }

            free!.Id = id;
            free.Restart();
            return free;
        }
    }
}
