namespace NanoMpa.Core
{
    /// <summary>A sensor in slots. It takes the cheapest base, sends one packet in each frame, and sleeps in between.</summary>
    /// <remarks>
    /// Until it has a slot it asks for one, in a slot that seems free, and that packet carries a reading too. It then takes the
    /// slot and the power that its base orders. Between orders its power follows the beacons' gain, and rises if unheard.
    /// </remarks>
    internal sealed class SlotSensor : SlotController
    {
        /// <summary>It gives up its slot after this many frames without word that it was heard.</summary>
        public const int HoldFrames = 16;

        public readonly Outbox Outbox;

        // A chip's oscillator needs 5 ms, and the board's clock steps by 10.
        private const int LeastWakeMs = 20;

        // A lost packet or two is chance. Only after more does it rise, and then ask for another slot.
        private const int RiseAfterFrames = 3;
        private const int RiseMdb = 2000;
        private const int AskAfterLost = 8;

        // One that is long unanswered asks in only one frame of so many.
        private const int BackOffAfterFrames = 12;
        private const int BackOffFrames = 4;

        private const int HysteresisMdb = 3000;
        private const int PenaltyPerFrameMdb = 1000;

        // By then any other base seems cheaper than one that never answers.
        private const int MostFrames = 100;
        private const int SlotTries = 32;

        private readonly SlotBeacon _beacon = new();
        private readonly Reading _reading = new();
        private readonly Cells _cells;
        private readonly int _address;
        private bool _hasSlot;
        private int _slot;
        private int _sendAtMs;

        // The level that it aims at, going by the beacons' gain. Orders put any difference between the directions into it.
        private int _aimMdbm;
        private int _unansweredFrames;
        private int _lostPackets;
        private long _sentStamp = -1;
        private long _nonce;

        public SlotSensor(SlotSettings settings)
            : base(settings)
        {
            Outbox = new Outbox(settings.Radio.ReadingBytes);
            _cells = new Cells(Plan, Key != null);
            _address = settings.Address;
            _nonce = settings.Random;
            _reading.Boot = settings.BootCount != 0 ? settings.BootCount : Below(128);
        }

        public override bool IsOnAir => _hasSlot;

        public override void Receive(byte[] packet, int length, int levelMdbm, int snrMdb, int nowMs)
        {
            SlotBeacon beacon = _beacon;
            int id = length > Frame.TypeAt && packet[Frame.TypeAt] == (int)FrameType.SlotBeacon
                && Open(packet, length, FrameType.SlotBeacon) && beacon.Read(Parser)
                && beacon.SlotCount == Plan.Count && beacon.PlanCheck == Plan.Check
                ? Addresses.BaseId(Parser.Source)
                : 0;
            Cell? cell = id == 0 ? null : _cells.Hear(id, beacon, levelMdbm, nowMs - Plan.Radio.PacketMs(length));
            if (cell == null)
            {
                return;
            }

            if (cell == _cells.Own)
            {
                Obey(cell);
            }
            else if (IsBetter(cell))
            {
                Join(cell);
            }
            else
            {
                return;
            }

            _slot = _hasSlot ? _slot : SlotThatSeemsFree();
            _sendAtMs = cell.StartMs + Plan.PacketAtMs(_slot);
        }

        public override int Poll(byte[] packet, bool canSend, int nowMs)
        {
            HasStarted = true;
            _cells.Poll(isStruggling: _unansweredFrames >= BackOffAfterFrames / 2, nowMs);
            IsListening = _cells.IsListening;
            DueAtMs = _cells.DueAtMs;
            Cell? own = _cells.Own;
            if (own == null)
            {
                _hasSlot = false;
                return 0;
            }

            // It waits for a radio that is still waking. A packet that would be too late for its slot is left for the next frame.
            int length = 0, lateMs = nowMs - _sendAtMs;
            if (lateMs > Plan.SpreadMs || (lateMs >= 0 && canSend))
            {
                length = TakeTurn(own, packet, lateMs <= Plan.SpreadMs, nowMs);
                _sendAtMs += Plan.FrameMs;
            }

            // A program may be as late for waking as for sending.
            int wakeMs = Level.Clamp(Plan.SpreadMs, LeastWakeMs, Plan.FrameMs);
            bool isWaking = _sendAtMs - nowMs <= wakeMs;
            int dueAtMs = isWaking ? _sendAtMs : _sendAtMs - wakeMs;
            IsListening |= isWaking;
            DueAtMs = dueAtMs - DueAtMs < 0 ? dueAtMs : DueAtMs;
            return length;
        }

