using NanoMpa.Sim.Channel;

namespace NanoMpa.Sim.World;

/// <summary>The gains round by round, as mobiles move, paths fade and bases fail.</summary>
/// <remarks>
/// Runs of one world can go in step. The first then leads, and the others copy its gains, which are most of the work.
/// </remarks>
internal sealed class MovingChannel
{
    private const int Remembered = 1 << 12;

    private readonly Network _start;
    private readonly MovingChannel? _leader;
    private readonly WorldOptions _options;
    private readonly double _roundS;
    private readonly double[] _headings;
    private readonly int _seed;
    private readonly Fading? _uplinkFading;
    private readonly Fading? _pilotFading;
    private readonly double[]? _mismatch;

    // Both stay empty in a static world, which saves their memory for the largest networks.
    private readonly double[] _uplink = [];
    private readonly double[] _pilot = [];

    // Runs in step mostly read the same gains with the same draws, so they share the latest logarithms and errors.
    private readonly (double Gain, double Db)[] _logs;
    private readonly (long Reading, double Db)[] _errors;
    private long _readings;
    private int _round;

    public MovingChannel(Network start, WorldOptions options, int roundMs, int seed, MovingChannel? leader = null)
    {
        (_start, _leader) = (start, leader);
        _options = options;
        _roundS = roundMs / 1000.0;
        _seed = seed;
        _logs = leader?._logs ?? [.. Enumerable.Repeat((0, double.NegativeInfinity), Remembered)];
        _errors = leader?._errors ?? new (long, double)[Remembered];
        var random = new SeededRandom(seed, Streams.Headings);
        bool isRing = start.Site is { IsRing: true };
        _headings = [.. start.Mobiles.Select(_ => isRing ? Math.PI * random.Below(2) : Math.Tau * random.Uniform())];
        Uplink = Pilot = start;
        if (options is { SpeedMps: 0, Fading: null, UplinkMismatchDb: 0, Outages: [] }
            && start.Mobiles.All(mobile => mobile.Trace is null))
        {
            return;
        }

        int links = start.Mobiles.Count * start.Bases.Count;
        if (links > Limits.MovingLinks)
        {
            throw new InputException(
                $"Mobiles times bases is {links:N0}; the limit in a world that changes is {Limits.MovingLinks:N0}.");
        }

        (_uplink, _pilot) = (new double[links], new double[links]);
        Uplink = new Network(start.Mobiles, start.Bases, _uplink) { Site = start.Site };
        Pilot = new Network(start.Mobiles, start.Bases, _pilot);
        if (leader is null && options.Fading is FadingOptions fading)
        {
            Fading On(long stream) => new(links, fading.DopplerHz, fading.RicianKDb, new SeededRandom(seed, stream));
            _uplinkFading = On(Streams.UplinkFading);
            _pilotFading = fading.IsReciprocal ? null : On(Streams.PilotFading);
        }

        if (options.UplinkMismatchDb > 0)
        {
            var mismatch = new SeededRandom(seed, Streams.Mismatch);
            _mismatch = [.. _pilot.Select(_ => Db.ToLinear(options.UplinkMismatchDb * mismatch.Normal()))];
        }

        MoveTo(1);
    }

    /// <summary>The present uplink gains. They change in place.</summary>
    public Network Uplink { get; }

    /// <summary>The present gains of the pilots.</summary>
    public Network Pilot { get; }

    public bool IsDown(int station) =>
        _options.Outages.Count > 0 && _options.Outages.Any(each => each.Base == station && each.Covers(_round));

    /// <summary>A mobile's measurement of its gain, with a fresh error.</summary>
    public double ReadPilotDb(int mobile, int station)
    {
        double gain = Pilot.Gains(mobile)[station];
        ref (double Gain, double Db) log = ref _logs[((mobile * Pilot.Bases.Count) + station) & (Remembered - 1)];
        log = log.Gain == gain ? log : (gain, Db.FromLinear(gain));
        ref (long Reading, double Db) error = ref _errors[++_readings % Remembered];
        if (error.Reading != _readings && _options.PilotErrorDb > 0)
        {
            var random = new SeededRandom(_seed, Streams.PilotError, skippedDraws: 2 * (_readings - 1));
            error = (_readings, _options.PilotErrorDb * random.Normal());
        }

        return log.Db + error.Db;
    }

    /// <summary>The network as it stands, with the mobiles where they have got to.</summary>
    public Network Snapshot() => _uplink.Length == 0
        ? _start
        : new(
            [.. _start.Mobiles.Select((mobile, i) => mobile with { Position = PositionOf(i), Trace = null })],
            _start.Bases,
            Uplink.CopyGains())
        {
            Site = _start.Site,
        };

    public void MoveTo(int round)
    {
        _round = round;
        if (_uplink.Length == 0)
        {
            return;
        }

        if (_leader is not null)
        {
            _leader._uplink.CopyTo(_uplink);
            _leader._pilot.CopyTo(_pilot);
            return;
        }

        double timeS = (round - 1) * _roundS;
        bool[] isDown = [.. _start.Bases.Select((_, k) => IsDown(k))];
        for (int i = 0, link = 0; i < _start.Mobiles.Count; i++)
        {
            Point? position = _options.SpeedMps > 0 ? PositionOf(i) : null;
            for (int k = 0; k < isDown.Length; k++, link++)
            {
                double mean = isDown[k] ? 0 : MeanGain(i, k, position);
                _uplink[link] = mean * (_uplinkFading?.Gain(link, timeS) ?? 1);
                _pilot[link] =
                    (_pilotFading is null ? _uplink[link] : mean * _pilotFading.Gain(link, timeS)) * (_mismatch?[link] ?? 1);
            }
        }
    }

    private double MeanGain(int mobile, int station, Point? position) =>
        _start.Mobiles[mobile].Trace is Trace trace ? Db.ToGain(trace.GainDb(Math.Min(_round, trace.Rounds) - 1, station))
        : position is Point here && _start.Terrain is Terrain terrain ? Db.ToGain(terrain.GainDb(here, station))
        : _start.Gains(mobile)[station];

    public Point? PositionOf(int mobile) => _start.Mobiles[mobile].Position is Point from
        ? _start.Site?.Travel(from, _headings[mobile], _options.SpeedMps * (_round - 1) * _roundS)
        : null;
}
