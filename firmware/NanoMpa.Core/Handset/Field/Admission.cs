namespace NanoMpa.Core
{
    /// <summary>A handset's half of admission: whether a call may start, whether it fits, and when it must end.</summary>
    /// <remarks>
    /// A new call starts too low to disturb anyone, and ramps up. While any base has no load margin, the call ramps down again,
    /// which protects the established calls at once. If that goes on for too long, the call gives up.
    /// </remarks>
    internal sealed class Admission
    {
        /// <summary>This much of the range is not headroom, or rounding could admit a call that does not quite fit.</summary>
        public const int GuardMdb = 40;

        /// <summary>Only <see cref="AdmissionMachine"/> changes it.</summary>
        public AdmissionState State;

        // This far under R / h, the call adds half a percent to what its base receives.
        private const int StartUnderCostMdb = 23000;
        private const int RampUpMdb = 500;
        private const int RampDownMdb = 1000;

        // The bases need this many rounds with the call on target before their overload warnings can be trusted.
        private const int TrialRounds = 8;

        // A call that plainly fits is admitted after this many rounds of that, which follow its first.
        private const int FastRounds = 3;
        private const int HalfMdb = 3000;

        // Its own base must be lightly loaded, and the others must have this much load margin.
        private const int FastMarginMdb = 15000;

        // It must also stay this far under what another base receives, if that base has calls to protect.
        private const int FastUnderCostMdb = 5000;

        // A call gives up once it has ramped down for 4 rounds plus a share of all its rounds so far. Each call draws its own
        // share, from 6% to 25%, so when many start together they leave one by one, and only as many as must.
        private const int LeastRampDownRounds = 4;
        private const int LeastShare = 64;
        private const int ShareSpread = 192;
        private const int WholeShare = 1024;

        // A very slight overload uses up the margin too slowly to see, so a call also gives up after 400 to 1,164 rounds.
        private const int LeastJoiningRounds = 400;

        // An admitted call that hears no base for this long must join again.
        private const int MaxRoundsWithoutBase = 20;

        // An admitted call at its ceiling sums how far it falls short, counting 1 to 4 dB a round, and ends at 80 dB.
        // That takes 20 to 80 rounds, so the call that is furthest short goes first, and the others may then fit.
        private const int LeastShortfallMdb = 1000;
        private const int MostShortfallMdb = 4000;
        private const int MaxShortfallSumMdb = 80000;

        private readonly Backoff _backoff = new();

        // How far the ceiling lay above the need in the latest round. A base may shed the call between rounds.
        private int _headroomMdb;
        private int _rampMdbm;
        private int _share;
        private int _joiningRounds;
        private int _rampDownRounds;
        private int _trialRounds;
        private int _fastRounds;
        private int _roundsWithoutBase;
        private int _shortfallSumMdb;

        public void Configure(int address, int retryRounds) => _backoff.Configure(address, retryRounds);

        public void Reset()
        {
            _backoff.Reset();
            On(AdmissionEvent.Reset);
        }

        /// <summary>One round of a call that is off the air. It starts to ramp if it may.</summary>
        public bool TryStart(Call call, Pilots pilots, Pilot chosen)
        {
            _headroomMdb = call.Range.Top - GuardMdb - call.Law.NeedMdbm(chosen);
            if (State == AdmissionState.BackingOff)
            {
                if (_backoff.Wait())
                {
                    On(AdmissionEvent.WaitOver);
                }
            }
            else if (_backoff.Attempt(LeastMarginMdb(pilots), _headroomMdb - Load.ReserveMdb))
            {
                On(AdmissionEvent.MarginFound);
                _rampMdbm = chosen.CostMdbm - StartUnderCostMdb - RampUpMdb;
                _share = LeastShare + _backoff.RandomBelow(ShareSpread);
                _joiningRounds = 0;
                _rampDownRounds = 0;
                _trialRounds = 0;
                _shortfallSumMdb = 0;
                return true;
            }
            else if (!_backoff.HasFailed && !call.IsOnBeacons)
            {
                // With no host this is not a failure: the beacon of the nearest base may have been lost.
                Fail(call);
            }

            call.TurnOff(CallEvent.Refused);
            return false;
        }

        /// <summary>One round of a call that is ramping or on trial. It sets the call's power.</summary>
        public void Join(Call call, Pilots pilots, Pilot serving, int needMdbm, int headroomMdb)
        {
            _headroomMdb = headroomMdb;
            bool hasMargin = headroomMdb >= Load.ReserveMdb && LeastMarginMdb(pilots) >= 0;
            _fastRounds = hasMargin && _joiningRounds > 0 && PlainlyFits(call, pilots, serving, needMdbm) ? _fastRounds + 1 : 0;
            _rampMdbm += hasMargin ? RampUpMdb : -RampDownMdb;
            if (_fastRounds > 0)
            {
                // Half the power first, which halves the dip that the other calls feel.
                _rampMdbm = _fastRounds > 1 || _rampMdbm > needMdbm - HalfMdb ? needMdbm : needMdbm - HalfMdb;
            }

            _rampMdbm = _rampMdbm > needMdbm ? needMdbm : _rampMdbm;
            _joiningRounds++;
            if (!hasMargin)
            {
                _rampDownRounds++;
                On(AdmissionEvent.MarginLost);
            }
            else if (_rampMdbm == needMdbm)
            {
                On(AdmissionEvent.TargetReached);
            }

            _trialRounds = State == AdmissionState.OnTrial ? _trialRounds + 1 : 0;
            if (_rampDownRounds > LeastRampDownRounds + (_joiningRounds * _share / WholeShare)
                || _joiningRounds > LeastJoiningRounds + (4 * (_share - LeastShare)))
            {
                Fail(call);
                return;
            }

            if (_fastRounds >= FastRounds
                || (_trialRounds > TrialRounds && _rampMdbm == needMdbm && !AnyWarnsOfOverload(pilots)))
            {
                On(AdmissionEvent.TrialPassed);
            }

            _roundsWithoutBase = 0;
            call.Serve(needMdbm, _rampMdbm, isRamping: State != AdmissionState.Admitted);
        }

        /// <summary>One round of an admitted call. It ends a call that has needed more than its ceiling for too long.</summary>
        public void Supervise(Call call, int headroomMdb)
        {
            _headroomMdb = headroomMdb;
            _roundsWithoutBase = 0;
            int shortfallMdb = -headroomMdb - GuardMdb;
            _shortfallSumMdb += shortfallMdb > 0 ? Level.Clamp(shortfallMdb, LeastShortfallMdb, MostShortfallMdb)
                : _shortfallSumMdb > MostShortfallMdb ? -MostShortfallMdb : -_shortfallSumMdb;
            if (_shortfallSumMdb >= MaxShortfallSumMdb)
            {
                Fail(call);
            }
        }

        /// <summary>One round in which the handset hears no base.</summary>
        public void OnNoBase()
        {
            if (State != AdmissionState.Admitted || ++_roundsWithoutBase >= MaxRoundsWithoutBase)
            {
                On(AdmissionEvent.BasesLost);
            }
        }

        /// <summary>Blocks the call, and starts its backoff.</summary>
        public void Fail(Call call)
        {
            call.Counters[(int)Counter.Refusals]++;
            _backoff.OnFailure(State == AdmissionState.Admitted, wasAtCeiling: _headroomMdb < Load.ReserveMdb);
            On(AdmissionEvent.Failed);
            call.TurnOff(CallEvent.Refused);
        }

        // The first round does not count, because the base has yet to hear of this call and of any that began with it.
        private bool PlainlyFits(Call call, Pilots pilots, Pilot serving, int needMdbm)
        {
            // On a moving channel the bases' trends are noise, and a slow ramp would learn nothing from them.
            if (!call.Does.SkipsRamp || call.Path.IsMoving)
            {
                return call.Does.SkipsRamp;
            }

            // At a target above 0 dB, most of what a base receives is its own call, and the interference lies that far under it.
            int targetMdb = call.Report.TargetMdb;
            int leastCostMdbm = needMdbm + FastUnderCostMdb + (targetMdb > 0 ? targetMdb : 0);
            bool fits = serving.LoadMarginMdb >= Load.LightMdb && _headroomMdb >= Load.LightHeadroomMdb;
            for (int i = 0; fits && i < pilots.Count; i++)
            {
                Pilot pilot = pilots.List[i];
                fits = !pilot.WarnsOfOverload && pilot.LoadMarginMdb >= FastMarginMdb
                    && (pilot == serving || pilot.LoadMarginMdb == Load.IdleMdb || pilot.CostMdbm >= leastCostMdbm);
            }

            return fits;
        }

        // Even a base that hardly hears us counts, because the other calls in our cell pass our load on to it.
        private static int LeastMarginMdb(Pilots pilots)
        {
            int leastMdb = Load.MaxMarginMdb;
            for (int i = 0; i < pilots.Count; i++)
            {
                int marginMdb = pilots.List[i].LoadMarginMdb;
                leastMdb = marginMdb < leastMdb ? marginMdb : leastMdb;
            }

            return leastMdb;
        }

        private static bool AnyWarnsOfOverload(Pilots pilots)
        {
            int i = pilots.Count - 1;
            while (i >= 0 && !pilots.List[i].WarnsOfOverload)
            {
                i--;
            }

            return i >= 0;
        }

        private void On(AdmissionEvent happened) => State = AdmissionMachine.Next(State, happened);
    }
}
