using System.Globalization;
using System.Runtime.CompilerServices;

namespace NanoMpa.Sim.Tables;

/// <summary>
/// Reads the cells that hold levels, in a table of any shape. As they go by it watches for what no single cell shows:
/// a number, such as 0 or -200, that really means not heard.
/// </summary>
internal sealed class LevelReader(Table table, int[] columns, Func<string, string, int, string> explainBadCell)
{
    /// <summary>A real survey has a base that no mobile hears better than this.</summary>
    public const double DistantDb = -30;

    // With levels stronger than this, a 0 may be one too.
    private const double NearDb = -10;

    // This is under the thermal noise in one hertz, so no receiver reports it.
    private const double UnmeasurableDb = -175;

    // Surveys often write a whole number near the receiver's floor, or below it, for not heard.
    private const double FloorDb = -90;

    private readonly LevelScale _scale = table.Scale;
    private readonly bool _hasTxPower = table.Options.TxFlag is not null;
    private readonly int? _txColumn = columns.Contains(table.TxColumn ?? -1)
        ? throw table.Context.At().Error($"column {table.TxColumn + 1} cannot hold both the power sent and a level.")
        : table.TxColumn;
    private readonly Func<double, double> _toDbm = Heading.ToDbm(table.Names[table.TxColumn ?? 0]);
    private readonly Lazy<double[]> _numbers = new(() => [.. columns.SelectMany(table.Cells)
        .Where(cell => table.Scale.Kind(cell) == CellKind.Number).Select(Cell.Number).Distinct()]);
    private Row? _rowOfPower;
    private readonly Dictionary<double, Tally> _possibleMarkers = [];
    private Tally? _unmeasurable, _inDbm;
    private double _strongestBelowZero = double.NegativeInfinity;
    private long _heard, _distant, _fractions;
    private Tally? _fraction;

    /// <summary>For the one column of levels in a long table or a log, which is the last that the flag names.</summary>
    public static LevelReader OfColumn(Table table, int column, int[] baseColumns, string flag)
    {
        foreach (int odd in baseColumns.Where(k => Heading.IsOfMeasure(table.Names[k]))
            .Concat(Heading.OfQuality.IsMatch(table.Names[column]) ? [column] : []))
        {
            string cause = odd == column ? "holds a quality and not a level" : "cannot name the bases";
            table.At(table.HeaderLine!.Value, odd).Warn($"by its name, this column {cause}.", $"Check the order of {flag}.");
        }

        return new LevelReader(table, [column], (fault, _, _) => $"{fault} The last of {flag} must be the level.");
    }

    /// <summary>Gives the number as it is written, or returns false for not heard. Refuses any other cell.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryRead(Row row, int column, out double value)
    {
        ReadOnlySpan<char> cell = row.Text(column);
        CellKind kind = _scale.Read(cell, out value);
        if (kind is CellKind.Empty or CellKind.NotHeard)
        {
            return false;
        }

        if (_txColumn is int power && row != _rowOfPower)
        {
            _scale.TxDbm = _toDbm(Cell.Number(row[power])) is >= -Limits.LevelDb and <= Limits.LevelDb and double dbm
                ? dbm
                : throw table.At(row.Line, power).BadLine($"{Cell.Quote(row[power])} is not a transmit power.");
            _rowOfPower = row;
        }

        if (kind == CellKind.Word || !_scale.IsPossible(value))
        {
            throw table.At(row.Line, column).BadLine(explainBadCell(Fault(row[column]), row[column], column));
        }

        Watch(row, column, _scale.Strength(value), isInDbm: cell[^1] is 'm' or 'M');
        if (!_scale.IsLinear && value is >= 0 and <= 1)
        {
            _fractions++;
            _fraction ??= double.IsInteger(value) ? null : new Tally(table.At(row.Line, column), row[column]);
        }

        return true;
    }

