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
        private const int Unknown = int.MinValue;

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
            for (int n = rounds > Pilots.AgeMask ? Pilots.AgeMask + 1 : rounds; n > 0; n--)
            {
                _round = (_round + 1) & Pilots.AgeMask;
                _onAirMdbm[_round] = powerMdbm;
            }
        }

        /// <summary>The base that needs the least power, or -1 if there is none. Ties keep the present base, then take the lowest id.</summary>
        public int Cheapest(Pilots pilots, int presentId)
        {
            int[] received = pilots.ReceivedAndId;
            int[] gain = pilots.GainAndStatus;

            // With one age for all, the same p comes off every R / h, and so the least R / h wins without further work.
            int best = -1;
            int bestMdbm = int.MaxValue;
            int firstAge = gain[0] & Pilots.AgeMask;
            bool isMixed = false;
            for (int i = pilots.Count - 1; i >= 0; i--)
            {
                int status = gain[i];
                if ((status & Pilots.AgeMask) != firstAge && !isMixed)
                {
                    isMixed = true;
                    bestMdbm = best < 0 ? bestMdbm : NeedMdbm(pilots, best);
                }

                int mdbm = isMixed ? NeedMdbm(pilots, i) : (received[i] >> Frame.TagBits) - (status >> Frame.TagBits);
                if (mdbm <= bestMdbm && (mdbm < bestMdbm || WinsTie(pilots.Id(i), pilots.Id(best), presentId)))
                {
                    best = i;
                    bestMdbm = mdbm;
                }
            }

            return best;
        }

        /// <summary>The power that meets the target at one base, if all others keep theirs.</summary>
        public int NeedMdbm(Pilots pilots, int i)
        {
            int status = pilots.GainAndStatus[i];
            int costMdbm = (pilots.ReceivedAndId[i] >> Frame.TagBits) - (status >> Frame.TagBits);
            int age = status & Pilots.AgeMask;
            int ownMdbm = age == Pilots.UnknownAge ? Unknown : _onAirMdbm[(_round - age) & Pilots.AgeMask];

            // A base that seems to receive less than our own signal proves the gain wrong, so the subtraction means nothing.
            int needMdbm;
            if (ownMdbm == Unknown || costMdbm - ownMdbm < -ResolutionMdb)
            {
                needMdbm = costMdbm + _shareMdb;
            }
            else
            {
                int gapMdb = costMdbm - ownMdbm;
                needMdbm = _targetMdb + costMdbm - Level.DropWithout(gapMdb < ResolutionMdb ? ResolutionMdb : gapMdb);
            }

            return needMdbm > Level.Max ? Level.Max : needMdbm < -Level.Max ? -Level.Max : needMdbm;
        }

        private static bool WinsTie(int id, int rivalId, int presentId) => id == presentId || (rivalId != presentId && id < rivalId);
    }
}
