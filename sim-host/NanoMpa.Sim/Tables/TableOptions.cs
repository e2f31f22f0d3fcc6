namespace NanoMpa.Sim.Tables;

/// <summary>How to read a table. Each property is the flag of the same name in docs/tables.md.</summary>
public sealed record TableOptions
{
    /// <summary>The cells are levels received from a transmitter of this power, not gains.</summary>
    public double? TxDbm { get; init; }

    /// <summary>The cells are path losses: 80 is a gain of -80 dB.</summary>
    public bool PathLoss { get; init; }

    /// <summary>The columns that are bases: names, patterns and positions, as in <c>rssi_*</c> or <c>1-7,gate</c>.</summary>
    public string? Columns { get; init; }

    /// <summary>The data rows to take, counted from 1, as in <c>1-40</c> or <c>1,5,100-</c>.</summary>
    public string? Rows { get; init; }

    /// <summary>More numbers or words that mean not heard.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];
}
