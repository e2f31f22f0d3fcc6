namespace NanoMpa.Core
{
    /// <summary>A margin on the call's target that follows its measured outage, as in a CDMA network.</summary>
    /// <remarks>
    /// A round in outage raises the margin by a step, and every round lowers it by the outage target's share of a step. So the
    /// margin rests where the outage meets its target. Margins use up capacity, so they also yield as the base fills.
    /// </remarks>
    internal sealed class OuterLoop
    {
        public int MarginMdb;

        // A round is in outage when its CIR is further than this under the target.
        private const int OutageMdb = 1000;

        // A call starts with large steps, so that a short one gains from its margin too.
        private const int FirstStepMdb = 600;
        private const int LastStepMdb = 200;
        private const int MaxMarginUdb = 8000 * 1000;

        // Each dB by which the base's load margin is under 20 dB takes 0.005 dB a round off the margin.
        private const int YieldUnderMdb = 20000;
        private const int YieldUdbPerMdb = 5;

        private int _outageShareMdb;
        private int _targetPpm;
        private int _stepMdb;

        // In millionths of a dB, since a round's fall can be far less than a thousandth.
        private int _marginUdb;

        public void Configure(int targetMdb, int outageTargetPpm)
        {
            _targetPpm = outageTargetPpm;
            _outageShareMdb = Level.ShareMdb(targetMdb - OutageMdb);
        }

        public void Reset()
        {
            MarginMdb = _marginUdb = 0;
            _stepMdb = FirstStepMdb;
        }

        /// <summary>Judges the round that has just ended, if the call was on air at this base.</summary>
        public void Update(Call call, Pilot serving)
        {
            PathEstimate path = call.Path;
            int powerMdbm = call.Report.PowerMdbm;
            bool mayRise = path.IsChanging && call.Report.State == HandsetState.Served && powerMdbm < call.Range.Top;

            // An older R belongs to another power and another gain, so it tells nothing about this round. With no host it is all
            // that there is, and it serves to find the fades of the call's own path.
            if (_targetPpm == 0 || !path.WasInUse || (mayRise && serving.AgeRounds != 0 && !call.IsOnBeacons))
            {
                return;
            }

            int marginUdb = _marginUdb - (_stepMdb * _targetPpm / 1000);
            if (mayRise && powerMdbm + path.ReadingMdb - serving.ReceivedMdbm < _outageShareMdb)
            {
                marginUdb += _stepMdb * 1000;
                _stepMdb = LastStepMdb + ((_stepMdb - LastStepMdb) * 3 / 4);
            }

            int underMdb = YieldUnderMdb - serving.LoadMarginMdb;
            marginUdb -= underMdb > 0 ? underMdb * YieldUdbPerMdb : 0;
            _marginUdb = marginUdb < 0 ? 0 : marginUdb > MaxMarginUdb ? MaxMarginUdb : marginUdb;
            MarginMdb = _marginUdb / 1000;
        }
    }
}
