namespace NanoMpa.Sim.Tables;

/// <summary>What the first rows of a file show before its header is known: how wide it is, and where its levels stand.</summary>
internal sealed class Layout
{
    private readonly HashSet<int> _lines;

    public Layout(TableFile file, LevelScale scale, List<Row> rows)
    {
        (File, Scale, Rows) = (file, scale, rows);
        _lines = [.. rows.Select(row => row.Line)];
        IsDoubleSpaced = !_lines.Any(line => _lines.Contains(line + 1));
        List<Row> numeric =
            rows.FindAll(row => !row.IsComment && row.Cells.Any(cell => IsValue(cell) || Cell.LooksNegative(cell)));
        UsualCount = Row.UsualCount(Enumerable.Reverse(numeric.Count > 0 ? numeric : rows));
        List<Row> usual = numeric.FindAll(row => row.Cells.Length == UsualCount);
        int[] Holding(Func<string, bool> test) =>
            [.. Enumerable.Range(0, UsualCount).Where(k => usual.Exists(row => test(row[k])))];
        Left = Holding(cell => cell.Length > 0).FirstOrDefault();

        // Negative numbers mark levels best. Failing those, any numbers; failing those, all but a column of names.
        LevelColumns = Holding(Cell.LooksNegative) is [_, ..] negative && !scale.IsLoss ? negative
            : Holding(IsValue) is [_, ..] numbers ? numbers[(numbers.Length > 1 && CountsRows(usual, numbers[0]) ? 1 : 0)..]
            : [.. Enumerable.Range(0, UsualCount).Skip(UsualCount > 1 ? 1 : 0)];
    }

    public TableFile File { get; }

    public LevelScale Scale { get; }

    public List<Row> Rows { get; }

    /// <summary>How many cells a row of data has.</summary>
    public int UsualCount { get; }

    /// <summary>The first column that is not an empty margin.</summary>
    public int Left { get; }

    public int[] LevelColumns { get; }

    /// <summary>Whether a blank line follows every row, as line ends that were converted twice leave them.</summary>
    public bool IsDoubleSpaced { get; }

    public Row Uncommented(Row row) => row.IsComment ? File.Uncommented(row, UsualCount) : row;

    public bool IsLoneCell(Row row) =>
        UsualCount > Left + 1 && row.Width <= Left + 1 && Rows.Exists(other => other.Width > row.Width);

    /// <summary>Whether a blank line follows, which says nothing in a file that has one below every row.</summary>
    public bool IsSetApart(Row row) => !IsDoubleSpaced && !_lines.Contains(row.Line + 1);

    public bool HasValues(Row row) => LevelColumns.Any(k => Cell.IsNumber(row[k]) || Cell.LooksNegative(row[k]))
        ? !IsSentence(row)
        : Words(row) == 0 && row.Cells.Any(IsValue);

    /// <summary>How many different words stand in the columns of levels.</summary>
    public int Words(Row row) => LevelColumns.Select(k => row[k]).Where(IsWord).Distinct().Count();

    public bool IsWord(string cell) => Scale.Kind(cell) == CellKind.Word;

    public bool IsValue(string cell) => Scale.Kind(cell) is CellKind.Number or CellKind.Unheard;

    // An index, which has no minus to tell it from losses. A header of numbers may stand in the first row.
    private static bool CountsRows(List<Row> rows, int column)
    {
        string[] cells = [.. rows.Select(row => row[column]).SkipWhile((cell, at) => at == 0 && !Cell.IsDigits(cell))];
        int from = cells is ["0", ..] ? 0 : 1;
        return cells.Length > from && cells.Index().All(each => each.Item == $"{from + each.Index}");
    }

    // Split at its spaces, "Survey of floor 3" has a number too. If it is as wide as the table, its words must show it.
    private bool IsSentence(Row row) =>
        File.IsSpaced && IsWord(row[0]) && IsWord(row[1]) && !row.Cells.Any(Cell.LooksNegative)
            && (row.Cells.Length != UsualCount || row.Cells.Any(cell => Wording.IsLinkWord(cell) || Wording.HasTitleWord(cell)));
}
