namespace NanoMpa.Sim.Tables;

/// <summary>
/// Keeps coordinates, times and room numbers from being read as bases. It judges each column by its heading before the
/// rows are read, and by its numbers afterwards.
/// </summary>
internal sealed class OtherDataGuess(Table table, ColumnRoles roles)
{
    private readonly int[] _axes = Axes(table, roles.Bases);
    private readonly bool _hasHeadedLevel = roles.Bases.Any(column => Heading.OfStrengths.IsMatch(table.Names[column]));

    public void CheckHeadings()
    {
        if (!roles.AreChosen && roles.Bases.FirstOrDefault(IsHeadedAsOther, -1) is >= 0 and int column)
        {
            string own = Heading.OfTargets.IsMatch(table.Names[column])
                ? " Each mobile's own target and limits go under target_db, min_dbm and max_dbm."
                : "";
            throw table.At(table.HeaderLine!.Value, column)
                .Error($"by its name, this column is not a base.{own} {Guide().Advice()}");
        }

        foreach (int chosen in roles.Bases.Where(IsHeadedAsNoLevel))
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
                throw table.At(stats.FirstLine, column).Error($"{Doubt}. {Guide(column).Advice()}");
            }

            bool standsBesideLevels = _hasHeadedLevel && !Heading.OfStrengths.IsMatch(table.Names[column]);
            if ((isSure || isPossible || standsBesideLevels || (!roles.AreChosen && _axes.Contains(column)))
                && !IsHeadedAsNoLevel(column))
            {
                table.At(stats.FirstLine, column).Warn(
                    $"{Doubt}, but was read as a base.", "--columns chooses the bases.");
            }
        }
    }

    /// <summary>Adds to the fault of a cell, where its whole column seems to hold something else.</summary>
    public string ExplainBadCell(string fault, string cell, int column)
    {
        ColumnGuide guide = Guide();
        return guide.HoldsLevels(column) || guide.SeemsLevels(column)
            || (Cell.LooksNumeric(cell) && !roles.Bases.Any(guide.HoldsLevels)) ? fault
            : table.Cells(column).Distinct().Count() == 1 ? $"{fault} {guide.Advice()}"
            : $"{Cell.Quote(cell)} is not a level, nor is the rest of this column. {guide.Advice()}";
    }

    private ColumnGuide Guide(int notBase = -1) => new(table, [.. _axes, notBase]);

    private bool IsHeadedAsNoLevel(int column) =>
        Heading.OfQuality.IsMatch(table.Names[column]) || Heading.IsOfNoBase(table.Names[column]);

    private bool IsHeadedAsOther(int column) =>
        Heading.IsOfNoBase(table.Names[column]) || Heading.OfNames.IsMatch(table.Names[column])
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
