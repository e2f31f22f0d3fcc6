namespace NanoMpa.Sim.Tables;

/// <summary>A file's header and data rows, without the titles, comments and empty rows around them.</summary>
internal sealed class Table
{
    private readonly Row? _header;
    private readonly int _lastLineAbove;
    private readonly int _linesAbove;
    private readonly int _fewestCells;
    private readonly int _paddedCells;
    private readonly bool _isOneColumn;

    // A spreadsheet saves the empty cell of a single column as a blank line.
    private readonly bool _blankMayBeData;
    private int _otherLines;
    private Row? _firstCommentedOut;
    private Row? _firstBareRow;

    public Table(string path, TableOptions options)
    {
        File = TableFile.Open(path, options);
        Scale = new LevelScale(options);
        List<Row> sample = Row.Sample(File.Rows().Where(row => row.Line >= (options.HeaderLine ?? 0)));
        if (sample.Count == 0)
        {
            throw new InputException(options.HeaderLine > 1
                ? $"{File.Title}: --header-line {options.HeaderLine} is past the end of the table."
                : $"{File.Title}: the file is empty.");
        }

        bool IsFilled(string cell) => Scale.Kind(cell) is CellKind.Number or CellKind.Unheard || Cell.LooksNegative(cell);
        if (!File.Rows().Any(row => row.Cells.Any(IsFilled)))
        {
            throw NoNumbers(sample[^1]);
        }

        var layout = new Layout(File, Scale, sample);
        (_header, _lastLineAbove) = HeaderGuess.Find(layout, options);
        _linesAbove = (_header?.Line - 1) ?? _lastLineAbove;
        List<Row> below = sample.FindAll(row => row.Line > _lastLineAbove);
        if (_header is not null && below.Count > 0 && (IsUnderline(below[0]) || HasDashesForUnits(below)))
        {
            _lastLineAbove = below[0].Line;
        }

        _isOneColumn = layout.UsualCount == 1;
        _blankMayBeData = _isOneColumn && !layout.IsDoubleSpaced;
        Sample = Row.Sample(DataRows());
        if (Sample.Count == 0)
        {
            throw NoNumbers(sample[^1]);
        }

        int usual = Row.UsualCount(Sample);
        if (_header?.Cells.Length == usual - 1 && File.IsSpaced && LacksCorner(_header))
        {
            _header = new Row(_header.Line, ["", .. _header.Cells]);
        }

        // A column without a name counts only if most rows use it; otherwise a cell there has been pushed out of place.
        bool hasUnnamed = _header?.Cells.Length == usual && Sample.Count(row => row.Width > _header.Width) * 2 > Sample.Count;
        Width = _header is null || hasUnnamed ? usual : _header.Width;
        _fewestCells = _header?.Width ?? Sample.Where(row => row.Cells.Length == usual).Max(row => row.Width);
        _paddedCells = Math.Min(usual, _header?.Cells.Length ?? usual);
        Names = [.. Enumerable.Range(0, Width).Select(column => _header?[column] ?? "")];
    }

    public TableFile File { get; }

    public LevelScale Scale { get; }

    /// <summary>The first data rows.</summary>
    public List<Row> Sample { get; }

    public int Width { get; }

    /// <summary>Each column's heading; empty where it has none.</summary>
    public string[] Names { get; }

    public int? HeaderLine => _header?.Line;

    /// <summary>A row of units, or the rule that Markdown draws, below a header.</summary>
    public static bool IsUnderline(Row row) =>
        (row.Cells.Any(Cell.IsUnit) && !row.Cells.Any(cell => Cell.IsNumber(cell) || Cell.LooksNegative(cell)))
        || (row.Cells.Any(cell => cell.Length > 2) && row.Cells.All(cell => cell.Trim('-', ':', '=', '+', ' ').Length == 0));

    public IEnumerable<Row> DataRows()
    {
        (_otherLines, _firstCommentedOut, _firstBareRow) = (0, null, null);
        Row? bare = null;
        bool hasData = false;
        foreach (Row row in File.Rows().Where(row => row.Line > _lastLineAbove))
        {
            if (row.IsQuotedEmpty && _isOneColumn)
            {
                (_firstBareRow, hasData) = (bare, true);
                yield return new Row(row.Line, ["NaN"]);
            }
            else if (row.Width == 0)
            {
                bare ??= hasData && (row.Cells.Length > 1 || row.IsQuotedEmpty || _blankMayBeData) ? row : null;
            }
            else if (row.IsComment || RepeatsHeader(row))
            {
                _otherLines++;
                _firstCommentedOut ??= row.Cells.Length > 1 && row.Cells.Skip(1).Any(Scale.IsLevel) && !File.IsSpaced
                    ? row
                    : null;
            }
            else
            {
                (_firstBareRow, hasData) = (bare, true);
                yield return row;
            }
        }
    }

