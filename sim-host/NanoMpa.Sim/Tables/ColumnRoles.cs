namespace NanoMpa.Sim.Tables;

/// <summary>Which columns of a table are bases, and which one names the rows.</summary>
internal sealed class ColumnRoles
{
    private readonly Table _table;
    private readonly bool _isTrace;
    private readonly int[] _axes;

    public ColumnRoles(Table table, TableOptions options, bool isTrace)
    {
        (_table, _isTrace) = (table, isTrace);
        int[] all = [.. Enumerable.Range(0, table.Width)];
        int[]? chosen =
            options.Columns is null ? null : Selection.Columns(options.Columns, "--columns", table.Names, table.File);
        int[] used = [.. all.Where(column => table.Names[column].Length > 0 || Cells(column).Any())];
        int[] indexes = [.. used.SkipLast(1).TakeWhile(IsIndex)];
        int[] rest = [.. used.Except(indexes)];
        AreChosen = chosen is not null;
        if (options.NameColumn is not null)
        {
            Name = Selection.Column(options.NameColumn, "--name-column", table);
        }
        else
        {
            Name = rest.Except(chosen ?? []).Where(IsHeadedAsNames).Cast<int?>().FirstOrDefault();
            NameIsGuessed = Name is null && rest is [int first, _, ..] && chosen?.Contains(first) != true && HoldsNames(first);
            Name = NameIsGuessed ? rest[0] : Name;
        }

        Bases = chosen ?? [.. all.Except(indexes).Where(column => column != Name && !IsRemark(column))];
        Others = [.. used.Except(Bases).Where(column => column != Name || isTrace)];
        if (Bases.Length == 0 || Bases.Contains(Name ?? -1))
        {
            string cause = Bases.Length == 0 ? "no column is left for a base" : "the column of names cannot be a base too";
            throw table.Refusal(table.Sample[0].Line, Name ?? 0, $"{cause}. Check --columns and --name-column.");
        }

        _axes = Axes();
        if (!AreChosen && Array.FindIndex(Bases, IsHeadedAsOther) is >= 0 and int index)
        {
            throw table.Refusal(table.HeaderLine!.Value, Bases[index], $"by its name, this column is not a base. {Advice()}");
        }
    }

    public int[] Bases { get; }

    public int? Name { get; }

    /// <summary>Whether only its contents say that <see cref="Name"/> holds names.</summary>
    public bool NameIsGuessed { get; }

    /// <summary>Whether the user listed the bases.</summary>
    public bool AreChosen { get; }

    /// <summary>The columns that hold something and are left out.</summary>
    public int[] Others { get; }

    /// <summary>Whether the column is called x, y, z or t among bases that are named in another way.</summary>
    public bool MayBeAxis(int column) => _axes.Contains(column);

    /// <summary>How to leave out what is not a base, with the likely list where there is one.</summary>
    public string Advice(int without = -1)
    {
        int[] likely = [.. Bases.Where(column => column != without && !IsHeadedAsOther(column) && HoldsLevels(column))];
        likely = likely.Where(IsEverDistant).ToArray() is [_, ..] distant ? distant : likely;
        string example = likely.Length > 0 && Selection.Write(likely) is { Length: < 60 } list
            ? $", perhaps --columns {list}"
            : "";
        string log = _isTrace && likely.Length <= 1 + (Bases.Length / 2)
            ? " For a log with a line a packet, use --log-columns."
            : "";
        return $"Choose the bases with --columns{example}.{log}";
    }

    /// <summary>The refusal of a cell that is no level. The cells around it tell which mistake is likeliest.</summary>
    public InputException Refusal(Row row, int column)
    {
        string cell = row[column];
        string? wholeTable = Cell.IsNumber(cell) && !_table.Scale.IsLoss ? WrongScale(Cell.Quote(cell)) : null;
        bool mayBeNames =
            column == Bases[0] && Name is null && !_isTrace && !AreChosen && !Cells(column).Any(Cell.LooksNegative);
        string names = mayBeNames ? $" If the column names the mobiles, add --name-column {column + 1}." : "";
        string header = row.Line == _table.Sample[0].Line && _table.HeaderLine is null && !Cell.IsNumber(cell)
            ? " If the header was missed, set --header-line."
            : "";
        return _table.Refusal(row.Line, column, wholeTable ?? (Fault(cell, column) + names + header));
    }

