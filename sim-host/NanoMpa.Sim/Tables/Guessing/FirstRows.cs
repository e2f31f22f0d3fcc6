namespace NanoMpa.Sim.Tables;

/// <summary>What the first rows of a file show before its header is known: how wide it is, and where its levels are.</summary>
internal sealed class FirstRows
{
    private readonly HashSet<int> _lines;

    public FirstRows(RowSource source)
    {
        Source = source;
        int firstLine = Context.Options.HeaderLine ?? 0;
        Rows = Row.Sample(source.Rows().Where(row => row.Line >= firstLine));
        if (Rows.Count == 0)
        {
            string cause = firstLine > 1 ? $"--header-line {firstLine} is past the end of the table." : "the file is empty.";
            throw new InputException($"{source.Title}: {cause}");
        }

        bool HasAnyValue(Row row) => row.Cells.Any(cell => Scale.IsValue(cell) || Cell.LooksNegative(cell));
        if (!source.Rows().Any(HasAnyValue))
        {
            throw source.NoNumbers();
        }

        _lines = [.. Rows.Select(row => row.Line)];
        IsDoubleSpaced = !_lines.Any(line => _lines.Contains(line + 1));
        List<Row> numeric = Rows.FindAll(row => !row.IsComment && HasAnyValue(row));
        UsualCount = Row.UsualCount(Enumerable.Reverse(numeric.Count > 0 ? numeric : Rows));
        List<Row> usual = numeric.FindAll(row => row.Cells.Length == UsualCount);
        int[] ColumnsWith(Func<string, bool> test) =>
            [.. Enumerable.Range(0, UsualCount).Where(column => usual.Exists(row => test(row[column])))];
        Left = ColumnsWith(cell => cell.Length > 0).FirstOrDefault();

        // Negative numbers are the best sign of levels. Without them any numbers will do, or else all columns but the first.
        LevelColumns = ColumnsWith(Cell.LooksNegative) is [_, ..] negative && !Scale.HasNoMinus ? negative
            : ColumnsWith(Scale.IsValue) is [_, ..] any ? any[(any.Length > 1 && CountsRows(usual, any[0]) ? 1 : 0)..]
            : [.. Enumerable.Range(0, UsualCount).Skip(UsualCount > 1 ? 1 : 0)];
    }

    public RowSource Source { get; }

    public ReadContext Context => Source.Context;

    public LevelScale Scale => Context.Scale;

    public List<Row> Rows { get; }

    /// <summary>How many cells a row of data has.</summary>
    public int UsualCount { get; }

    /// <summary>The first column that is not an empty margin.</summary>
    public int Left { get; }

    public int[] LevelColumns { get; }

    /// <summary>Whether a blank line follows every row, which happens when line ends are converted twice.</summary>
    public bool IsDoubleSpaced { get; }

    public Row Uncommented(Row row) => row.IsComment ? Source.Uncommented(row, UsualCount) : row;

    public bool HasBlankBelow(Row row) => !IsDoubleSpaced && !_lines.Contains(row.Line + 1);

    /// <summary>Whether the row holds numbers or markers for not heard, as a row of data does.</summary>
    public bool HasValues(Row row) => LevelColumns.Any(column => Cell.LooksNumeric(row[column]))
        ? !TitleGuess.IsSentence(this, row)
        : CountWords(row) == 0 && row.Cells.Any(Scale.IsValue);

    /// <summary>How many different words the row has in the columns of levels.</summary>
    public int CountWords(Row row) => LevelColumns.Select(column => row[column]).Where(Scale.IsWord).Distinct().Count();

    // Only counting up tells an index from a column of losses. The first row may be a header, and is then passed over.
    private static bool CountsRows(List<Row> rows, int column) =>
        Cell.AreRowNumbers([.. rows.Select(row => row[column]).SkipWhile((cell, at) => at == 0 && !Cell.IsDigits(cell))]);
}