    /// <summary>Refuses a row with a cell too many or too few, since nothing says which of its cells have moved.</summary>
    public void CheckShape(Row row)
    {
        bool lostACell = row.Cells.Length < _paddedCells && row.Width < row.Cells.Length && row.Width < _fewestCells;
        if (row.Width > Width || row.Cells.Length < _fewestCells || lostACell)
        {
            string others = _header is null ? "the other rows have" : $"the header on line {_header.Line} has";
            string advice = row.Width > Width ? "Quote a cell that holds the separator" : "Write NaN where a base is not heard";
            int expected = lostACell ? _paddedCells : row.Width > Width ? Width : _fewestCells;
            throw File.Refusal(
                row.Line,
                $"{Count.Of(row.Cells.Length, "cell")}, where {others} {expected}. {advice}, or leave the row out with --rows. "
                + "If the layout was mistaken, set --header-line or --separator.");
        }
    }

    public string Describe(int column) =>
        Names[column].Length > 0 ? $"{column + 1} ({Cell.Quote(Names[column])})" : $"{column + 1}";

    public string Place(int line, int column) => $"{File.Path}, line {line}, column {Describe(column)}";

    public InputException Refusal(int line, int column, string cause) => new($"{Place(line, column)}: {cause}");

    public void Warn(int line, int column, string text) => File.Warnings.Add($"{Place(line, column)}: {text}");

    /// <summary>After the last row: warns of skipped lines that may have been data, and returns the summary.</summary>
    public string Finish(string read, bool hasOnlyLevels, params string?[] leftOut)
    {
        if (_firstCommentedOut is not null)
        {
            File.Warn(_firstCommentedOut.Line, "this row starts with # and was left out as a comment, as is any like it.");
        }

        if (_firstBareRow is not null && hasOnlyLevels)
        {
            File.Warn(_firstBareRow.Line, "this empty row was left out, as is any like it. To keep a row that hears nothing, "
                + "write NaN in it.");
        }

        string?[] parts =
        [
            .. leftOut,
            _linesAbove > 0 ? $"{Count.Of(_linesAbove, "line")} above the table" : null,
            _lastLineAbove > _header?.Line ? $"line {_lastLineAbove} below the header" : null,
            _otherLines > 0 ? $"{Count.Of(_otherLines, "line")} of comments or repeated headers" : null,
        ];
        string rest = string.Join("; ", parts.OfType<string>());
        return $"Read {read} from {File.Title}.{(rest.Length > 0 ? $" Left out: {rest}." : "")}";
    }

    private InputException NoNumbers(Row last) => File.Refusal(last.Line, "the table has no rows of numbers." + (
        File is Workbook ? " Only the first visible sheet is read."
        : last.Width == 1 ? " If its cells were not told apart, set --separator."
        : ""));

    // Files joined end to end repeat it. A header of numbers is never skipped, since a row could equal it.
    private bool RepeatsHeader(Row row) =>
        _header is not null && row.Width == _header.Width && row[row.Width - 1] == _header[row.Width - 1]
        && !Cell.IsNumber(row[row.Width - 1]) && row.Cells.Take(row.Width).SequenceEqual(_header.Cells.Take(row.Width));

    // A row of dashes hears nothing, unless it lacks the name or the number that the next row starts with.
    private bool HasDashesForUnits(List<Row> below) =>
        below is [Row first, Row next, ..] && first.Cells.All(cell => cell is "" or "-")
        && Scale.Kind(next[0]) is CellKind.Word or CellKind.Number && !Scale.IsLevel(next[0]);

    // R and pandas print no heading above the names of the rows.
    private bool LacksCorner(Row header) =>
        !Heading.OfNames.IsMatch(header[0])
            && Sample.TrueForAll(row => Cell.IsDigits(row[0]) || Scale.Kind(row[0]) == CellKind.Word);
}
