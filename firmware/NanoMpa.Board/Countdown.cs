namespace NanoMpa.Board
{
    /// <summary>A wait on a clock that wraps. It is over until it is first started.</summary>
    internal sealed class Countdown
    {
        private int _startMs;
        private int _lengthMs;

        public void Start(int nowMs, int lengthMs)
        {
            _startMs = nowMs;
            _lengthMs = lengthMs;
        }

        public int MsLeft(int nowMs)
        {
            // Once over it stays over, or it would come round again with the clock.
            int passedMs = nowMs - _startMs;
            if (passedMs < 0 || passedMs >= _lengthMs)
            {
                _lengthMs = 0;
                return 0;
            }

            return _lengthMs - passedMs;
        }
    }
}
