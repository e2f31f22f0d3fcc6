using NanoMpa.Sim.Solving;

namespace NanoMpa.Sim.Emulation;

/// <summary>Where the firmware's controllers ended, beside the exact optimum.</summary>
public sealed class RunResult
{
    internal RunResult()
    {
    }

    /// <summary>The emulated bases and powers after the last round.</summary>
    public OperatingPoint Point { get; internal init; } = null!;

    /// <summary>The optimum of the network as it stood then.</summary>
    public Solution Optimum { get; internal init; } = null!;

    /// <summary>How many rounds were run.</summary>
    public int Rounds { get; internal init; }

    /// <summary>The round after which no power changed by more than rounding, or null if it did not settle.</summary>
    public int? SettledRound { get; internal init; }

    /// <summary>Changes of base, over all mobiles.</summary>
    public long Handoffs => Statistics.Handoffs;

    /// <summary>The mean of the dBm values of all transmitting mobiles in all rounds.</summary>
    public double MeanPowerDbm => Statistics.MeanPowerDbm;

    /// <summary>The furthest that an established call fell under its target.</summary>
    public double WorstDipDb => Statistics.WorstDipDb;

    /// <summary>The furthest that a mobile ended from its power in the optimum of the calls on air.</summary>
    public double PowerErrorDb => Furthest(mobile => mobile.PowerDbm);

    /// <summary>The same for the carrier-to-interference ratio.</summary>
    public double CirErrorDb => Furthest(mobile => mobile.CirDb);

    /// <summary>The optimum without the calls that are not on air.</summary>
    internal OperatingPoint OptimumOnAir { get; init; } = null!;

    /// <summary>The best that the network can do with each mobile on its strongest base.</summary>
    internal Solution Strongest { get; init; } = null!;

    /// <summary>Whether the world kept changing, so that there was nothing to settle at.</summary>
    internal bool Moves { get; init; }

    /// <summary>As <see cref="RunOptions.IsStill"/>.</summary>
    internal bool IsStill { get; init; }

    internal long UnplacedCalls { get; init; }

    internal RunOptions Options { get; init; } = null!;

    internal CallStatistics Statistics { get; init; } = null!;

    internal History History { get; init; } = null!;

    private double Furthest(Func<MobileResult, double> db) => Point.Mobiles
        .Zip(OptimumOnAir.Mobiles, (ours, best) => Math.Abs(db(ours) - db(best)))
        .Where(double.IsFinite)
        .DefaultIfEmpty(double.NaN)
        .Max();
}
