namespace NanoMpa.Core
{
    /// <summary>
    /// What is deployed today, for comparison: hand off when another pilot has been stronger by the hysteresis for the time to
    /// trigger (event A3 in 3GPP TS 36.331), and control the power at that base. It gets the field profile's smoothing.
    /// </summary>
    internal sealed class A3Policy : Policy
    {
        private readonly Neighbours _neighbours = new();
        private int _hysteresisMdb;
        private int _triggerRounds;

        public override void Configure(HandsetSettings settings)
        {
            _hysteresisMdb = settings.HysteresisMdb;
            _triggerRounds = settings.DwellRounds < 1 ? 1 : settings.DwellRounds;
        }

        public override void Reset() => _neighbours.Clear();

        public override void Update(Call call, Pilots pilots)
        {
            _neighbours.Smooth(pilots, call.Counters);
            if (pilots.Count == 0)
            {
                call.Silence(HandsetState.Unreachable);
                return;
            }

            int present = pilots.IndexOf(call.Report.BaseId);
            int aheadMdb = present < 0 ? int.MaxValue : pilots.GainMdb(present) + _hysteresisMdb;
            int best = present;
            for (int i = 0; i < pilots.Count; i++)
            {
                Neighbour neighbour = _neighbours.List[i];
                bool isAhead = neighbour.GainMdb > aheadMdb;
                neighbour.Claim = !isAhead ? 0 : neighbour.Claim < _triggerRounds ? neighbour.Claim + 1 : neighbour.Claim;
                if ((present < 0 || neighbour.Claim >= _triggerRounds) && (best < 0 || neighbour.GainMdb > pilots.GainMdb(best)))
                {
                    best = i;
                }
            }

            int needMdbm = call.Law.NeedMdbm(pilots, call.Steer(pilots, best));
            call.Serve(needMdbm, needMdbm);
        }
    }
}
