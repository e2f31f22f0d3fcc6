using NanoMpa.Sim.Solving;

namespace NanoMpa.Sim.Emulation;

/// <summary>Steps an emulated network, keeps its statistics and history, and knows when it is done.</summary>
internal sealed class Runner
{
    /// <summary>A still network gets this long to settle after its last call or outage.</summary>
    public const int SettlingLimitRounds = 10_000;
    public const int MovingRounds = 1_000;

    private readonly Network _start;
    private readonly RunOptions _options;
    private readonly CancellationToken _stop;
    private readonly SettlingDetector _settling;
    private readonly History _history;
    private readonly Solution? _stillOptimum;
    private readonly int? _fixedRounds;
    private readonly int _lastEventRound;
    private readonly double _warmUpRounds;
    private long _warmUpHandoffs;

    /// <param name="network">Where it starts.</param>
    /// <param name="options">How it runs.</param>
    /// <param name="emulated">The same network, perhaps with devices in it, before its first round.</param>
    /// <param name="stop">Ends it with an <see cref="OperationCanceledException"/>.</param>
    /// <param name="solves">False where only the statistics are wanted.</param>
    public Runner(Network network, RunOptions options, LiveNetwork emulated, CancellationToken stop, bool solves = true)
    {
        _start = network;
        _options = options;
        _stop = stop;
        Emulated = emulated;
        _settling = new SettlingDetector(emulated);
        _history = new History(solves ? network.Mobiles.Count : 1);
        Statistics = new CallStatistics(network.Mobiles.Count, options is { Profile: Core.Profile.Field, IsFirmware: true });
        _lastEventRound = RoundsAfterLastEvent(network, options, 0);
        _fixedRounds = FixedRounds(network, options);
        _warmUpRounds = Math.Ceiling(Math.Round(1000 * options.WarmUpS) / options.RoundMs);
        if (_warmUpRounds > 0 && (_fixedRounds ?? Limits.Rounds) is int most && _warmUpRounds >= most)
        {
            throw new InputException(
                $"The warm-up takes {_warmUpRounds:N0} rounds, and the run has {most:N0}. Shorten it, or give more --rounds.");
        }

        _stillOptimum = solves && options.IsStill(network) ? Solver.Solve(network, stop) : null;
        Record();
    }

    public LiveNetwork Emulated { get; }

    public CallStatistics Statistics { get; private set; }

    public bool IsDone => _fixedRounds is int rounds
        ? Emulated.Round >= rounds
        : Emulated.Round > _warmUpRounds
            && (_settling.IsSettled || Emulated.Round >= Math.Min(Limits.Rounds, _lastEventRound + SettlingLimitRounds));

    /// <summary>How long a run lasts, or null if it goes on until it settles.</summary>
    public static int? FixedRounds(Network network, RunOptions options) =>
        options.Rounds
        ?? network.Mobiles.Max(mobile => mobile.Trace?.Rounds)
        ?? (options.World.IsTimeVarying ? RoundsAfterLastEvent(network, options, MovingRounds) : null);

    /// <summary>The round that comes so long after the last arrival in order and the last outage.</summary>
    public static int RoundsAfterLastEvent(Network network, RunOptions options, int rounds) => (int)Math.Min(
        Limits.Rounds,
        rounds + options.World.Outages.Select(outage => (long)(outage.UntilRound ?? outage.FromRound))
            .Append((long)options.ArriveEveryRounds * (network.Mobiles.Count - 1))
            .Max());

    public void Step()
    {
        _stop.ThrowIfCancellationRequested();
        if (Emulated.Round == _warmUpRounds)
        {
            (_warmUpHandoffs, Statistics) = (Statistics.Handoffs, Statistics.Afresh());
        }

        Emulated.Step();
        _settling.Observe(isDisturbed: Emulated.Round <= _lastEventRound);
        Record();
    }

    public void StepToEnd()
    {
        while (!IsDone)
        {
            Step();
        }
    }

    public RunResult Result()
    {
        OperatingPoint end = Emulated.Snapshot();
        bool IsOffered(int i) => _options.World.Traffic is null || end.Mobiles[i].State != MobileState.Idle;
        bool IsOnAir(int i) => end.Mobiles[i].Base >= 0;
        Network offered = end.Network.Only(IsOffered);
        Solution optimum = _stillOptimum ?? Solver.Solve(offered, _stop);
        bool areAllOnAir = Enumerable.Range(0, end.Mobiles.Count).All(i => IsOnAir(i) == optimum.Point.Mobiles[i].Base >= 0);
        return new RunResult
        {
            Point = end,
            Optimum = optimum,
            OptimumOnAir = areAllOnAir ? optimum.Point : Solver.Optimum(end.Network.Only(IsOnAir), _stop),
            Strongest = Solver.Solve(offered.OnStrongestBases(), _stop),
            Rounds = Emulated.Round,
            SettledRound = _settling.IsSettled ? _settling.LastChangeRound : null,
            Moves = _options.Moves(_start),
            IsStill = _options.IsStill(_start),
            UnplacedCalls = Emulated.Calls.Unplaced,
            Options = _options,
            Statistics = Statistics,
            History = _history,
        };
    }

    private void Record()
    {
        var tracked = new MobileSample[_history.TrackedMobiles];
        double totalMw = 0, errorDb = _stillOptimum is null ? double.NaN : 0;
        int onAir = 0, underTarget = 0, blocked = 0;
        for (int i = 0; i < Emulated.MobileCount; i++)
        {
            var sample = new MobileSample(
                Emulated.BaseOf(i), Db.FromMdb(Emulated.PowerMdbm(i)), Emulated.CirDb(i), Emulated.StateOf(i));
            double targetDb = _start.Mobiles[i].TargetDb;
            if (i < tracked.Length)
            {
                tracked[i] = sample;
            }

            if (Emulated.Round > 0)
            {
                Statistics.Observe(i, sample, Emulated.PowerMw[i], targetDb);
            }

            blocked += sample.State == MobileState.Blocked ? 1 : 0;
            if (double.IsFinite(sample.PowerDbm))
            {
                onAir++;
                totalMw += Emulated.PowerMw[i];
                underTarget += targetDb - sample.CirDb > CallStatistics.AcceptableDipDb ? 1 : 0;
                errorDb = Math.Max(errorDb, Math.Abs(sample.PowerDbm - (_stillOptimum?.Point.Mobiles[i].PowerDbm ?? 0)));
            }
        }

        errorDb = onAir > 0 ? errorDb : double.NaN;
        _history.Add(new RoundSample(
            Emulated.Round, Db.FromLinear(totalMw), errorDb, _warmUpHandoffs + Statistics.Handoffs, onAir, underTarget, blocked,
            tracked));
    }
}
