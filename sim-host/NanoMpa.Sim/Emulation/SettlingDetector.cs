using NanoMpa.Core;

namespace NanoMpa.Sim.Emulation;

/// <summary>Decides when a run has settled: every power has stayed in a narrow band for many rounds of updates.</summary>
internal sealed class SettlingDetector
{
    // With 0.5 dB of headroom, this many complete exchanges reduce any error to a thirtieth.
    private const int QuietExchanges = 30;

    private readonly LiveNetwork _network;
    private readonly int[] _bandMdb;
    private readonly (int PowerMdbm, MobileState State)[] _anchors;
    private readonly int[] _formerMdbm;

    public SettlingDetector(LiveNetwork network)
    {
        _network = network;
        _anchors = new (int, MobileState)[network.MobileCount];
        _formerMdbm = new int[network.MobileCount];

        // Rounding errors never die out, and subtracting a mobile's own signal multiplies them by 1 + its target.
        _bandMdb = [.. network.Channel.Uplink.Mobiles.Select(mobile => (int)(5 * (1 + Db.ToLinear(mobile.TargetDb))))];
    }

    /// <summary>The last round in which something changed.</summary>
    public int LastChangeRound { get; private set; }

    public bool IsSettled => _network.Round - LastChangeRound >= _network.QuietRounds;

    /// <summary>How long handsets under a host must be quiet, if the slowest updates once in so many rounds.</summary>
    public static double QuietRounds(Network network, RunOptions options, int slowestRounds)
    {
        double exchangeRounds =
            (slowestRounds / (1 - options.Loss)) + options.OldestRounds + options.World.HandoffRounds;

        // A quiet handset may still be waiting to retry a call, or accumulating a small saving before a handoff.
        int waitRounds = options is { Profile: Profile.Paper, IsFirmware: true }
            ? 0
            : (4 * options.RetryRoundsIn(network)) + options.DwellRounds + 100;
        return (QuietExchanges * exchangeRounds) + (slowestRounds * waitRounds);
    }

    public void Observe(bool isDisturbed)
    {
        for (int i = 0; i < _anchors.Length && !isDisturbed; i++)
        {
            (int powerMdbm, MobileState state) = Now(i);
            isDisturbed = HasMoved(i, powerMdbm) || state != _anchors[i].State || state == MobileState.Joining
                || _network.IsUnheard(i);
        }

        if (isDisturbed)
        {
            LastChangeRound = _network.Round;
            for (int i = 0; i < _anchors.Length; i++)
            {
                _formerMdbm[i] = _network.PowerMdbm(i) == _anchors[i].PowerMdbm ? _formerMdbm[i] : _anchors[i].PowerMdbm;
                _anchors[i] = Now(i);
            }
        }
    }

    // A required power that lies between two levels alternates between them, so one step back is not a change.
    private bool HasMoved(int mobile, int powerMdbm)
    {
        int stepMdb = powerMdbm == _formerMdbm[mobile] ? Db.ToMdb(_network.Channel.Uplink.Mobiles[mobile].StepDb) : 0;
        return Math.Abs(powerMdbm - _anchors[mobile].PowerMdbm) > Math.Max(_bandMdb[mobile], stepMdb);
    }

    // A mobile that needs exactly its ceiling may flip between served and limited by rounding, so both count as served.
    private (int, MobileState) Now(int mobile)
    {
        MobileState state = _network.StateOf(mobile);
        return (_network.PowerMdbm(mobile), state == MobileState.Limited ? MobileState.Served : state);
    }
}
