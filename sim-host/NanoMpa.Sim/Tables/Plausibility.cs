using System.Globalization;

namespace NanoMpa.Sim.Tables;

/// <summary>
/// Watches the numbers go by for what no single cell shows: a value that stands for not heard, or a column of
/// something else. It works on strengths, which are the cells as written, with losses negated.
/// </summary>
internal sealed class Plausibility(Table table, int[] columns, TableOptions options)
{
    /// <summary>Room numbers and coordinates stay above this.</summary>
    public const double NearZeroDb = -20;

    // Under the thermal noise in one hertz, so that no receiver reports it.
    private const double UnmeasurableDb = -175;

    // Surveys write a value near the receiver's floor, or below it, for not heard.
    private const double FloorDb = -90;

    // A real survey has a base that no mobile hears better than this.
    private const double DistantDb = -30;

    private readonly Dictionary<double, Sighting> _suspects = [];
    private readonly Spread[] _spreads = [.. columns.Select(_ => new Spread())];
    private Sighting? _unmeasurable;
    private Sighting? _inDbm;
    private double _strongestBelowZero = double.NegativeInfinity;
    private long _heard;

    public void Add(Row row, int index, double value)
    {
        double strength = options.PathLoss ? 0 - value : value + 0;
        _heard++;
        _spreads[index].Add(value, strength, row.Line);
        if (strength is 0 or -1 || (strength <= FloorDb && double.IsInteger(strength)))
        {
            (_suspects.GetValueOrDefault(strength) ?? (_suspects[strength] = See())).Count++;
        }

        if (strength < -1)
        {
            _strongestBelowZero = Math.Max(_strongestBelowZero, strength);
        }

        if (strength < UnmeasurableDb)
        {
            (_unmeasurable ??= See()).Count++;
        }

        if (options.TxDbm is null && row[columns[index]][^1] is 'm' or 'M')
        {
            _inDbm ??= See();
        }

        Sighting See() => new(table.Place(row.Line, columns[index]), Cell.Quote(row[columns[index]]));
    }

    /// <summary>Refuses a table in which nothing is heard, and warns of values that may mean not heard.</summary>
    public void CheckValues()
    {
        if (_heard == 0)
        {
            throw new InputException(
                $"{table.File.Title}: nothing is heard in any cell that was read. Check --columns, --rows and --missing.");
        }

        List<string> warnings = table.File.Warnings;
        bool isFloorNamed = false;
        foreach ((double strength, Sighting seen) in _suspects)
        {
            bool fillsMuch = seen.Count * 5 >= _heard && seen.Count >= (strength <= FloorDb ? 3 : 5);
            bool standsAlone = strength == 0 && _strongestBelowZero is <= DistantDb and > double.NegativeInfinity;
            if (fillsMuch || standsAlone)
            {
                isFloorNamed |= strength < UnmeasurableDb;
                string share = (100.0 * seen.Count / _heard).ToString("0.#", CultureInfo.InvariantCulture);
                warnings.Add(
                    $"{seen.Place}: {seen.Cell} fills {Count.Of(seen.Count, "cell")} ({share}%) and was read as a level. "
                    + $"If it means not heard, add --missing {seen.Cell}.");
            }
        }

        if (_unmeasurable is Sighting weak && !isFloorNamed)
        {
            warnings.Add(
                $"{weak.Place}: {weak.Cell} is weaker than any receiver can measure ({Count.Of(weak.Count, "such cell")}). "
                + $"If it means not heard, add --missing {weak.Cell}.");
        }

        if (_inDbm is Sighting level)
        {
            warnings.Add(
                $"{level.Place}: {level.Cell} is a received level, but was read as a {(options.PathLoss ? "loss" : "gain")}. "
                + "Give the power sent with --tx-dbm.");
        }
    }

    /// <summary>
    /// Refuses a column that does not behave like a base, or warns of it if the user chose it or the signs are weak.
    /// </summary>
    public void CheckColumns(ColumnRoles roles)
    {
        bool hasDistantBase = _spreads.Any(spread => spread.Count > 0 && spread.Strongest <= DistantDb);
        foreach ((int index, Spread spread) in _spreads.Index().Where(each => each.Item.Count > 0))
        {
            bool staysNearZero = hasDistantBase && spread.Weakest >= NearZeroDb;
            bool isAxis = staysNearZero && Heading.OfAxis.IsMatch(table.Names[columns[index]]);
            bool isPositive = options.PathLoss ? spread.Weakest < 0 : spread is { Weakest: >= 0, Strongest: > 0 };
            bool counts = spread is { Count: >= 3, RisesFromZero: true } && columns.Length > 1;
            bool barelyMoves = spread.Count >= 10 && spread.Strongest - spread.Weakest is > 0 and < 0.1;
            bool isSure = counts || isAxis || (staysNearZero && isPositive && spread.Count >= 2);
            bool numbersRows = spread is { Count: >= 3, RisesByOne: true } && columns.Length > 1;
            if (isSure || numbersRows || barelyMoves || (staysNearZero && (isPositive || spread.Count >= 10)))
            {
                string doubt = $"{table.Place(spread.FirstLine, columns[index])}: this column looks like times, coordinates "
                    + "or room numbers, not levels";
                table.File.Warnings.Add(isSure && !roles.AreChosen
                    ? throw new InputException($"{doubt}. {roles.Advice(columns[index])}")
                    : $"{doubt}, but was read as a base. --columns chooses the bases.");
            }
        }
    }

    private sealed record Sighting(string Place, string Cell)
    {
        public long Count { get; set; }
    }

    private sealed class Spread
    {
        private double _last;

        public int Count { get; private set; }

        public int FirstLine { get; private set; }

        public double Weakest { get; private set; } = double.PositiveInfinity;

        public double Strongest { get; private set; } = double.NegativeInfinity;

        public bool RisesFromZero { get; private set; }

        public bool RisesByOne { get; private set; }

        public void Add(double value, double strength, int line)
        {
            RisesFromZero = Count == 0 ? value is >= 0 and <= 1 : RisesFromZero && value > _last;
            RisesByOne = Count == 0 ? value >= 0 : RisesByOne && value == _last + 1;
            FirstLine = Count++ == 0 ? line : FirstLine;
            (_last, Weakest, Strongest) = (value, Math.Min(Weakest, strength), Math.Max(Strongest, strength));
        }
    }
}
