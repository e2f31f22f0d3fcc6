namespace NanoMpa.Sim.Tables;

/// <summary>
/// Keeps coordinates, times and room numbers from being read as bases. It judges each column by its heading before the
/// rows are read, and by its numbers afterwards.
/// </summary>
internal sealed class OtherDataGuess(Table table, ColumnRoles roles)
{
    private readonly int[] _axes = Axes(table, roles.Bases);

    public void CheckHeadings()
    {
        if (!roles.AreChosen && roles.Bases.FirstOrDefault(IsHeadedAsOther, -1) is >= 0 and int column)
        {
            string own = Heading.OfTargets.IsMatch(table.Names[column])
                ? " Each mobile's own target and limits go under target_db, min_dbm and max_dbm."
                : "";
            throw table.At(table.HeaderLine!.Value, column).Error($"by its name, this column is not a base. {Advice()}{own}");
        }

        if (roles.Bases.FirstOrDefault(IsHeadedAsNoLevel, -1) is >= 0 and int chosen)
        {
            table.At(table.HeaderLine!.Value, chosen).Warn(
                "by its name, this column holds no levels, but it was read as a base.", "--columns chooses the bases.");
        }
    }

    /// <summary>Refuses a column on strong signs. If the signs are weak, or the user chose the column, it only warns.</summary>
    public void CheckNumbers(ColumnStats[] all)
    {
        const string Doubt = "this column looks like times, coordinates, room numbers or an SNR, not levels";
        bool hasDistantBase = all.Any(stats => stats.Count > 0 && stats.Strongest <= LevelReader.DistantDb);

        // On a slow track every base keeps its level for some rows, and then repeated values mean nothing.
        bool levelsChange = all.Count(stats => stats.Runs * 3 > stats.Count * 2) * 2 >= all.Length;
        foreach ((int column, ColumnStats stats) in roles.Bases.Zip(all).Where(each => each.Second.Count > 0))
        {
            bool staysNearZero = hasDistantBase && stats.Weakest >= ColumnStats.NearZeroDb;
            bool isOftenNearZero = hasDistantBase && stats.Count >= 10 && (staysNearZero || stats.NearZero * 4 >= stats.Count);
            bool isSmallPositive =
                staysNearZero && (table.Scale.IsLoss ? stats.Weakest < 0 : stats is { Weakest: >= 0, Strongest: > 0 });
            bool isClock = stats is { Count: >= 3, RisesFromZero: true } && all.Length > 1;
            bool isCounter = stats is { Count: >= 3, RisesByOne: true } && all.Length > 1;
            bool barelyMoves = stats.Count >= 10 && stats.Strongest - stats.Weakest is > 0 and < 0.1;
            bool isAxis = staysNearZero && Heading.OfAxis.IsMatch(table.Names[column]);

            // A survey goes room by room, so room numbers come in runs. Zeros have their own warning, as not heard.
            bool hasRuns = levelsChange && stats is { AreWhole: true, Count: >= 6, LongRuns: >= 2, Strongest: not 0 }
                && stats.LongRuns * 3 >= stats.Runs * 2;
            bool isRooms = hasRuns && stats is { NeverFalls: true, LongRuns: >= 3 } && stats.Count >= stats.Runs * 3;

            // An SNR or an RSRQ stays within 20 dB of zero, far above the levels of a real survey.
            bool isRatio = staysNearZero && stats is { Count: >= 2, NearZero: > 0 }
                && all.Any(other => other.Count > 0 && other.Strongest <= 2 * LevelReader.DistantDb);

            bool isSure = isClock || isAxis || isRooms || (isSmallPositive && stats.Count >= 2);
            bool isPossible = isCounter || barelyMoves || hasRuns || isOftenNearZero || isSmallPositive || isRatio;
            if (isSure && !roles.AreChosen)
            {
                throw table.At(stats.FirstLine, column).Error($"{Doubt}. {Advice(column)}");
            }

            if ((isSure || isPossible || (!roles.AreChosen && _axes.Contains(column))) && !IsHeadedAsNoLevel(column))
            {
                table.At(stats.FirstLine, column).Warn(
                    $"{Doubt}, but was read as a base.", "--columns chooses the bases.");
            }
        }
    }

    /// <summary>Says why a cell is not a level. The cells around it tell which mistake is likeliest.</summary>
    public string ExplainBadCell(Row row, int column)
    {
        string cell = row[column];
        bool mayBeNames = column == roles.Bases[0] && roles is { Name: null, AreChosen: false } && !table.Context.IsTrace
            && !table.Cells(column).Any(Cell.LooksNegative);
        bool mayBeHeader = row.Line == table.Sample[0].Line && table.HeaderLine is null && !Cell.IsNumber(cell);
        return FaultOfTable(cell) ?? (FaultOfCellOrColumn(cell, column)
            + (mayBeNames ? $" If the column names the mobiles, add --name-column {column + 1}." : "")
            + (mayBeHeader ? " If the header was missed, set --header-line." : ""));
    }

