namespace NanoMpa.Core
{
    /// <summary>A base's half of admission: how much room is left, whether it is running out, and whom to shed.</summary>
    internal sealed class LoadMonitor
    {
        // A lone cell at this rise over noise carries 99% of what it ever could, and takes 100 rounds to settle.
        private const int FullRiseMdb = 20000;
        private const int HorizonRounds = 100;

        // One cell of many often stands far higher than that in a network that is sound, so the limit lies further out.
        private const int RiseLimitMdb = 38000;

        // Under this rise a cell settles within a new call's trial, and a reserve would only turn away calls that fit.
        private const int CreepRiseMdb = 15000;

        // An overloaded network grows by its missing headroom each round, so a trend this flat shows that it is not.
        private const int FlatMdb = 3;

        // New calls back away when the room is gone, so a rise this far past that comes from the channel.
        private const int ShedRiseMdb = RiseLimitMdb + 3000;

        // Long enough to see whether the last one was enough.
        private const int ShedEveryRounds = 10;

        // A call this far short is out of range, and turning others away would not save it.
        private const int BeyondHelpMdb = -2000;

        private const int TrendRounds = 4;

        private int _lastMdbm = Level.Off;
        private int _trendSumMdb;
        private int _roundsToShed;

        public void Reset()
        {
            _lastMdbm = Level.Off;
            _trendSumMdb = 0;
            _roundsToShed = 0;
        }

        /// <summary>
        /// Takes a round's received power, marks a call to shed if it must, and returns the <see cref="Load"/> byte.
        /// </summary>
        public int Update(int receivedMdbm, int noiseMdbm, Roster roster, int[] counters)
        {
            int changeMdb = _lastMdbm == Level.Off ? 0 : receivedMdbm - _lastMdbm;
            _lastMdbm = receivedMdbm;
            _trendSumMdb += changeMdb - (_trendSumMdb / TrendRounds);
            int trendMdb = _trendSumMdb / TrendRounds;
            int riseMdb = receivedMdbm - noiseMdbm;

            int roomMdb = RiseLimitMdb - riseMdb;
            int reserveMdb = riseMdb > CreepRiseMdb ? Load.ReserveMdb : 0;
            RosterEntry? loudest = null;
            for (int i = 0; i < roster.Count; i++)
            {
                RosterEntry entry = roster.Entries[i];
                if (entry.IsAttached && entry.IsProtected && !entry.IsShed)
                {
                    int spareMdb = entry.SpareMdb - reserveMdb;
                    roomMdb = spareMdb < roomMdb && spareMdb > BeyondHelpMdb ? spareMdb : roomMdb;
                    loudest = loudest == null || entry.WantedMdbm > loudest.WantedMdbm ? entry : loudest;
                }
            }

            // All calls weigh alike here, but the loudest weighs most at the other bases.
            _roundsToShed -= _roundsToShed > 0 ? 1 : 0;
            if (loudest != null && riseMdb > ShedRiseMdb && trendMdb > 0 && changeMdb > 0 && _roundsToShed == 0)
            {
                loudest.IsShed = true;
                _roundsToShed = ShedEveryRounds;
                counters[(int)Counter.Refusals]++;
            }

            int growthMdb = trendMdb * HorizonRounds;
            return Load.Pack(
                roomMdb, (trendMdb > 0 && growthMdb > roomMdb) || (trendMdb > FlatMdb && riseMdb + growthMdb > FullRiseMdb));
        }
    }
}
