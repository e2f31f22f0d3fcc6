namespace NanoMpa.Core
{
    /// <summary>Hands off once staying has wasted more power than a handoff is worth.</summary>
    /// <remarks>
    /// For each base, it sums from round to round the dB that the handset would have saved there. It hands off when a sum reaches
    /// the price of a handoff. Noise cancels out, a large saving wins at once, and a small steady one wins in the end.
    /// A full network needs even the small savings, so the hysteresis and the price fall as the present base fills.
    /// </remarks>
    internal sealed class HandoffRule
    {
        // The full price of a handoff is the hysteresis times this many rounds.
        private const int PriceRounds = 8;

        // The adaptive rule divides the price by this in two cases. On a still channel, every saving is real. In smooth fading,
        // it judges each base halfway between its gain and its mean gain, so a passing fade counts for less.
        private const int AdaptiveDivisor = 8;

        // One round adds no more than this, so that no single reading decides.
        private const int MaxSavingMdb = 12000;

        // Between these load margins at the present base, the price falls from full to a quarter.
        private const int AmpleMarginMdb = 20000;
        private const int ScantMarginMdb = 12000;

        private int _hysteresisMdb;
        private int _dwellRounds;
        private int _stayedRounds;
        private int _baseId;
        private int _targetMdb;

        public void Configure(HandsetSettings settings)
        {
            _hysteresisMdb = settings.HysteresisMdb;
            _dwellRounds = settings.DwellRounds;
            _targetMdb = settings.TargetMdb;
        }

        public void Reset() => _baseId = 0;

        /// <summary>Adds this round's savings to the sums, and returns the base to use.</summary>
        /// <param name="call">The call, with the last round's estimate.</param>
        /// <param name="pilots">At least one.</param>
        /// <param name="list">The past of each.</param>
        /// <param name="present">The place of the base that the call has, or -1.</param>
        public Pilot Choose(Call call, Pilots pilots, Neighbour[] list, int present)
        {
            if (call.Report.BaseId != _baseId)
            {
                _baseId = call.Report.BaseId;
                _stayedRounds = 0;
                for (int i = 0; i < pilots.Count; i++)
                {
                    list[i].SavingSumMdb = 0;
                }
            }

            if (present < 0)
            {
                return call.Law.Cheapest(pilots, 0);
            }

            Pilot serving = pilots.List[present];
            bool isStill = call.Does.AdaptsHandoffs && !call.Path.IsChanging;
            bool isSmooth = call.Does.AdaptsHandoffs && call.Path.IsPredictable;

            // The need is at most g R / h, so the whole law is seldom required to tell that it is under the ceiling.
            Neighbour own = list[present];
            int ownCostMdbm = serving.ReceivedMdbm - serving.GainMdb;
            int topMdbm = call.Range.Top;
            bool isLimited = ownCostMdbm + _targetMdb > topMdbm && call.Law.NeedMdbm(serving) > topMdbm;
            int marginMdb = isLimited || isStill ? ScantMarginMdb : serving.LoadMarginMdb;
            int hysteresisMdb = marginMdb >= AmpleMarginMdb ? _hysteresisMdb
                : marginMdb <= ScantMarginMdb ? 0
                : _hysteresisMdb * (marginMdb - ScantMarginMdb) / (AmpleMarginMdb - ScantMarginMdb);
            int priceMdb = PriceRounds * (_hysteresisMdb + (3 * hysteresisMdb)) / 4;
            int leakMdb = hysteresisMdb / 3;
            int maxSavingMdb = MaxSavingMdb;
            if (isStill || isSmooth)
            {
                // Even at the low price, it takes four readings on a still channel and two in fading.
                priceMdb /= AdaptiveDivisor;
                maxSavingMdb = (priceMdb / (isStill ? 4 : 2)) + leakMdb + 1;
            }

            int ownFadeMdb = own.MeanMdb - own.GainMdb;
            Pilot best = serving;
            int bestSavingMdb = 0;
            for (int i = 0, count = pilots.Count; i < count; i++)
            {
                Neighbour neighbour = list[i];
                int gainMdb = neighbour.GainMdb;
                int savingMdb = ownCostMdbm - neighbour.ReceivedMdbm
                    + (isSmooth ? (gainMdb + neighbour.MeanMdb - ownFadeMdb) >> 1 : gainMdb);
                if (savingMdb > 0)
                {
                    // At high targets our own signal hides most of a saving in R / h, so a cheaper base gets the whole law.
                    // In fading the estimate is too rough to be worth that.
                    savingMdb = isSmooth ? savingMdb : call.Law.NeedMdbm(serving) - call.Law.NeedMdbm(pilots.List[i]);
                    if (Add(neighbour, (savingMdb > maxSavingMdb ? maxSavingMdb : savingMdb) - leakMdb, priceMdb)
                        && savingMdb > bestSavingMdb
                        && neighbour.ReceivedMdbm - neighbour.ReadingMdb < own.ReceivedMdbm - own.ReadingMdb)
                    {
                        best = pilots.List[i];
                        bestSavingMdb = savingMdb;
                    }
                }
                else if (neighbour.SavingSumMdb > 0)
                {
                    Add(neighbour, savingMdb - leakMdb, priceMdb);
                }
            }

            return _stayedRounds < _dwellRounds && ++_stayedRounds < _dwellRounds ? serving : best;
        }

        // Adds to a base's sum, which stays between 0 and the price. Returns whether the price was reached.
        private static bool Add(Neighbour neighbour, int savingMdb, int priceMdb)
        {
            int sumMdb = neighbour.SavingSumMdb + savingMdb;
            neighbour.SavingSumMdb = sumMdb < 0 ? 0 : sumMdb > priceMdb ? priceMdb : sumMdb;
            return sumMdb >= priceMdb;
        }
    }
}
