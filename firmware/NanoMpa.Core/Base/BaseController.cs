using System;

namespace NanoMpa.Core
{
    /// <summary>A base station: it tells everyone what it receives, and keeps the list of its mobiles.</summary>
    /// <remarks>
    /// A host drives it with Measure frames. While no host does, it beacons on its own clock, and takes its received power to be
    /// the noise plus the latest level of every handset that it overhears through <see cref="Controller.ReceivePacket"/>.
    /// </remarks>
    public sealed class BaseController : Controller
    {
        /// <summary>A handset is forgotten after this many rounds without a report.</summary>
        internal const int ExpiryRounds = 20;

        private readonly Roster _roster;
        private readonly LoadMonitor _monitor = new();
        private readonly Report _report = new();
        private readonly Beacon _beacon = new();
        private readonly int _id;
        private readonly int _beaconPeriodMs;
        private readonly int _ownNoiseMdbm;
        private int _noiseMdbm;
        private int _beaconAtMs;
        private bool _hasBeaconTime;
        private bool _owesBeacon;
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
            _roster = new Roster(settings.Capacity);
        }

        /// <inheritdoc/>
        public override int PowerMdbm => _beacon.PilotMdbm;

        /// <summary>All that it received in its latest round: the paper's R.</summary>
        public int ReceivedMdbm => _beacon.ReceivedMdbm;

        /// <summary>How many handsets it held at its latest beacon.</summary>
        public int AttachedCount => _beacon.AttachedCount;

        internal override void Reset()
        {
            _roster.Count = 0;
            _monitor.Reset();
            _beacon.ReceivedMdbm = Level.Off;
            _beacon.PilotMdbm = Level.Off;
            _beacon.Load = Load.Idle;
            _beacon.AttachedCount = 0;
            _owesBeacon = false;
            _grantTo = 0;
        }

        internal override void OnFrame(FrameParser frame, int nowMs)
        {
            switch (frame.Type)
            {
                case FrameType.Report when Addresses.IsHandset(frame.Source) && _report.Read(frame):
                    OnReport(frame);
                    break;
                case FrameType.Measure or FrameType.ConfigureBase when ShortFrames.ReadLevelMdbm(frame) != Level.Off:
                case FrameType.Stop:
                    OnOrder(frame, nowMs);
                    break;
                case FrameType.Report or FrameType.Measure or FrameType.ConfigureBase:
                    Counters[(int)Counter.Malformed]++;
                    break;
                default:
                    Counters[(int)Counter.Ignored]++;
                    break;
            }
        }

        internal override int WriteOwed(byte[] frame)
        {
            if (_owesBeacon)
            {
                _owesBeacon = false;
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

            _hasBeaconTime = true;
            _beaconAtMs = nowMs;
            _noiseMdbm = _ownNoiseMdbm;
            Round = (Round + 1) & 0xFFFF;
            int receivedMdbm = _noiseMdbm;
            for (int i = 0; i < _roster.Count; i++)
            {
                receivedMdbm = Level.Add(receivedMdbm, _roster.Entries[i].LevelMdbm);
            }

            RunRound(1, receivedMdbm > Level.Max ? Level.Max : receivedMdbm);
            _owesBeacon = true;
            return true;
        }

        internal override int MsUntilIdleWork(int nowMs) =>
            _beaconPeriodMs == 0 ? NoDeadline : _hasBeaconTime ? MsLeft(_beaconPeriodMs, nowMs - _beaconAtMs) : 0;

        private static PowerRange OwnRange(BaseSettings settings, PowerRange stage) => settings.Fault() is string name
            ? throw new ArgumentException("This base setting is out of range: " + name)
            : stage.Within(-Level.Max, settings.PilotMdbm, 1);

        private void OnOrder(FrameParser frame, int nowMs)
        {
            // A host overrides our own clock at once, whatever round that had reached.
            if (_hasBeaconTime)
            {
                _hasBeaconTime = false;
                Round = -1;
                Reset();
            }

            int rounds = Advance(frame.Round, nowMs);
            if (rounds > 0 && frame.Type == FrameType.Measure)
            {
                RunRound(rounds, ShortFrames.ReadLevelMdbm(frame));
            }
            else if (rounds > 0)
            {
                Reset();
                _noiseMdbm = frame.Type == FrameType.ConfigureBase ? ShortFrames.ReadLevelMdbm(frame) : _noiseMdbm;
            }

            _owesBeacon |= frame.Round == Round;
        }

        private void RunRound(int rounds, int receivedMdbm)
        {
            Counters[(int)Counter.Rounds]++;
            int attached = 0;
            for (int i = _roster.Count - 1; i >= 0; i--)
            {
                RosterEntry entry = _roster.Entries[i];
                entry.QuietRounds += rounds;
                if (entry.QuietRounds > ExpiryRounds)
                {
                    Counters[(int)Counter.Expiries] += entry.IsAttached ? 1 : 0;
                    _roster.RemoveAt(i);
                }
                else if (entry.IsAttached)
                {
                    attached++;
                }
            }

            _beacon.ReceivedMdbm = receivedMdbm;
            _beacon.PilotMdbm = Hello.MaxMdbm;
            _beacon.AttachedCount = attached;
            _beacon.Load = _monitor.Update(receivedMdbm, _noiseMdbm, _roster, Counters);
        }

        private void OnReport(FrameParser frame)
        {
            bool isNamed = _report.BaseId == _id || _report.RequestedBaseId == _id;
            bool isWanted = isNamed || PacketMdbm != Level.Off;
            int at = _roster.Find(frame.Source);
            if (at < 0 && isWanted && _roster.Count < _roster.Entries.Length)
            {
                at = ~at;
                _roster.Insert(at, frame.Source);
            }
            else if (at >= 0 && Frame.RoundsAfter(frame.Round, _roster.Entries[at].ReportRound) < 0)
            {
                Counters[(int)Counter.OldRounds]++;
                return;
            }

            Grant grant = !isNamed ? Grant.Released : at < 0 || _roster.Entries[at].IsShed ? Grant.Refused : Grant.Accepted;
            if (at < 0)
            {
                Counters[(int)Counter.Refusals] += isNamed ? 1 : 0;
            }
            else
            {
                Note(_roster.Entries[at], frame.Round);
                if (!isWanted)
                {
                    _roster.RemoveAt(at);
                }
            }

            // Air time is dear, so a report to all is answered only when the answer matters.
            if (frame.Destination == Address || grant == Grant.Refused || _report.RequestedBaseId == _id)
            {
                _grant = grant;
                _grantTo = frame.Source;
                _grantRound = frame.Round;
            }
        }

        private void Note(RosterEntry entry, int round)
        {
            bool isAttached = _report.BaseId == _id;
            Counters[(int)Counter.Attaches] += isAttached && !entry.IsAttached ? 1 : 0;
            Counters[(int)Counter.Handoffs] += entry.IsAttached && !isAttached && _report.BaseId != 0 ? 1 : 0;
            entry.IsAttached = isAttached;
            entry.IsShed &= isAttached;
            entry.IsProtected = (_report.Flags & Report.Managed) != 0 && _report.State != HandsetState.Joining;
            entry.ReportRound = round;
            entry.QuietRounds = 0;
            entry.LevelMdbm = PacketMdbm;
            entry.WantedMdbm = _report.WantedMdbm;
            entry.SpareMdb = _report.SpareMdb;
        }
    }
}
