namespace NanoMpa.Core
{
    /// <summary>
    /// The paper's algorithm made fit for a channel that moves and a network that can fill. docs/field.md tells why.
    /// </summary>
    internal sealed class FieldPolicy : Policy
    {
        private const int MaxRiseMdb = 6000;
        private const int MaxFallMdb = 6000;

        // The last of the range is not offered as spare, or rounding could let in a call that does not quite fit.
        private const int GuardMdb = 40;

        // A call that hears no base for this long has lost its place, and must join again.
        private const int MaxGapRounds = 20;

        // A call at its ceiling is dropped after 20 to 80 rounds, the sooner the further it is short. The rest may then fit.
        private const int MaxStrain = 80000;
        private const int LeastShortMdb = 1000;
        private const int MostShortMdb = 4000;

        private readonly Neighbours _neighbours = new();
        private readonly HandoffRule _handoff = new();
        private readonly Admission _admission = new();
        private readonly int _address;
        private bool _isEstablished;
        private int _gapRounds;
        private int _strain;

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
            _isEstablished = false;
        }

        public override void OnShed(Call call) => Block(call);

        public override void Update(Call call, Pilots pilots)
        {
            _neighbours.Smooth(pilots, call.Counters);
            if (pilots.Count == 0)
            {
                _isEstablished = _isEstablished && ++_gapRounds < MaxGapRounds;
                call.Silence(HandsetState.Unreachable);
                return;
            }

            _gapRounds = 0;
            int formerId = call.Report.BaseId;
            int chosen = _handoff.Prefer(call, pilots, _neighbours);
            if (!_isEstablished && call.Report.State != HandsetState.Joining && !TryStart(call, pilots, chosen))
            {
                return;
            }

            chosen = call.Steer(pilots, chosen);
            int needMdbm = call.Law.NeedMdbm(pilots, chosen);
            call.Report.SpareMdb = call.Range.Top - GuardMdb - needMdbm;
            if (_isEstablished)
            {
                Hold(call, needMdbm, call.Report.BaseId != formerId);
                return;
            }

            call.Report.State = _admission.Join(call, pilots, needMdbm);
            _isEstablished = call.Report.State == HandsetState.Served;
            _strain = 0;
            if (call.Report.State == HandsetState.Blocked)
            {
                Block(call);
            }
        }

        private bool TryStart(Call call, Pilots pilots, int chosen)
        {
            call.Report.SpareMdb = call.Range.Top - GuardMdb - call.Law.NeedMdbm(pilots, chosen);
            if (_admission.TryStart(call, pilots, chosen))
            {
                return true;
            }

            // Beacons come one base at a time, and the first may be the far one, so a start that is put off is no failure.
            if (!_admission.HasFailed && pilots.FreshId == 0)
            {
                Block(call);
            }

            call.Silence(HandsetState.Blocked);
            return false;
        }

        private void Hold(Call call, int needMdbm, bool isNewBase)
        {
            // A step down must be clear by half a step, or a need on the edge between two levels bounces for ever.
            int lastMdbm = call.Report.PowerMdbm;
            int stepMdb = call.Range.Step;
            int nextMdbm = needMdbm < lastMdbm && needMdbm > lastMdbm - stepMdb - (stepMdb / 2) ? lastMdbm : needMdbm;

            // The old power says nothing about a new base, and creeping down from it would drown that base's calls.
            int fallMdb = stepMdb > MaxFallMdb ? stepMdb : MaxFallMdb;
            call.Serve(needMdbm, isNewBase ? nextMdbm : Level.Clamp(nextMdbm, lastMdbm - fallMdb, lastMdbm + MaxRiseMdb));

            int shortMdb = needMdbm - call.Range.Top;
            _strain += shortMdb > 0 ? Level.Clamp(shortMdb, LeastShortMdb, MostShortMdb)
                : _strain > MostShortMdb ? -MostShortMdb : -_strain;
            if (_strain >= MaxStrain)
            {
                Block(call);
            }
        }

        private void Block(Call call)
        {
            call.Counters[(int)Counter.Refusals]++;
            _admission.Fail(call, _isEstablished);
            call.Silence(HandsetState.Blocked);
            _isEstablished = false;
        }
    }
}
