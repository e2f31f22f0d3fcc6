namespace NanoMpa.Sim.Tables;

/// <summary>Where a table lies in its file, and how many cells a row has. Some files have a blank line after every row.</summary>
internal sealed record Layout(Row? Header, int LastLineAboveData, int UsualCount, bool IsDoubleSpaced);

/// <summary>A file's header and data rows, without the titles, comments and empty rows around them.</summary>
internal sealed class Table
{
    private readonly Layout _layout;
    private readonly Row? _header;

    // A row needs at least the first number of cells. One that ends in a separator is expected to have the second.
    private readonly int _fewestCells, _paddedCells;

    // What the latest pass through the data rows skipped.
    private (int Comments, int FooterLines, Row? CommentWithLevels, Row? EmptyRow) _skipped;

    public Table(RowSource source, Layout layout)
    {
        (Source, _layout, _header) = (source, layout, layout.Header);
        Sample = Row.Sample(DataRows()) is [_, ..] sample ? sample : throw source.NoNumbers();

        // A last column with no name counts only if most rows use it. Otherwise a cell there has been pushed out of place.
        int usual = Row.UsualCount(Sample);
        bool hasUnnamed = _header?.Cells.Length == usual && Sample.Count(row => row.Width > _header.Width) * 2 > Sample.Count;
        int width = _header is null || hasUnnamed ? usual : _header.Width;
        Names = [.. Enumerable.Range(0, width).Select(column => _header?[column] ?? "")];
        _fewestCells = _header?.Width ?? Sample.Where(row => row.Count == usual).Max(row => row.Width);
        _paddedCells = Math.Min(usual, _header?.Cells.Length ?? usual);
        Sample = Options.SkipBadLines && Sample.FindAll(row => ShapeFault(row) is null) is [_, ..] whole ? whole : Sample;
    }

    /// <summary>Raised for each row that the options choose, before its cells are read.</summary>
    public event Action<Row>? Taking;

    public RowSource Source { get; }

    public ReadContext Context => Source.Context;

    public TableOptions Options => Context.Options;

    public LevelScale Scale => Context.Scale;

    /// <summary>The first data rows, from which the later guesses are made.</summary>
    public List<Row> Sample { get; }

    /// <summary>Each column's heading, or an empty string where it has none.</summary>
    public string[] Names { get; }

    public int? TxColumn => field ??= Options.TxColumn is string item ? Selection.Column(item, "--tx-column", this) : null;

    public IEnumerable<int> UsedColumns => Enumerable.Range(0, Names.Length).Where(IsUsed);

    public int? HeaderLine => _header?.Line;

    /// <summary>The lines that were not data, for the summary. It is complete once all data rows have been read.</summary>
    public string?[] LeftOut =>
    [
        Count.IfAny((HeaderLine - 1) ?? _layout.LastLineAboveData, "line", "above the table"),
        _layout.LastLineAboveData > HeaderLine ? $"line {_layout.LastLineAboveData} below the header" : null,
        Count.IfAny(_skipped.Comments, "line", "of comments or repeated headers"),
        Count.IfAny(Context.BadLines.Count, "line", $"skipped as damaged, from line {Context.BadLines.Keys.FirstOrDefault()}"),
        Count.IfAny(_skipped.FooterLines, "line", "below the table"),
    ];

    /// <summary>The cells of a column that hold something, in the first data rows.</summary>
    public IEnumerable<string> Cells(int column) => Sample.Select(row => row[column]).Where(cell => cell.Length > 0);

    public bool IsUsed(int column) => Names[column].Length > 0 || Cells(column).Any();

    public IEnumerable<Row> DataRows()
    {
        // A spreadsheet saves the empty cell of a single column as a blank line.
        bool isOneColumn = _layout.UsualCount == 1, blankMayBeData = isOneColumn && !_layout.IsDoubleSpaced, hasData = false;
        Row? empty = null;
        _skipped = default;
        foreach (Row row in WithoutFooter(Source.Rows().Where(row => row.Line > _layout.LastLineAboveData)))
        {
            if (row.Width == 0 && !(row.IsQuotedEmpty && isOneColumn))
            {
                empty ??= hasData && (row.Count > 1 || row.IsQuotedEmpty || blankMayBeData) ? row : null;
            }
            else if (row.Width > 0 && (row.IsComment || RepeatsHeader(row)))
            {
                _skipped.Comments++;
                _skipped.CommentWithLevels ??= !Source.IsSpaced && row.Cells.Skip(1).Any(Scale.IsLevel) ? row : null;
            }
            else
            {
                // An empty row matters only if it has data both above and below it.
                (_skipped.EmptyRow, hasData) = (empty, true);
                yield return row.Width == 0 ? new Row(row.Line, ["NaN"]) : row;
            }
        }
    }

