namespace NanoMpa.Core
{
    /// <summary>A base as a sensor knows it from its beacons: its times, its gain and its offer.</summary>
    internal sealed class Cell
    {
        /// <summary>The base's id, or 0 for an empty place.</summary>
        public int Id;

        /// <summary>The frame of its latest beacon, and when that frame started.</summary>
        public long Stamp;
        public int StartMs;

        public int GainMdb;
        public int OfferMdbm;
        public bool IsFull;

        /// <summary>Added to its cost for a while, after it has failed to hear the sensor.</summary>
        public int PenaltyMdb;
        public int Beacons;
        public int Missed;

        /// <summary>When to listen for its next beacon.</summary>
        public int OpenAtMs;
        public int CloseAtMs;

        private const int GainWeight = 16;

        // Clocks step by 10 ms, at both ends.
        private const int ToleranceMs = 20;

        private readonly SlotPlan _plan;
        private readonly long _stampMask;

        // Where the frame would have started if its beacon had been on time.
        private int _seemedMs;
        private int _awaitedFrames;

        public Cell(SlotPlan plan, bool isKeyed)
        {
            _plan = plan;
            _stampMask = isKeyed ? SlotFrames.StampMask : 0xFFFF;
        }

        /// <summary>The power that a newcomer would need here.</summary>
        public int CostMdbm => OfferMdbm - GainMdb + PenaltyMdb;

        /// <summary>The stamp of the frame that a time lies in.</summary>
        public long StampAt(int atMs) => (Stamp + ((atMs - StartMs) / _plan.FrameMs)) & _stampMask;

        /// <summary>Whether a beacon is this base's next. One from before a restart, or a recording, has another stamp.</summary>
        public bool IsInStep(int id, long stamp, int seemedMs)
        {
            int frames = (seemedMs - StartMs + (_plan.FrameMs / 2)) / _plan.FrameMs;
            return id == Id && frames > 0 && ((Stamp + frames) & _stampMask) == stamp;
        }

        public void Start(int id)
        {
            Id = id;
            Beacons = PenaltyMdb = 0;
        }

        public void Hear(SlotBeacon beacon, int levelMdbm, int seemedMs)
        {
            // Each beacon is late by chance, and tells how late the one before was. So two in a row give the true time.
            int frames = (int)((beacon.Stamp - Stamp) & _stampMask);
            StartMs = Beacons == 0 ? seemedMs - (_plan.SpreadMs / 2)
                : frames == 1 && beacon.PreviousLateMs != SlotBeacon.UnknownLateMs
                    ? _seemedMs - beacon.PreviousLateMs + _plan.FrameMs
                : StartMs + (frames * _plan.FrameMs);
            StartMs = seemedMs - Level.Clamp(seemedMs - StartMs, 0, _plan.SpreadMs);
            _seemedMs = seemedMs;
            Stamp = beacon.Stamp;
            Beacons += Beacons < GainWeight ? 1 : 0;
            GainMdb += (levelMdbm - beacon.PilotMdbm - GainMdb) / Beacons;
            OfferMdbm = beacon.OfferMdbm;
            IsFull = beacon.IsFull;
            Missed = 0;
        }

        /// <summary>Plans to listen for the beacon that comes so many frames after the latest.</summary>
        public void Await(int frames)
        {
            int aheadMs = frames * _plan.FrameMs;
            int dueAtMs = StartMs + aheadMs + _plan.BeaconAtMs(Id, Stamp + frames);
            int doubtMs = (_plan.SpreadMs / 2) + ToleranceMs + ((aheadMs + _plan.FrameMs) / SlotPlan.MsPerDriftMs);
            _awaitedFrames = frames;
            OpenAtMs = dueAtMs - doubtMs;
            CloseAtMs = dueAtMs + _plan.SpreadMs + _plan.BeaconMs + doubtMs;
        }

        public void Miss()
        {
            Missed++;
            Await(_awaitedFrames + 1);
        }
    }
}
