using System;

namespace NanoMpa.Core
{
    /// <summary>A base station: it tells everyone what it receives, and keeps the list of its mobiles.</summary>
    /// <remarks>
    /// A host drives it with Measure frames. While no host does, it beacons on its own timer, and takes its received power to be
    /// the noise plus the latest level of every handset that it overhears through <see cref="Controller.ReceivePacket"/>.
    /// </remarks>
    public sealed class BaseController : Controller
    {
        /// <summary>A handset is forgotten after this many rounds without a report.</summary>
        internal const int ExpiryRounds = 20;

        /// <summary>What its radio measures between packets. With no host, that counts if it is over the noise setting.</summary>
        internal int MeasuredNoiseMdbm = Level.Off;

        private readonly HandsetTable _handsets;
        private readonly LoadMonitor _monitor = new();
        private readonly Behaviours _does = new();
        private readonly Report _report = new();
        private readonly Beacon _beacon = new();
        private readonly Measure _measure = new();
        private readonly int _id;
        private readonly int _beaconPeriodMs;
        private readonly int _ownNoiseMdbm;
        private readonly Aids _ownAids;
        private int _noiseMdbm;
        private int _beaconAtMs;
        private bool _isBeaconPending;
        private int _grantTo;
        private int _grantRound;
        private Grant _grant;

        /// <summary>Makes a base with its transmitter off.</summary>
        /// <param name="settings">Its identity and limits.</param>
        /// <param name="stage">What the transmitter can do.</param>
        /// <exception cref="ArgumentException">A setting is out of range.</exception>
        public BaseController(BaseSettings settings, PowerRange stage)
            : base(
                Role.Base, settings.NetworkId, Addresses.OfBase(settings.Id), settings.SilenceMs, OwnRange(settings, stage),
                settings.Capacity)
        {
            _id = settings.Id;
            _beaconPeriodMs = settings.BeaconPeriodMs;
            _ownNoiseMdbm = settings.NoiseMdbm;
            _noiseMdbm = settings.NoiseMdbm;
            _ownAids = settings.Aids;
            Hello.Aids = Aids.AtBase;
            _handsets = new HandsetTable(settings.Capacity);
            Hello.Features = _beaconPeriodMs == 0 ? Features.None : Features.Standalone;
        }

        /// <inheritdoc/>
        public override int PowerMdbm => _beacon.PilotMdbm;

        /// <summary>All that it received in its latest round: the paper's R.</summary>
        public int ReceivedMdbm => _beacon.ReceivedMdbm;

        /// <summary>How many handsets it held at its latest beacon.</summary>
        public int AttachedCount => _beacon.AttachedCount;

        internal override void Reset()
        {
            _handsets.Count = 0;
            _monitor.Reset();
            _beacon.ReceivedMdbm = Level.Off;
            _beacon.PilotMdbm = Level.Off;
            _beacon.LoadMarginMdb = Load.MaxMarginMdb;
            _beacon.WarnsOfOverload = false;
            _beacon.AttachedCount = 0;
            _beacon.ForecastMdbm = Level.Off;
            _beacon.Count = 0;
            _isBeaconPending = false;
            _grantTo = 0;
        }

        internal override void OnFrame(FrameParser frame, int nowMs)
        {
            switch (frame.Type)
            {
                case FrameType.Report when Addresses.IsHandset(frame.Source) && _report.Read(frame):
                    OnReport(frame);
                    break;
                case FrameType.Measure when _measure.Read(frame):
                    OnMeasure(AcceptAndAnswer(frame.Round, nowMs));
                    break;
                case FrameType.ConfigureBase when ShortFrames.ReadLevelMdbm(frame) is not Level.Off and int noiseMdbm:
                    if (TryRestart(frame.Round, nowMs))
                    {
                        _noiseMdbm = noiseMdbm;
                        _does.Configure(ShortFrames.ReadBaseAids(frame) & Hello.Aids);
                    }

                    break;
                case FrameType.Stop:
                    TryRestart(frame.Round, nowMs);
                    break;
                case FrameType.Report or FrameType.Measure or FrameType.ConfigureBase:
                    Counters[(int)Counter.Malformed]++;
                    break;
                default:
                    Counters[(int)Counter.Ignored]++;
                    break;
            }
        }

