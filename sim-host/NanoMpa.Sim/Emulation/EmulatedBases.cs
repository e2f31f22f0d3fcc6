using NanoMpa.Core;

namespace NanoMpa.Sim.Emulation;

/// <summary>The bases of an emulated network, and their last few beacons. The base at position k has the id k + 1.</summary>
internal sealed class EmulatedBases
{
    // A base allocates its table of handsets at start-up, so a large network divides this many entries among its bases.
    private const int MaxHandsetEntries = 1_000_000;

    private readonly IEndpoint[] _bases;
    private readonly Beacon[][] _beacons;
    private readonly Beacon _none = new();
    private readonly byte[] _frame = new byte[Frame.MaxLength];
    private readonly Measure[] _measures;
    private int _round;

    public EmulatedBases(Network network, RunOptions options, IReadOnlyDictionary<int, IEndpoint> devices)
    {
        int capacity = Math.Min(network.Mobiles.Count, MaxHandsetEntries / network.Bases.Count);
        _bases = [.. network.Bases.Select((_, k) => devices.GetValueOrDefault(k) ?? Local(k, capacity, options))];
        _beacons = [.. Enumerable.Range(0, options.OldestRounds + 1).Select(_ => _bases.Select(_ => new Beacon()).ToArray())];
        _measures = [.. _bases.Select(_ => new Measure())];
        foreach ((int k, BaseStation station) in network.Bases.Index())
        {
            int length = ShortFrames.WriteConfigureBase(
                _frame, Db.ToMdb(station.NoiseDbm), options.AidsInUse & Aids.AtBase, EmulatedNetwork.NetworkId, AddressOf(k), 0);
            _bases[k].Exchange(_frame, length, nowMs: 0);
        }
    }

    /// <summary>Adds a handset's level to the next measurement of the base that it uses, while that has space.</summary>
    public void NoteLevel(int station, int address, double levelDbm) => _measures[station].Add(address, Db.ToMdb(levelDbm));

    /// <summary>Sends each working base its received power, and stores the beacon that it answers with.</summary>
    public void Measure(int round, int nowMs, ReadOnlySpan<double> receivedMw, Func<int, bool> isDown)
    {
        _round = round;
        for (int k = 0; k < _bases.Length; k++)
        {
            _measures[k].ReceivedMdbm = Db.ToMdb(Db.FromLinear(receivedMw[k]));
            int length = _measures[k].Write(_frame, EmulatedNetwork.NetworkId, AddressOf(k), round);
            _measures[k].Count = 0;
            FrameParser? reply = isDown(k) ? null : _bases[k].Exchange(_frame, length, nowMs);
            Beacon beacon = _beacons[round % _beacons.Length][k];
            if (reply is not { Type: FrameType.Beacon } || !beacon.Read(reply))
            {
                beacon.ReceivedMdbm = Level.Off;
            }
        }
    }

    /// <summary>A base's beacon of some rounds ago. Its received power is <see cref="Level.Off"/> if there was none.</summary>
    public Beacon BeaconOf(int station, int ageRounds) =>
        ageRounds < _round ? _beacons[(_round - ageRounds) % _beacons.Length][station] : _none;

    /// <summary>Passes a handset's report to a base, and returns the base's answer.</summary>
    public Grant? Deliver(Report report, int address, int baseId, int nowMs)
    {
        if (baseId < 1 || baseId > _bases.Length || BeaconOf(baseId - 1, 0).ReceivedMdbm == Level.Off)
        {
            return null;
        }

        int length = report.Write(_frame, EmulatedNetwork.NetworkId, address, Addresses.OfBase(baseId), _round);
        return _bases[baseId - 1].Exchange(_frame, length, nowMs) is { Type: FrameType.Grant } reply
            ? ShortFrames.ReadGrant(reply)
            : null;
    }

    private static LocalEndpoint Local(int station, int capacity, RunOptions options) => new(new BaseController(
        new BaseSettings
        {
            Id = station + 1,
            NetworkId = EmulatedNetwork.NetworkId,
            Capacity = capacity,
            SilenceMs = EmulatedNetwork.LinkTimeoutRounds * options.RoundMs,
        },
        EmulatedNetwork.IdealStage));

    private static int AddressOf(int station) => Addresses.OfBase(station + 1);
}
