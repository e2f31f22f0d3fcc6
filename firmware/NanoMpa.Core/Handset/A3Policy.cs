namespace NanoMpa.Core
{
    /// <summary>
    /// What is deployed today, for comparison: hand off when another pilot has been stronger by the hysteresis for the time to
    /// trigger (event A3 in 3GPP TS 36.331), and control the power at that base. Gains are smoothed as under field.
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
            _neighbours.Smooth(pilots, call.Counters, call.Path.Uplink.IsPilotLoose);
            if (pilots.Count == 0)
            {
                call.TurnOff(CallEvent.NoBaseHeard);
                return;
            }

            int present = pilots.IndexOf(call.Report.BaseId);
            int aheadMdb = present < 0 ? int.MaxValue : pilots.List[present].GainMdb + _hysteresisMdb;
            int best = present;
            for (int i = 0; i < pilots.Count; i++)
            {
                Neighbour neighbour = _neighbours.List[i];
                int rounds = neighbour.RoundsAhead;
                neighbour.RoundsAhead = neighbour.GainMdb <= aheadMdb ? 0 : rounds < _triggerRounds ? rounds + 1 : rounds;
                bool isCandidate = present < 0 || neighbour.RoundsAhead >= _triggerRounds;
                if (isCandidate && (best < 0 || neighbour.GainMdb > pilots.List[best].GainMdb))
                {
                    best = i;
                }
            }

            Pilot serving = call.MoveToward(pilots.List[best], pilots);
            int own = pilots.IndexOf(serving.BaseId);
            call.Path.Update(call, pilots, serving, _neighbours.List[own]);
            call.OuterLoop.Update(call, call.Path.Pilot);
            int needMdbm = call.Law.NeedMdbm(call.Path.Pilot);
            call.Serve(needMdbm, Aim.PowerMdbm(call, needMdbm, pilots, own));
        }
    }
}
