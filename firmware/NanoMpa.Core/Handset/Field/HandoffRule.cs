namespace NanoMpa.Core
{
    /// <summary>Hands off once staying has wasted more power than a handoff is worth.</summary>
    /// <remarks>
    /// Each base's saving over the present one is summed from round to round, and a loss wears the sum down. Noise cancels,
    /// a large saving wins at once, and a small steady one wins in the end. A fixed margin would leave that last kind
    /// untaken for ever, and a full network needs it, so the price of a handoff falls as the present base fills.
    /// </remarks>
    internal sealed class HandoffRule
    {
        // The price is the hysteresis saved for this many rounds.
        private const int PriceRounds = 8;

        // So that no single reading decides.
        private const int MaxSavingMdb = 12000;

        // With this much room the whole price is asked; with that little, a quarter.
        private const int AmpleRoomMdb = 20000;
        private const int ScantRoomMdb = 12000;

        private int _hysteresisMdb;
        private int _dwellRounds;
        private int _stayedRounds;
        private int _baseId;

        public void Configure(HandsetSettings settings)
        {
            _hysteresisMdb = settings.HysteresisMdb;
            _dwellRounds = settings.DwellRounds;
        }

        public void Reset() => _baseId = 0;

        /// <summary>The place in the pilots of the base to use. There must be at least one.</summary>
        public int Prefer(Call call, Pilots pilots, Neighbours neighbours)
        {
            if (call.Report.BaseId != _baseId)
            {
                _baseId = call.Report.BaseId;
                _stayedRounds = 0;
                neighbours.ClearClaims();
            }

            int present = pilots.IndexOf(_baseId);
            if (present < 0)
            {
                return call.Law.Cheapest(pilots, 0);
            }

            int needMdbm = call.Law.NeedMdbm(pilots, present);
            int costMdbm = pilots.CostMdbm(present);
            int roomMdb = Load.RoomMdb(pilots.LoadOf(present));
            int marginMdb = needMdbm > call.Range.Top
                ? 0
                : _hysteresisMdb * (Level.Clamp(roomMdb, ScantRoomMdb, AmpleRoomMdb) - ScantRoomMdb)
                    / (AmpleRoomMdb - ScantRoomMdb);
            int price = PriceRounds * (_hysteresisMdb + (3 * marginMdb)) / 4;
            int presentReadingMdbm = pilots.ReceivedMdbm(present) - neighbours.List[present].ReadingMdb;

            Neighbour[] list = neighbours.List;
            int wearMdb = marginMdb / 3;
            int best = present;
            int bestSavingMdb = 0;
            for (int i = 0, count = pilots.Count; i < count; i++)
            {
                Neighbour neighbour = list[i];
                int savingMdb = costMdbm - (neighbour.ReceivedMdbm - neighbour.GainMdb);
                int claim = neighbour.Claim + savingMdb - wearMdb;
                if (savingMdb > 0)
                {
                    // Our own signal hides most of a saving in R / h at high targets, so a likely winner gets the exact sum.
                    savingMdb = needMdbm - call.Law.NeedMdbm(pilots, i);
                    claim = neighbour.Claim + (savingMdb > MaxSavingMdb ? MaxSavingMdb : savingMdb) - wearMdb;
                    if (claim >= price && savingMdb > bestSavingMdb
                        && neighbour.ReceivedMdbm - neighbour.ReadingMdb < presentReadingMdbm)
                    {
                        best = i;
                        bestSavingMdb = savingMdb;
                    }
                }

                neighbour.Claim = claim < 0 ? 0 : claim > price ? price : claim;
            }

            _stayedRounds += _stayedRounds < _dwellRounds ? 1 : 0;
            return _stayedRounds < _dwellRounds ? present : best;
        }
    }
}
