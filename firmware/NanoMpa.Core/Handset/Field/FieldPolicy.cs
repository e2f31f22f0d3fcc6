namespace NanoMpa.Core
{
    /// <summary>
    /// The paper's algorithm made fit for a channel that moves and a network that can fill. docs/concepts/field.md tells why.
    /// </summary>
    internal sealed class FieldPolicy : Policy
    {
        public readonly Admission Admission = new();

        private const int MaxStepMdb = 6000;

        // This much of the range does not count as power headroom, or rounding could admit a call that does not quite fit.
        private const int GuardMdb = 40;

        private readonly Neighbours _neighbours = new();
        private readonly HandoffRule _handoff = new();
        private readonly int _address;

        public FieldPolicy(int address) => _address = address;

        public override void Configure(HandsetSettings settings)
        {
            _handoff.Configure(settings);
            Admission.Configure(_address, settings.RetryRounds);
        }

        public override void Reset()
        {
            _neighbours.Clear();
            _handoff.Reset();
            Admission.Reset();
        }

        public override void OnShed(Call call) => Admission.Fail(call);

        public override void Update(Call call, Pilots pilots)
        {
            _neighbours.Smooth(pilots, call.Counters);
            if (pilots.Count == 0)
            {
                Admission.OnNoBase();
                call.TurnOff(CallEvent.NoBaseHeard);
                return;
            }

            Report report = call.Report;
            Pilot chosen = _handoff.Prefer(call, pilots, _neighbours);
            if (Admission.State is AdmissionState.Ready or AdmissionState.BackingOff)
            {
                call.PowerHeadroomMdb = call.Range.Top - GuardMdb - call.Law.NeedMdbm(chosen);
                if (!Admission.TryStart(call, pilots, chosen))
                {
                    return;
                }
            }

            int formerId = report.BaseId;
            Pilot serving = call.MoveToward(chosen, pilots);
            bool isNewBase = report.BaseId != formerId;

            // In the round of a handoff the power is not limited by the other bases, since the rule knew them from the old one.
            FadingControl fading = call.Fading;
            int powerMdbm = isNewBase || _handoff.Present < 0
                ? fading.PowerMdbm(call, serving, _neighbours.List[pilots.IndexOf(serving.BaseId)], Level.Max)
                : fading.PowerMdbm(call, serving, _neighbours.List[_handoff.Present], _handoff.OtherCostMdbm);
            int needMdbm = fading.NeedMdbm;

            // Every fading call touches its ceiling now and then. That must neither end it nor make its base turn others away.
            bool ridesFades = fading.IsFading && (call.Aids & Aids.FastAdmission) != 0;
            int lastingNeedMdbm = ridesFades ? fading.MeanNeedMdbm : needMdbm;
            int headroomMdb = call.PowerHeadroomMdb = call.Range.Top - GuardMdb - lastingNeedMdbm;
            report.PowerHeadroomMdb = ridesFades ? Load.MaxMarginMdb : headroomMdb;
            if (Admission.State == AdmissionState.Admitted)
            {
                call.Serve(needMdbm, NextPowerMdbm(call, powerMdbm, isNewBase));
                Admission.Supervise(call, lastingNeedMdbm);
            }
            else
            {
                Admission.Join(call, pilots, serving, needMdbm);
            }
        }

        private static int NextPowerMdbm(Call call, int needMdbm, bool isNewBase)
        {
            // A dead band: without it, a need on the edge between two levels would bounce between them for ever.
            int lastMdbm = call.Report.PowerMdbm;
            int stepMdb = call.Range.Step;
            int nextMdbm = needMdbm < lastMdbm && needMdbm > lastMdbm - stepMdb - (stepMdb / 2) ? lastMdbm : needMdbm;

            // A new base has no step limit. Coming down slowly from the old power would drown that base's calls.
            // The limit on a rise is a whole number of steps, since the power is rounded up afterwards.
            int fallMdb = stepMdb > MaxStepMdb ? stepMdb : MaxStepMdb;
            int riseMdb = fallMdb / stepMdb * stepMdb;
            return isNewBase ? nextMdbm
                : nextMdbm < lastMdbm - fallMdb ? lastMdbm - fallMdb
                : nextMdbm > lastMdbm + riseMdb ? lastMdbm + riseMdb
                : nextMdbm;
        }
    }
}
