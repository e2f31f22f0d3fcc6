using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>The steps of one check, as its rule writes them. The first must be a configuration.</summary>
/// <remarks>A script holds no expected answers. It has a model of its own only so that it can aim at an edge.</remarks>
internal sealed class Script(Identity identity, Rule rule, SeededRandom random, int shortTimeoutMs)
{
    public const int GainMdb = -80000;
    public const int NoiseMdbm = -110000;

    // Shares of the link timeout at which the fail-safe must not have acted, and must have.
    public const int Early = 70;
    public const int Late = 110;

    /// <summary>So often that a count of 8 bits wraps.</summary>
    public const int PastAByte = 257;

    private const int MaxStepsWithoutRound = 3;

    private readonly Model _model = new(identity);
    private int _targetMdb;
    private int _inputs;
    private int _reportRound;
    private int _stepsWithoutRound;
    private bool _keepsLive;

    public List<Step> Steps { get; } = [];

    /// <summary>How long its silences take, roughly.</summary>
    public long SilenceMs { get; private set; }

    public SeededRandom Random => random;

    public Identity Identity => identity;

    /// <summary>Those that the rule needs.</summary>
    public Aids Aids => rule.Aids;

    public Hello Own => identity.Hello;

    public int MiddleMdbm => identity.MiddleMdbm;

    /// <summary>A link timeout that saves waiting, and that the host can keep to.</summary>
    public int ShortTimeoutMs => Math.Min(shortTimeoutMs, Own.LinkTimeoutMs);

    /// <summary>The latest share of the link timeout that still leaves time for ten exchanges.</summary>
    public int LastChancePercent => Math.Max(15, Early - (int)(15L * shortTimeoutMs / _model.LinkTimeoutMs));

    /// <summary>What a sound handset reports after the steps so far.</summary>
    public Report Report => ((HandsetController)_model.Controller).Call.Report;

    /// <summary>A frame with some bytes of its payload replaced by a number.</summary>
    public static WireFrame Patched(WireFrame frame, int at, int value, int length = 1) =>
        frame.WithPayload([.. frame.Payload[..at], .. BitConverter.GetBytes(value)[..length], .. frame.Payload[(at + length)..]]);

    /// <summary>A base as a handset hears it. The cost is R - h.</summary>
    public static Pilot Costing(
        int id, int costMdbm, int age = 0, int gainMdb = GainMdb, int marginMdb = Load.MaxMarginMdb, bool warns = false)
    {
        var pilot = new Pilot();
        pilot.Set(id, costMdbm + gainMdb, gainMdb, age, marginMdb, warns);
        return pilot;
    }

    /// <summary>A base of unknown age, at which the required power is just this, whatever was on air.</summary>
    public Pilot Needing(int id, int needMdbm, int marginMdb = Load.MaxMarginMdb, bool warns = false) =>
        Costing(id, needMdbm + Level.Add(0, -_targetMdb), Pilots.UnknownAge, GainMdb, marginMdb, warns);

    public WireFrame Empty(FrameType type) => Addressed(WireFrame.Empty(type));

    public WireFrame WithLevel(FrameType type, int levelMdbm) =>
        Addressed(WireFrame.Of(buffer => ShortFrames.WriteLevel(buffer, type, levelMdbm, 0, 0, 0)), releasedLength: 4);

    public WireFrame BaseSettings(Aids aids) =>
        Addressed(WireFrame.Of(buffer => ShortFrames.WriteConfigureBase(buffer, NoiseMdbm, aids, 0, 0, 0)));

    /// <summary>A Measure with the levels of some handsets, each given by how far it lies under R.</summary>
    public WireFrame Measuring(int riseMdb, IEnumerable<(int Address, int UnderMdb)> levels)
    {
        var measure = new Measure { ReceivedMdbm = NoiseMdbm + riseMdb };
        foreach ((int address, int underMdb) in levels)
        {
            (measure.Addresses[measure.Count], measure.LevelsMdbm[measure.Count++]) = (address, measure.ReceivedMdbm - underMdb);
        }

        return Addressed(WireFrame.Of(buffer => measure.Write(buffer, 0, 0, 0)));
    }

    public WireFrame Settings(Action<HandsetSettings>? change = null)
    {
        var settings = new HandsetSettings { Profile = rule.Profile, TargetMdb = -10000, SilenceMs = Own.LinkTimeoutMs };
        settings.Aids = rule.Aids;
        change?.Invoke(settings);
        int releasedLength = 32 + (2 * settings.AllowedBases.Count(id => id != 0));
        return Addressed(WireFrame.Of(buffer => Core.Configure.Write(buffer, settings, 0)), releasedLength);
    }