    /// <summary>Gives each chosen row to a reader, with its number. A reader keeps nothing of a row that it finds bad.</summary>
    /// <returns>How many rows were outside --rows, and how many outside --log-only.</returns>
    public (int Rows, int Filter) Read(Selection chosen, Action<Row, int> read)
    {
        var filter = new RowFilter(this);
        (int count, int chosenCount, int filtered, int sound) = (0, 0, 0, 0);
        foreach (Row row in DataRows().Where(_ => chosen.Contains(++count)))
        {
            chosenCount++;
            try
            {
                if (ShapeFault(row) is string fault)
                {
                    Context.Skip(row.Line, fault);
                }
                else if (filter.Takes(row))
                {
                    Taking?.Invoke(row);
                    read(row, count);
                    sound++;
                }
                else
                {
                    filtered++;
                }
            }
            catch (BadLineException bad)
            {
                // Until a line has been read, a wrong flag is likelier than damage.
                Context.Skip(row.Line, sound > 0 || Options.SkipBadLines ? bad.Message : throw new InputException(bad.Message));
            }
        }

        if (Context.BadLines.Count > sound + filtered)
        {
            throw new InputException($"{Context.BadLines.Values.First()} Most lines are bad, and so were not skipped.");
        }

        chosen.CheckWithin(count, "data row", Context);
        filter.Finish(Options.LogColumns is null ? "row" : "packet");
        return (count - chosenCount, filtered);
    }

    /// <summary>Warns of skipped lines that may have been data. An empty row can be data if rows hold only levels.</summary>
    public void WarnOfSkippedLines(bool hasOnlyLevels)
    {
        if (_skipped.CommentWithLevels is Row comment)
        {
            Context.At(comment.Line).Warn(
                "this row starts with # and was left out as a comment, as is any like it.");
        }

        if (_skipped.EmptyRow is Row empty && hasOnlyLevels)
        {
            Context.At(empty.Line).Warn(
                "this empty row was left out, as is any like it.", "To keep a row that hears nothing, write NaN in it.");
        }
    }

    public string Describe(int column) =>
        Names[column].Length > 0 ? $"{column + 1} ({Cell.Quote(Names[column])})" : $"{column + 1}";

    public Place At(int line, int column) => new(Context, $"{Context.At(line).Text}, column {Describe(column)}");

    // A row with a cell too many or too few cannot be read, because nothing says which of its cells have moved.
    private string? ShapeFault(Row row)
    {
        bool isTooWide = row.Width > Names.Length;
        bool lostACell = row.Count < _paddedCells && row.Width < row.Count && row.Width < _fewestCells;
        if (!isTooWide && row.Count >= _fewestCells && !lostACell)
        {
            return null;
        }

        string others = _header is null ? "the other rows have" : $"the header on line {_header.Line} has";
        string advice = isTooWide ? "Quote a cell that holds the separator"
            : Options.ReadingColumns is null ? "Write NaN where a base is not heard"
            : "Complete the line";

        // In a log, --rows chooses rounds and not lines.
        string wayOut = Options.LogColumns is null ? ", or leave the row out with --rows" : "";
        int expected = lostACell ? _paddedCells : isTooWide ? Names.Length : _fewestCells;
        return $"{Context.At(row.Line).Text}: {Count.Of(row.Count, "cell")}, where {others} {expected}. {advice}{wayOut}. "
            + "If the layout was mistaken, set --header-line or --separator.";
    }

    // A footer, such as "Rows written: 3", follows a blank line, is not shaped like the data, and has no data below it.
    private IEnumerable<Row> WithoutFooter(IEnumerable<Row> rows)
    {
        const int MostLines = 100;
        List<Row> held = [];
        bool isAfterBlank = false;
        foreach (Row row in rows)
        {
            bool isWords = (isAfterBlank || held.Count > 0) && Scale.IsWord(row[0]) && !row.Cells.Any(Cell.LooksNegative)
                && (row.Count < _layout.UsualCount || (row.Width == 1 && Options.ReadingColumns is not null))
                && !row.IsComment && !row.Cells.Any(Scale.IsLevel);
            isAfterBlank = row.Width == 0 && !_layout.IsDoubleSpaced;
            if (held.Count < MostLines && (isWords || (held.Count > 0 && row.Width == 0)))
            {
                held.Add(row);
                continue;
            }

            foreach (Row earlier in held)
            {
                yield return earlier;
            }

            held.Clear();
            yield return row;
        }

        _skipped.FooterLines = held.Count(row => row.Width > 0);
    }

    // Files that were joined end to end repeat the header. A header of numbers is never skipped, since a row could equal it.
    private bool RepeatsHeader(Row row) =>
        _header is not null && row.Width == _header.Width && row.Text(row.Width - 1).SequenceEqual(_header.Text(row.Width - 1))
        && !Cell.IsNumber(row[row.Width - 1]) && row.Cells.Take(row.Width).SequenceEqual(_header.Cells.Take(row.Width));
}
