using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>What a host, bases and handsets might say to one device, frame after frame.</summary>
    internal sealed class Script
    {
        /// <summary>It takes turns of some hundred frames on a host's wire and on a radio with no host.</summary>
        public bool IsOnRadio;

        private const int Peers = 14;

        private readonly Dice _dice;
        private readonly Controller _device;
        private readonly Pilots _pilots = new();
        private readonly Beacon _beacon = new();
        private readonly Report _report = new();
        private readonly Measure _measure = new();
        private readonly bool _hasAids;
        private readonly bool _hasRadio;
        private readonly HandsetSettings _settings;
        private readonly int[] _gainsMdb = new int[Peers + 1];
        private int _receivedMdbm = -95000;
        private int _round = 65300;

        public Script(Dice dice, Controller device, Profile profile, bool hasAids, bool hasRadio)
        {
            _hasAids = hasAids;
            _hasRadio = hasRadio;
            _dice = dice;
            _device = device;
            _settings = new HandsetSettings { Profile = profile, AllowedBases = new int[4], Aids = Aids.None };
        }

        public int Write(byte[] frame)
        {
            IsOnRadio ^= _dice.OneIn(IsOnRadio ? 150 : 600) && _hasRadio;
            _round += _dice.OneIn(15) ? _dice.Below(9) - 3 : 1;
            _receivedMdbm = _dice.OneIn(150) ? -99000 : _receivedMdbm + _dice.Below(500) - 150;
            if (!IsOnRadio && _dice.OneIn(50))
            {
                FrameType type = _dice.OneIn(4) ? FrameType.Stop : _dice.OneIn(2) ? FrameType.Probe : FrameType.CountersQuery;
                return ShortFrames.WriteEmpty(frame, type, 1, _device.Address, _round);
            }

            int peer = 1 + _dice.Below(_dice.OneIn(2) ? 3 : Peers);
            if (_device is not HandsetController handset)
            {
                return IsOnRadio || _dice.OneIn(2) ? WriteReport(frame, peer)
                    : _dice.OneIn(80)
                        ? ShortFrames.WriteConfigureBase(
                            frame, _dice.Near(_receivedMdbm, 200), AnyAids(), 1, _device.Address, _round)
                    : WriteMeasure(frame);
            }

            if (_dice.OneIn(10))
            {
                int baseId = _dice.OneIn(30) ? handset.BaseId : peer;
                return ShortFrames.WriteGrant(
                    frame, (Grant)_dice.Below(3), 1, Addresses.OfBase(baseId), handset.Address, _round);
            }

            return IsOnRadio ? WriteBeacon(frame, peer) : _dice.OneIn(120) ? WriteConfigure(frame) : WritePilots(frame, peer);
        }

        private int WriteMeasure(byte[] frame)
        {
            _measure.ReceivedMdbm = _dice.Near(_receivedMdbm, 200);
            _measure.Count = _hasAids ? _dice.Below(Measure.Capacity + 1) : 0;
            for (int i = 0; i < _measure.Count; i++)
            {
                _measure.Addresses[i] = _dice.Below(Peers + 2);
                _measure.LevelsMdbm[i] = _dice.Near(_receivedMdbm - 10000, 8000);
            }

            return _measure.Write(frame, 1, _device.Address, _round);
        }

        private int WritePilots(byte[] frame, int firstId)
        {
            int oldest = _dice.OneIn(2) ? 0 : 17;
            _pilots.Count = _dice.OneIn(8) ? _dice.Below(Pilots.Capacity + 1) : Pilots.Capacity;
            for (int i = 0; i < _pilots.Count; i++)
            {
                int id = 1 + ((firstId + i) % Peers);
                _gainsMdb[id] += _dice.Below(1001) - 500 - (_gainsMdb[id] / 200);
                int receivedMdbm = _dice.Near(_receivedMdbm, 50);
                int gainMdb = _dice.Near(_gainsMdb[id] - 80000 - FadeMdb(id), 50);
                int ageRounds = _dice.Below(oldest + 1);
                int load = AnyLoad();
                _pilots.List[i].Set(id, receivedMdbm, gainMdb, ageRounds, Load.MarginMdb(load), Load.WarnsOfOverload(load));
            }

            // Only a device that offers feedback is given any, so that the traffic of the releases stays as it was.
            if ((_device.Hello.Aids & Aids.Feedback) != 0)
            {
                int id = _pilots.FeedbackBaseId = _dice.OneIn(8) ? firstId : ((HandsetController)_device).BaseId;
                int gainMdb = _gainsMdb[id % (Peers + 1)] - 80000 - FadeMdb(id + (_round / 300));
                _pilots.FeedbackMdbm = Level.Clamp(_dice.Near(_device.PowerMdbm + gainMdb, 50), -Level.Max, Level.Max);
            }

            return _pilots.Write(frame, 1, _device.Address, _round);
        }

        private int WriteConfigure(byte[] frame)
        {
            _settings.TargetMdb = _dice.Near(-8000, 15000);
            _settings.MinMdbm = _dice.Near(-50000, 30000);
            _settings.MaxMdbm = _dice.Near(15000, 25000);
            _settings.StartMdbm = _dice.OneIn(2) ? Level.Off : _dice.Near(0, 30000);
            _settings.StepMdb = 1 + _dice.Below(2000);
            _settings.SilenceMs = 500 + _dice.Below(5000);
            _settings.UpdateEveryRounds = _dice.OneIn(4) ? _dice.Below(5) : 1;
            _settings.WaitsForGrant = _dice.OneIn(3);
            _settings.HysteresisMdb = _dice.Below(4000);
            _settings.DwellRounds = _dice.Below(6);
            _settings.RetryRounds = _dice.Below(20);
            bool isChoosy = _dice.OneIn(4);
            for (int i = 0; i < _settings.AllowedBases.Length; i++)
            {
                _settings.AllowedBases[i] = isChoosy ? _dice.Below(Peers) : 0;
            }

            _settings.Aids = AnyAids();
            _settings.OutageTargetPpm = _hasAids ? _dice.Near(50000, 50000) : 0;
            return Configure.Write(frame, _settings, _round);
        }

        private int WriteBeacon(byte[] frame, int baseId)
        {
            _beacon.ReceivedMdbm = _dice.Near(_receivedMdbm, 500);
            _beacon.PilotMdbm = _dice.Near(10000, 0);
            int load = AnyLoad();
            _beacon.LoadMarginMdb = Load.MarginMdb(load);
            _beacon.WarnsOfOverload = Load.WarnsOfOverload(load);
            _beacon.ForecastMdbm = _hasAids && _dice.OneIn(2) ? _dice.Near(_receivedMdbm, 3000) : Level.Off;
            return _beacon.Write(frame, 1, Addresses.OfBase(baseId), _round);
        }

        private int WriteReport(byte[] frame, int handset)
        {
            _report.BaseId = _dice.OneIn(5) ? _dice.Below(3) : 1;
            _report.RequestedBaseId = _dice.OneIn(5) ? _dice.Below(3) : 0;
            _report.PowerMdbm = _dice.Near(0, 20000);
            _report.WantedMdbm = _dice.Near(0, 20000);
            _report.PowerHeadroomMdb = _dice.Near(10000, 15000);
            _report.State = (HandsetState)_dice.Below(6);
            int flags = _dice.Below(4);
            _report.IsConfigured = (flags & 1) != 0;
            _report.IsManaged = (flags & 2) != 0;
            if (_hasAids)
            {
                _report.HasTarget = !_dice.OneIn(10);
                _report.TargetMdb = _dice.Near(-10000, 8000);
                _report.WantedMdbm = _dice.OneIn(2) ? _report.PowerMdbm - _dice.Below(1000) : _report.WantedMdbm;
                _report.State = _dice.OneIn(2) ? HandsetState.Served : _report.State;
                _report.IsAtFloor = _dice.OneIn(20);
                _report.FollowsForecast = !_dice.OneIn(4);
            }

            return _report.Write(frame, 1, handset, IsOnRadio ? Addresses.Broadcast : _device.Address, _round);
        }

        // Smooth fades, one in 12 rounds, which a predictor can follow.
        private int FadeMdb(int id)
        {
            int phase = ((_round + id) % 12) - 6;
            return _hasAids ? 250 * phase * phase : 0;
        }

        private Aids AnyAids() => !_hasAids ? Aids.None : _dice.OneIn(2) ? AllAids() : (Aids)_dice.Below(256);

        private Aids AllAids() => (Aids.All & ~Aids.Feedback) | (_device.Hello.Aids & Aids.Feedback);

        private int AnyLoad() => _dice.OneIn(20) ? _dice.Below(256) : Load.Encode(Load.MaxMarginMdb, false);
    }
}
