namespace NanoMpa.Core
{
    /// <summary>When a call that has failed may try again.</summary>
    /// <remarks>
    /// It first waits for a random time, which doubles with each failure. It then asks for 3 dB more of whatever ran out: the
    /// bases' load margin, or its own power headroom. That may never come though the call would fit, so the demand lapses.
    /// </remarks>
    internal sealed class Backoff
    {
        private const int MaxDoublings = 6;
        private const int ImprovementMdb = 3000;

        // The demand lasts this many times as long as the wait.
        private const int DemandWaits = 4;

        private int _retryRounds;
        private int _random;
        private int _failures;
        private int _waitRounds;
        private int _demandRounds;

        // What the latest try started with, and what the next one demands.
        private int _startMarginMdb;
        private int _startHeadroomMdb;
        private int _leastMarginMdb;
        private int _leastHeadroomMdb;

        public bool HasFailed => _failures > 0;

        /// <param name="address">Seeds the random numbers, so that handsets differ but a host can predict each one.</param>
        /// <param name="retryRounds">The shortest wait; 0 to wait for ever.</param>
        public void Configure(int address, int retryRounds)
        {
            _retryRounds = retryRounds;
            _random = address;
        }

        public void Reset()
        {
            _failures = 0;
            _demandRounds = 0;
        }

        /// <summary>Waits one round, and returns whether it was the last.</summary>
        public bool Wait() => _retryRounds > 0 && --_waitRounds == 0;

        /// <summary>Spends a round on a try with this load margin and power headroom, and returns if they suffice.</summary>
        public bool Attempt(int marginMdb, int headroomMdb)
        {
            _startMarginMdb = marginMdb;
            _startHeadroomMdb = headroomMdb;
            if (_demandRounds == 0)
            {
                return marginMdb >= 0 && headroomMdb >= 0;
            }

            _demandRounds--;
            return marginMdb >= _leastMarginMdb && headroomMdb >= _leastHeadroomMdb;
        }

        public void OnFailure(bool wasAdmitted, bool wasAtCeiling)
        {
            _failures = wasAdmitted ? 1 : _failures < MaxDoublings ? _failures + 1 : _failures;
            _waitRounds = (_retryRounds << (_failures - 1)) + RandomBelow(2 * _retryRounds);
            _demandRounds = DemandWaits * _waitRounds;

            // A first failure says little about what is needed: the channel may have changed, or others started with us.
            int hadMdb = _failures == 1 ? 0 : wasAtCeiling ? _startHeadroomMdb : _startMarginMdb;
            int leastMdb = Level.Clamp(hadMdb + ImprovementMdb, ImprovementMdb, Load.MaxMarginMdb);
            _leastMarginMdb = wasAtCeiling ? 0 : leastMdb;
            _leastHeadroomMdb = wasAtCeiling ? leastMdb : 0;
        }

        public int RandomBelow(int limit)
        {
            _random = ((_random * 25173) + 13849) & 0xFFFF;
            return (_random >> 8) * limit >> 8;
        }
    }
}
