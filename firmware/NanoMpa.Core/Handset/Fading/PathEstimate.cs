namespace NanoMpa.Core
{
    /// <summary>What a call believes of the path to its own base. On a channel that stands still, that is the pilot.</summary>
    internal sealed class PathEstimate
    {
        /// <summary>The base as the law should see it.</summary>
        public readonly Pilot Pilot = new();
        public readonly Uplink Uplink = new();

        /// <summary>The latest gain, before smoothing, and whether the call was on air over this path when it was read.</summary>
        public int ReadingMdb;
        public bool WasInUse;

        /// <summary>How far the present gain lies above the next round's, and above the mean.</summary>
        public int OverNextMdb;
        public int OverMeanMdb;

        /// <summary>The readings of the gain keep changing, if only by noise.</summary>
        public bool IsChanging;

        /// <summary>They do so under a host. A radio's own readings always flicker, which proves nothing.</summary>
        public bool IsMoving;

        /// <summary>Even the smoothed gain swings around its mean.</summary>
        public bool IsFading;

        /// <summary>The predictor is in use, so the fades are smooth and will soon pass.</summary>
        public bool IsPredictable;

        // A reading that differs by more than this from the last adds 4 to a count, and any other takes 1 off.
        // The channel is changing while the count is over 4, so a single step is not enough.
        private const int ChangeMdb = 10;
        private const int ChangeWeight = 4;
        private const int MaxChanges = 32;

        // The swing is the mean distance of the smoothed gain from the mean gain, over about 16 rounds.
        private const int FadingSwingMdb = 500;
        private const int SwingBits = 4;

        private readonly Predictor _predictor = new();
        private int _baseId;
        private int _changes;
        private int _swingSumMdb;

        public void Reset()
        {
            _predictor.Reset();
            Uplink.Reset();
            _baseId = _changes = _swingSumMdb = 0;
            IsChanging = IsMoving = IsFading = IsPredictable = false;
        }

        /// <summary>Takes a round's reading. That is all for a profile that keeps no past readings.</summary>
        public void Note(int baseId, int readingMdb, int lastPowerMdbm)
        {
            WasInUse = baseId == _baseId && lastPowerMdbm != Level.Off;
            if (WasInUse)
            {
                int changeMdb = readingMdb - ReadingMdb;
                int changes = _changes + (changeMdb > ChangeMdb || changeMdb < -ChangeMdb ? ChangeWeight : -1);
                _changes = changes < 0 ? 0 : changes > MaxChanges ? MaxChanges : changes;
                IsChanging = changes > ChangeWeight;
            }

            _baseId = baseId;
            ReadingMdb = readingMdb;
        }

        /// <summary>Takes a round's pilot of the base that the call will use, with that base's past readings.</summary>
        public void Update(Call call, Pilots pilots, Pilot serving, Neighbour heard)
        {
            int powerMdbm = call.Report.PowerMdbm;
            Neighbour past = call.Does.TakesFeedback
                ? Uplink.Update(call, pilots, heard, serving.AgeRounds, serving.BaseId == _baseId && powerMdbm != Level.Off)
                : heard;
            int readingMdb = past.ReadingMdb;
            Note(serving.BaseId, readingMdb, powerMdbm);
            bool isChanging = IsChanging;
            int swingMdb = past.GainMdb - past.MeanMdb;
            int swingSumMdb = _swingSumMdb;
            _swingSumMdb = swingSumMdb += (swingMdb < 0 ? -swingMdb : swingMdb) - (swingSumMdb >> SwingBits);
            IsFading = isChanging && swingSumMdb > FadingSwingMdb << SwingBits;
            IsMoving = isChanging && !call.IsOnBeacons;

            // The bases were compared by R, since only the call's own base forecasts with the call's load.
            Pilot pilot = Pilot;
            pilot.ReceivedMdbm = call.IsOnBeacons && call.Does.FollowsForecasts ? serving.ForecastMdbm : serving.ReceivedMdbm;
            pilot.AgeRounds = serving.AgeRounds;
            pilot.LoadMarginMdb = serving.LoadMarginMdb;

            // A loose pilot's next fade is not the uplink's.
            bool predicts = isChanging && call.Does.Predicts && (past != heard || !Uplink.IsPilotLoose);
            int nextMdb = predicts ? _predictor.Advance(past) : Level.Off;
            IsPredictable = nextMdb != Level.Off;
            if (nextMdb == Level.Off)
            {
                pilot.GainMdb = past.GainMdb;
                OverNextMdb = 0;
                OverMeanMdb = swingMdb;
                return;
            }

            // Smoothing lags in such fades, and our own part of R came through the gain as it was read.
            pilot.GainMdb = readingMdb;
            OverNextMdb = readingMdb - nextMdb;
            OverMeanMdb = readingMdb - past.MeanMdb;
        }
    }
}
