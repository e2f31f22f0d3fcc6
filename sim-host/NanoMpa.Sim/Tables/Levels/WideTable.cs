using System.Runtime.CompilerServices;

namespace NanoMpa.Sim.Tables;

/// <summary>Reads a table with a column for each base, and a row for each mobile or round.</summary>
/// <remarks>A transposed table is read in the same way, and its rows and columns change places at the end.</remarks>
internal sealed class WideTable(Table table, int[] bases, int? nameColumn)
{
    private readonly Selection _chosenRows = new(table.Options.Rows);
    private readonly BlockList<int> _numbers = new();
    private readonly List<string> _names = [];

    /// <summary>By base, once the table has been read.</summary>
    public ColumnStats[] Stats { get; } = [.. bases.Select(_ => new ColumnStats())];

    public MobileColumns Facts { get; } = new(table, bases);

    public string RowNoun => IsTransposed ? "base" : MobileNoun;

    private bool IsTransposed => table.Options.Transpose;

    private bool HasNames => !table.Context.IsTrace || IsTransposed;

    private string MobileNoun => table.Context.IsTrace ? "round" : "mobile";

    public LevelGrid Read(Func<string, string, int, string> explainBadCell)
    {
        var levels = new LevelReader(table, bases, explainBadCell);
        var gainsDb = new BlockList<double>();

        // A column with no heading is a base only if something is written in it, however far down.
        bool[] isUsed = [.. bases.Select(table.IsUsed)];
        CheckSize();
        (int outsideRows, _) = table.Read(_chosenRows, (row, number) =>
        {
            ReadLevels(row, levels, gainsDb, isUsed);
            Facts.Read(row, _numbers.Count);
            AddName(row, number);
        });
        gainsDb.Count = _numbers.Count * bases.Length;
        levels.Finish();
        table.WarnOfSkippedLines(hasOnlyLevels: !table.UsedColumns.Except(bases).Any());
        int[] kept = [.. Enumerable.Range(0, bases.Length).Where(index => isUsed[index])];
        IReadOnlyList<string> rows = _names.Count == 0 ? new RowNumbers(_numbers) : Distinct(_names, at => $"row {_numbers[at]}");
        string[] columns = BaseNames([.. kept.Select(index => bases[index])]);
        if (IsTransposed)
        {
            (rows, columns) = (table.Context.IsTrace ? [.. columns.Select((_, at) => $"{at + 1}")] : columns, [.. rows]);
        }

        string description = $"{Count.Of(rows.Count, MobileNoun)} and {Count.Of(columns.Length, "base")}{Facts.Description}";
        string?[] leftOut = [ColumnsLeftOut(), Count.IfAny(outsideRows, "row", "outside --rows")];
        return new LevelGrid(rows, columns, Lookup(gainsDb, bases.Length, kept, IsTransposed), description, leftOut)
        {
            Gains = Gains(gainsDb, bases.Length, kept, IsTransposed),
            Facts = Facts.Mobiles,
            Axes = Facts.Axes,
        };
    }

    [MethodImpl(Jit.Hot)]
    private void ReadLevels(Row row, LevelReader levels, BlockList<double> gainsDb, bool[] isUsed)
    {
        // The row before may have been skipped halfway.
        gainsDb.Count = _numbers.Count * bases.Length;
        (ColumnStats[] stats, LevelScale scale) = (Stats, table.Scale);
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
        (row, column, _) => gainsDb[isTransposed ? (column * width) + kept[row] : (row * width) + kept[column]];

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
        int width = bases.Length;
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

    private void AddName(Row row, int number)
    {
        _numbers.Add(number);
        if (nameColumn is int column && HasNames)
        {
            _names.Add(row[column].Length > 0 ? row[column] : $"{number}");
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

    private string? ColumnsLeftOut() => table.UsedColumns.Except(bases).Except(Facts.Settings)
        .Where(column => column != table.TxColumn && (column != nameColumn || !HasNames)).ToArray() switch
    {
        [] => null,
        [int only] => $"column {table.Describe(only)}",
        { Length: <= 6 } few => $"columns {string.Join(", ", few.Select(table.Describe))}",
        var many => Count.Of(many.Length, "column"),
    };
}