        internal override int WritePending(byte[] frame)
        {
            if (_isBeaconPending)
            {
                _isBeaconPending = false;
                return _beacon.Write(frame, NetworkId, Address, Round);
            }

            int to = _grantTo;
            _grantTo = 0;
            return to == 0 ? 0 : ShortFrames.WriteGrant(frame, _grant, NetworkId, Address, to, _grantRound);
        }

        internal override bool OnIdle(int nowMs)
        {
            if (MsUntilIdleWork(nowMs) > 0)
            {
                return false;
            }

            // A host's settings end with the host.
            if (Drive != Drive.OwnTimer)
            {
                _does.Configure(_ownAids & Hello.Aids);
            }

            StartOwnRound(DriveEvent.BeaconDue, nowMs);
            _beaconAtMs = nowMs;
            _beacon.Count = 0;
            _noiseMdbm = MeasuredNoiseMdbm > _ownNoiseMdbm ? MeasuredNoiseMdbm : _ownNoiseMdbm;
            int receivedMdbm = _noiseMdbm;
            for (int i = 0; i < _handsets.Count; i++)
            {
                receivedMdbm = Level.Add(receivedMdbm, _handsets.Entries[i].LevelMdbm);
            }

            RunRound(1, receivedMdbm > Level.Max ? Level.Max : receivedMdbm);
            _isBeaconPending = true;
            return true;
        }

        internal override int MsUntilIdleWork(int nowMs) =>
            _beaconPeriodMs == 0 ? NoDeadline : Drive == Drive.OwnTimer ? MsLeft(_beaconPeriodMs, nowMs - _beaconAtMs) : 0;

        private static PowerRange OwnRange(BaseSettings settings, PowerRange stage) => settings.Validate() is string name
            ? throw new ArgumentException("This base setting is out of range: " + name)
            : stage.Within(-Level.Max, settings.PilotMdbm, 1);

        // A repeat is answered again, because the first answer may have been lost.
        private int AcceptAndAnswer(int round, int nowMs)
        {
            int rounds = AcceptOrder(round, nowMs);
            _isBeaconPending |= round == Round;
            return rounds;
        }

        private bool TryRestart(int round, int nowMs)
        {
            bool isNew = AcceptAndAnswer(round, nowMs) > 0;
            if (isNew)
            {
                Reset();
                _isBeaconPending = true;
            }

            return isNew;
        }

        private void OnMeasure(int rounds)
        {
            if (rounds == 0)
            {
                return;
            }

            // Only levels that were measured together with R are of any use to the forecast. Older ones make it oscillate.
            for (int i = 0; _does.Forecasts && i < _handsets.Count; i++)
            {
                _handsets.Entries[i].LevelMdbm = Level.Off;
            }

            _beacon.Count = 0;
            for (int n = 0; n < _measure.Count; n++)
            {
                int at = _handsets.Find(_measure.Addresses[n]);
                int levelMdbm = _measure.LevelsMdbm[n];
                if (at >= 0 && _does.Forecasts)
                {
                    _handsets.Entries[at].LevelMdbm = levelMdbm;
                }

                // A level at the end of the scale is only a bound.
                if (at >= 0 && _does.GivesFeedback && _measure.ReceivedMdbm - levelMdbm < Reception.MaxUnderMdb)
                {
                    _beacon.Add(_measure.Addresses[n], levelMdbm);
                }
            }

            RunRound(rounds, _measure.ReceivedMdbm);
        }

