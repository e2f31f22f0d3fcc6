namespace NanoMpa.Sim.Comparing;

/// <summary>One of the figures that profiles are compared by.</summary>
/// <param name="Key">Its name in JSON and CSV.</param>
/// <param name="Name">Its name for people.</param>
/// <param name="Unit">Or nothing.</param>
/// <param name="Meaning">What it is, for under a table.</param>
internal sealed record Figure(string Key, string Name, string Unit, string Meaning)
{
    /// <summary>Whether the first figure is plotted against it.</summary>
    public bool IsCost { get; init; }

    public bool IsShare => Unit == "%";

    public bool IsLinearPower => Unit == "mW";

    public string Title => Unit == "" ? Name : $"{Name} ({Unit})";

    /// <summary>What a value is multiplied by to show it.</summary>
    public double Scale => IsShare ? 100 : 1;
}

/// <summary>How a profile did: by seed, the value of each figure.</summary>
internal sealed record Score(string Profile, double[][] BySeed)
{
    /// <summary>For a profile that was tuned for its site.</summary>
    public string? Tuning { get; init; }

    public Spread? Spread { get; init; }

    public bool IsDifference { get; private init; }

    /// <summary>The difference, seed by seed, which cancels the variation between placements.</summary>
    public Score Less(Score other) => other with
    {
        BySeed = [.. BySeed.Zip(other.BySeed, (ours, theirs) => ours.Zip(theirs, (a, b) => a - b).ToArray())],
        IsDifference = true,
    };
}

/// <summary>A key of the scenario or a flag, and the values that it takes in turn.</summary>
internal sealed record Varied(string Key, string[] Values)
{
    /// <summary>Every combination of values. The last key changes fastest.</summary>
    public static string[][] Combine(IEnumerable<Varied> all) => all.Aggregate<Varied, string[][]>(
        [[]], (points, next) => [.. points.SelectMany(_ => next.Values, (point, value) => (string[])[.. point, value])]);
}

/// <summary>What `compare` finds.</summary>
/// <param name="Scenario">Its name.</param>
/// <param name="Figures">The first is what the profiles aim for.</param>
/// <param name="Varied">Perhaps nothing, which gives one point.</param>
/// <param name="Points">For each of <see cref="Values"/>, the profiles' scores.</param>
internal sealed record Study(string Scenario, Figure[] Figures, Varied[] Varied, Score[][] Points)
{
    public string[][] Values { get; } = Comparing.Varied.Combine(Varied);

    public int Seeds => Points[0][0].BySeed.Length;

    /// <summary>Field less each other profile, if field is among them.</summary>
    public static IEnumerable<Score> FieldLess(Score[] scores) =>
        from field in scores
        from other in scores
        where field.Profile == Json.Name(Core.Profile.Field) && other != field
        select field.Less(other);

    /// <summary>A figure's mean, with an interval that ends where the figure must.</summary>
    public Estimate Of(Score score, int figure) => Estimate.Of(score.BySeed.Select(values => values[figure])) with
    {
        Max = Figures[figure].IsShare ? 1 : double.PositiveInfinity,
        Min = score.IsDifference && Figures[figure].IsShare ? -1
            : score.IsDifference || Figures[figure].Unit == "dBm" ? double.NegativeInfinity
            : 0,
    };
}
