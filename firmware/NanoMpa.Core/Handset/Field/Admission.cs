namespace NanoMpa.Core
{
    /// <summary>A handset's half of admission: whether a call may start, whether it fits, and when to try again.</summary>
    /// <remarks>
    /// A new call starts too low to matter and rises gently. While any base is out of room it backs down, which protects
    /// the established calls at once, and after a while of that it gives up. Calls differ in patience, and older ones
    /// have more, so when many start together only as many leave as must.
    /// </remarks>
    internal sealed class Admission
    {
        // At the start, the call adds half a percent to what its base receives.
        private const int StartUnderCostMdb = 23000;
        private const int RiseMdb = 500;
        private const int BackOffMdb = 1000;

        // Rounds at full power before the bases' trends can be trusted.
        private const int TrialRounds = 8;

        // A call backs off for this long, and for another sixteenth to a quarter of its age, before it gives up.
        private const int LeastBackOffRounds = 4;

        // A network that is overloaded by a hair creeps toward its limit, so time alone must end a trial too.
        private const int LeastJoiningRounds = 400;

        // A blocked call tries again only with this much more of what ran out than it had at its last try.
        private const int ImprovementMdb = 3000;
        private const int MaxDoublings = 6;

        // That much may never come, though the call would fit, so the terms lapse after this many waits.
        private const int TermsWaits = 4;

        private int _retryRounds;
        private int _random;
        private int _rampMdbm;
        private int _joiningRounds;
        private int _trialRounds;
        private int _backOffRounds;

        // From 64 to 255.
        private int _patience;
        private int _waitRounds;
        private int _failures;

        // The bases' room and the spare under our own ceiling, at the last try and as the next one needs them.
        private int _startRoomMdb;
        private int _startSpareMdb;
        private int _leastRoomMdb;
        private int _leastSpareMdb;
        private int _termsRounds;

        public bool HasFailed => _failures > 0;

        public void Configure(int address, int retryRounds)
        {
            _retryRounds = retryRounds;
            _random = address;
        }

        public void Reset()
        {
            _failures = 0;
            _waitRounds = 0;
            _termsRounds = 0;
        }

        /// <summary>Starts a call at the chosen base, if its wait is over and there is a chance.</summary>
        public bool TryStart(Call call, Pilots pilots, int chosen)
        {
            if (_waitRounds > 0 || (HasFailed && _retryRounds == 0))
            {
                _waitRounds -= _waitRounds > 0 ? 1 : 0;
                return false;
            }

            _startRoomMdb = RoomMdb(pilots);
            _startSpareMdb = call.Report.SpareMdb - Load.ReserveMdb;
            bool hasTerms = _termsRounds > 0;
            _termsRounds -= hasTerms ? 1 : 0;
            if (_startRoomMdb < (hasTerms ? _leastRoomMdb : 0) || _startSpareMdb < (hasTerms ? _leastSpareMdb : 0))
            {
                return false;
            }

            _rampMdbm = pilots.CostMdbm(chosen) - StartUnderCostMdb - RiseMdb;
            _joiningRounds = 0;
            _trialRounds = 0;
            _backOffRounds = 0;
            _patience = 64 + Draw(192);
            return true;
        }

        /// <summary>Runs one round of a joining call, and sets its power.</summary>
        /// <returns>Joining, Served once it is admitted, or Blocked.</returns>
        public HandsetState Join(Call call, Pilots pilots, int needMdbm)
        {
            bool mustBackOff = call.Report.SpareMdb < Load.ReserveMdb || RoomMdb(pilots) < 0;
            _rampMdbm += mustBackOff ? -BackOffMdb : RiseMdb;
            _rampMdbm = _rampMdbm > needMdbm ? needMdbm : _rampMdbm;
            _joiningRounds++;
            _backOffRounds += mustBackOff ? 1 : 0;
            _trialRounds = mustBackOff ? 0 : _trialRounds > 0 || _rampMdbm == needMdbm ? _trialRounds + 1 : 0;
            call.Serve(needMdbm, _rampMdbm);
            bool givesUp = _backOffRounds > LeastBackOffRounds + (_joiningRounds * _patience / 1024)
                || _joiningRounds > LeastJoiningRounds + (4 * (_patience - 64));
            return givesUp ? HandsetState.Blocked
                : _trialRounds > TrialRounds && _rampMdbm == needMdbm && !IsFilling(pilots) ? HandsetState.Served
                : HandsetState.Joining;
        }

        /// <summary>Sets the terms of the next try. The wait doubles with each failure.</summary>
        public void Fail(Call call, bool wasEstablished)
        {
            _failures = wasEstablished ? 1 : _failures < MaxDoublings ? _failures + 1 : _failures;
            _waitRounds = (_retryRounds << (_failures - 1)) + Draw(2 * _retryRounds);
            _termsRounds = TermsWaits * _waitRounds;

            // After a first failure any chance will do: the channel may have changed, or others have started with us.
            bool wasAtCeiling = call.Report.SpareMdb < Load.ReserveMdb;
            int hadMdb = _failures == 1 ? 0 : wasAtCeiling ? _startSpareMdb : _startRoomMdb;
            int leastMdb = Level.Clamp(hadMdb + ImprovementMdb, ImprovementMdb, Load.MaxRoomMdb);
            _leastRoomMdb = wasAtCeiling ? 0 : leastMdb;
            _leastSpareMdb = wasAtCeiling ? leastMdb : 0;
        }

        // Even a base that hardly hears us counts, because the other calls in our cell pass our load on to it.
        private static int RoomMdb(Pilots pilots)
        {
            int leastMdb = Load.MaxRoomMdb;
            for (int i = 0; i < pilots.Count; i++)
            {
                int roomMdb = Load.RoomMdb(pilots.LoadOf(i));
                leastMdb = roomMdb < leastMdb ? roomMdb : leastMdb;
            }

            return leastMdb;
        }

        private static bool IsFilling(Pilots pilots)
        {
            int i = pilots.Count - 1;
            while (i >= 0 && !Load.IsFilling(pilots.LoadOf(i)))
            {
                i--;
            }

            return i >= 0;
        }

        // Seeded by the address, so that handsets differ from each other but never from their shadow on a host.
        private int Draw(int limit)
        {
            _random = ((_random * 25173) + 13849) & 0xFFFF;
            return (_random >> 8) * limit >> 8;
        }
    }
}
