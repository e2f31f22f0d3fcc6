using System.Globalization;

namespace NanoMpa.Sim.Tables;

/// <summary>
/// Watches the numbers go by for what no single cell shows: a value that stands for not heard, or a column of
/// something else. It works on strengths, which are the cells as written, with losses negated.
/// </summary>
internal sealed class Plausibility(Table table, int[] columns, TableOptions options)
{
    // Under the thermal noise in one hertz, so that no receiver reports it.
    private const double UnmeasurableDb = -175;

    // Surveys write a value near the receiver's floor, or below it, for not heard.
    private const double FloorDb = -90;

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
            bool standsAlone =
                strength == 0 && _strongestBelowZero is <= ColumnDoubts.DistantDb and > double.NegativeInfinity;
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

    public void CheckColumns(ColumnRoles roles) => new ColumnDoubts(table, roles, _spreads).Check();

    private sealed record Sighting(string Place, string Cell)
    {
        public long Count { get; set; }
    }
}
