using System.Runtime.CompilerServices;

namespace NanoMpa.Sim.Tables;

/// <summary>The levels stage for a table with a column for each base, and a row for each mobile or round.</summary>
/// <remarks>A transposed table is read in the same way, and its rows and columns change places at the end.</remarks>
internal sealed class WideTable(Table table)
{
    private readonly Selection _chosenRows = new(table.Options.Rows);
    private readonly ColumnRoles _roles = new(table);
    private readonly BlockList<int> _numbers = new();
    private readonly List<string> _names = [];

    private bool IsTransposed => table.Options.Transpose;

    private string MobileNoun => table.Context.IsTrace ? "round" : "mobile";

    private string RowNoun => IsTransposed ? "base" : MobileNoun;

    public LevelGrid Read()
    {
        int[] bases = _roles.Bases;
        var otherData = new OtherDataGuess(table, _roles);
        var totals = new TotalsGuess(table, bases);
        var levels = new LevelReader(table, otherData.ExplainBadCell);
        var facts = new MobileColumns(table, bases);
        var gainsDb = new BlockList<double>();
        ColumnStats[] stats = [.. bases.Select(_ => new ColumnStats())];

        // A column with no heading is a base only if something is written in it, however far down.
        bool[] isUsed = [.. bases.Select(table.IsUsed)];
        otherData.CheckHeadings();
        CheckSize();

        int count = 0;
        foreach (Row row in table.DataRows().Where(_ => _chosenRows.Contains(++count)))
        {
            table.CheckShape(row);
            facts.Read(row, _numbers.Count);
            AddName(row, count, totals);
            ReadLevels(row, levels, gainsDb, stats, isUsed);
        }

        _chosenRows.CheckWithin(count, "data row", table.Context);
        levels.Finish();
        otherData.CheckNumbers(stats);
        totals.CheckLastColumn(otherData.Advice);
        Array.ForEach(facts.Settings, totals.CheckLimit);
        table.WarnOfSkippedLines(hasOnlyLevels: _roles is { Name: null, LeftOut: [] });
        _roles.WarnIfNamesAreAlike();
        int[] kept = [.. Enumerable.Range(0, bases.Length).Where(index => isUsed[index])];
        IReadOnlyList<string> rows = _names.Count == 0 ? new RowNumbers(_numbers) : Distinct(_names, at => $"row {_numbers[at]}");
        string[] columns = BaseNames([.. kept.Select(index => bases[index])]);
        if (IsTransposed)
        {
            (rows, columns) = (table.Context.IsTrace ? [.. columns.Select((_, at) => $"{at + 1}")] : columns, [.. rows]);
        }

        string description = $"{Count.Of(rows.Count, MobileNoun)} and {Count.Of(columns.Length, "base")}{facts.Description}";
        string?[] leftOut = [ColumnsLeftOut(facts.Settings), Count.IfAny(count - _numbers.Count, "row", "outside --rows")];
        return new LevelGrid(rows, columns, Lookup(gainsDb, bases.Length, kept, IsTransposed), description, leftOut)
        {
            Gains = Gains(gainsDb, bases.Length, kept, IsTransposed),
            Facts = facts.Mobiles,
            Axes = facts.Axes,
        };
    }

    [MethodImpl(Jit.Hot)]
    private void ReadLevels(Row row, LevelReader levels, BlockList<double> gainsDb, ColumnStats[] stats, bool[] isUsed)
    {
        (int[] bases, LevelScale scale) = (_roles.Bases, table.Scale);
        for (int index = 0; index < bases.Length; index++)
        {
            bool isHeard = levels.TryRead(row, bases[index], out double value);
            gainsDb.Add(isHeard ? scale.GainDb(value) : double.NegativeInfinity);
            isUsed[index] = isUsed[index] || row.Text(bases[index]).Length > 0;
            if (isHeard)
            {
                stats[index].Add(scale.InDb(value), scale.Strength(value), row.Line);
            }
        }
    }

    // These two are static so that the result does not keep the reader, and with it the file's bytes, in memory.
    private static Func<int, int, int, double> Lookup(BlockList<double> gainsDb, int width, int[] kept, bool isTransposed) =>
        isTransposed
            ? (row, column, _) => gainsDb[(column * width) + kept[row]]
            : (row, column, _) => gainsDb[(row * width) + kept[column]];

    private static Func<int, Links> Gains(BlockList<double> gainsDb, int width, int[] kept, bool isTransposed) =>
        [MethodImpl(Jit.Hot)] (row) =>
        {
            // Pinned, so that the collector does not copy each row twice as it ages.
            int count = isTransposed ? gainsDb.Count / width : kept.Length;
            double[] gains = GC.AllocateUninitializedArray<double>(count, pinned: true);
            for (int k = 0; k < gains.Length; k++)
            {
                gains[k] = gainsDb[isTransposed ? (k * width) + kept[row] : (row * width) + kept[k]];
            }

            Db.ToGains(gains);
            return Links.Of(gains);
        };

    // A file that may be too long has its rows counted before any is kept, so that refusing it takes no memory.
    private void CheckSize()
    {
        int width = _roles.Bases.Length;
        int mostRows = IsTransposed ? Limits.Bases : table.Context.IsTrace ? Limits.Rounds : Limits.Mobiles;
        int most = Math.Min(mostRows, Limits.Links / width);
        if (table.Source.MostRows > most
            && table.DataRows().Where((_, index) => _chosenRows.Contains(index + 1)).ElementAtOrDefault(most) is Row excess)
        {
            string cells = most < mostRows ? $" by {Count.Of(width, "base")} ({Count.Of(Limits.Links, "cell")})" : "";
            throw table.Context.At(excess.Line).Error(
                $"over the limit of {Count.Of(most, RowNoun)}{cells}. Take fewer with --rows.");
        }
    }

    private void AddName(Row row, int number, TotalsGuess totals)
    {
        _numbers.Add(number);
        if (_roles.Name is int column)
        {
            _roles.CheckName(row, column);
            totals.CheckRow(row, column, RowNoun);
            if (!table.Context.IsTrace || IsTransposed)
            {
                _names.Add(row[column].Length > 0 ? row[column] : $"{number}");
            }
        }
    }

    private string[] BaseNames(int[] columns)
    {
        string[] given = [.. columns.Select(column => table.Names[column].Length > 0 ? table.Names[column] : $"{column + 1}")];
        string[] names = Distinct(given, index => $"column {columns[index] + 1}");
        int renamed = Enumerable.Range(0, names.Length).FirstOrDefault(index => names[index] != table.Names[columns[index]], -1);
        if (renamed >= 0 && table.HeaderLine is int line)
        {
            table.At(line, columns[renamed]).Warn(
                $"this column has no name of its own, and was read as {Cell.Quote(names[renamed])}.",
                "If the line is no header, add --header-line 0.");
        }

        return names;
    }

    // The first to have a name keeps it. Each later one has its place added, as in "hall (row 7)".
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

    private string? ColumnsLeftOut(int[] settings) => _roles.LeftOut.Except(settings).ToArray() switch
    {
        [] => null,
        [int only] => $"column {table.Describe(only)}",
        { Length: <= 6 } few => $"columns {string.Join(", ", few.Select(table.Describe))}",
        var many => Count.Of(many.Length, "column"),
    };
}
