using System;

namespace NanoMpa.Core
{
    /// <summary>A handset: it turns each round's pilots into a base and a power, and reports them.</summary>
    /// <remarks>
    /// A host drives it with Pilots frames. While no host does, it makes its own rounds from the beacons that it
    /// gets through <see cref="Controller.ReceivePacket"/>.
    /// </remarks>
    public sealed class HandsetController : Controller
    {
        private const int Nobody = -1;

        private readonly Call _call;
        private readonly PowerRange _ownRange;
        private readonly HandsetSettings _noHostSettings;
        private readonly Pilots _pilots = new();
        private readonly Beacon _beacon = new();
        private readonly BeaconLog _beacons = new();
        private readonly HandsetSettings _offered = new() { AllowedBases = new int[HandsetSettings.MaxAllowedBases] };
        private readonly int[] _allowedIds = new int[HandsetSettings.MaxAllowedBases];
        private readonly Policy[] _policies;
        private Policy _policy;
        private int _allowedCount;
        private int _updateEveryRounds;
        private int _roundsToWait;
        private int _reportTo = Nobody;

        /// <summary>Makes a handset with its transmitter off.</summary>
        /// <param name="settings">Those it boots with. Their ceiling and link timeout bind every later configuration.</param>
        /// <param name="stage">What the transmitter can do.</param>
        /// <exception cref="ArgumentException">A setting is out of range.</exception>
        public HandsetController(HandsetSettings settings, PowerRange stage)
            : base(
                Role.Handset, settings.NetworkId, settings.Address, settings.SilenceMs, OwnRange(settings, stage),
                Pilots.Capacity)
        {
            _ownRange = OwnRange(settings, stage);
            _noHostSettings = settings.WithNoHost();
            _call = new Call(Counters);

            // In the order of Profile. All are made now, since a Configure frame may not allocate.
            _policies = new Policy[] { new PaperPolicy(), new FieldPolicy(Address), new A3Policy() };
            _policy = _policies[0];
            Hello.ProfileBits = (1 << _policies.Length) - 1;
            Hello.Features = Features.Standalone;
            Hello.Aids = Aids.All;
            Adopt(settings);
        }

        /// <inheritdoc/>
        public override int PowerMdbm => _call.Report.PowerMdbm;

        /// <summary>The base that it uses, or 0 for none.</summary>
        public int BaseId => _call.Report.BaseId;

        /// <summary>Where its call stands.</summary>
        public HandsetState State => _call.Report.State;

        /// <summary>For the reference model of hil, which follows a device that rounds in another way.</summary>
        internal Call Call => _call;

        /// <summary>
        /// Tells it the power that really went on air, where that is not <see cref="PowerMdbm"/>. The report and the next update
        /// then start from the truth. A power above the ceiling is a fault.
        /// </summary>
        public void ConfirmPower(int appliedMdbm)
        {
            if (appliedMdbm > _call.Range.Top)
            {
                Fault();
            }
            else if (PowerMdbm != Level.Off)
            {
                _call.Report.PowerMdbm = appliedMdbm < -Level.Max ? Level.Off : appliedMdbm;
            }
        }

        internal override void Reset()
        {
            _call.TurnOff(CallEvent.Reset);
            _call.IsOnBeacons = false;
            _call.Law.RecordPower(Level.Off);
            _call.Path.Reset();
            _call.OuterLoop.Reset();
            _policy.Reset();
            _beacons.Restart(isPaced: _policy is not PaperPolicy);
            _roundsToWait = 0;
        }

        internal override void OnFrame(FrameParser frame, int nowMs)
        {
            switch (frame.Type)
            {
                case FrameType.Pilots when _pilots.Read(frame):
                    int rounds = AcceptAndAnswer(frame.Round, nowMs);
                    if (rounds > 0)
                    {
                        RunRound(rounds);
                    }

                    break;
                case FrameType.Configure when Configure.Read(frame, _offered, Hello.Aids):
                    OnConfigure(frame.Round, nowMs);
                    break;
                case FrameType.Stop:
                    if (AcceptAndAnswer(frame.Round, nowMs) > 0)
                    {
                        Reset();
                    }

                    break;
                case FrameType.Beacon when _beacon.Read(frame):
                    OnBeacon(Addresses.BaseId(frame.Source), frame.Round, nowMs);
                    break;
                case FrameType.Grant when frame.PayloadLength > 0 && Addresses.BaseId(frame.Source) != 0:
                    OnGrant(Addresses.BaseId(frame.Source), ShortFrames.ReadGrant(frame));
                    break;
                case FrameType.Pilots or FrameType.Configure or FrameType.Beacon or FrameType.Grant:
                    Counters[(int)Counter.Malformed]++;
                    break;
                default:
                    Counters[(int)Counter.Ignored]++;
                    break;
            }
        }

        internal override int WritePending(byte[] frame)
        {
            int to = _reportTo;
            _reportTo = Nobody;
            return to == Nobody ? 0 : _call.Report.Write(frame, NetworkId, Address, to, Round);
        }

