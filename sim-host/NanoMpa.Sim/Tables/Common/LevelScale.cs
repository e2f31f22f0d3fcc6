using System.Runtime.CompilerServices;

namespace NanoMpa.Sim.Tables;

internal enum CellKind { Empty, NotHeard, Number, Word }

/// <summary>What a cell means under the options: a gain, a received level or a loss, or that nothing was heard.</summary>
internal sealed class LevelScale(TableOptions options)
{
    private readonly double[] _missingNumbers = [.. options.Missing.Select(text => Cell.Number(text.Trim()))];
    private readonly HashSet<string> _missingWords = new(
        [
            "NaN", "-NaN", "NA", "N/A", "#N/A", "<NA>", "null", "None", "-", "-inf", "-infinity", "-∞",
            .. options.PathLoss ? ["inf", "+inf", "infinity", "∞"] : Array.Empty<string>(),
            .. options.Missing.Select(text => WithPlainMinus(text.Trim())),
        ],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>With --tx-column, that of the row being read.</summary>
    public double TxDbm { get; set; } = options.TxDbm ?? 0;

    public bool IsLoss { get; } = options.PathLoss;

    public bool IsLinear { get; } = options.Linear;

    /// <summary>Whether levels are written without a minus, so that nothing marks them out from other numbers.</summary>
    public bool HasNoMinus => IsLoss || IsLinear;

    public CellKind Kind(string cell) => Read(cell, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellKind Read(ReadOnlySpan<char> cell, out double value) =>
        Cell.TryNumber(cell, out value) ? (IsMissing(value) ? CellKind.NotHeard : CellKind.Number)
        : cell.Length == 0 ? CellKind.Empty
        : KindOfWord(cell.ToString());

    /// <summary>The number as written, or in decibels if it is linear.</summary>
    public double InDb(double value) => IsLinear ? Db.FromLinear(value) : value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GainDb(double value) => Strength(value) - TxDbm;

    /// <summary>The number in decibels, but negated if it is a loss, so that more is always stronger. Never -0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Strength(double value) => IsLoss ? 0 - InDb(value) : InDb(value) + 0;

    /// <summary>No path delivers more than was sent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPossible(double value) => GainDb(value) is <= 0 and >= -Limits.LevelDb;

    public bool IsLevel(string cell) => Read(cell, out double value) == CellKind.Number && IsPossible(value);

    public bool IsWord(string cell) => Kind(cell) == CellKind.Word;

    /// <summary>A number, or a marker for not heard.</summary>
    public bool IsValue(string cell) => Kind(cell) is CellKind.Number or CellKind.NotHeard;

    /// <summary>Why a word or an impossible number is not a level, and the flag that would settle it.</summary>
    public string Fault(string cell)
    {
        string quoted = Cell.Quote(cell);
        string missing = $"If it means not heard, add --missing {Cell.Argument(cell)}";
        return !Cell.TryNumber(cell, out double value) ? $"{quoted} is not a number. {missing}."
            : IsLinear && value < 0 ? $"{quoted} is a negative power ratio. {missing}; if the cells are in dB, drop --linear."
            : !IsLinear && value is > 0 and < 1 ? $"{quoted} looks like a linear gain, not one in dB. If so, add --linear."
            : GainDb(value) < 0 ? $"{quoted} is a loss of more than {Limits.LevelDb} dB. {missing}."
            : IsLoss ? $"{quoted} is a negative path loss. {missing}; if the cells are gains or levels, drop --path-loss."
            : options.TxFlag is null
                ? $"{quoted} is a gain above 0 dB. {missing}; if the cells are received levels, add --tx-dbm."
            : $"{quoted} is more than was sent. {missing}; if it is a true level, check {options.TxFlag}.";
    }

    private CellKind KindOfWord(string cell) =>
        _missingWords.Contains(WithPlainMinus(cell)) || _missingWords.Contains(WithoutUnit(cell))
            ? CellKind.NotHeard
            : CellKind.Word;

    private bool IsMissing(double value) =>
        (_missingNumbers.Length > 0 && _missingNumbers.AsSpan().Contains(value)) || (IsLinear && value == 0);

    private static string WithPlainMinus(string cell) =>
        cell is [not '-' and char sign, ..] && Cell.IsMinus(sign) ? $"-{cell[1..]}" : cell;

    private static string WithoutUnit(string cell) =>
        cell.LastIndexOf(' ') is > 0 and int space && Cell.IsUnit(cell[(space + 1)..]) ? WithPlainMinus(cell[..space]) : cell;
}
