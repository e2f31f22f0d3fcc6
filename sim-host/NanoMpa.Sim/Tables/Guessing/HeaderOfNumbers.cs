namespace NanoMpa.Sim.Tables;

/// <summary>Tells a header such as "1,2,3", ",101,102" or "gate,7" from a first row of data.</summary>
internal sealed class HeaderOfNumbers(FirstRows top)
{
    // Numbers this far from every level below them are not from the same survey.
    private const double FarDb = 20;

    // A row that would be this rare among the rows below it is not taken for data without asking.
    private const double RareChance = 0.05;

    private readonly LevelScale _scale = top.Scale;

    private enum Verdict { Data, Unclear, LikelyHeader, Header }

    /// <summary>Whether the first row with numbers is the header. Refuses a row that could be either.</summary>
    public bool IsHeader(Row row)
    {
        Verdict verdict = Judge(row);
        if (verdict == Verdict.LikelyHeader)
        {
            top.Context.At(row.Line).Warn(
                "these numbers cannot be levels, and were taken for the names of the bases.");
        }

        return verdict == Verdict.Unclear ? throw Ambiguity(row) : verdict != Verdict.Data;
    }

    /// <summary>The header in "# 101,102", as numpy saves it. A comment is never data, so an unclear one counts too.</summary>
    public Row? InComment(Row comment)
    {
        Row row = top.Uncommented(comment);
        bool hasNoLevels = top.LevelColumns.All(column => Cell.IsDigits(row[column]) && !_scale.IsLevel(row[column]));
        bool mayBeHeader = Cell.IsDigits(row[top.LevelColumns[^1]]) && Judge(row) != Verdict.Data;
        return row.Cells.Length == top.UsualCount && (hasNoLevels || mayBeHeader) ? row : null;
    }

    private InputException Ambiguity(Row row) =>
        top.LevelColumns.FirstOrDefault(column => _scale.IsWord(row[column]), -1) is >= 0 and int word
            ? top.Context.At(row.Line, word).Error(
                $"this line mixes levels with words such as {Cell.Quote(row[word])}. {HeaderGuess.Advice}")
            : top.Context.At(row.Line, top.LevelColumns.First(column => row[column].Length > 0)).Error(
                "these numbers may be the names of the bases or a row of data. "
                + $"Add --header-line {row.Line} or --header-line 0.");

    private static bool CountUp(double[] numbers) =>
        numbers.Length > 1 && numbers.Index().All(each => each.Item == numbers[0] + each.Index);

    private Verdict Judge(Row row)
    {
        // pandas prints nothing above its index, so a header that is split at spaces is one cell short.
        if (top.Source.IsSpaced && row.Cells.Length == top.UsualCount - 1 && top.LevelColumns[0] > 0
            && row[0] is "0" or "1" && CountUp([.. row.Cells.Select(Cell.Number)]))
        {
            return Verdict.Header;
        }

        List<Row> below = top.Rows.FindAll(other => other.Line > row.Line && !other.IsComment);
        string heading = row[top.Left];
        string[] labels = [.. below.Select(other => other[top.Left])];
        bool headsIndex = Heading.OfIndex.IsMatch(heading) && labels.All(cell => _scale.IsWord(cell) || Cell.IsDigits(cell));

        // An index can pass for a column of losses, and its empty heading for a base that is not heard. Judge the rest.
        bool skipsIndex = (headsIndex || _scale.HasNoMinus) && heading.Length == 0
            && top.LevelColumns is [int first, _, ..] && first == top.Left;
        int[] columns = top.LevelColumns[(skipsIndex ? 1 : 0)..];
        string[] cells = [.. columns.Select(column => row[column])];

        // Names are all different, and each is a word or a whole number with no minus.
        if (below.Count == 0 || row.Cells.Any(Cell.LooksNegative) || cells.Distinct().Count() < cells.Length
            || !cells.All(cell => _scale.IsWord(cell) || Cell.IsDigits(cell)))
        {
            return Verdict.Data;
        }

        // --missing 0 applies only to levels, so a base may be called 0. With no other sign, such a row hears nothing.
        bool hearsNothing = cells.All(cell => _scale.Kind(cell) == CellKind.NotHeard);
        if (Heading.OfNames.IsMatch(heading) || Heading.OfBases.IsMatch(heading)
            || (headsIndex && !skipsIndex && (!hearsNothing || labels.Distinct().Count() > 1)))
        {
            return _scale.IsWord(heading) && labels.Contains(heading) ? Verdict.Data : Verdict.Header;
        }

        string[] levels = [.. below.SelectMany(other => columns.Select(column => other[column])).Where(_scale.IsLevel)];
        return hearsNothing ? Verdict.Data
            : !cells.Any(_scale.IsWord) ? (levels.Length > 0 ? JudgeNumbers(cells, levels) : Verdict.Data)
            : cells.Any(_scale.IsLevel) ? Verdict.Unclear
            : cells.Any(cell => _scale.Kind(cell) == CellKind.NotHeard) ? Verdict.Data
            : Verdict.Header;
    }

    // Compares a row of whole numbers with the levels below it.
    private Verdict JudgeNumbers(string[] cells, string[] levels)
    {
        bool countsUp = CountUp([.. cells.Select(Cell.Number)]);
        double[] numbers = [.. cells.Where(cell => countsUp || _scale.Kind(cell) == CellKind.Number).Select(Cell.Number)];
        bool isFarOff = numbers.Min() > levels.Max(Cell.Number) + FarDb || numbers.Max() < levels.Min(Cell.Number) - FarDb;
        bool isOddlyWhole = AreOddlyWhole(numbers.Length, levels);
        bool isPossible = numbers.All(_scale.IsPossible);
        if (isPossible && !countsUp && (!isFarOff || numbers.Length == 1))
        {
            return isOddlyWhole ? Verdict.Unclear : Verdict.Data;
        }

        // A single impossible number, such as 100, is more likely a marker for not heard than a name.
        return countsUp && (!isPossible || isFarOff || (isOddlyWhole && numbers.Length > 2)) ? Verdict.Header
            : !numbers.Any(_scale.IsPossible) && numbers is [1] or [_, _, ..] ? Verdict.LikelyHeader
            : Verdict.Unclear;
    }

    // When nearly all levels have decimals or a unit, a row of so many plain whole numbers is unlikely to be levels.
    private static bool AreOddlyWhole(int count, string[] levels)
    {
        int whole = levels.Count(cell => Cell.IsDigits(cell) || (Cell.IsMinus(cell[0]) && Cell.IsDigits(cell[1..])));
        return whole * 5 <= levels.Length && Math.Pow((whole + 1.0) / (levels.Length + 2), count) < RareChance;
    }
}
