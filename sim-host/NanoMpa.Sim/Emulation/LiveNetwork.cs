using NanoMpa.Core;
using NanoMpa.Sim.World;

namespace NanoMpa.Sim.Emulation;

/// <summary>A network that runs round by round: its world, its calls, and what each mobile has on air.</summary>
internal abstract class LiveNetwork
{
    private readonly double[] _powerMw;

    // The round in which each mobile's call began, or null while it has none.
    private readonly int?[] _beganRound;

    protected LiveNetwork(Network network, RunOptions options, MovingChannel? leader = null)
    {
        options.Check();
        Limits.CheckWire(network.Mobiles.Count, network.Bases.Count);
        _beganRound = new int?[network.Mobiles.Count];
        _powerMw = new double[network.Mobiles.Count];
        Channel = new MovingChannel(network, options.World, options.RoundMs, options.Seed, leader);
        Calls = new CallSchedule(
            network.Mobiles.Count, options.ArriveEveryRounds, options.World.Traffic, options.RoundMs, options.Seed);
        Air = new Interference(Channel.Uplink);
    }

    public int Round { get; protected set; }

    public MovingChannel Channel { get; }

    public CallSchedule Calls { get; }

    /// <summary>What the bases receive now.</summary>
    public Interference Air { get; }

    /// <summary>It has settled when nothing has changed for this many rounds.</summary>
    public double QuietRounds { get; protected init; }

    public int MobileCount => _powerMw.Length;

    public ReadOnlySpan<double> PowerMw => _powerMw;

    public abstract void Step();

    public bool HasCall(int mobile) => _beganRound[mobile] is not null;

    /// <summary>The position of a mobile's base, or -1.</summary>
    public int BaseOf(int mobile) => ReportOf(mobile).BaseId is int id && id <= Air.ReceivedMw.Length ? id - 1 : -1;

    public int PowerMdbm(int mobile) => ReportOf(mobile).PowerMdbm;

    /// <summary>Whether a mobile sends, and its base decodes nothing. It is then unreachable, whatever it says.</summary>
    public virtual bool IsUnheard(int mobile) => false;

    public double CirDb(int mobile) =>
        BaseOf(mobile) is >= 0 and int k && !IsUnheard(mobile) ? Air.CirDb(mobile, k) : double.NegativeInfinity;

    public MobileState StateOf(int mobile) => !HasCall(mobile) ? MobileState.Idle : ReportOf(mobile).State switch
    {
        _ when IsUnheard(mobile) => MobileState.Unreachable,
        HandsetState.Served => MobileState.Served,
        HandsetState.Limited => MobileState.Limited,
        HandsetState.Blocked => MobileState.Blocked,
        HandsetState.Joining => MobileState.Joining,
        _ when _beganRound[mobile] == Round => MobileState.Joining,
        _ => MobileState.Unreachable,
    };

    public OperatingPoint Snapshot()
    {
        IEnumerable<int> all = Enumerable.Range(0, MobileCount);
        return new OperatingPoint(Channel.Snapshot(), [.. all.Select(BaseOf)], [.. _powerMw], [.. all.Select(StateOf)]);
    }

    /// <summary>A mobile's base, power and state.</summary>
    protected abstract Report ReportOf(int mobile);

    /// <summary>Takes in what the handsets have done in this round.</summary>
    protected void NoteHandsets()
    {
        for (int i = 0; i < MobileCount; i++)
        {
            _beganRound[i] = Calls.Wants(i) ? _beganRound[i] ?? Round : null;
            _powerMw[i] = Db.ToLinear(Db.FromMdb(PowerMdbm(i)));
        }
    }

    protected void MeasureAir() => Air.Measure(_powerMw);
}
