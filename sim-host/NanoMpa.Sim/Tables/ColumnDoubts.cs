namespace NanoMpa.Sim.Tables;

/// <summary>
/// Refuses a column whose numbers do not behave like a base's, or warns of it if the user chose it or the signs are weak.
/// </summary>
internal sealed class ColumnDoubts(Table table, ColumnRoles roles, Spread[] spreads)
{
    /// <summary>Room numbers and coordinates stay above this.</summary>
    public const double NearZeroDb = -20;

    /// <summary>A real survey has a base that no mobile hears better than this.</summary>
    public const double DistantDb = -30;

    private readonly bool _hasDistantBase = spreads.Any(spread => spread.Count > 0 && spread.Strongest <= DistantDb);

    // On a slow track every base keeps its level for some rows, and then a run says nothing.
    private readonly bool _levelsChange = spreads.Count(spread => spread.Runs * 3 > spread.Count * 2) * 2 >= spreads.Length;

    public void Check()
    {
        foreach ((int index, Spread spread) in spreads.Index().Where(each => each.Item.Count > 0))
        {
            int column = roles.Bases[index];
            (bool isSure, bool isPossible) = Signs(spread, column);
            if (isSure || isPossible)
            {
                string doubt = $"{table.Place(spread.FirstLine, column)}: this column looks like times, coordinates "
                    + "or room numbers, not levels";
                table.File.Warnings.Add(isSure && !roles.AreChosen
                    ? throw new InputException($"{doubt}. {roles.Advice(column)}")
                    : $"{doubt}, but was read as a base. --columns chooses the bases.");
            }
        }

        if (!roles.AreChosen && Totals.OfLastColumn(table, roles.Bases) is string total)
        {
            table.Warn(table.Sample[0].Line, roles.Bases[^1],
                $"this column looks like the {total} of the others, but was read as a base. {roles.Advice(roles.Bases[^1])}");
        }
    }

    private (bool IsSure, bool IsPossible) Signs(Spread spread, int column)
    {
        bool staysNearZero = _hasDistantBase && spread.Weakest >= NearZeroDb;
        bool isOftenNearZero = _hasDistantBase && spread.Count >= 10 && (staysNearZero || spread.NearZero * 4 >= spread.Count);
        bool isPositive = table.Scale.IsLoss ? spread.Weakest < 0 : spread is { Weakest: >= 0, Strongest: > 0 };
        bool counts = spread is { Count: >= 3, RisesFromZero: true } && spreads.Length > 1;
        bool numbersRows = spread is { Count: >= 3, RisesByOne: true } && spreads.Length > 1;
        bool barelyMoves = spread.Count >= 10 && spread.Strongest - spread.Weakest is > 0 and < 0.1;
        bool isAxis = staysNearZero && Heading.OfAxis.IsMatch(table.Names[column]);
        bool mayBeAxis = !roles.AreChosen && roles.MayBeAxis(column);

        // A survey goes room by room. Zeros are left to the warning that they may mean not heard.
        bool hasRuns = _levelsChange && spread is { AreWhole: true, Count: >= 6, LongRuns: >= 2 }
            && spread.LongRuns * 3 >= spread.Runs * 2 && spread is not { Strongest: 0 };
        bool numbersRooms = hasRuns && spread is { NeverFalls: true, LongRuns: >= 3 } && spread.Count >= spread.Runs * 3;
        return (
            counts || isAxis || numbersRooms || (staysNearZero && isPositive && spread.Count >= 2),
            numbersRows || barelyMoves || hasRuns || mayBeAxis || isOftenNearZero || (staysNearZero && isPositive));
    }
}
