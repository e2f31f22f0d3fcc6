namespace NanoMpa.Sim;

/// <summary>A handset: what it needs and what its radio can do.</summary>
/// <param name="Name">Its name in results.</param>
public sealed record Mobile(string Name)
{
    /// <summary>The carrier-to-interference ratio that it must reach at its base.</summary>
    public double TargetDb { get; init; } = Core.HandsetSettings.UsualTargetMdb / 1000.0;

    /// <summary>The least that it can transmit.</summary>
    public double MinDbm { get; init; } = -150;

    /// <summary>Its ceiling.</summary>
    public double MaxDbm { get => GivenMaxDbm ?? 30; init => GivenMaxDbm = value; }

    /// <summary>The spacing of its power levels, counted down from the ceiling; 0 for any level.</summary>
    public double StepDb { get; init; }

    /// <summary>Its power before the first round; by default the transmitter is off.</summary>
    public double StartDbm { get; init; } = double.NegativeInfinity;

    /// <summary>The positions in <see cref="Network.Bases"/> of the bases that it may use; empty for all.</summary>
    public IReadOnlyList<int> AllowedBases { get; init; } = [];

    /// <summary>Rounds between its updates under AMPA; 0 draws 1 to 3 from the run's seed.</summary>
    public int UpdateEveryRounds { get; init; }

    /// <summary>With no ceiling given, a board keeps its own.</summary>
    internal double? GivenMaxDbm { get; init; }

    internal Point? Position { get; init; }

    /// <summary>Its measured gains, if they change from round to round.</summary>
    internal Trace? Trace { get; init; }

    /// <summary>With those of these values that are given.</summary>
    internal Mobile With(double? targetDb, double? minDbm, double? maxDbm) =>
        this with { TargetDb = targetDb ?? TargetDb, MinDbm = minDbm ?? MinDbm, GivenMaxDbm = maxDbm ?? GivenMaxDbm };
}

/// <summary>A mobile's gains over time. After the last round it stands still.</summary>
/// <param name="Rounds">How many rounds were measured.</param>
/// <param name="GainDb">By round, from 0, and base.</param>
internal sealed record Trace(int Rounds, Func<int, int, double> GainDb);