    public WireFrame Hearing(params Pilot[] bases)
    {
        var pilots = new Pilots { Count = bases.Length };
        bases.CopyTo(pilots.List, 0);
        return Addressed(WireFrame.Of(buffer => pilots.Write(buffer, 0, 0, 0)));
    }

    /// <summary>Pilots with feedback that shows this gain, if the handset's present power was measured.</summary>
    public WireFrame Told(WireFrame pilots, int baseId, int gainMdb)
    {
        int levelMdbm = Level.Clamp(Report.PowerMdbm + gainMdb, -Level.Max, Level.Max);
        return pilots.WithPayload([.. pilots.Payload, .. BitConverter.GetBytes((levelMdbm << Frame.BaseIdBits) | baseId)]);
    }

    public WireFrame GrantOf(int baseId, Grant grant) =>
        Addressed(WireFrame.Of(buffer => ShortFrames.WriteGrant(buffer, grant, 0, Addresses.OfBase(baseId), 0, 0)));

    /// <summary>The next report of a handset that this base serves, but for any change.</summary>
    public WireFrame ReportOf(int address, Action<Report>? change = null)
    {
        var report = new Report { BaseId = identity.BaseId, State = HandsetState.Served, PowerMdbm = 0, WantedMdbm = 0 };
        change?.Invoke(report);
        return Addressed(WireFrame.Of(buffer => report.Write(buffer, 0, address, 0, ++_reportRound)), Report.Length);
    }

    /// <summary>An order that puts either kind of device on air, with another answer than the last such order had.</summary>
    public WireFrame Input() => identity.IsBase
        ? WithLevel(FrameType.Measure, NoiseMdbm + 16000 + (300 * (++_inputs % 7)))
        : Hearing(Costing(1 + (++_inputs % 3), MiddleMdbm + 10000 + (300 * (_inputs % 7))));

    /// <summary>Configures either kind of device, and puts it on air.</summary>
    public void Start(bool hasShortTimeout = false)
    {
        Order(identity.IsBase
            ? WithLevel(FrameType.ConfigureBase, NoiseMdbm)
            : Settings(settings => settings.SilenceMs = hasShortTimeout ? ShortTimeoutMs : Own.LinkTimeoutMs));
        Order(Input());
    }

    /// <summary>Starts a script of many dropped frames. Rounds are put among them, or a slow link would time out.</summary>
    public void StartAndKeepLive()
    {
        Start();
        _keepsLive = true;
    }

    public void Configure(Action<HandsetSettings>? change = null) => Order(Settings(change));

    public void ConfigureBase() => Order(BaseSettings(rule.Aids));

    public void Round(params Pilot[] bases) => Order(Hearing(bases));

    public void Rounds(int count, params Pilot[] bases) => Times(count, _ => Round(bases));

    public void Measure(int riseMdb, int ahead = 1) => Order(WithLevel(FrameType.Measure, NoiseMdbm + riseMdb), ahead);

    public void Stop() => Order(Empty(FrameType.Stop));

    public void Order(WireFrame frame, int ahead = 1) => Add(new Step(frame) { Ahead = ahead });

    /// <summary>Sends a frame with its own round.</summary>
    public void Send(WireFrame frame) => Add(new Step(frame));

    public void Spoiled(Func<byte[], byte[]> spoil) => Add(new Step(Input()) { Ahead = 1, Spoil = spoil });

    public void Wait(int untilPercent)
    {
        SilenceMs += _model.LinkTimeoutMs;
        Steps.Add(new Step(null) { UntilPercent = untilPercent });
        _model.Wait(untilPercent);
    }

    /// <summary>Asks for the present state with a repeat, which changes nothing.</summary>
    public void Look() => Order(Empty(FrameType.Stop), ahead: 0);

    public void Add(Step step)
    {
        int round = _model.Round;
        Steps.Add(step);
        _model.Feed(step.BytesAfter(round));
        _targetMdb = _model.Round != round && step.Frame!.AsSettings() is HandsetSettings taken ? taken.TargetMdb : _targetMdb;
        _stepsWithoutRound = _model.Round == round ? _stepsWithoutRound + 1 : 0;
        if (_keepsLive && _stepsWithoutRound == MaxStepsWithoutRound)
        {
            Order(Input());
        }
    }

    public static void Times(int count, Action<int> action) => Each([.. Enumerable.Range(0, count)], action);

    public static void Each<T>(T[] values, Action<T> action) => Array.ForEach(values, action);

    // The bytes that later releases add to a frame are sent only by a rule that needs an aid.
    private WireFrame Addressed(WireFrame frame, int? releasedLength = null)
    {
        int? length = rule.Aids == Aids.None ? releasedLength : null;
        return frame.WithPayload(frame.Payload[..(length ?? frame.Payload.Length)]).With(identity.Network, identity.Address);
    }
}
