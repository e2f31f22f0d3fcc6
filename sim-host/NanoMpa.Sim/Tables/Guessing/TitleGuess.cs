using System.Text.RegularExpressions;

namespace NanoMpa.Sim.Tables;

/// <summary>Recognises the lines at the top of a file that are neither header nor data: titles, settings and units.</summary>
internal static partial class TitleGuess
{
    private const RegexOptions Plain = RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <summary>The last line before the data, or 0 if the data start at once.</summary>
    public static int LastLineAboveData(FirstRows top, Row? header)
    {
        if (header is null)
        {
            return top.Rows.TakeWhile(row => IsTitleAboveData(top, row)).LastOrDefault()?.Line ?? 0;
        }

        List<Row> below = top.Rows.FindAll(row => row.Line > header.Line);
        return below.Count > 0 && (IsUnitsOrRule(below[0]) || HasDashesForUnits(top.Scale, below)) ? below[0].Line : header.Line;
    }

    /// <summary>
    /// How many of the first rows are settings, such as "Noise,-100", which instruments write above the header.
    /// They look like data, so they are left out only when a whole row of names follows them.
    /// </summary>
    public static int CountSettings(FirstRows top)
    {
        List<Row> rows = top.Rows;
        bool IsSetting(Row row) => row.Width <= 3 && top.Scale.IsWord(row[0]) && !top.Scale.IsValue(row[2]);
        bool IsAboveHeader(Row row) =>
            row.IsComment || (top.HasValues(row) ? IsSetting(row) : top.CountWords(row) < top.LevelColumns.Length);
        int count = rows.TakeWhile(IsAboveHeader).Count();
        Row[] settings = [.. rows.Take(count).Where(row => !row.IsComment && top.HasValues(row))];
        if (settings.Length == 0 || count + 1 >= rows.Count || top.HasValues(rows[count]))
        {
            return 0;
        }

        // A header of one word could be a mobile with "lost" for its level, so the wording must support it.
        if (top.CountWords(rows[count]) < 2 && !settings.All(row => Heading.OfSettings.IsMatch(row[0]))
            && HeaderScore(top, rows[count]) < (top.HasBlankBelow(settings[^1]) ? 1 : 2))
        {
            return 0;
        }

        top.Context.At(settings[^1].Line).Warn(
            $"{Cell.Quote(settings[^1][0])} stands above the header of line {rows[count].Line}, and was left out.");
        return count;
    }

    /// <summary>Judges a line by its wording: below 0 for a title, above 0 for a header, and 0 where nothing tells.</summary>
    public static int HeaderScore(FirstRows top, Row row)
    {
        string[] names = [.. top.LevelColumns.Select(column => row[column]).Where(cell => cell.Length > 0)];
        bool headsMobiles = top.LevelColumns[0] > top.Left && Heading.OfNames.IsMatch(row[top.Left]);

        // "AP1,AP2" is a series with one stem, but "Hall 2,Day 4" is a title. A lone X more likely means not heard.
        Regex series = Heading.OfSeries;
        bool namesBases = names is [string only]
            ? series.IsMatch(only) && only != "X" && !IsProse(only)
            : names.All(series.IsMatch) && names.DistinctBy(name => series.Match(name).Groups["stem"].Value).Count() == 1;
        bool isProse = row.Cells.Any(IsProse) || names.Any(Heading.OfRemarks.IsMatch);
        return (headsMobiles ? 1 : 0) + (namesBases ? 1 : isProse ? -1 : 0);
    }

    /// <summary>Whether a line of words is a title or a remark, and so cannot be the header.</summary>
    public static bool IsTitleOrRemark(FirstRows top, Row line, HeaderCandidate candidate)
    {
        Row row = candidate.Row;
        bool namesFewColumns = !candidate.Fits || candidate.Words * 2 <= top.LevelColumns.Length;
        bool hasOtherWidth = top.Source.IsSpaced || Math.Abs(row.Width - top.UsualCount) > 1;

        // Split at its spaces, "# measured on Monday" would fit three columns, and unsplit it would fit one.
        bool isQuoted = line.Comment?.Contains('"') == true;
        bool isProse = (top.Source.IsSpaced && row.Cells.Any(IsLinkWord))
            || (!isQuoted && top.UsualCount == 1 && row[0].Contains(' ') && candidate.Score <= 0)
            || (!isQuoted && candidate.Score < 0 && row.Cells.Any(TitleWord.IsMatch));
        return IsLoneCell(top, row)
            || (row.Width != top.UsualCount && row.Cells.Count(cell => cell.Contains('=')) * 2 > row.Width)
            || (namesFewColumns && hasOtherWidth && top.HasBlankBelow(row))
            || (line.IsComment && (namesFewColumns || row.Cells.Any(Cell.LooksNegative) || isProse));
    }

    /// <summary>Split at its spaces, "Survey of floor 3" holds a number. Its width or its words give it away.</summary>
    public static bool IsSentence(FirstRows top, Row row) =>
        top.Source.IsSpaced && top.Scale.IsWord(row[0]) && top.Scale.IsWord(row[1]) && !row.Cells.Any(Cell.LooksNegative)
            && (row.Cells.Length != top.UsualCount || row.Cells.Any(cell => IsLinkWord(cell) || TitleWord.IsMatch(cell)));

    /// <summary>A row of units, or the rule that Markdown draws below a header.</summary>
    public static bool IsUnitsOrRule(Row row) =>
        (row.Cells.Any(Cell.IsUnit) && !row.Cells.Any(Cell.LooksNumeric))
        || (row.Cells.Any(cell => cell.Length > 2) && row.Cells.All(cell => cell.Trim('-', ':', '=', '+', ' ').Length == 0));

    // A row of dashes usually hears nothing. It stands for units if it lacks the name or number that starts the next row.
    private static bool HasDashesForUnits(LevelScale scale, List<Row> below) =>
        below is [Row first, Row next, ..] && first.Cells.All(cell => cell is "" or "-")
        && scale.Kind(next[0]) is CellKind.Word or CellKind.Number && !scale.IsLevel(next[0]);

    // "m1,," may be a mobile that hears nothing, so it is kept unless a blank line follows it.
    private static bool IsTitleAboveData(FirstRows top, Row row) =>
        row.IsComment
        || (!top.HasValues(row)
            && (row.Cells.Length != top.UsualCount || top.HasBlankBelow(row)
                || (IsLoneCell(top, row) && top.LevelColumns[0] == top.Left)));

    private static bool IsLoneCell(FirstRows top, Row row) =>
        top.UsualCount > top.Left + 1 && row.Width <= top.Left + 1 && top.Rows.Exists(other => other.Width > row.Width);

    private static bool IsLinkWord(string word) => word is "of" or "on" or "in" or "at" or "the" or "by";

    private static bool IsProse(string cell) =>
        TitleWord.IsMatch(cell) || cell.EndsWith(':') || cell.Contains(", ") || cell.Contains("; ") || Date.IsMatch(cell)
            || cell.Split(' ').Any(IsLinkWord);

    [GeneratedRegex(
        @"\b(surveys?|title|report|results|measurements?|operator|author|project|today|yesterday"
        + @"|measured|recorded|exported|generated|created|collected|saved|taken)\b",
        Plain | RegexOptions.IgnoreCase)]
    private static partial Regex TitleWord { get; }

    [GeneratedRegex(@"\b(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})", Plain)]
    private static partial Regex Date { get; }
}
