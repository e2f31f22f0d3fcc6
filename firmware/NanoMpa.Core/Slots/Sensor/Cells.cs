namespace NanoMpa.Core
{
    /// <summary>The few bases that a sensor follows, and when its radio must listen for them or search for more.</summary>
    internal sealed class Cells
    {
        /// <summary>A cell's gain is trusted after this many beacons.</summary>
        public const int TrustedBeacons = 4;

        /// <summary>The one that the sensor uses, or null.</summary>
        public Cell? Own;

        /// <summary>As of the latest <see cref="Poll"/>: whether to listen, and when that may change.</summary>
        public bool IsListening;
        public int DueAtMs;

        private const int Count = 4;

        // Its own base is heard in every frame, and the others this seldom.
        private const int OthersEveryFrames = 16;
        private const int OthersMissed = 3;
        private const int ForgiveMdb = 1000;

        // A search keeps the radio on for a whole frame, which costs as much as tens of readings. So it comes seldom while all
        // is well, and with no base at all the pauses between searches grow to this.
        private const int RoutineSearchFrames = 512;
        private const int LongestPauseFrames = 8;
        private const int SearchAfterMissed = 4;
        private const int SearchAfterFallMdb = 6000;
        private const int FirstSearchFrames = 2;

        private readonly Cell[] _cells = new Cell[Count];
        private readonly SlotPlan _plan;
        private int _searchedAtMs;
        private int _searchMs;
        private int _pauseFrames;
        private int _gainAtSearchMdb = Level.Off;

        public Cells(SlotPlan plan, bool isKeyed)
        {
            _plan = plan;
            for (int i = 0; i < Count; i++)
            {
                _cells[i] = new Cell(plan, isKeyed);
            }
        }

        /// <summary>Takes a beacon that began at this time.</summary>
        /// <returns>Its cell, or null if that is not worth a place.</returns>
        public Cell? Hear(int id, SlotBeacon beacon, int levelMdbm, int beganAtMs)
        {
            int seemedMs = beganAtMs - _plan.BeaconAtMs(id, beacon.Stamp);
            Cell? cell = Find(id, beacon.Stamp, seemedMs) ?? NewPlace(id, beacon.OfferMdbm - levelMdbm + beacon.PilotMdbm);
            if (cell != null)
            {
                cell.Hear(beacon, levelMdbm, seemedMs);
                cell.PenaltyMdb -= cell != Own && cell.PenaltyMdb > 0 ? ForgiveMdb : 0;
                cell.Await(cell == Own || cell.Beacons < TrustedBeacons ? 1 : OthersEveryFrames);
                _gainAtSearchMdb = cell == Own && cell.GainMdb > _gainAtSearchMdb ? cell.GainMdb : _gainAtSearchMdb;
            }

            return cell;
        }

        public void Choose(Cell cell)
        {
            Own = cell;
            cell.Await(1);
            _gainAtSearchMdb = cell.GainMdb;
        }

        /// <summary>The cheapest cell but its own, or null.</summary>
        public Cell? NextBest()
        {
            Cell? best = null;
            foreach (Cell cell in _cells)
            {
                best = cell.Id != 0 && cell != Own && (best == null || cell.CostMdbm < best.CostMdbm) ? cell : best;
            }

            return best;
        }

        /// <param name="isStruggling">Whether its own base seems not to hear it.</param>
        /// <param name="nowMs">The time.</param>
        public void Poll(bool isStruggling, int nowMs)
        {
            IsListening = false;
            DueAtMs = nowMs + _plan.FrameMs;
            foreach (Cell cell in _cells)
            {
                if (cell.Id != 0 && nowMs - cell.CloseAtMs >= 0)
                {
                    Miss(cell);
                }

                if (cell.Id != 0)
                {
                    Cover(cell.OpenAtMs, cell.CloseAtMs, nowMs);
                }
            }

            bool needsOthers = Own == null || isStruggling || Own.Missed >= SearchAfterMissed
                || Own.GainMdb < _gainAtSearchMdb - SearchAfterFallMdb;
            int pausedMs = nowMs - _searchedAtMs - _searchMs;
            int pausedFrames = pausedMs / _plan.FrameMs;
            if (_searchMs == 0 || (pausedMs >= 0 && pausedFrames >= (needsOthers ? _pauseFrames : RoutineSearchFrames)))
            {
                _pauseFrames = pausedFrames > 2 * LongestPauseFrames || _searchMs == 0 ? 0
                    : Level.Clamp(2 * _pauseFrames, 1, LongestPauseFrames);
                _searchMs = ((_searchMs == 0 ? FirstSearchFrames : 1) * _plan.FrameMs) + _plan.FirstSlotMs;
                _searchedAtMs = nowMs;
                _gainAtSearchMdb = Own == null ? Level.Off : Own.GainMdb;
            }

            Cover(_searchedAtMs, _searchedAtMs + _searchMs, nowMs);
        }

        private void Miss(Cell cell)
        {
            cell.Miss();
            if (cell.Missed >= (cell == Own ? SlotSensor.HoldFrames : OthersMissed))
            {
                cell.Id = 0;
                Own = cell == Own ? null : Own;
            }
        }

        private void Cover(int openAtMs, int closeAtMs, int nowMs)
        {
            bool isOpen = nowMs - openAtMs >= 0;
            int changeAtMs = isOpen ? closeAtMs : openAtMs;
            IsListening |= isOpen && nowMs - closeAtMs < 0;
            DueAtMs = changeAtMs - nowMs > 0 && changeAtMs - DueAtMs < 0 ? changeAtMs : DueAtMs;
        }

        private Cell? Find(int id, long stamp, int seemedMs)
        {
            foreach (Cell cell in _cells)
            {
                if (cell.IsInStep(id, stamp, seemedMs))
                {
                    return cell;
                }
            }

            return null;
        }

        // While its own base is heard, another beacon in that name can only be a recording.
        private Cell? NewPlace(int id, int costMdbm)
        {
            Cell? dearest = null;
            foreach (Cell cell in _cells)
            {
                bool isDearer = dearest == null || cell.Id == 0 || (dearest.Id != 0 && cell.CostMdbm > dearest.CostMdbm);
                dearest = cell != Own && isDearer ? cell : dearest;
            }

            if ((dearest!.Id != 0 && dearest.CostMdbm <= costMdbm) || (Own != null && Own.Id == id && Own.Missed == 0))
            {
                return null;
            }

            dearest.Start(id);
            return dearest;
        }
    }
}
