namespace NanoMpa.Core
{
    /// <summary>A base's decisions: the slot and the power of each of its sensors. It writes them in the next beacon.</summary>
    internal sealed class Scheduler
    {
        /// <summary>A slot is freed after this many frames of silence. By then its owner has given it up.</summary>
        public const int ExpiryFrames = SlotSensor.HoldFrames + 4;

        public readonly SlotTable Table;
        public readonly SlotMeter Meter;
        public SlotLaw Law;

        // A sensor is moved once it has lost about three packets in this many frames.
        private const int LossMemoryFrames = 16;
        private const int OnePacket = 1000;
        private const int MoveAtLosses = 2200;
        private const int LossRiskMdb = 1000;

        private const int DeadBandMdb = 1500;
        private const int GainWeight = 8;

        // The law's margin suits a sensor that stands still. One that moves, or fades deeply, gets more.
        private const int UsualSwingMdb = 2800;
        private const int MarginPerSwing = 5;

        // A cell is tight if its mean sensor has this much power to spare.
        private const int TightCellMdb = 35000;

        // A sensor that has heard no order by then asks again by itself.
        private const int RepeatFrames = 8;

        private readonly SlotBeacon _beacon;
        private readonly int _ordersPerBeacon;

        // Orders of a slot stand before those of a power, and take their places when the beacon is full.
        private int _slotOrders;
        private int _offerRiseMdb;
        private int _meanGainMdb = Level.Off;
        private int _dice;

        public Scheduler(SlotPlan plan, SlotBeacon beacon, int seed)
        {
            Table = new SlotTable(plan.Count);
            Meter = new SlotMeter(plan.Count);
            Law = new SlotLaw(plan.Radio.SpreadingFactor);
            _beacon = beacon;
            _ordersPerBeacon = plan.OrdersPerBeacon;
            _dice = seed;
        }

        public void StartFrame()
        {
            System.Array.Clear(_beacon.Heard, 0, _beacon.Heard.Length);
            _beacon.OrderCount = _slotOrders = 0;
            _beacon.IsFull = true;
        }

        /// <summary>Takes a packet that was sent to this base.</summary>
        public void Hear(int sensor, Reading reading, int levelMdbm, int snrMdb)
        {
            SlotTable table = Table;
            int gainMdb = levelMdbm - reading.PowerMdbm;
            _meanGainMdb += (gainMdb - _meanGainMdb) / (_meanGainMdb == Level.Off ? 1 : GainWeight * GainWeight);
            int slot = table.Owners[reading.Slot] == sensor ? reading.Slot : table.Find(sensor);
            if (reading.Standing == Standing.Asking || slot == SlotTable.None)
            {
                Grant(sensor, slot, gainMdb, reading.Second);
                return;
            }

            _beacon.MarkHeard(slot);
            int swingMdb = gainMdb - table.GainsMdb[slot];
            table.GainsMdb[slot] += swingMdb / GainWeight;
            table.SwingsMdb[slot] += ((swingMdb < 0 ? -swingMdb : swingMdb) - table.SwingsMdb[slot]) / (2 * GainWeight);
            if (slot != reading.Slot)
            {
                return;
            }

            table.EndMove(slot);
            Meter.Measure(slot, levelMdbm, snrMdb);
            int changeMdb = PowerMdbm(slot) - reading.PowerMdbm;
            if (changeMdb > DeadBandMdb ? reading.Standing != Standing.AtCeiling
                : changeMdb < -DeadBandMdb && reading.Standing != Standing.AtFloor)
            {
                Order(slot, isOfSlot: false);
            }
        }

        /// <summary>Ends a slot for this frame, once its packet can no longer come.</summary>
        public void Close(int slot)
        {
            SlotTable table = Table;
            int owner = table.Owners[slot];
            Meter.Close(slot, isFree: owner == 0);
            if (owner == 0 && (_beacon.IsFull || Meter.RisesMdb[slot] < _offerRiseMdb))
            {
                _beacon.IsFull = false;
                _offerRiseMdb = Meter.RisesMdb[slot];
            }

            if (owner <= 0)
            {
                return;
            }

            bool isLost = !_beacon.WasHeard(slot);
            table.QuietFrames[slot] = isLost ? table.QuietFrames[slot] + 1 : 0;
            if (table.QuietFrames[slot] >= ExpiryFrames)
            {
                table.Free(slot);
            }
            else if (table.MovedFrom[slot] != SlotTable.None)
            {
                if (table.QuietFrames[slot] < RepeatFrames)
                {
                    Order(slot, isOfSlot: true);
                }
            }
            else
            {
                table.Losses[slot] += (isLost ? OnePacket : 0) - (table.Losses[slot] / LossMemoryFrames);
                Meter.RisksMdb[slot] += isLost ? LossRiskMdb : 0;

                // Two sensors that spoil each other must not both move, so a coin decides.
                if (isLost && table.Losses[slot] > MoveAtLosses && table.QuietFrames[slot] < RepeatFrames && Below(2) == 0)
                {
                    Move(slot);
                }
            }
        }

