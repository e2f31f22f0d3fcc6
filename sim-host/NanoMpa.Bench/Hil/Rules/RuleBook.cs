namespace NanoMpa.Bench.Hil;

/// <summary>The checks of all numbered rules, and the random traffic, in the order that they run.</summary>
internal static class RuleBook
{
    /// <summary>The names of the two groups, for --only and --skip.</summary>
    public const string Rules = "rules";
    public const string Random = "random";

    public static IReadOnlyList<Rule> All { get; } =
    [
        .. LinkRules.All,
        .. HandsetRules.All.Select(rule => rule with { Role = Role.Handset }),
        .. FieldRules.All.Select(rule => rule with { Role = Role.Handset, Profile = Profile.Field }),
        .. A3Rules.All.Select(rule => rule with { Role = Role.Handset, Profile = Profile.A3 }),
        .. BaseRules.All.Select(rule => rule with { Role = Role.Base }),
        .. AidRules.All,
        .. RandomTraffic.All,
    ];

    /// <summary>The checks that a base could fail although it kept to the first release's pages.</summary>
    public static IReadOnlyList<string> OpenAtFirst { get; } = ["B5", "B6", "B7", "B8", "B9", "B13", $"{Random}-base"];

    public static IEnumerable<Rule> For(Role role) => All.Where(rule => (rule.Role ?? role) == role);

    public static string GroupOf(string name) =>
        name.StartsWith(Random, StringComparison.Ordinal) ? Random : char.IsAsciiLetterUpper(name[0]) ? Rules : name;

    /// <summary>The names with each run of numbers shortened, as in "L1 to L4, L6, H1".</summary>
    public static string Spans(IEnumerable<string> names)
    {
        List<(string First, string Last)> spans = [];
        foreach (string name in names)
        {
            bool follows =
                spans.Count > 0 && int.TryParse(name[1..], out int number) && spans[^1].Last == $"{name[0]}{number - 1}";
            spans = follows ? [.. spans[..^1], (spans[^1].First, name)] : [.. spans, (name, name)];
        }

        return string.Join(", ", spans.Select(span => span.First == span.Last ? span.First : $"{span.First} to {span.Last}"));
    }

    /// <summary>The rules that decide what differed in the last frame of some random traffic.</summary>
    public static string Governing(Difference found, Rule traffic) => (found.Dropped, found.Steps[^1].Frame!.Type) switch
    {
        (Counter.OtherVersion, _) => "L4",
        (Counter.Foreign, _) => "L5",
        (Counter.Ignored, _) => "L6",
        (Counter.Malformed, FrameType.Configure) => traffic.Aids == Aids.None ? "H1" : "H1 or X1",
        (Counter.Malformed, _) => "L7",
        (Counter.Repeats, _) => "L12",
        (Counter.OldRounds, FrameType.Report) => "B10",
        (Counter.OldRounds, _) => "L14",
        _ when traffic.Aids.HasFlag(Aids.Feedback) => traffic.Role == Role.Base ? "X12" : "X11",
        _ when traffic.Aids != Aids.None => traffic.Role == Role.Base ? "X8 to X10" : "X1 to X7",
        (_, FrameType.Configure) => "H1, H2 or H7",
        (_, FrameType.Grant) => traffic.Profile == Profile.Field ? "H18 or F16" : "H18",
        (_, FrameType.Pilots) => Governing(found.Reports, traffic.Profile),
        (_, FrameType.Report) => "B9 to B14",
        (_, FrameType.Measure) => "B2 or B4 to B8",
        _ => traffic.Role == Role.Base ? "B3" : "H4",
    };

    // A round goes through many rules. The earliest of its results that is wrong tells which.
    private static string Governing((Report? Theirs, Report? Ours) reports, Profile profile) =>
        reports is not (Report theirs, Report ours) ? "H5, H19 or L13"
        : (theirs.BaseId == 0) != (ours.BaseId == 0) ? (profile == Profile.Field ? "F8 to F18" : "H12 to H14")
        : (theirs.BaseId, theirs.RequestedBaseId) != (ours.BaseId, ours.RequestedBaseId)
            ? profile switch { Profile.Paper => "H12 to H17", Profile.A3 => "A1 to A2", _ => "F5 to F7" }
        : theirs.WantedMdbm != ours.WantedMdbm ? (profile == Profile.Paper ? "H8 to H12" : "F2 to F4")
        : profile == Profile.Field ? "F1 or F9 to F13" : "H6, H7 or H14";
}