        private void RunRound(int rounds, int receivedMdbm)
        {
            Counters[(int)Counter.Rounds]++;
            int attached = 0;
            for (int i = _handsets.Count - 1; i >= 0; i--)
            {
                HandsetRecord entry = _handsets.Entries[i];
                entry.RoundsUnheard += rounds;
                if (entry.RoundsUnheard > ExpiryRounds)
                {
                    Counters[(int)Counter.Expiries] += entry.IsAttached ? 1 : 0;
                    _handsets.RemoveAt(i);
                }
                else if (entry.IsAttached)
                {
                    attached++;
                }
            }

            _beacon.ReceivedMdbm = receivedMdbm;
            _beacon.PilotMdbm = Hello.MaxMdbm;
            _beacon.AttachedCount = attached;
            _monitor.Update(_beacon, _noiseMdbm, _handsets, _does, Counters);
            _beacon.ForecastMdbm = !_does.Forecasts ? Level.Off
                : Drive == Drive.OwnTimer ? Forecast.FromPacketsMdbm(_noiseMdbm, _handsets, attached)
                : Forecast.Mdbm(receivedMdbm, _handsets);
        }

        private void OnReport(FrameParser frame)
        {
            bool isNamed = _report.BaseId == _id || _report.RequestedBaseId == _id;
            bool isWanted = isNamed || PacketMdbm != Level.Off;
            int at = _handsets.Find(frame.Source);
            if (at < 0 && isWanted && (_handsets.Count < _handsets.Entries.Length || (isNamed && _handsets.DropStranger())))
            {
                at = ~_handsets.Find(frame.Source);
                _handsets.Insert(at, frame.Source);
            }
            else if (at >= 0 && PacketMdbm == Level.Off && Frame.RoundsAfter(frame.Round, _handsets.Entries[at].ReportRound) < 0)
            {
                // Not so on a radio, where packets stay in order: there the handset has restarted.
                Counters[(int)Counter.OldRounds]++;
                return;
            }

            Grant grant = !isNamed ? Grant.Released : at < 0 || _handsets.Entries[at].IsShed ? Grant.Refused : Grant.Accepted;
            if (at < 0)
            {
                Counters[(int)Counter.Refusals] += isNamed ? 1 : 0;
            }
            else
            {
                Note(_handsets.Entries[at], frame.Round);
                _handsets.Entries[at].IsStranger = !isNamed;
                if (!isWanted)
                {
                    _handsets.RemoveAt(at);
                }
            }

            // Airtime is scarce, so a report to all is answered only when the answer matters.
            if (frame.Destination == Address || grant == Grant.Refused || _report.RequestedBaseId == _id)
            {
                _grant = grant;
                _grantTo = frame.Source;
                _grantRound = frame.Round;
            }
        }

        private void Note(HandsetRecord entry, int round)
        {
            bool isAttached = _report.BaseId == _id;
            Counters[(int)Counter.Attaches] += isAttached && !entry.IsAttached ? 1 : 0;
            Counters[(int)Counter.Handoffs] += entry.IsAttached && !isAttached && _report.BaseId != 0 ? 1 : 0;
            entry.IsAttached = isAttached;
            entry.IsShed &= isAttached;
            entry.IsProtected = _report.IsManaged && _report.State != HandsetState.Joining;
            entry.ReportRound = round;
            entry.RoundsUnheard = 0;
            entry.LevelMdbm = PacketMdbm;
            entry.WantedMdbm = _report.WantedMdbm;
            entry.PowerHeadroomMdb = _report.PowerHeadroomMdb;
            entry.IsJoining = _report.State == HandsetState.Joining;
            entry.ExcessMdb = _report.PowerMdbm - _report.WantedMdbm;
            entry.HasTarget = _report.HasTarget;
            entry.TargetMdb = Level.Clamp(_report.TargetMdb, HandsetSettings.MinTargetMdb, HandsetSettings.MaxTargetMdb);
            entry.ShareMdb = Level.ShareMdb(entry.TargetMdb);
            entry.IsAtFloor = _report.IsAtFloor;
            entry.FollowsForecast = _report.FollowsForecast && !_report.IsAtFloor && _report.State == HandsetState.Served;
        }
    }
}