    // If no number is negative, the whole table is probably on another scale.
    private string? FaultOfTable(string cell)
    {
        double[] numbers = [.. roles.Bases.SelectMany(table.Cells)
            .Where(each => table.Scale.Kind(each) == CellKind.Number).Select(Cell.Number)];
        return !Cell.IsNumber(cell) || table.Scale.HasNoMinus || numbers.Distinct().Count() < 2 || numbers.Min() < 0 ? null
            : numbers.Max() <= 1 ? $"{Cell.Quote(cell)} looks like a linear gain, not one in dB. If so, add --linear."
            : $"{Cell.Quote(cell)} is above what was sent, and no cell is negative. If the cells are path losses, "
                + "add --path-loss; if they are received levels, give the power sent with --tx-dbm.";
    }

    private string FaultOfCellOrColumn(string cell, int column) =>
        HoldsLevels(column) || !roles.Bases.Any(HoldsLevels) ? table.Scale.Fault(cell)
        : table.Cells(column).Distinct().Count() == 1 ? $"{table.Scale.Fault(cell)} {Advice(column)}"
        : $"{Cell.Quote(cell)} is not a level, nor is the rest of this column. {Advice(column)}";

    /// <summary>How to leave out what is not a base, with the likely list where there is one.</summary>
    public string Advice(int without = -1)
    {
        int[] likely = [.. roles.Bases.Where(column => column != without && !IsHeadedAsOther(column) && HoldsLevels(column))];
        likely = likely.Where(LeavesNearZero).ToArray() is [_, ..] distant ? distant : likely;
        bool mayBeLog = table.Context.IsTrace && likely.Length <= 1 + (roles.Bases.Length / 2);

        // No column holds a negative number, so the levels may be losses.
        int[] losses = [.. roles.Bases.Where(column => !IsHeadedAsOther(column) && table.Cells(column).Any()
            && table.Cells(column).All(cell => Cell.Number(cell) is > -ColumnStats.NearZeroDb and <= Limits.LevelDb))];
        if (likely.Length == 0 && losses.Length > 0 && !table.Scale.HasNoMinus)
        {
            return Selection.Advice("bases", "--columns", losses) + " If they hold path losses, add --path-loss.";
        }

        return Selection.Advice(table.Options.Transpose ? "columns" : "bases", "--columns", likely)
            + (mayBeLog ? " For a log with a line a packet, use --log-columns." : "");
    }

    /// <summary>Whether the first rows of a column are mostly levels, or levels and a single word for not heard.</summary>
    private bool HoldsLevels(int column)
    {
        LevelScale scale = table.Scale;
        string[] cells = [.. table.Cells(column).Where(cell => scale.Kind(cell) != CellKind.NotHeard)];
        return cells.Length == 0
            ? table.IsUsed(column)
            : cells.Any(cell => scale.IsLevel(cell) && (scale.HasNoMinus || Cell.LooksNegative(cell)))
                && (cells.Count(scale.IsLevel) * 2 > cells.Length
                    || cells.Where(cell => !scale.IsLevel(cell)).Distinct().Count() == 1);
    }

    private bool LeavesNearZero(int column) =>
        !table.Cells(column).Any(table.Scale.IsLevel)
        || table.Cells(column).Any(cell => Math.Abs(table.Scale.InDb(Cell.Number(cell))) > -ColumnStats.NearZeroDb);

    private bool IsHeadedAsNoLevel(int column) => Heading.OfQuality.IsMatch(table.Names[column]) || IsHeadedAsIdOrTarget(column);

    private bool IsHeadedAsIdOrTarget(int column) =>
        Heading.OfIds.IsMatch(table.Names[column]) || Heading.OfTargets.IsMatch(table.Names[column]);

    private bool IsHeadedAsOther(int column) =>
        Heading.OfOtherData.IsMatch(table.Names[column]) || Heading.OfNames.IsMatch(table.Names[column])
            || IsHeadedAsIdOrTarget(column)
            || (_axes.Length > 1 && _axes.Contains(column))
            || (Heading.OfSummaries.IsMatch(table.Names[column]) && roles.Bases.Count(k => table.Names[k].Length > 0) > 1);

    // The columns called x, y, z or t. They are bases if there are no others, or if the alphabet leads up to them.
    private static int[] Axes(Table table, int[] bases)
    {
        int[] named = [.. bases.Where(column => table.Names[column].Length > 0)];
        string[] names = [.. named.Select(column => table.Names[column])];
        int letters = names.TakeWhile((name, at) => name.Length == 1 && name[0] == names[0][0] + at).Count();
        int lettered = letters > 1 && !Heading.OfAxis.IsMatch(names[0]) ? letters : 0;
        return names.All(Heading.OfAxis.IsMatch)
            ? []
            : [.. named.Skip(lettered).Where(column => Heading.OfAxis.IsMatch(table.Names[column]))];
    }
}
