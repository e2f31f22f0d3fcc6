using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>When a board may transmit. It does not listen first, so turns come at random, as in ALOHA.</summary>
    /// <remarks>
    /// Boards that answered a beacon at once, or kept a fixed period, would collide every time. A board that a host has
    /// spoken to answers at once, since the host waits for it.
    /// </remarks>
    internal sealed class AirSchedule
    {
        private readonly Countdown _wait = new();
        private readonly int _meanGapMs;
        private int _state;
        private bool _hasStarted;
        private bool _isPrompted;

        /// <param name="meanGapMs">Turns are from half this to one and a half times this apart.</param>
        /// <param name="seed">Different for each board.</param>
        public AirSchedule(int meanGapMs, int seed)
        {
            _meanGapMs = meanGapMs;
            _state = seed;
        }

        /// <summary>Whether the latest turn was for an answer to a host.</summary>
        public bool WasPrompted { get; private set; }

        /// <summary>Gives a turn for an answer to a host, within the time given.</summary>
        public void Prompt(int nowMs, int withinMs)
        {
            _isPrompted = true;
            _hasStarted = true;
            _wait.Start(nowMs, withinMs > 0 ? Below(withinMs) : 0);
        }

        /// <summary>Uses up the turn, if one has come.</summary>
        /// <param name="nowMs">The time.</param>
        /// <param name="isOnAir">False for a board whose transmitter is off, which speaks only when it is spoken to.</param>
        public bool TakeTurn(int nowMs, bool isOnAir)
        {
            if (_wait.MsLeft(nowMs) > 0)
            {
                return false;
            }

            // Boards that are switched on together must not all take their first turn at once. That turn also comes late, since
            // a board that has restarted may have sent a packet just before, and the duty cycle still holds.
            bool isTurn = _hasStarted && (isOnAir || _isPrompted);
            int leastMs = _hasStarted ? _meanGapMs / 2 : 3 * _meanGapMs / 2;
            _hasStarted = true;
            WasPrompted = _isPrompted;
            _isPrompted = false;
            _wait.Start(nowMs, leastMs + Below(_meanGapMs));
            return isTurn;
        }

        /// <summary>Notes that the turn was used. More frames for the host may be waiting.</summary>
        public void OnSent(int nowMs)
        {
            if (WasPrompted)
            {
                Prompt(nowMs, 0);
            }
        }

        /// <summary>The time to the next turn; none while a turn is waiting for the modem, which has its own deadline.</summary>
        public int MsUntilTurn(int nowMs)
        {
            int leftMs = _wait.MsLeft(nowMs);
            return leftMs > 0 ? leftMs : Controller.NoDeadline;
        }

        private int Below(int limit) => Scramble.Below(limit, _state += Scramble.Step);
    }
}
