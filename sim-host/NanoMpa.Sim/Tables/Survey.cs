namespace NanoMpa.Sim.Tables;

/// <summary>Reads a table with a column a base, and a row a mobile or a round.</summary>
internal sealed class Survey
{
    private readonly Table _table;
    private readonly bool _isTrace;
    private readonly Selection _rows;
    private readonly ColumnRoles _roles;
    private readonly Plausibility _plausibility;
    private readonly RowDoubts _rowDoubts;
    private readonly BlockList<double> _gainsDb = new();
    private readonly BlockList<int> _numbers = new();
    private readonly List<string> _names = [];

    // A column with no heading is a base only if something is written in it.
    private readonly bool[] _isBase;

    public Survey(Table table, TableOptions options, bool isTrace)
    {
        (_table, _isTrace) = (table, isTrace);
        _rows = new Selection(options.Rows);
        _roles = new ColumnRoles(table, options, isTrace);
        _plausibility = new Plausibility(table, _roles.Bases, options);
        _rowDoubts = new RowDoubts(table, _roles.Bases, RowNoun, areChosen: options.Rows is not null);
        _isBase = [.. _roles.Bases.Select(
            column => table.Names[column].Length > 0 || table.Sample.Exists(row => row[column].Length > 0))];
    }

    private string RowNoun => _isTrace ? "round" : "mobile";

    public GainTable Read()
    {
        CheckSize();
        int count = 0;
        foreach (Row row in _table.DataRows())
        {
            if (_rows.Contains(++count))
            {
                Add(row, count);
            }
        }

        _rows.CheckWithin(count, "data row", _table.File);
        _plausibility.CheckValues();
        _plausibility.CheckColumns(_roles);
        int[] kept = [.. Enumerable.Range(0, _isBase.Length).Where(index => _isBase[index])];
        string summary = _table.Finish(
            $"{Count.Of(_numbers.Count, RowNoun)} and {Count.Of(kept.Length, "base")}",
            hasOnlyLevels: _roles.Name is null && _roles.Others.Length == 0,
            OtherColumns(),
            count > _numbers.Count ? $"{Count.Of(count - _numbers.Count, "row")} outside --rows" : null);
        (BlockList<double> gainsDb, int stride) = (_gainsDb, _isBase.Length);
        return new GainTable(
            RowNames(), BaseNames(kept), (row, column) => gainsDb[(row * stride) + kept[column]], summary, _table.File.Warnings);
    }

    // Counts the rows of a file that may be too long before keeping any, so that a refusal takes no memory.
    private void CheckSize()
    {
        Limits.CheckSize(_table.File.Path, 0, _isBase.Count(isBase => isBase));
        int mostRows = _isTrace ? Limits.Rounds : Limits.Mobiles;
        int most = Math.Min(mostRows, Limits.Links / _isBase.Length);
        if (_table.File.MostRows > most
            && _table.DataRows().Where((_, index) => _rows.Contains(index + 1)).ElementAtOrDefault(most) is Row excess)
        {
            string limit = most < mostRows ? $" by {Count.Of(_isBase.Length, "base")} ({Count.Of(Limits.Links, "cell")})" : "";
            throw _table.File.Refusal(
                excess.Line, $"over the limit of {Count.Of(most, RowNoun)}{limit}. Take fewer with --rows.");
        }
    }

    private void Add(Row row, int number)
    {
        _table.CheckShape(row);
        _numbers.Add(number);
        if (_roles.Name is int nameColumn)
        {
            AddName(row, nameColumn, number);
        }

        LevelScale scale = _table.Scale;
        for (int index = 0; index < _isBase.Length; index++)
        {
            CellKind kind = scale.Read(row[_roles.Bases[index]], out double value);
            if (kind == CellKind.Word || (kind == CellKind.Number && !scale.IsPossible(value)))
            {
                throw _roles.Refusal(row, _roles.Bases[index]);
            }

            if (kind == CellKind.Number)
            {
                _plausibility.Add(row, index, value);
            }

            _isBase[index] |= kind != CellKind.Empty;
            _gainsDb.Add(kind == CellKind.Number ? scale.GainDb(value) : double.NegativeInfinity);
        }
    }

    private void AddName(Row row, int column, int number)
    {
        string name = row[column];
        bool mayBeBase = _table.Names[column].Length > 0 || _table.HeaderLine is null;
        if (mayBeBase && _roles is { NameIsGuessed: true, AreChosen: false } && _table.Scale.IsLevel(name))
        {
            throw _table.Refusal(
                row.Line, column, $"{Cell.Quote(name)} is a level in a column of words. If the column is a base, "
                + $"add --missing {Cell.Quote(_table.Sample[0][column])}; if not, choose the bases with --columns.");
        }

        _rowDoubts.Check(row, column);
        if (!_isTrace)
        {
            _names.Add(name.Length > 0 ? name : $"{number}");
        }
    }

    private IReadOnlyList<string> RowNames()
    {
        if (_roles is { NameIsGuessed: true, AreChosen: false, Name: int column } && _table.Sample is [Row first, _, ..]
            && _table.Sample.Select(row => row[column]).Where(name => name.Length > 0).Distinct().Count() == 1)
        {
            _table.Warn(first.Line, column, "this column holds only one word and was not read as a base. "
                + "If the word means not heard, give it with --missing.");
        }

        return _names.Count == 0 ? new RowNumbers(_numbers) : Distinct(_names, index => $"row {_numbers[index]}");
    }

    private string[] BaseNames(int[] kept)
    {
        int[] columns = [.. kept.Select(index => _roles.Bases[index])];
        string[] given =
            [.. columns.Select(column => _table.Names[column].Length > 0 ? _table.Names[column] : $"{column + 1}")];
        string[] names = Distinct(given, index => $"column {columns[index] + 1}");
        int renamed =
            Enumerable.Range(0, names.Length).FirstOrDefault(index => names[index] != _table.Names[columns[index]], -1);
        if (renamed >= 0 && _table.HeaderLine is int line)
        {
            _table.Warn(line, columns[renamed], "this column has no name of its own, "
                + $"and was read as the base {Cell.Quote(names[renamed])}. If the line is no header, add --header-line 0.");
        }

        return names;
    }

    // The first of each name keeps it, and the others say where they stand.
    private static string[] Distinct(IReadOnlyList<string> given, Func<int, string> place)
    {
        HashSet<string> taken = [.. given], seen = [];
        string[] names = [.. given];
        foreach (int index in Enumerable.Range(0, names.Length).Where(index => !seen.Add(given[index])))
        {
            do
            {
                names[index] += $" ({place(index)})";
            }
            while (!taken.Add(names[index]));
        }

        return names;
    }

    private string? OtherColumns() => _roles.Others switch
    {
        [] => null,
        [int only] => $"column {_table.Describe(only)}",
        { Length: <= 6 } few => $"columns {string.Join(", ", few.Select(_table.Describe))}",
        var many => Count.Of(many.Length, "column"),
    };
}
