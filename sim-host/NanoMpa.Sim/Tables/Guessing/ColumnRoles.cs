namespace NanoMpa.Sim.Tables;

/// <summary>Decides which column of a wide table names the rows, and which columns are bases.</summary>
internal sealed class ColumnRoles
{
    private readonly Table _table;

    // Only the cells suggest the name column, and neither a heading nor a flag supports that.
    private bool _nameIsUnsure;

    public ColumnRoles(Table table)
    {
        _table = table;
        int[] all = [.. Enumerable.Range(0, table.Names.Length).Where(column => column != table.TxColumn)];
        int[] used = [.. all.Where(table.IsUsed)];
        int[] indexes = [.. used.SkipLast(1).TakeWhile(IsIndex)];
        int[]? chosen = table.Options.Columns is string list ? Selection.Columns(list, table.Names, table.Context) : null;
        Name = table.Options.NameColumn is string item
            ? Selection.Column(item, "--name-column", table)
            : GuessNameColumn([.. used.Except(indexes)], chosen ?? []);
        int[] bases =
            chosen ?? [.. all.Except(indexes).Where(column => column != Name && !IsRemark(column) && !IsOneName(column))];
        int[] levels = [.. bases.Where(column => !Heading.OfOwnSettings.IsMatch(table.Names[column])
            && (AreChosen || !Heading.OfQuality.IsMatch(table.Names[column]) || Heading.OfTargets.IsMatch(table.Names[column])))];
        Bases = levels.Any(table.IsUsed) ? levels : bases;
        if (Bases.Length == 0 || Bases.Contains(Name ?? -1))
        {
            string cause = Bases.Length == 0 ? "no column is left for a base" : "the column of names cannot be a base too";
            throw table.At(table.Sample[0].Line, Name ?? 0).Error($"{cause}. Check --columns and --name-column.");
        }
    }

    public int[] Bases { get; }

    public int? Name { get; }

    /// <summary>Whether the user listed the bases.</summary>
    public bool AreChosen => _table.Options.Columns is not null;

    /// <summary>A level far down the name column shows that it may be a base whose first rows were not heard.</summary>
    public void CheckName(Row row, int column)
    {
        if (_nameIsUnsure && (_table.Names[column].Length > 0 || _table.HeaderLine is null) && _table.Scale.IsLevel(row[column]))
        {
            throw _table.At(row.Line, column).Error(
                $"{Cell.Quote(row[column])} is a level in a column of words. If the column is a base, "
                + $"add --missing {Cell.Argument(_table.Sample[0][column])}; if not, choose the bases with --columns.");
        }
    }

    /// <summary>A name column that repeats one word may be a base that is never heard.</summary>
    public void WarnIfNamesAreAlike()
    {
        if (_nameIsUnsure && Name is int column && _table.Sample.Count > 1 && _table.Cells(column).Distinct().Count() == 1)
        {
            _table.At(_table.Sample[0].Line, column).Warn(
                "this column holds only one word and was not read as a base.",
                "If the word means not heard, give it with --missing.");
        }
    }

    private int? GuessNameColumn(int[] columns, int[] chosenBases)
    {
        if (columns.Except(chosenBases).FirstOrDefault(k => IsHeadedAsNames(k) && !IsOneName(k), -1) is >= 0 and int headed)
        {
            return headed;
        }

        if (columns is [int first, _, ..] && !chosenBases.Contains(first) && HoldsNames(first) && !IsOneName(first))
        {
            _nameIsUnsure = !AreChosen;
            return first;
        }

        return null;
    }

    // Such a column names the one person or phone that took the survey, and does not tell its rows apart.
    private bool IsOneName(int column) =>
        IsHeadedAsNames(column) && _table.Sample.Count > 1 && _table.Sample.All(row => row[column] == _table.Sample[0][column]);

    private bool IsHeadedAsNames(int column) =>
        (Heading.OfNames.IsMatch(_table.Names[column])
            || (_table.Options.Transpose && Heading.OfBases.IsMatch(_table.Names[column])))
        && !(_table.Cells(column).Any() && _table.Cells(column).All(Cell.LooksNegative));

    // One level among the words makes it a base with bad cells, which is refused. Read as names, they would vanish unseen.
    private bool HoldsNames(int column)
    {
        bool hasEmptyHeading = _table.HeaderLine is not null && _table.Names[column].Length == 0;
        return _table.Cells(column).Any(cell => _table.Scale.IsWord(cell) && !Cell.LooksNegative(cell))
            && (hasEmptyHeading || !_table.Cells(column).Any(_table.Scale.IsLevel));
    }

    private bool IsRemark(int column) =>
        Heading.OfRemarks.IsMatch(_table.Names[column]) && !_table.Cells(column).Any(Cell.LooksNumeric);

    // Under a header, any whole numbers will do, because pandas keeps the old index when rows are filtered or sorted.
    // With no header, they must count up from 0 or 1, and not all be possible levels.
    private bool IsIndex(int column)
    {
        string[] cells = [.. _table.Sample.Select(row => row[column])];
        return _table.HeaderLine is not null
            ? Heading.OfIndex.IsMatch(_table.Names[column])
                && (_table.Names[column].Length > 0 ? _table.Cells(column) : cells).All(Cell.IsDigits)
            : cells.Length > 1 && Cell.AreRowNumbers(cells)
                && !(cells.Length == 2 ? _table.Scale.IsLevel(cells[1]) : cells.All(_table.Scale.IsLevel));
    }
}
