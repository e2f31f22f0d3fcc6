using System.Text.RegularExpressions;

namespace NanoMpa.Sim.Tables;

/// <summary>
/// Says what each column seems to hold, and what to do about a table that was refused. Wrong advice would be followed and give
/// a wrong result in silence. So a flag is given only when the headings spell it out, and no other column could change it.
/// </summary>
internal sealed class ColumnGuide
{
    private const string Levels = "levels", Bases = "bases", Mobiles = "mobiles", Ends = "bases or mobiles", Times = "times";
    private const string Qualities = "qualities, such as an SNR", Words = "words", Numbers = "other numbers";
    private const string Other = "places and other data", Nothing = "nothing";

    private readonly Table _table;
    private readonly ILookup<string, int> _columns;

    // The levels whose heading says only that, such as "rssi". A phone logs RSRP and RSSI, and only the first is of one cell.
    private readonly int[] _headed;

    /// <param name="table">Only its first rows are looked at.</param>
    /// <param name="notBases">The columns that are already known to hold something else.</param>
    public ColumnGuide(Table table, int[] notBases)
    {
        _table = table;
        _headed = [.. table.UsedColumns.Where(column => Is(column, Heading.OfLevels))
            .OrderByDescending(column => table.Names[column].Contains("rsrp", StringComparison.OrdinalIgnoreCase))];
        _columns = table.UsedColumns.ToLookup(column => notBases.Contains(column) ? Other : KindOf(column));
    }

    /// <summary>Whether a column names the base of each row's level.</summary>
    public bool IsLong => (_columns[Bases].Any() || _columns[Ends].Any()) && (_headed.Length > 0 || _columns[Levels].Count() == 1)
        && _table.UsedColumns.Count() > 2;

    public string ReadingFlag => _table.Context.IsTrace ? "--log-columns TIME,[RECEIVER,]LEVEL" : "--long MOBILE,BASE,LEVEL";

    // With a date beside a time of day, the finer of the two.
    private int[] Time => [.. _columns[Times].OrderByDescending(column => _table.Cells(column).Distinct().Count()).Take(1)];

    /// <summary>Whether the first rows of a column are mostly levels, or levels and a single word for not heard.</summary>
    public bool HoldsLevels(int column)
    {
        LevelScale scale = _table.Scale;
        string[] cells = Written(column);
        return cells.Any(cell => scale.IsLevel(cell) && (scale.HasNoMinus || Cell.LooksNegative(cell)))
            && (cells.Count(scale.IsLevel) * 2 > cells.Length || cells.Distinct().Count(cell => !scale.IsLevel(cell)) == 1);
    }

    public bool SeemsLevels(int column) => _columns[Levels].Contains(column) || _columns[Nothing].Contains(column);

    public string Advice()
    {
        if (!_columns[Levels].Any() && _headed is [] && _columns[Qualities].Any())
        {
            return $"The file has an SNR or the like, in column {_table.Describe(_columns[Qualities].First())}, and no level. "
                + "A gain cannot be worked out from that alone.";
        }

        string Line(IGrouping<string, int> kind) => $"\n  {kind.Key}: {Selection.Ranges(kind)}"
            + (_table.HeaderLine is null ? "" : $" ({Sim.Words.Some([.. kind.Select(k => Cell.Quote(_table.Names[k]))])})");
        return (_table.Options.Transpose ? null : IsLong ? LongFlags() : WideFlags()) is string flags
            ? $"Read it with {flags}."
            : $"The columns seem to hold:{string.Concat(_columns.Select(Line))}\n"
                + $"--columns chooses the bases, and {ReadingFlag} reads a row for each reading.\n"
                + "See also --name-column, --header-line, --transpose and --path-loss.";
    }

