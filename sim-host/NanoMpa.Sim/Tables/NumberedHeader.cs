namespace NanoMpa.Sim.Tables;

/// <summary>Tells a header such as "1,2,3", ",101,102" or "gate,7" from a first row of data.</summary>
internal sealed class NumberedHeader(Layout layout)
{
    // Numbers this far from every level below them are not from the same survey.
    private const double ApartDb = 20;

    // A row that would be this rare among the rows below it is not taken for one of them unasked.
    private const double RareChance = 0.05;

    private readonly LevelScale _scale = layout.Scale;

    private enum Verdict
    {
        Data,
        Doubt,
        LikelyNames,
        Names,
    }

    /// <summary>Whether the first row with numbers is the header. Refuses one that could be either.</summary>
    public bool Is(Row row)
    {
        Verdict verdict = Judge(row);
        if (verdict == Verdict.LikelyNames)
        {
            layout.File.Warn(row.Line, "these numbers cannot be levels, and were taken for the names of the bases.");
        }

        if (verdict != Verdict.Doubt)
        {
            return verdict != Verdict.Data;
        }

        int column = layout.LevelColumns.FirstOrDefault(k => layout.IsWord(row[k]), -1);
        string cause = column >= 0
            ? $"this line mixes levels with words such as {Cell.Quote(row[column])}. {HeaderGuess.Flag}"
            : $"these numbers may be the names of the bases or a row of data. Add --header-line {row.Line} or --header-line 0.";
        column = column >= 0 ? column : layout.LevelColumns.First(k => row[k].Length > 0);
        throw layout.File.Refusal(row.Line, column, cause);
    }

    /// <summary>The header in "# 101,102", as numpy saves numbered bases. A comment is not data, so a doubt is enough.</summary>
    public Row? Behind(Row comment)
    {
        Row row = layout.Uncommented(comment);
        bool areNoLevels = layout.LevelColumns.All(k => Cell.IsDigits(row[k]) && !_scale.IsLevel(row[k]));
        bool areNames = Cell.IsDigits(row[layout.LevelColumns[^1]]) && Judge(row) != Verdict.Data;
        return row.Cells.Length == layout.UsualCount && (areNoLevels || areNames) ? row : null;
    }

    private static bool CountUp(double[] numbers) =>
        numbers.Length > 1 && numbers.Index().All(each => each.Item == numbers[0] + each.Index);

    private Verdict Judge(Row row)
    {
        // pandas prints nothing above its index, so between spaces the header is a cell short.
        if (layout.File.IsSpaced && row.Cells.Length == layout.UsualCount - 1 && layout.LevelColumns[0] > 0
            && row[0] is "0" or "1" && CountUp([.. row.Cells.Select(Cell.Number)]))
        {
            return Verdict.Names;
        }

        List<Row> below = layout.Rows.FindAll(other => other.Line > row.Line && !other.IsComment);
        string corner = row[layout.Left];
        string[] labels = [.. below.Select(other => other[layout.Left])];
        bool labelsRows = Heading.OfIndex.IsMatch(corner) && labels.All(cell => layout.IsWord(cell) || Cell.IsDigits(cell));

        // Among losses an index of times or shuffled rows looks like levels, and its empty heading like a base not heard.
        bool mayBeLevels = (labelsRows || _scale.IsLoss) && corner.Length == 0
            && layout.LevelColumns is [int first, _, ..] && first == layout.Left;
        int[] columns = layout.LevelColumns[(mayBeLevels ? 1 : 0)..];
        string[] cells = [.. columns.Select(k => row[k])];
        if (below.Count == 0 || row.Cells.Any(Cell.LooksNegative) || cells.Distinct().Count() < cells.Length
            || !cells.All(cell => layout.IsWord(cell) || Cell.IsDigits(cell)))
        {
            return Verdict.Data;
        }

        // --missing speaks of levels, so a base may be called 0. With no other sign, such a row is one that hears nothing.
        bool isUnheard = cells.All(cell => _scale.Kind(cell) == CellKind.Unheard);
        if (Heading.OfNames.IsMatch(corner) || (labelsRows && !mayBeLevels && (!isUnheard || labels.Distinct().Count() > 1)))
        {
            return layout.IsWord(corner) && labels.Contains(corner) ? Verdict.Data : Verdict.Names;
        }

        return isUnheard ? Verdict.Data
            : !cells.Any(layout.IsWord) ? JudgeNumbers(cells, [.. below.SelectMany(other => columns.Select(k => other[k]))])
            : cells.Any(_scale.IsLevel) ? Verdict.Doubt
            : cells.Any(cell => _scale.Kind(cell) == CellKind.Unheard) ? Verdict.Data
            : Verdict.Names;
    }

    private Verdict JudgeNumbers(string[] cells, string[] below)
    {
        bool countsUp = CountUp([.. cells.Select(Cell.Number)]);
        double[] numbers = [.. cells.Where(cell => countsUp || _scale.Kind(cell) == CellKind.Number).Select(Cell.Number)];
        string[] levels = Array.FindAll(below, _scale.IsLevel);
        if (levels.Length == 0)
        {
            return Verdict.Data;
        }

        bool standsApart =
            numbers.Min() > levels.Max(Cell.Number) + ApartDb || numbers.Max() < levels.Min(Cell.Number) - ApartDb;
        bool standsOut = AreBareByDesign(numbers.Length, levels);
        bool isPossible = numbers.All(_scale.IsPossible);
        if (isPossible && !countsUp && (!standsApart || numbers.Length == 1))
        {
            return standsOut ? Verdict.Doubt : Verdict.Data;
        }

        // One impossible number alone is likelier a mark for not heard, such as 100.
        return countsUp && (!isPossible || standsApart || (standsOut && numbers.Length > 2)) ? Verdict.Names
            : !numbers.Any(_scale.IsPossible) && numbers is [1] or [_, _, ..] ? Verdict.LikelyNames
            : Verdict.Doubt;
    }

    // Whether so many bare digits in a row are unlikely to be levels, when nearly all the levels have decimals or a unit.
    private static bool AreBareByDesign(int count, string[] levels)
    {
        int bare = levels.Count(cell => Cell.IsDigits(cell) || (Cell.IsMinus(cell[0]) && Cell.IsDigits(cell[1..])));
        return bare * 5 <= levels.Length && Math.Pow((bare + 1.0) / (levels.Length + 2), count) < RareChance;
    }
}