        private static PowerRange OwnRange(HandsetSettings settings, PowerRange stage) => settings.Validate() is string name
            ? throw new ArgumentException("This handset setting is out of range: " + name)
            : stage.Within(settings.MinMdbm, settings.MaxMdbm, settings.StepMdb);

        // A repeat is answered again, because the first answer may have been lost.
        private int AcceptAndAnswer(int round, int nowMs)
        {
            int rounds = AcceptOrder(round, nowMs);
            _reportTo = rounds > 0 || round == Round ? Addresses.Host : _reportTo;
            return rounds;
        }

        private void OnConfigure(int round, int nowMs)
        {
            if (AcceptAndAnswer(round, nowMs) == 0)
            {
                return;
            }

            Adopt(_offered);
            _call.Report.IsConfigured = true;

            // Admission chooses the starting power itself.
            if (_offered.StartMdbm != Level.Off && _offered.Profile != Profile.Field)
            {
                _call.Serve(_offered.StartMdbm, _offered.StartMdbm);
                _call.Law.RecordPower(PowerMdbm);

                // No round has shown yet what the call needs.
                _call.Report.IsAtFloor = _call.Report.FollowsForecast = false;
            }
        }

        private void Adopt(HandsetSettings settings)
        {
            _call.Range.Narrow(_ownRange, settings.MinMdbm, settings.MaxMdbm, settings.StepMdb);
            _call.Law.SetTarget(settings.TargetMdb);
            _call.Does.Configure(settings.Aids);
            _call.OuterLoop.Configure(settings.TargetMdb, _call.Does.KeepsMargin ? settings.OutageTargetPpm : 0);
            _call.Report.HasTarget = _call.Does.ReportsTarget;
            _call.Report.TargetMdb = settings.TargetMdb;
            _call.WaitsForGrant = settings.WaitsForGrant;
            _call.Report.IsManaged = settings.Profile == Profile.Field;
            LinkTimeoutMs = settings.SilenceMs < Hello.LinkTimeoutMs ? settings.SilenceMs : Hello.LinkTimeoutMs;
            _updateEveryRounds = settings.UpdateEveryRounds;
            _allowedCount = 0;
            foreach (int id in settings.AllowedBases)
            {
                if (id != 0)
                {
                    _allowedIds[_allowedCount++] = id;
                }
            }

            _policy = _policies[(int)settings.Profile];
            _policy.Configure(settings);
            Reset();
        }

        private void OnBeacon(int baseId, int round, int nowMs)
        {
            bool isUsable =
                baseId != 0 && PacketMdbm != Level.Off && _beacon.PilotMdbm != Level.Off && _beacon.ReceivedMdbm != Level.Off;
            if (!isUsable || Drive == Drive.Host)
            {
                Counters[(int)Counter.Ignored]++;
                return;
            }

            // A host's settings end with the host.
            if (Drive == Drive.Nothing)
            {
                Adopt(_noHostSettings);
                _call.Report.IsConfigured = false;
                _call.IsOnBeacons = true;
                DriveBy(DriveEvent.BeaconHeard, nowMs);
            }

            // A base is forgotten after half the link timeout, so that a handoff comes before the fail-safe does.
            _beacons.Expire(nowMs, LinkTimeoutMs / 2);
            if (_beacons.Note(baseId, round, _beacon, PacketMdbm - _beacon.PilotMdbm, BaseId, nowMs))
            {
                StartOwnRound(DriveEvent.BeaconHeard, nowMs);
                _beacons.CopyTo(_pilots, BaseId);
                RunRound(1);
                _reportTo = PowerMdbm == Level.Off ? Nobody : Addresses.Broadcast;
            }
        }

        private void OnGrant(int baseId, Grant grant)
        {
            if (baseId == BaseId && grant == Grant.Refused)
            {
                _policy.OnShed(_call);
            }
            else
            {
                _call.OnGrant(baseId, grant);
            }

            _reportTo = Drive == Drive.Host ? Addresses.Host : _reportTo;
        }

        private void RunRound(int rounds)
        {
            Counters[(int)Counter.Rounds]++;
            Call call = _call;
            call.Law.RecordPower(call.Report.PowerMdbm, rounds);
            if (_updateEveryRounds > 1 && !IsTimeToUpdate(rounds))
            {
                return;
            }

            if (_allowedCount > 0)
            {
                DropForbidden();
            }

            _policy.Update(call, _pilots);
        }

        private bool IsTimeToUpdate(int rounds)
        {
            bool isTime = rounds >= _roundsToWait;
            _roundsToWait = isTime ? _updateEveryRounds : _roundsToWait - rounds;
            return isTime;
        }

        private void DropForbidden()
        {
            for (int i = _pilots.Count - 1; i >= 0; i--)
            {
                int id = _pilots.List[i].BaseId;
                int n = 0;
                while (n < _allowedCount && _allowedIds[n] != id)
                {
                    n++;
                }

                if (n == _allowedCount)
                {
                    _pilots.RemoveAt(i);
                }
            }
        }
    }
}