        public int OfferMdbm() => Law.LevelMdbm(Meter.NoiseMdbm, _offerRiseMdb);

        // In a wide cell a loud packet takes up the receivers of many bases, whose sensors then rise too. So the wider the
        // cell, the further under the ceiling interference stops raising a power.
        private int PowerMdbm(int slot)
        {
            int quietMdbm = Law.LevelMdbm(Meter.NoiseMdbm, 0), gainMdb = Table.GainsMdb[slot];
            int spareMdb = _beacon.PilotMdbm - (quietMdbm - _meanGainMdb);
            int mostMdbm = _beacon.PilotMdbm - Level.Clamp((TightCellMdb - spareMdb) / 2, 0, TightCellMdb);
            int wantedMdbm = Law.LevelMdbm(Meter.NoiseMdbm, Meter.RisesMdb[slot]) - gainMdb;
            int marginMdb = MarginPerSwing * Level.Clamp(Table.SwingsMdb[slot] - UsualSwingMdb, 0, Level.Max);
            return Level.Clamp(mostMdbm, quietMdbm - gainMdb, wantedMdbm) + marginMdb;
        }

        // A sensor that asks has given up any slot that it had, and probably for a reason.
        private void Grant(int sensor, int had, int gainMdb, long echo)
        {
            if (had != SlotTable.None)
            {
                Meter.RisksMdb[had] += LossRiskMdb;
                Table.Free(had);
            }

            int slot = Quietest();
            if (slot != SlotTable.None)
            {
                Table.Give(slot, sensor, gainMdb, echo);
                _beacon.MarkHeard(slot);
                Order(slot, isOfSlot: true);
            }
        }

        private void Move(int from)
        {
            int to = Quietest();
            if (to != SlotTable.None && Meter.RisksMdb[to] < Meter.RisksMdb[from])
            {
                Table.Move(from, to);
                Order(to, isOfSlot: true);
            }
        }

        // The best free slot, if the beacon has room to tell of one. The search starts anywhere, so that ties fall at random.
        private int Quietest()
        {
            int[] owners = Table.Owners, risksMdb = Meter.RisksMdb;
            int best = SlotTable.None;
            for (int n = 0, slot = Below(owners.Length); n < owners.Length && _slotOrders < _ordersPerBeacon; n++)
            {
                slot = (slot + 1) % owners.Length;
                best = owners[slot] == 0 && (best == SlotTable.None || risksMdb[slot] < risksMdb[best]) ? slot : best;
            }

            return best;
        }

        private void Order(int slot, bool isOfSlot)
        {
            SlotBeacon beacon = _beacon;
            int n = beacon.OrderFor(Table.Owners[slot]);
            if (isOfSlot && n >= _slotOrders && _slotOrders < _ordersPerBeacon)
            {
                // The order of a power that stood here moves to the place that this one would have had, if there is one.
                if (n > _slotOrders)
                {
                    Write(n, beacon.Slots[_slotOrders]);
                }

                n = _slotOrders++;
            }

            Write(n, slot);
        }

        private void Write(int n, int slot)
        {
            SlotBeacon beacon = _beacon;
            if (n < _ordersPerBeacon)
            {
                beacon.OrderCount += n == beacon.OrderCount ? 1 : 0;
                beacon.Sensors[n] = Table.Owners[slot];
                beacon.Slots[n] = slot;
                beacon.PowersMdbm[n] = PowerMdbm(slot);
                beacon.Echoes[n] = Table.Echoes[slot];
            }
        }

        private int Below(int limit) => Scramble.Below(limit, _dice += Scramble.Step);
    }
}
