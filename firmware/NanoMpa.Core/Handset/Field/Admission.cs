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

        // With less room than this it rises more slowly, because word of the limit takes two rounds to come back.
        private const int TightMdb = 3000;
        private const int TightRiseMdb = 150;

        // Rounds at full power before the bases' trends can be trusted.
        private const int TrialRounds = 8;

        private const int LeastPatienceRounds = 4;
        private const int PatienceSpreadRounds = 32;

        // A network that is overloaded by a hair creeps toward its limit, so time alone must end a trial too.
        private const int LeastJoiningRounds = 400;
        private const int JoiningPerPatience = 32;

        // A blocked call tries again only with this much more room than it has seen, or with so much that it must fit.
        private const int ImprovementMdb = 4000;
        private const int AmpleMdb = 16000;
        private const int MaxDoublings = 6;

        private int _retryRounds;
        private int _random;
        private int _rampMdbm;
        private int _joiningRounds;
        private int _trialRounds;
        private int _backOffRounds;
        private int _patienceRounds;
        private int _waitRounds;
        private int _failures;

        // The most room that there has been since the last try began.
        private int _bestRoomMdb;

        public bool HasFailed => _failures > 0;

        public void Configure(int address, int retryRounds)
        {
            _retryRounds = retryRounds;
            _random = address;
        }

        public void Reset() => _failures = 0;

        /// <summary>Starts a call, if its wait is over and there is a chance.</summary>
        /// <param name="pilots">This round's.</param>
        /// <param name="chosen">The place in them of the base that it would use.</param>
        /// <param name="spareMdb">How far the ceiling lies above the power needed there.</param>
        public bool TryStart(Pilots pilots, int chosen, int spareMdb)
        {
            int roomMdb = RoomMdb(pilots, spareMdb);
            if (HasFailed && (_waitRounds > 0 || _retryRounds == 0))
            {
                _waitRounds -= _waitRounds > 0 ? 1 : 0;
                _bestRoomMdb = roomMdb > _bestRoomMdb ? roomMdb : _bestRoomMdb;
                return false;
            }

            if (HasFailed && roomMdb < Level.Clamp(_bestRoomMdb + ImprovementMdb, 0, AmpleMdb))
            {
                return false;
            }

            _bestRoomMdb = roomMdb;
            _rampMdbm = pilots.CostMdbm(chosen) - StartUnderCostMdb - RiseMdb;
            _joiningRounds = 0;
            _trialRounds = 0;
            _backOffRounds = 0;
            _patienceRounds = LeastPatienceRounds + Draw(PatienceSpreadRounds);
            return roomMdb >= 0;
        }

        /// <summary>Runs one round of a joining call, and sets its power.</summary>
        /// <returns>Joining, Served once it is admitted, or Blocked.</returns>
        public HandsetState Join(Call call, Pilots pilots, int needMdbm)
        {
            int roomMdb = RoomMdb(pilots, call.Range.Top - needMdbm);
            _rampMdbm += roomMdb < 0 ? -BackOffMdb : roomMdb < TightMdb ? TightRiseMdb : RiseMdb;
            _rampMdbm = _rampMdbm > needMdbm ? needMdbm : _rampMdbm;
            _joiningRounds++;
            _backOffRounds += roomMdb < 0 ? 1 : 0;
            _trialRounds = roomMdb < 0 ? 0 : _trialRounds > 0 || _rampMdbm == needMdbm ? _trialRounds + 1 : 0;
            call.Serve(needMdbm, _rampMdbm);
            bool givesUp = _backOffRounds > _patienceRounds + (_joiningRounds / 16)
                || _joiningRounds > LeastJoiningRounds + (JoiningPerPatience * _patienceRounds);
            return givesUp ? HandsetState.Blocked
                : _trialRounds > TrialRounds && _rampMdbm == needMdbm && !IsFilling(pilots) ? HandsetState.Served
                : HandsetState.Joining;
        }

        /// <summary>Starts the wait before the next try, which doubles with each failure.</summary>
        public void Fail(bool wasEstablished)
        {
            _failures = wasEstablished ? 1 : _failures < MaxDoublings ? _failures + 1 : _failures;
            _waitRounds = (_retryRounds << (_failures - 1)) + Draw(2 * _retryRounds);

            // Room that others took as they started with us, or that the channel has taken since, is nothing to beat.
            _bestRoomMdb = wasEstablished || (_failures == 1 && _bestRoomMdb >= AmpleMdb) ? Load.MinRoomMdb : _bestRoomMdb;
        }

        // Even a base that hardly hears us counts, because the other calls in our cell pass our load on to it.
        private static int RoomMdb(Pilots pilots, int spareMdb)
        {
            int leastMdb = spareMdb;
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
