namespace NanoMpa.Core
{
    /// <summary>The paper's equation 19, in dB: p' = min over k of g (R_k / h_k - p).</summary>
    /// <remarks>
    /// The p taken off is the power that was on air when R_k was measured. Taking the present power off a stale R_k,
    /// as equation 28 does, can oscillate for ever. Where that power is not known, p' = g / (1 + g) R_k / h_k
    /// has the same fixed point and needs no p, but is slower at high targets.
    /// </remarks>
    internal sealed class PowerLaw
    {
        private const long AgeField = (long)Pilots.AgeMask << Pilots.StatusShift;

        // R and h are each rounded to a unit, so a gap between R / h and p is known only to within one.
        private const int ResolutionMdb = 2;

        // The power on air in each of the last rounds, by round modulo 16.
        private readonly int[] _onAirMdbm = new int[Pilots.AgeMask + 1];
        private int _round;
        private int _targetMdb;
        private int _shareMdb;

        public void SetTarget(int targetMdb)
        {
            _targetMdb = targetMdb;
            _shareMdb = -Level.Add(0, -targetMdb);
        }

        /// <summary>Notes the power that has been on air for the rounds since the last call, lost ones too.</summary>
        public void Advance(int rounds, int powerMdbm)
        {
            int n = rounds > Pilots.AgeMask ? Pilots.AgeMask + 1 : rounds;
            do
            {
                _onAirMdbm[++_round & Pilots.AgeMask] = powerMdbm;
            }
            while (--n > 0);
        }

        /// <summary>
        /// The base that needs the least power, or -1 if there is none. Ties keep the present base, then take the lowest id.
        /// </summary>
        public int Cheapest(Pilots pilots, int presentId)
        {
            // With one age for all, the same p comes off every R / h, and so the least R / h wins without further work.
            long[] entries = pilots.Entries;
            long age = entries[0] & AgeField;
            int best = -1;
            int bestMdbm = int.MaxValue;
            for (int i = pilots.Count; --i >= 0;)
            {
                long entry = entries[i];
                if ((entry & AgeField) != age)
                {
                    return LeastNeed(pilots, presentId);
                }

                int costMdbm = ((int)entry >> Frame.TagBits) - (int)(entry >> Pilots.GainShift);
                if (costMdbm <= bestMdbm && (costMdbm < bestMdbm || WinsTie(pilots.Id(i), pilots.Id(best), presentId)))
                {
                    best = i;
                    bestMdbm = costMdbm;
                }
            }

            return best;
        }

        /// <summary>The power that meets the target at one base, if all others keep theirs.</summary>
        public int NeedMdbm(Pilots pilots, int i)
        {
            long entry = pilots.Entries[i];
            int age = (int)(entry >> Pilots.StatusShift) & Pilots.AgeMask;
            int costMdbm = ((int)entry >> Frame.TagBits) - (int)(entry >> Pilots.GainShift);
            int gapMdb = costMdbm - _onAirMdbm[(_round - age) & Pilots.AgeMask];

            // A base that seems to receive less than our own signal proves the gain wrong, so the subtraction means nothing.
            int needMdbm = age == Pilots.UnknownAge || gapMdb < -ResolutionMdb
                ? costMdbm + _shareMdb
                : costMdbm + _targetMdb - Level.DropWithout(gapMdb < ResolutionMdb ? ResolutionMdb : gapMdb);
            return needMdbm > Level.Max ? Level.Max : needMdbm < -Level.Max ? -Level.Max : needMdbm;
        }

        private int LeastNeed(Pilots pilots, int presentId)
        {
            int best = -1;
            int bestMdbm = int.MaxValue;
            for (int i = pilots.Count; --i >= 0;)
            {
                int needMdbm = NeedMdbm(pilots, i);
                if (needMdbm <= bestMdbm && (needMdbm < bestMdbm || WinsTie(pilots.Id(i), pilots.Id(best), presentId)))
                {
                    best = i;
                    bestMdbm = needMdbm;
                }
            }

            return best;
        }

        private static bool WinsTie(int id, int rivalId, int presentId) =>
            id == presentId || (rivalId != presentId && id < rivalId);
    }
}
