namespace NanoMpa.Sim.Tables;

/// <summary>Measured gains from a file. Each column is a base, and each row is a mobile or a round.</summary>
public sealed class GainTable
{
    internal GainTable(LevelGrid levels, string summary, IReadOnlyList<string> warnings) =>
        (Levels, Summary, Warnings) = (levels, summary, warnings);

    /// <summary>Each mobile's name, or else the row's number; in a trace, always the number. No two are the same.</summary>
    public IReadOnlyList<string> RowNames => Levels.RowNames;

    /// <summary>Each base's name, or its column's position where there is no header. No two are the same.</summary>
    public IReadOnlyList<string> BaseNames => Levels.BaseNames;

    /// <summary>The senders of a log that has <see cref="TableOptions.LogSender"/>, or of a gateway log. Else only "1".</summary>
    public IReadOnlyList<string> SenderNames => Levels.SenderNames;

    /// <summary>What was read as it stands but may not be what was meant.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>One line that says what was read and what was left out.</summary>
    public string Summary { get; }

    internal LevelGrid Levels { get; }

    /// <summary>Reads a survey in any form of docs/reference/tables.md. The result has a row for each mobile.</summary>
    /// <exception cref="InputException">The file is unreadable, ambiguous, implausible or over a limit.</exception>
    public static GainTable Read(string path, TableOptions options) => TableReader.Read(new(path, options, IsTrace: false));

    /// <summary>Reads one mobile's track. A row is a round, or with <see cref="TableOptions.LogColumns"/> a packet.</summary>
    /// <exception cref="InputException">The file is unreadable, ambiguous, implausible or over a limit.</exception>
    public static GainTable ReadTrace(string path, TableOptions options) => TableReader.Read(new(path, options, IsTrace: true));

    /// <summary>The gain in a row to a base, both counted from 0; negative infinity where it is not heard.</summary>
    public double GainDb(int row, int column) => GainDb(row, column, 0);

    /// <summary>The same for one of <see cref="SenderNames"/>, counted from 0.</summary>
    public double GainDb(int row, int column, int sender) =>
        (uint)row >= RowNames.Count ? throw new ArgumentOutOfRangeException(nameof(row))
        : (uint)column >= BaseNames.Count ? throw new ArgumentOutOfRangeException(nameof(column))
        : (uint)sender >= SenderNames.Count ? throw new ArgumentOutOfRangeException(nameof(sender))
        : Levels.GainDb(row, column, sender);
}
