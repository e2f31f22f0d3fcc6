namespace NanoMpa.Core
{
    /// <summary>A base in slots. It keeps its cell's time, listens to every slot, and hands each reading on.</summary>
    /// <remarks>Bases share no clock, so a slot here overlaps two of each neighbour's. Measuring finds the quiet ones.</remarks>
    internal sealed class SlotBase : SlotController
    {
        public readonly Scheduler Scheduler;

        /// <summary>For the serial port: a delivery or its own beacon. The caller takes it, and sets the length to 0.</summary>
        public readonly byte[] ForHost = new byte[Frame.MaxLength];
        public int ForHostLength;

        private const int LeastSampleMs = 10;

        private readonly SlotBeacon _beacon = new();
        private readonly Delivery _delivery = new();
        private readonly Senders _senders;
        private readonly int _id;
        private readonly int _address;
        private readonly int _sampleMs;
        private long _stamp;
        private int _startMs;
        private int _beaconAtMs;
        private int _sentAtMs;
        private int _sampleAtMs;
        private int _closed;
        private bool _hasBeaconed;

        public SlotBase(SlotSettings settings)
            : base(settings)
        {
            Scheduler = new Scheduler(Plan, _beacon, Below(int.MaxValue));
            _senders = new Senders(Plan.Count);
            _id = settings.Address;
            _address = Addresses.OfBase(_id);
            _stamp = settings.Random & SlotFrames.StampMask;

            // No packet can slip between two readings of the channel.
            _sampleMs = Level.Clamp(Plan.ReadingMs - LeastSampleMs, LeastSampleMs, Plan.FrameMs);
            _beacon.SlotCount = Plan.Count;
            _beacon.PlanCheck = Plan.Check;
            _beacon.PilotMdbm = PowerMdbm = Range.Top;
        }

        public override bool IsOnAir => _hasBeaconed;

        /// <summary>Whether it wants a reading of the channel, through <see cref="Sample"/>.</summary>
        public bool IsSampleDue(int nowMs) => HasStarted && nowMs - _sampleAtMs >= 0;

        public void Sample(int levelMdbm, int nowMs)
        {
            int slot = SlotAt(nowMs);
            bool isOwned = slot >= 0 && Scheduler.Table.Owners[slot] != 0;
            Scheduler.Meter.Sample(isOwned ? SlotTable.None : slot, levelMdbm);

            // In an owned slot the packet itself tells more, and the processor has other work.
            _sampleAtMs = !isOwned ? nowMs + _sampleMs
                : _startMs + Plan.FirstSlotMs + ((slot + 1) * Plan.SlotMs) + (_sampleMs / 2);
        }

        /// <summary>Tells it that its beacon has just left the air.</summary>
        public void OnSent(int length, int nowMs) =>
            _beacon.PreviousLateMs = Level.Clamp(nowMs - Plan.Radio.PacketMs(length) - _sentAtMs, 0, SlotBeacon.UnknownLateMs);

        public override void Receive(byte[] packet, int length, int levelMdbm, int snrMdb, int nowMs)
        {
            int beganAtMs = nowMs - Plan.Radio.PacketMs(length);
            FrameParser frame = Parser;
            Reading reading = _delivery.Reading;
            int place = Open(packet, length, FrameType.Reading) && Addresses.IsHandset(frame.Source) && reading.Read(frame)
                && (Key == null || reading.Echo == _stamp || reading.Second == _stamp)
                ? _senders.Note(frame.Source, (int)_stamp)
                : Senders.Repeat;
            bool isOurs = place != Senders.Repeat && frame.Destination == _address && reading.Slot < Plan.Count
                && (Key == null || reading.Echo == _stamp);
            if (isOurs)
            {
                Scheduler.Hear(frame.Source, reading, levelMdbm, snrMdb);
            }
            else
            {
                Intrude(SlotAt(beganAtMs), levelMdbm);
                Intrude(SlotAt(nowMs), levelMdbm);
            }

            if (place != Senders.Repeat && reading.DataLength > 0 && _senders.IsNew(place, reading))
            {
                _delivery.Sensor = frame.Source;
                _delivery.LevelMdbm = levelMdbm;
                _delivery.SnrMdb = snrMdb;
                _delivery.ClockMs = nowMs;
                _delivery.LateMs = isOurs
                    ? Level.Clamp(beganAtMs - _startMs - Plan.PacketAtMs(reading.Slot), -short.MaxValue, short.MaxValue)
                    : Delivery.OtherCell;
                ForHostLength = _delivery.Write(ForHost, Key, NetworkId, _address);
            }
        }

        public override int Poll(byte[] packet, bool canSend, int nowMs)
        {
            if (!HasStarted)
            {
                // Bases that are switched on together must not beacon together.
                HasStarted = true;
                _sampleAtMs = nowMs;
                StartFrame(nowMs - Below(Plan.FrameMs));
            }

            // A slot is closed one slot late, since the radio tells of a packet only some time after its end.
            bool isOver = nowMs - _beaconAtMs >= 0;
            int ended = isOver ? Plan.Count : ((nowMs - _startMs - Plan.FirstSlotMs) / Plan.SlotMs) - 1;
            while (_closed < ended && _closed < Plan.Count)
            {
                Scheduler.Close(_closed++);
            }

            int length = isOver ? EndFrame(packet, canSend, nowMs) : 0;
            DueAtMs = _sampleAtMs - _beaconAtMs < 0 ? _sampleAtMs : _beaconAtMs;
            return length;
        }

        // A beacon that would be too late for its place is left out. The frames go on without it.
        private int EndFrame(byte[] packet, bool canSend, int nowMs)
        {
            _beacon.Stamp = _stamp = (_stamp + 1) & SlotFrames.StampMask;
            _beacon.OfferMdbm = Scheduler.OfferMdbm();
            bool isSent = canSend && nowMs - _beaconAtMs <= Plan.SpreadMs && Scheduler.Meter.NoiseMdbm != Level.Off;
            int length = isSent ? _beacon.Write(packet, Key, NetworkId, _address) : 0;
            _hasBeaconed |= isSent;
            _sentAtMs = _beaconAtMs;
            System.Array.Copy(packet, 0, ForHost, 0, ForHostLength = length);
            StartFrame(_startMs + Plan.FrameMs);
            return length;
        }

        private void StartFrame(int startMs)
        {
            _startMs = startMs;
            _beaconAtMs = startMs + Plan.FrameMs + Plan.BeaconAtMs(_id, _stamp + 1);
            _beacon.PreviousLateMs = SlotBeacon.UnknownLateMs;
            _closed = 0;
            Scheduler.StartFrame();
        }

        private void Intrude(int slot, int levelMdbm)
        {
            if (slot >= 0 && Scheduler.Meter.NoiseMdbm != Level.Off)
            {
                Scheduler.Meter.Intrude(slot, levelMdbm);
            }
        }

        private int SlotAt(int atMs)
        {
            int inMs = atMs - _startMs - Plan.FirstSlotMs;
            return inMs >= 0 && inMs < Plan.Count * Plan.SlotMs ? inMs / Plan.SlotMs : SlotTable.None;
        }
    }
}