    private string? WrongScale(string quoted)
    {
        double[] numbers =
            [.. Bases.SelectMany(Cells).Where(cell => _table.Scale.Kind(cell) == CellKind.Number).Select(Cell.Number)];
        return numbers.Distinct().Count() < 2 || numbers.Min() < 0 ? null
            : numbers.Max() <= 1 ? $"{quoted} looks like a linear gain. The cells must be in dB."
            : $"{quoted} is above what was sent, and no cell is negative. If the cells are path losses, add --path-loss; "
                + "if they are received levels, give the power sent with --tx-dbm.";
    }

    private string Fault(string cell, int column) =>
        HoldsLevels(column) || !Bases.Any(HoldsLevels) ? _table.Scale.Fault(cell)
        : Cells(column).Distinct().Count() == 1 ? $"{_table.Scale.Fault(cell)} {Advice(column)}"
        : $"{Cell.Quote(cell)} is not a level, nor is the rest of this column. {Advice(column)}";

    private IEnumerable<string> Cells(int column) => _table.Sample.Select(row => row[column]).Where(cell => cell.Length > 0);

    private bool IsEverDistant(int column) =>
        !Cells(column).Any(_table.Scale.IsLevel)
        || Cells(column).Any(cell => Math.Abs(Cell.Number(cell)) > -ColumnDoubts.NearZeroDb);

    private bool HoldsLevels(int column)
    {
        LevelScale scale = _table.Scale;
        string[] cells = [.. Cells(column).Where(cell => scale.Kind(cell) != CellKind.Unheard)];
        return cells.Length == 0
            ? _table.Names[column].Length > 0 || Cells(column).Any()
            : cells.Any(cell => scale.IsLevel(cell) && (scale.IsLoss || Cell.LooksNegative(cell)))
                && (cells.Count(scale.IsLevel) * 2 > cells.Length
                    || cells.Where(cell => !scale.IsLevel(cell)).Distinct().Count() == 1);
    }

    // Under an empty heading, any whole numbers are an index: pandas keeps the old ones when rows are filtered or sorted.
    private bool IsIndex(int column)
    {
        List<Row> rows = _table.Sample;
        return _table.HeaderLine is not null
            ? Heading.OfIndex.IsMatch(_table.Names[column])
                && (_table.Names[column].Length > 0 ? Cells(column) : rows.Select(row => row[column])).All(Cell.IsDigits)
            : rows.Count > 1 && rows[0][column] is "0" or "1" && (rows.Count > 2 || !_table.Scale.IsLevel(rows[1][column]))
                && rows.Index().All(each => each.Item[column] == $"{each.Index + (rows[0][column] == "0" ? 0 : 1)}")
                && !rows.TrueForAll(row => _table.Scale.IsLevel(row[column]));
    }

    private bool IsHeadedAsNames(int column) =>
        Heading.OfNames.IsMatch(_table.Names[column]) && !(Cells(column).Any() && Cells(column).All(Cell.LooksNegative));

    private bool IsRemark(int column) =>
        Heading.OfRemarks.IsMatch(_table.Names[column])
            && !Cells(column).Any(cell => Cell.IsNumber(cell) || Cell.LooksNegative(cell));

    private bool IsHeadedAsOther(int column) =>
        Heading.OfOtherData.IsMatch(_table.Names[column]) || Heading.OfNames.IsMatch(_table.Names[column])
            || (_axes.Length > 1 && MayBeAxis(column))
            || (Heading.OfSummaries.IsMatch(_table.Names[column]) && Bases.Count(k => _table.Names[k].Length > 0) > 1);

    // X, Y and Z are bases where there are no others, or where the alphabet leads up to them.
    private int[] Axes()
    {
        int[] named = [.. Bases.Where(column => _table.Names[column].Length > 0)];
        string[] names = [.. named.Select(column => _table.Names[column])];
        int letters = names.TakeWhile((name, at) => name.Length == 1 && name[0] == names[0][0] + at).Count();
        int lettered = letters > 1 && !Heading.OfAxis.IsMatch(names[0]) ? letters : 0;
        return names.All(Heading.OfAxis.IsMatch)
            ? []
            : [.. named.Skip(lettered).Where(column => Heading.OfAxis.IsMatch(_table.Names[column]))];
    }

    // One level among the words makes it a base with bad cells, which is refused; as names they would vanish unseen.
    private bool HoldsNames(int column)
    {
        string[] words = [.. Cells(column).Where(cell => _table.Scale.Kind(cell) == CellKind.Word)];
        bool isUnheaded = _table.HeaderLine is not null && _table.Names[column].Length == 0;
        return words.Any(word => !Cell.LooksNegative(word))
            && (isUnheaded || !Cells(column).Any(_table.Scale.IsLevel));
    }
}
