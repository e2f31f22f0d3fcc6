namespace NanoMpa.Core
{
    /// <summary>
    /// The update of Yates and Huang, equation 19:   p' = min over k of  g (R_k / h_k - p).
    /// All values are in dB, so a product is a sum and a quotient is a difference.
    /// </summary>
    internal sealed class PowerLaw
    {
        /// <summary>One base's term, g (R / h - p): the power that meets the target there if the others keep theirs.</summary>
        public int NeedMdbm(Pilot pilot)
        {
            // p is the power that was on air when R was measured. Equation 28 uses the present power, and can oscillate.
            int costMdbm = pilot.ReceivedMdbm - pilot.GainMdb;
            int gapMdb = costMdbm - _onAirMdbm[(_round - pilot.AgeRounds) & HistoryMask];

            // Where p is unknown, or is more than R / h and so proves h wrong, use p' = g / (1 + g) R / h.
            // That has the same fixed point and needs no p, but it is slower at high targets.
            int needMdbm = pilot.AgeRounds == Pilots.UnknownAge || gapMdb < -ResolutionMdb
                ? costMdbm + _shareMdb
                : costMdbm + _targetMdb - Level.DropWithout(gapMdb < ResolutionMdb ? ResolutionMdb : gapMdb);
            return needMdbm > Level.Max ? Level.Max : needMdbm < -Level.Max ? -Level.Max : needMdbm;
        }

        /// <summary>The minimum over k: the base that needs the least power. There must be at least one.</summary>
        /// <remarks>While all pilots have one age, the same p comes off every R / h, so R / h alone ranks them.</remarks>
        public Pilot Cheapest(Pilots pilots, int presentId, bool agesDiffer = false)
        {
            Pilot[] list = pilots.List;
            Pilot best = list[0];
            int age = best.AgeRounds;
            int bestMdbm = int.MaxValue;
            for (int k = pilots.Count; --k >= 0;)
            {
                Pilot pilot = list[k];
                if (pilot.AgeRounds != age && !agesDiffer)
                {
                    return Cheapest(pilots, presentId, agesDiffer: true);
                }

                int mdbm = agesDiffer ? NeedMdbm(pilot) : pilot.ReceivedMdbm - pilot.GainMdb;
                if (mdbm <= bestMdbm && (mdbm < bestMdbm || WinsTie(pilot.BaseId, best.BaseId, presentId)))
                {
                    best = pilot;
                    bestMdbm = mdbm;
                }
            }

            return best;
        }

        /// <summary>The power that was on air when a base measured, so many rounds ago.</summary>
        public int OnAirMdbm(int ageRounds) => _onAirMdbm[(_round - ageRounds) & HistoryMask];

        /// <summary>Sets g.</summary>
        public void SetTarget(int targetMdb)
        {
            _targetMdb = targetMdb;
            _shareMdb = Level.ShareMdb(targetMdb);
        }

        /// <summary>Notes that this power has been on air for so many more rounds, lost ones included.</summary>
        public void RecordPower(int powerMdbm, int rounds = HistoryRounds)
        {
            int n = rounds < HistoryRounds ? rounds : HistoryRounds;
            do
            {
                _onAirMdbm[++_round & HistoryMask] = powerMdbm;
            }
            while (--n > 0);
        }

        // A tie keeps the present base, or else takes the lowest id.
        private static bool WinsTie(int id, int rivalId, int presentId) =>
            id == presentId || (rivalId != presentId && id < rivalId);

        // R and h are each rounded to a unit, so a smaller gap between R / h and p cannot be told from none.
        private const int ResolutionMdb = 2;
        private const int HistoryRounds = Pilots.UnknownAge + 1;
        private const int HistoryMask = HistoryRounds - 1;

        // The power on air in each of the last rounds, as a ring whose latest entry is at _round.
        private readonly int[] _onAirMdbm = new int[HistoryRounds];
        private int _round;

        // g, and g / (1 + g).
        private int _targetMdb;
        private int _shareMdb;
    }
}
