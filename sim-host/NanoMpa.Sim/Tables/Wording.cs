using System.Text.RegularExpressions;

namespace NanoMpa.Sim.Tables;

/// <summary>Tells the names of bases from a title or a remark that happens to split into as many cells.</summary>
internal static partial class Wording
{
    private const RegexOptions Plain = RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <summary>Below 0 for prose, 0 where nothing tells, and above 0 for a header.</summary>
    public static int Likeness(Row row, Layout layout)
    {
        string[] names = [.. layout.LevelColumns.Select(k => row[k]).Where(cell => cell.Length > 0)];
        int corner = layout.LevelColumns[0] > layout.Left && Heading.OfNames.IsMatch(row[layout.Left]) ? 1 : 0;

        // A lone X is likelier a mark for not heard, and "Survey 2024" ends in a number too.
        bool areLabels = names is [string only]
            ? Label.IsMatch(only) && only != "X" && !IsProse(only)
            : names.Length > 0 && names.All(Label.IsMatch) && names.DistinctBy(Stem).Count() == 1;
        bool isProse = row.Cells.Any(IsProse) || names.Any(Heading.OfRemarks.IsMatch);
        return corner + (areLabels ? 1 : isProse ? -1 : 0);
    }

    public static bool IsLinkWord(string word) => word is "of" or "on" or "in" or "at" or "the" or "by";

    public static bool HasTitleWord(string cell) => TitleWord.IsMatch(cell);

    private static bool IsProse(string cell) =>
        HasTitleWord(cell) || cell.EndsWith(':') || cell.Contains(", ") || cell.Contains("; ") || Date.IsMatch(cell)
            || cell.Split(' ').Any(IsLinkWord);

    // "AP1,AP2" is a series, and "Hall 2,Day 4" a title.
    private static string Stem(string name) => Label.Match(name).Groups["stem"].Value;

    // "AP1", "B", "Gate C", a point of the compass or a MAC address, perhaps with a unit.
    [GeneratedRegex(
        @"^((?i:[0-9a-f]{2}(:[0-9a-f]{2}){5}|north|south|east|west)|(?<stem>\p{L}\D*)\d+|(?<stem>.*[ _-])?\p{Lu})"
        + @"( ?[(\[]?dBm?[)\]]?)?$",
        Plain)]
    private static partial Regex Label { get; }

    [GeneratedRegex(
        @"\b(surveys?|title|report|results|measurements?|operator|author|project|today|yesterday"
        + @"|measured|recorded|exported|generated|created|collected|saved|taken)\b",
        Plain | RegexOptions.IgnoreCase)]
    private static partial Regex TitleWord { get; }

    [GeneratedRegex(@"\b(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})", Plain)]
    private static partial Regex Date { get; }
}