    /// <summary>After the last cell: refuses a table in which nothing is heard, and warns of doubtful values.</summary>
    public void Finish()
    {
        if (_heard == 0)
        {
            throw new InputException(
                $"{table.Source.Title}: nothing is heard in any cell that was read. Check --columns, --rows and --missing.");
        }

        if (_fractions == _heard && _fraction is not null)
        {
            _fraction.Place.Warn("every level is from 0 to 1, and was read as decibels.",
                "If they are power ratios, add --linear.");
            return;
        }

        foreach ((double strength, Tally seen) in _possibleMarkers)
        {
            if (IsMarker(strength, seen.Count))
            {
                string share = (100.0 * seen.Count / _heard).ToString("0.#", CultureInfo.InvariantCulture);
                seen.WarnOfMarker($"fills {Count.Of(seen.Count, "cell")} ({share}%) and was read as a level.");

                // Once a marker that weak is named, the warning below would say the same again.
                _unmeasurable = strength < UnmeasurableDb ? null : _unmeasurable;
            }
        }

        _unmeasurable?.WarnOfMarker($"is weaker than any receiver can measure ({Count.Of(_unmeasurable.Count, "such cell")}).");
        _inDbm?.Place.Warn(
            $"{Cell.Quote(_inDbm.Text)} is a received level, but was read as a {(_scale.IsLoss ? "loss" : "gain")}.",
            "Give the power sent with --tx-dbm.");
    }

    // If no number is negative, the whole table is probably on another scale.
    private string Fault(string cell) =>
        !Cell.IsNumber(cell) || _scale.HasNoMinus || _numbers.Value.Length < 2 || _numbers.Value.Min() < 0 ? _scale.Fault(cell)
        : _numbers.Value.Max() <= 1 ? $"{Cell.Quote(cell)} looks like a linear gain, not one in dB. If so, add --linear."
        : $"{Cell.Quote(cell)} is above what was sent, and no cell is negative. If the cells are path losses, "
            + "add --path-loss; if they are received levels, give the power sent with --tx-dbm.";

    private bool IsMarker(double strength, long count)
    {
        long CountOf(double other) => _possibleMarkers.GetValueOrDefault(other)?.Count ?? 0;
        if (strength is 0 or -1)
        {
            bool areOthersFar = _strongestBelowZero <= NearDb && _distant * 2 > _heard - count - CountOf(-1);
            return (strength == 0 && areOthersFar) || (count * 5 >= _heard && count >= 5);
        }

        // A steady link repeats one level too, but it also has the levels next to it. A table with a row for each reading
        // can simply leave a reading out, so there only the usual markers are doubted.
        bool standsOut = count > 10 * (CountOf(strength - 1) + CountOf(strength + 1)) && count < _heard;
        bool isUsual = table.Options.ReadingColumns is null || strength % 10 == 0 || strength <= -127;
        return strength <= FloorDb && count * 5 >= _heard && count >= 3 && standsOut && isUsual;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Watch(Row row, int column, double strength, bool isInDbm)
    {
        _heard++;
        _strongestBelowZero = strength < -1 && strength > _strongestBelowZero ? strength : _strongestBelowZero;
        _inDbm ??= !_hasTxPower && isInDbm ? FirstSeen() : null;
        _distant += strength <= DistantDb ? 1 : 0;
        if (!_scale.IsLinear && (strength is 0 or -1 || (double.IsInteger(strength) && strength <= FloorDb + 1)))
        {
            (_possibleMarkers.GetValueOrDefault(strength) ?? (_possibleMarkers[strength] = FirstSeen())).Count++;
        }

        if (strength < UnmeasurableDb)
        {
            (_unmeasurable ??= FirstSeen()).Count++;
        }

        Tally FirstSeen() => new(table.At(row.Line, column), row[column]);
    }

    /// <summary>Where a kind of cell was first seen, and how many there are.</summary>
    private sealed record Tally(Place Place, string Text)
    {
        public long Count { get; set; }

        public void WarnOfMarker(string reason) =>
            Place.Warn($"{Cell.Quote(Text)} {reason}", $"If it means not heard, add --missing {Cell.Argument(Text)}.");
    }
}
