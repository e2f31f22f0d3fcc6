namespace NanoMpa.Core
{
    /// <summary>A base's half of admission: its load margin, its overload warning, and which call to shed.</summary>
    /// <remarks>Load is measured as the rise over noise: how far the received power stands above the noise.</remarks>
    internal sealed class LoadMonitor
    {
        // The warning looks this far ahead. At this rise a lone cell is at 99% of pole capacity, and takes as long to settle.
        private const int HorizonRounds = 100;
        private const int FullRiseMdb = 20000;

        // In a sound network of many cells, one often stands far higher than that. So the margin is counted up to this rise.
        private const int RiseLimitMdb = 38000;

        // Under this rise a cell settles within a new call's trial, so a reserve would only turn away calls that fit.
        private const int ReserveFromRiseMdb = 15000;

        // An overloaded network grows each round by the headroom that it lacks. A trend up to this is no sign of that.
        private const int FlatTrendMdb = 3;

        // New calls ramp down once the margin is gone. A rise this far past the limit must therefore come from the channel.
        private const int ShedRiseMdb = RiseLimitMdb + 3000;

        // Long enough to see whether shedding the last call was enough.
        private const int ShedEveryRounds = 10;

        // A call with less power headroom than this is out of range, and turning others away would not save it.
        private const int OutOfRangeMdb = -2000;

        private const int TrendRounds = 4;

        // A base that brakes keeps this many rounds of the trend in reserve too, since a rise does not stop at once.
        private const int BrakingRounds = 6;

        // The delay before shedding, in rounds over the limit, since in fading the received power has short peaks.
        private const int ShedAfterRounds = 5;

        private readonly CellLoad _cell = new();
        private int _lastMdbm = Level.Off;
        private int _trendSumMdb;
        private int _roundsToShed;
        private int _roundsOverLimit;

        public void Reset()
        {
            _cell.Reset();
            _lastMdbm = Level.Off;
            _trendSumMdb = 0;
            _roundsToShed = 0;
            _roundsOverLimit = 0;
        }

        /// <summary>Fills in the load of a beacon that has its received power, and marks a call to shed if it must.</summary>
        public void Update(Beacon beacon, int noiseMdbm, HandsetTable handsets, Behaviours does, int[] counters)
        {
            int receivedMdbm = beacon.ReceivedMdbm;
            int changeMdb = _lastMdbm == Level.Off ? 0 : receivedMdbm - _lastMdbm;
            _lastMdbm = receivedMdbm;
            _trendSumMdb += changeMdb - (_trendSumMdb / TrendRounds);
            int trendMdb = _trendSumMdb / TrendRounds;
            int riseMdb = receivedMdbm - noiseMdbm;
            if (does.WeighsCell)
            {
                _cell.Update(receivedMdbm, noiseMdbm, handsets);
                riseMdb = receivedMdbm - _cell.FloorMdbm;
            }

            int marginMdb = RiseLimitMdb - riseMdb;
            int reserveMdb = riseMdb > ReserveFromRiseMdb ? Load.ReserveMdb : 0;
            int brakingMdb = does.Brakes && reserveMdb > 0 && trendMdb > 0 ? trendMdb * BrakingRounds : 0;
            HandsetRecord? loudest = null;
            for (int i = 0; i < handsets.Count; i++)
            {
                HandsetRecord entry = handsets.Entries[i];
                if (entry.IsAttached && entry.IsProtected && !entry.IsShed)
                {
                    int headroomMdb = entry.PowerHeadroomMdb - reserveMdb;
                    bool binds = headroomMdb > OutOfRangeMdb && headroomMdb - brakingMdb < marginMdb;
                    marginMdb = binds ? headroomMdb - brakingMdb : marginMdb;
                    loudest = loudest == null || entry.WantedMdbm > loudest.WantedMdbm ? entry : loudest;
                }
            }

            // All calls load this base alike, but the loudest one loads the other bases most.
            _roundsToShed -= _roundsToShed > 0 ? 1 : 0;
            _roundsOverLimit = riseMdb <= ShedRiseMdb ? 0 : Level.Clamp(_roundsOverLimit + 1, 0, ShedAfterRounds);
            if (loudest != null && _roundsOverLimit >= (does.DelaysShedding ? ShedAfterRounds : 1)
                && trendMdb > 0 && changeMdb > 0 && _roundsToShed == 0)
            {
                loudest.IsShed = true;
                _roundsToShed = ShedEveryRounds;
                counters[(int)Counter.Refusals]++;
            }

            int growthMdb = trendMdb * HorizonRounds;
            beacon.LoadMarginMdb = marginMdb;
            beacon.WarnsOfOverload =
                (trendMdb > 0 && growthMdb > marginMdb) || (trendMdb > FlatTrendMdb && riseMdb + growthMdb > FullRiseMdb);
            if (does.WeighsCell)
            {
                // A base with no call has nothing to protect, whatever it receives from other cells.
                bool isLight = _cell.IsLight && marginMdb >= Load.LightHeadroomMdb;
                beacon.WarnsOfOverload &= !isLight && beacon.AttachedCount > 0;
                beacon.LoadMarginMdb = beacon.AttachedCount == 0 ? Load.IdleMdb
                    : isLight ? Load.LightMdb
                    : marginMdb < Load.LightMdb ? marginMdb : Load.LightMdb - Load.UnitMdb;
            }
        }
    }
}