        // How much worse its own base seems for not answering.
        private int DoubtMdb => PenaltyPerFrameMdb * Level.Clamp(_unansweredFrames - RiseAfterFrames, 0, MostFrames);

        // A sensor with a slot needs a good reason to leave, since one beacon may have come in a fade or on a peak.
        private bool IsBetter(Cell other)
        {
            Cell? own = _cells.Own;
            bool isSettled = _hasSlot && DoubtMdb == 0;
            return !other.IsFull && (own == null || (own.IsFull && !_hasSlot)
                || ((!isSettled || other.Beacons >= Cells.TrustedBeacons)
                    && other.CostMdbm + (_hasSlot ? HysteresisMdb : 0) < own.CostMdbm + DoubtMdb));
        }

        private void Join(Cell cell)
        {
            if (_cells.Own != null)
            {
                _cells.Own.PenaltyMdb += 2 * DoubtMdb;
            }

            _cells.Choose(cell);
            _aimMdbm = cell.OfferMdbm;
            _unansweredFrames = 0;
            _sentStamp = -1;
            Ask();
        }

        // Only a base that is alive can echo a number that was made up just now.
        private void Ask()
        {
            _hasSlot = false;
            _lostPackets = 0;
            _nonce = (_nonce + 1) & SlotFrames.StampMask;
        }

        private void Obey(Cell own)
        {
            SlotBeacon beacon = _beacon;
            int n = beacon.OrderFor(_address);
            if (n < beacon.OrderCount && beacon.Slots[n] < Plan.Count && (Key == null || _hasSlot || beacon.Echoes[n] == _nonce))
            {
                _lostPackets = _hasSlot && beacon.Slots[n] == _slot ? _lostPackets : 0;
                _hasSlot = true;
                _slot = beacon.Slots[n];
                _aimMdbm = beacon.PowersMdbm[n] + own.GainMdb;
            }

            if (!_hasSlot || _sentStamp < 0 || (short)(own.Stamp - _sentStamp) != 1)
            {
                return;
            }

            if (beacon.WasHeard(_slot))
            {
                Outbox.OnHeard();
                _unansweredFrames = _lostPackets = own.PenaltyMdb = 0;
            }
            else if (++_lostPackets >= AskAfterLost)
            {
                Ask();
            }
        }

        private int SlotThatSeemsFree()
        {
            int slot = Below(Plan.Count);
            for (int n = 0; n < Plan.Count && _beacon.WasHeard(slot); n++)
            {
                slot = n < SlotTries ? Below(Plan.Count) : (slot + 1) % Plan.Count;
            }

            return slot;
        }

        private int TakeTurn(Cell own, byte[] packet, bool canSend, int nowMs)
        {
            if (_hasSlot && _unansweredFrames >= HoldFrames)
            {
                Ask();
            }

            int unanswered = _unansweredFrames;
            _unansweredFrames += unanswered < MostFrames ? 1 : 0;
            if (!canSend || (!_hasSlot && (own.IsFull || (unanswered >= BackOffAfterFrames && Below(BackOffFrames) != 0))))
            {
                return 0;
            }

            // A missed beacon says little about its own packet, so only a long run of those counts.
            bool isUnheard = (_hasSlot && unanswered < AskAfterLost ? _lostPackets : unanswered) >= RiseAfterFrames;

            // The aim is held within what the radio can do, so that it answers at once when the gain changes.
            int wantedMdbm = _aimMdbm - own.GainMdb + (isUnheard ? RiseMdb : 0);
            _aimMdbm = own.GainMdb + (wantedMdbm < Range.Top ? wantedMdbm : Range.Top);
            Reading reading = _reading;
            reading.PowerMdbm = PowerMdbm = Range.Fit(wantedMdbm - (Range.Step / 2));
            reading.Slot = _slot;
            reading.Standing = !_hasSlot ? Standing.Asking
                : PowerMdbm == Range.Top ? Standing.AtCeiling
                : PowerMdbm == Range.Bottom ? Standing.AtFloor
                : Standing.Holding;
            reading.Echo = _sentStamp = own.StampAt(_sendAtMs);
            reading.Second = !_hasSlot ? _nonce
                : _cells.NextBest() is Cell next ? next.StampAt(nowMs + Plan.ReadingMs) : reading.Echo;
            Outbox.Fill(reading);
            return reading.Write(packet, Key, NetworkId, _address, Addresses.OfBase(own.Id));
        }
    }
}
