using NanoMpa.Core;
using NanoMpa.Sim.World;

namespace NanoMpa.Sim.Emulation;

/// <summary>
/// Chooses the pilots for a mobile's frame. If not all fit, it takes the mobile's own base and the cheapest others.
/// </summary>
internal sealed class PilotSelector(MovingChannel channel, EmulatedBases bases, RunOptions options)
{
    private readonly SeededRandom _ages = new(options.Seed, Streams.Ages);
    private readonly double[] _weights = new double[channel.Pilot.Bases.Count];
    private readonly (double Merit, int Base)[] _best = new (double, int)[Pilots.Capacity];
    private readonly Pilots _pilots = new();
    private int _count;

    /// <summary>Ranks the bases by their latest beacons.</summary>
    public void BeginRound()
    {
        for (int k = 0; k < _weights.Length; k++)
        {
            // The A3 rule looks at the pilot alone.
            int receivedMdbm = bases.BeaconOf(k, 0).ReceivedMdbm;
            _weights[k] = receivedMdbm == Level.Off ? 0
                : options.Profile == Profile.A3 || options.Rival is not null ? 1
                : Db.ToLinear(-Db.FromMdb(receivedMdbm));
        }
    }

    public Pilots Pick(int mobile, Report last)
    {
        Links links = channel.Pilot.Gains(mobile);
        ReadOnlySpan<double> gains = links.Values;
        IReadOnlyList<int> allowed = channel.Pilot.Mobiles[mobile].AllowedBases;
        int own = last.BaseId - 1, requested = last.RequestedBaseId - 1;
        int candidates = allowed.Count > 0 ? allowed.Count : gains.Length;
        bool isRestricted = allowed.Count > 0;
        double least = 0;
        _count = 0;
        for (int n = 0; n < candidates; n++)
        {
            int k = isRestricted ? allowed[n] : links.BaseAt(n);
            double merit = (isRestricted ? links[k] : gains[n]) * _weights[k];
            bool isKept = k == own || k == requested;
            if (merit > least || (isKept && merit > 0))
            {
                least = Insert(isKept ? double.PositiveInfinity : merit, k);
            }
        }

        (_pilots.Count, _pilots.FeedbackBaseId) = (_count, 0);
        for (int n = 0; n < _count; n++)
        {
            int k = _best[n].Base;
            int age = options.OldestRounds == 0 ? 0 : _ages.Below(options.OldestRounds + 1);
            age = bases.BeaconOf(k, age).ReceivedMdbm == Level.Off ? 0 : age;
            Beacon beacon = bases.BeaconOf(k, age);
            int gainMdb = Db.ToMdb(channel.ReadPilotDb(mobile, k));

            if (k == own && beacon.Addresses.AsSpan(0, beacon.Count).IndexOf(mobile + 1) is >= 0 and int at)
            {
                (_pilots.FeedbackBaseId, _pilots.FeedbackMdbm) = (k + 1, Math.Max(-Level.Max, beacon.LevelsMdbm[at]));
            }

            // A forecast takes the place of R. It holds none of the handset's past powers, which an unknown age says.
            (int receivedMdbm, age) =
                beacon.ForecastMdbm == Level.Off ? (beacon.ReceivedMdbm, age) : (beacon.ForecastMdbm, Pilots.UnknownAge);
            _pilots.List[n].Set(k + 1, receivedMdbm, gainMdb, age, beacon.LoadMarginMdb, beacon.WarnsOfOverload);
        }

        return _pilots;
    }

    /// <returns>The merit that the next base must beat.</returns>
    private double Insert(double merit, int station)
    {
        int at = _count < _best.Length ? _count++ : _count - 1;
        for (; at > 0 && _best[at - 1].Merit < merit; at--)
        {
            _best[at] = _best[at - 1];
        }

        _best[at] = (merit, station);
        return _count < _best.Length ? 0 : _best[^1].Merit;
    }
}
