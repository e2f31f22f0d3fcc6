namespace NanoMpa.Core
{
    /// <summary>
    /// The paper's algorithm made fit for a channel that moves and a network that can fill. docs/concepts/field.md tells why.
    /// </summary>
    internal sealed class FieldPolicy : Policy
    {
        private const int MaxStepMdb = 6000;

        private readonly Neighbours _neighbours = new();
        private readonly HandoffRule _handoff = new();
        private readonly Admission _admission = new();
        private readonly int _address;

        public FieldPolicy(int address) => _address = address;

        public override void Configure(HandsetSettings settings)
        {
            _handoff.Configure(settings);
            _admission.Configure(_address, settings.RetryRounds);
        }

        public override void Reset()
        {
            _neighbours.Clear();
            _handoff.Reset();
            _admission.Reset();
        }

        public override void OnShed(Call call) => _admission.Fail(call);

        public override void Update(Call call, Pilots pilots)
        {
            // Estimate every base's gain.
            _neighbours.Smooth(pilots, call.Counters, call.Path.Uplink.IsPilotLoose);
            if (pilots.Count == 0)
            {
                _admission.OnNoBase();
                call.TurnOff(CallEvent.NoBaseHeard);
                return;
            }

            // Choose a base. A call that is off the air goes no further unless it may start there.
            Report report = call.Report;
            int formerId = report.BaseId;
            int former = pilots.IndexOf(formerId);
            Pilot chosen = _handoff.Choose(call, pilots, _neighbours.List, former);
            if (_admission.State is AdmissionState.Ready or AdmissionState.BackingOff
                && !_admission.TryStart(call, pilots, chosen))
            {
                return;
            }

            Pilot serving = call.MoveToward(chosen, pilots);
            bool isNewBase = serving.BaseId != formerId;
            int own = isNewBase ? pilots.IndexOf(serving.BaseId) : former;

            // Set the power, from a closer estimate of the path to that base. The other bases do not limit a handoff's round.
            PathEstimate path = call.Path;
            path.Update(call, pilots, serving, _neighbours.List[own]);
            call.OuterLoop.Update(call, path.Pilot);
            int needMdbm = call.Law.NeedMdbm(path.Pilot);
            int powerMdbm = Aim.PowerMdbm(call, needMdbm, isNewBase ? null : pilots, own);

            // Admit. Every fading call touches its ceiling now and then, which must neither end it nor turn others away.
            bool ridesFades = path.IsFading && call.Does.RidesFades;
            int headroomMdb = call.Range.Top - Admission.GuardMdb - (ridesFades ? needMdbm + path.OverMeanMdb : needMdbm);
            report.PowerHeadroomMdb = ridesFades ? Load.MaxMarginMdb : headroomMdb;
            if (_admission.State == AdmissionState.Admitted)
            {
                call.Serve(needMdbm, NextPowerMdbm(call, powerMdbm, isNewBase));
                _admission.Supervise(call, headroomMdb);
            }
            else
            {
                _admission.Join(call, pilots, serving, needMdbm, headroomMdb);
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
