namespace NanoMpa.Core
{
    /// <summary>The gain to the call's own base as that base measured it, and how well the pilot follows that gain.</summary>
    internal sealed class Uplink
    {
        /// <summary>The pilot's fades say little of the uplink's, as when the two use different frequencies.</summary>
        public bool IsPilotLoose;

        // The gap is the uplink's gain less the pilot's. A steady one is only calibration, so what counts is its spread: the
        // mean distance from its own recent value, over about 16 rounds.
        private const int LooseSpreadMdb = 800;
        private const int SpreadBits = 4;

        // With neither feedback nor a pilot to go by, the gain is taken to return to the mean in about 8 rounds.
        private const int ReturnBits = 3;

        private readonly Neighbour _path = new();
        private bool _isTracking;
        private int _gapMdb;
        private int _spreadSumMdb;

        public void Reset()
        {
            _isTracking = IsPilotLoose = false;
            _spreadSumMdb = 0;
        }

        /// <summary>Takes a round's feedback, if there is any.</summary>
        /// <param name="call">The call, with the last round's power.</param>
        /// <param name="pilots">The round's frame.</param>
        /// <param name="heard">The past of the base's pilot.</param>
        /// <param name="age">That of the base's measurement.</param>
        /// <param name="wasInUse">Whether the call was on air at this base.</param>
        /// <returns>The uplink's past, or the pilot's until this base has given feedback.</returns>
        public Neighbour Update(Call call, Pilots pilots, Neighbour heard, int age, bool wasInUse)
        {
            // Old feedback is better than a loose pilot, but worse than a good one.
            Neighbour path = _path;
            int gainMdb = pilots.FeedbackMdbm - call.Law.OnAirMdbm(age);
            bool isTold = pilots.FeedbackBaseId == heard.Id && gainMdb is >= -Level.Max and <= Neighbour.MaxGainMdb
                && (age == 0 || (IsPilotLoose && age != Pilots.UnknownAge));
            if (!wasInUse || !(isTold || _isTracking))
            {
                _isTracking = false;
                return heard;
            }

            if (!_isTracking)
            {
                _isTracking = true;
                _gapMdb = gainMdb - heard.ReadingMdb;
                path.StartFrom(heard, gainMdb, IsPilotLoose);
                return path;
            }

            if (isTold && age == 0)
            {
                int offMdb = gainMdb - heard.ReadingMdb - _gapMdb;
                _gapMdb += offMdb >> 1;
                _spreadSumMdb += (offMdb < 0 ? -offMdb : offMdb) - (_spreadSumMdb >> SpreadBits);
                IsPilotLoose = _spreadSumMdb > LooseSpreadMdb << SpreadBits;
            }
            else if (!isTold)
            {
                gainMdb = IsPilotLoose
                    ? path.ReadingMdb + ((heard.MeanMdb - path.ReadingMdb) >> ReturnBits)
                    : Level.Clamp(heard.ReadingMdb + _gapMdb, -Level.Max, Neighbour.MaxGainMdb);
            }

            path.Accept(gainMdb, heard.ReceivedMdbm, isLoose: false);
            return path;
        }
    }
}
