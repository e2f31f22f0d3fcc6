namespace NanoMpa.Sim.Emulation;

/// <summary>The call statistics of a run. docs/guides/emulation.md defines each figure.</summary>
internal sealed class CallStatistics(int mobiles, bool hasAdmission)
{
    /// <summary>The paper counts a connection as acceptable if its CIR is no more than this far under target.</summary>
    public const double AcceptableDipDb = 1;

    private const double OnTargetDb = 0.1;

    // Without admission control a call goes on air at once. It has this long to reach its target before outage counts.
    private const int SetUpRounds = 10;

    // An established call that has no base for this long is lost. The field profile then makes it join again.
    private const int LostRounds = 20;

    private readonly CallState[] _calls = new CallState[mobiles];
    private double _powerSumDbm;
    private double _powerSumMw;
    private long _onAirRounds;
    private long _carriedRounds;
    private long _outageRounds;
    private long _acceptableRounds;

    public long Handoffs { get; private set; }

    public long Offered { get; private set; }

    /// <summary>Calls that were turned away or shed at least once.</summary>
    public long Blocked { get; private set; }

    /// <summary>The times that an established call was shed, gave up or lost its bases.</summary>
    public long Dropped { get; private set; }

    /// <summary>Rounds in which a call was wanted, summed over the mobiles.</summary>
    public long CallRounds { get; private set; }

    public double WorstDipDb { get; private set; }

    public double MeanPowerDbm => _onAirRounds > 0 ? _powerSumDbm / _onAirRounds : double.NegativeInfinity;

    public double MeanPowerMw => _powerSumMw / _onAirRounds;

    /// <summary>The rounds on air, by their power and by how far their CIR lay over its target.</summary>
    public Histogram PowersDbm { get; } = new();

    public Histogram ExcessesDb { get; } = new();

    public double Outage => Share(_outageRounds, _carriedRounds);

    public double Blocking => Share(Blocked, Offered);

    public double Service => Share(_acceptableRounds, CallRounds);

    /// <summary>Statistics that start from nothing, with the calls as they stand. Each of those counts as offered.</summary>
    public CallStatistics Afresh()
    {
        var next = new CallStatistics(_calls.Length, hasAdmission);
        Array.ConvertAll(_calls, call => call with { IsCounted = false, WasBlocked = false }).CopyTo(next._calls);
        return next;
    }

    public void Observe(int mobile, MobileSample sample, double powerMw, double targetDb)
    {
        ref CallState call = ref _calls[mobile];
        if (sample.State == MobileState.Idle)
        {
            call = default;
            return;
        }

        Offered += call.IsCounted ? 0 : 1;
        (call.IsCounted, call.Rounds) = (true, call.Rounds + 1);
        CallRounds++;
        if (double.IsFinite(sample.PowerDbm))
        {
            _powerSumDbm += sample.PowerDbm;
            _powerSumMw += powerMw;
            _onAirRounds++;
            PowersDbm.Add(sample.PowerDbm);
            ExcessesDb.Add(sample.CirDb - targetDb);
        }

        Blocked += sample.State == MobileState.Blocked && !call.WasBlocked ? 1 : 0;
        call.WasBlocked |= sample.State == MobileState.Blocked;
        call.RoundsWithoutBase = sample.State == MobileState.Unreachable ? call.RoundsWithoutBase + 1 : 0;
        bool isOut = sample.State is MobileState.Blocked or MobileState.Joining;
        if (call.IsEstablished && (isOut || call.RoundsWithoutBase == LostRounds))
        {
            Dropped++;
            (call.IsEstablished, call.WasDropped) = (false, true);
        }

        Handoffs += sample.Base >= 0 && call.LastBase is int last && last != sample.Base ? 1 : 0;
        call.LastBase = sample.Base >= 0 ? sample.Base : sample.State == MobileState.Blocked ? null : call.LastBase;
        double dipDb = targetDb - sample.CirDb;
        call.IsEstablished |= !isOut && (hasAdmission ? sample.State != MobileState.Unreachable : dipDb <= OnTargetDb);
        WorstDipDb = call.IsEstablished && double.IsFinite(dipDb) ? Math.Max(WorstDipDb, dipDb) : WorstDipDb;
        _acceptableRounds += dipDb <= AcceptableDipDb ? 1 : 0;

        // A call that was dropped is in outage until it is back, or dropping it would improve the figure.
        if (call.IsEstablished || call.WasDropped || (!isOut && call.Rounds > SetUpRounds))
        {
            _carriedRounds++;
            _outageRounds += dipDb > AcceptableDipDb ? 1 : 0;
        }
    }

    private static double Share(long part, long whole) => whole == 0 ? 0 : (double)part / whole;

    private struct CallState
    {
        public int Rounds;
        public int RoundsWithoutBase;
        public int? LastBase;
        public bool IsCounted;
        public bool IsEstablished;
        public bool WasBlocked;
        public bool WasDropped;
    }
}