    public string? LongFlags()
    {
        int[] level = [.. _headed is [] ? _columns[Levels] : _headed.Where(SeemsLevels).Take(1)];
        int[] station = [.. _columns[Bases].OrderByDescending(column => Is(column, Heading.OfBases)).Take(1)];

        // A plain "id" or "name" may be that of the reading.
        int[] named = [.. _columns[Mobiles].Where(column => Is(column, Heading.OfSenders, Heading.OfSpots))
            .OrderBy(column => Is(column, Heading.OfSpots)).Take(1)];
        (int X, int Y)? place = MobileColumns.Coordinates(_table, [.. _table.UsedColumns]);
        int[] mobile = named is [] && place is (int x, int y) ? [x, y] : named;
        return level.Length != 1 || station is [] || (_table.Context.IsTrace ? Time : mobile) is [] ? null
            : !_table.Context.IsTrace ? $"--long {Selection.Argument(_table, mobile, station, level)}"
            : $"--log-columns {Selection.Argument(_table, Time, station, level)}"
                + (named is [int k] && !Is(k, Heading.OfSpots) ? $" --log-sender {Selection.Argument(_table, named)}" : "");
    }

    private string? WideFlags()
    {
        // The rows of a trace must all be of one mobile.
        int[] levels = [.. _columns[Levels]], unknown = [.. _columns[Words], .. _columns[Numbers], .. _columns[Ends]];
        if (levels is [] || (_table.Context.IsTrace && _columns[Mobiles].Concat(_columns[Words]).Any(Recurs)))
        {
            return null;
        }

        // One level in each row is of one base, unless another column could be naming the bases.
        if (_headed is [int only] && levels.Contains(only)
            && levels.All(column => column == only || (Stem(column) is null && !Is(column, Heading.OfStrengths))))
        {
            return unknown.Any(Recurs) ? null
                : _table.Context.IsTrace && Time is [_] ? $"--log-columns {Selection.Argument(_table, Time, _headed)}"
                : $"--columns {only + 1}";
        }

        return Stem(levels[0]) is string stem && levels.All(k => Stem(k) == stem) && unknown.All(k => Stem(k) != stem)
            ? $"--columns {Selection.Ranges(levels.Concat(_columns[Nothing].Where(k => Stem(k) == stem)).Order())}"
            : null;
    }

    private string KindOf(int column)
    {
        // Small numbers are possible levels too, but they are far more often something else.
        string[] cells = Written(column);
        bool isLevels = HoldsLevels(column)
            && 2 * cells.Count(cell => Math.Abs(_table.Scale.InDb(Cell.Number(cell))) <= -ColumnStats.NearZeroDb) < cells.Length;
        bool mayBeNames = cells.All(IsName), mayBeOtherNames = mayBeNames && (!isLevels || _headed.Length > 0);
        return cells is [] ? Nothing
            : Is(column, Heading.OfLevels) && isLevels ? Levels
            : Is(column, Heading.OfQuality) ? Qualities
            : Is(column, Heading.OfTimes) ? Times
            : Is(column, Heading.OfPowers) ? "the power sent"
            : mayBeNames && Is(column, Heading.OfBases) ? Bases
            : mayBeOtherNames && Is(column, Heading.OfReceivers) ? Bases
            : mayBeOtherNames && Is(column, Heading.OfEitherEnd) ? Ends
            : mayBeNames && Is(column, Heading.OfSenders, Heading.OfNames, Heading.OfSpots) ? Mobiles
            : Is(column, Heading.OfOtherData, Heading.OfTargets, Heading.OfOwnSettings, Heading.OfSummaries, Heading.OfRemarks)
                ? Other
            : isLevels && !Is(column, Heading.OfIds) ? Levels
            : cells.All(Cell.IsNumber) ? Numbers
            : Words;
    }

    private string[] Written(int column) => [.. _table.Cells(column).Where(cell => _table.Scale.Kind(cell) != CellKind.NotHeard)];

    private bool Is(int column, params Regex[] headings) => headings.Any(heading => heading.IsMatch(_table.Names[column]));

    private static bool IsName(string cell) => !Cell.LooksNumeric(cell) || cell.All(char.IsAsciiLetterOrDigit);

    // Names change from row to row, and come back.
    private bool Recurs(int column) => _table.Cells(column).All(IsName)
        && _table.Cells(column).Distinct().Count() is > 1 and int distinct && distinct < _table.Sample.Count;

    // What "AP1" and "AP2", "A" and "B", or "1RSS" and "2RSS" share. Null for a heading that is of no series.
    private string? Stem(int column) =>
        Heading.OfSeries.Match(_table.Names[column]) is { Success: true } series ? series.Groups["stem"].Value
        : _table.Names[column].Any(char.IsAsciiDigit) ? string.Concat(_table.Names[column].Where(c => !char.IsAsciiDigit(c)))
        : null;
}
