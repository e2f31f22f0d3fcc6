namespace NanoMpa.Core
{
    /// <summary>The latest beacons of each base, from which a handset with no host makes its own pilots.</summary>
    /// <remarks>
    /// Beacons come one base at a time, and some are lost. A profile that counts rounds needs one round in each beacon period,
    /// and must not count a wrong reading again and again. For such a profile the log paces the rounds, and gives the middle of
    /// each base's last three readings.
    /// </remarks>
    internal sealed class BeaconLog
    {
        private readonly Entry[] _entries = new Entry[Pilots.Capacity];
        private int _count;
        private bool _isPaced;

        public BeaconLog()
        {
            for (int i = 0; i < _entries.Length; i++)
            {
                _entries[i] = new Entry();
            }
        }

        public void Restart(bool isPaced)
        {
            _count = 0;
            _isPaced = isPaced;
        }

        /// <summary>Forgets the bases that have not been heard for too long.</summary>
        public void Expire(int nowMs, int keepMs)
        {
            for (int i = _count - 1; i >= 0; i--)
            {
                Entry entry = _entries[i];
                if (Level.Outside(nowMs - entry.HeardAtMs, 0, keepMs - 1))
                {
                    _entries[i] = _entries[--_count];
                    _entries[_count] = entry;
                }
            }
        }

        /// <summary>Keeps a beacon, unless it is a repeat or its base costs more than all those in a full log.</summary>
        /// <returns>Whether a round is due: the base in use has been heard, or a period has passed without that.</returns>
        public bool Note(int baseId, int round, Beacon beacon, int gainMdb, int servingId, int nowMs)
        {
            // A radio cannot deliver packets out of order, so a round that seems old comes from a base that has restarted.
            int i = _count - 1;
            while (i >= 0 && _entries[i].BaseId != baseId)
            {
                i--;
            }

            bool isKnown = i >= 0;
            i = isKnown ? i : _count < _entries.Length ? _count++ : CostliestAbove(beacon.ReceivedMdbm - gainMdb);
            if (i < 0 || (isKnown && _entries[i].Round == round))
            {
                return false;
            }

            Entry entry = _entries[i];
            entry.HeardSinceRound = isKnown ? entry.HeardSinceRound + 1 : 1;
            entry.Heard = !isKnown || !_isPaced ? 1 : entry.Heard < 3 ? entry.Heard + 1 : 3;
            entry.GainMdb.Add(gainMdb, entry.Heard, Level.Off);
            entry.ReceivedMdbm.Add(beacon.ReceivedMdbm, entry.Heard, Level.Max);
            entry.ForecastMdbm.Add(
                beacon.ForecastMdbm == Level.Off ? beacon.ReceivedMdbm : beacon.ForecastMdbm, entry.Heard, Level.Max);
            entry.BaseId = baseId;
            entry.Round = round;
            entry.HeardAtMs = nowMs;
            entry.LoadMarginMdb = beacon.LoadMarginMdb;
            entry.WarnsOfOverload = beacon.WarnsOfOverload;

            // Beacons keep no exact time, so another base's second does not yet show that ours was lost.
            return !_isPaced || baseId == servingId || entry.HeardSinceRound >= (servingId == 0 ? 2 : 3);
        }

        /// <summary>Gives the pilots of a round.</summary>
        public void CopyTo(Pilots pilots, int servingId)
        {
            pilots.Clear();
            for (int i = 0; i < _count; i++)
            {
                Entry entry = _entries[i];
                entry.HeardSinceRound = 0;

                // A call is not drawn away by a single beacon. We cannot know which of our packets a base heard last, so the age
                // is unknown.
                if (entry.Heard > 1 || entry.BaseId == servingId || servingId == 0 || !_isPaced)
                {
                    Pilot pilot = pilots.List[pilots.Count++];
                    pilot.Set(
                        entry.BaseId, entry.ReceivedMdbm.Value, entry.GainMdb.Value, Pilots.UnknownAge, entry.LoadMarginMdb,
                        entry.WarnsOfOverload);
                    pilot.ForecastMdbm = entry.ForecastMdbm.Value;
                }
            }
        }

        private int CostliestAbove(int costMdbm)
        {
            int costliest = -1;
            for (int i = 0; i < _count; i++)
            {
                int ownMdbm = _entries[i].ReceivedMdbm.Value - _entries[i].GainMdb.Value;
                if (ownMdbm > costMdbm)
                {
                    costliest = i;
                    costMdbm = ownMdbm;
                }
            }

            return costliest;
        }

        private sealed class Entry
        {
            public readonly Median GainMdb = new();
            public readonly Median ReceivedMdbm = new();
            public readonly Median ForecastMdbm = new();
            public int BaseId;
            public int Round;
            public int HeardAtMs;
            public int LoadMarginMdb;
            public bool WarnsOfOverload;

            /// <summary>How many of its beacons count, up to three, and how many have come since the last round.</summary>
            public int Heard;
            public int HeardSinceRound;
        }

        private sealed class Median
        {
            public int Value;

            private int _last;
            private int _before;

            /// <summary>Of only two readings, it takes the one that lies nearer to the worst value.</summary>
            public void Add(int reading, int count, int worst)
            {
                int before = count == 2 ? worst : _before;
                Value = count == 1 ? reading
                    : before < _last ? Level.Clamp(reading, before, _last)
                    : Level.Clamp(reading, _last, before);
                _before = _last;
                _last = reading;
            }
        }
    }
}
