using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>A board's share of the air: both the link and the power stage, since the frames are the signal.</summary>
    internal sealed class PacketRadio : Link, IPowerStage
    {
        // Answers to a host's broadcast are spread over this many packet times.
        private const int BroadcastSpread = 8;

        private readonly Transceiver _radio;
        private readonly Link _link;
        private readonly AirSchedule _schedule;
        private readonly Countdown _hush = new();
        private readonly int _hushMs;
        private readonly int _networkId;
        private readonly int _address;
        private readonly int _ceilingMdbm;
        private readonly bool _fillsTurns;
        private int _powerMdbm = Level.Off;
        private bool _isDrained;
        private bool _hasSpareTurn;
        private bool _hasNewFault;

        /// <summary>The link is the radio itself, or a keyed link over it.</summary>
        public PacketRadio(Transceiver radio, Link link, BoardSettings settings, Role role, int bootCount)
        {
            _radio = radio;
            _link = link;
            _hushMs = settings.TimeoutMs;
            _networkId = settings.NetworkId;
            _address = role == Role.Base ? Addresses.OfBase(settings.Address) : settings.Address;
            _ceilingMdbm = Range.Within(-Level.Max, settings.MaxMdbm, 1).Top;

            // A base that has restarted must hear a keyed handset before its beacons count again, and a call cannot wait long.
            _fillsTurns = role == Role.Handset && settings.Key != null;

            // A handset reports once a period. A base has two turns, so that every beacon goes and a grant can go between two.
            int meanGapMs = role == Role.Base ? settings.PeriodMs / 2 : settings.PeriodMs;
            _schedule = new AirSchedule(meanGapMs, (_address << 16) ^ (_networkId << 8) ^ bootCount);
        }

        public PowerRange Range => _radio.Range;

        public int Apply(int powerMdbm)
        {
            _powerMdbm = powerMdbm;
            if (powerMdbm == Level.Off)
            {
                _radio.TurnOff();
            }

            return powerMdbm;
        }

        public override int Read(byte[] buffer, int nowMs)
        {
            _isDrained = false;
            _hasSpareTurn = false;
            int length;
            while ((length = _link.Read(buffer, nowMs)) > 0)
            {
                if (NoteHost(buffer, length, nowMs) || _radio.IsLevelTrue)
                {
                    LevelMdbm = _link.LevelMdbm;
                    return length;
                }
            }

            NoiseMdbm = _radio.NoiseMdbm;
            _isDrained = true;
            return 0;
        }

        // A line that is still unread could be the modem saying that it has reset.
        public override bool CanSend(int nowMs)
        {
            bool isTurn = _isDrained && _link.CanSend(nowMs) && _schedule.TakeTurn(nowMs, _powerMdbm != Level.Off);
            _hasSpareTurn |= isTurn && _fillsTurns && !_schedule.WasPrompted;
            return isTurn;
        }

        public override void OnFault() => _hasNewFault = true;

        // The silence after a fault has to end: without a hail, a keyed handset could never trust a base that has restarted.
        public override bool IsHailDue(int nowMs)
        {
            if (_hasNewFault)
            {
                _hasNewFault = false;
                _hush.Start(nowMs, _hushMs);
            }

            return (_hush.MsLeft(nowMs) == 0 || _powerMdbm != Level.Off)
                && (_hasSpareTurn || (_isDrained && _link.IsHailDue(nowMs)));
        }

        public override void Send(byte[] frame, int length, int nowMs)
        {
            // With the transmitter off, an answer is for a host nearby, but a hail must reach bases at any distance.
            _radio.SendMdbm = _powerMdbm != Level.Off ? _powerMdbm : length > 0 ? Range.Bottom : _ceilingMdbm;
            _hasSpareTurn = false;
            _link.Send(frame, length, nowMs);
            if (length > 0)
            {
                _schedule.OnSent(nowMs);
            }
        }

        public override int MsUntilDeadline(int nowMs)
        {
            int turnMs = _schedule.MsUntilTurn(nowMs);
            int linkMs = _link.MsUntilDeadline(nowMs);
            return turnMs < linkMs ? turnMs : linkMs;
        }

        // Whether a frame is from a host to this board, and whole. If so, it earns a turn.
        private bool NoteHost(byte[] frame, int length, int nowMs)
        {
            if (length < Frame.MinLength || frame[0] != Frame.Sync || Frame.Read16(frame, Frame.SourceAt) != Addresses.Host)
            {
                return false;
            }

            int to = Frame.Read16(frame, Frame.DestinationAt);
            int network = frame[Frame.NetworkAt];
            bool isOurs = (network == _networkId || network == Frame.AnyNetwork)
                && (to == _address || to == Addresses.Broadcast) && Crc16.Compute(frame, 0, length) == 0;
            if (isOurs)
            {
                _schedule.Prompt(nowMs, to == _address ? 0 : BroadcastSpread * _radio.TransitMs(length));
            }

            return isOurs;
        }
    }
}
