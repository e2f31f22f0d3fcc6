namespace NanoMpa.Sim.Tables;

/// <summary>Measured gains from a file: a column a base, and a row a mobile or a round.</summary>
public sealed class GainTable
{
    private readonly Func<int, int, double> _gainDb;

    internal GainTable(
        IReadOnlyList<string> rowNames,
        string[] baseNames,
        Func<int, int, double> gainDb,
        string summary,
        List<string> warnings) =>
        (RowNames, BaseNames, _gainDb, Summary, Warnings) = (rowNames, baseNames, gainDb, summary, warnings);

    /// <summary>
    /// Each mobile's name, else the row's number in the data; in a trace, always the number. No two are the same.
    /// </summary>
    public IReadOnlyList<string> RowNames { get; }

    /// <summary>Each base's name, or its column's position where there is no header. No two are the same.</summary>
    public IReadOnlyList<string> BaseNames { get; }

    /// <summary>What was read as it stands but may not be what was meant.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>One line that says what was read and what was left out.</summary>
    public string Summary { get; }

    /// <summary>The length of a round, where the rows were made from a log's times.</summary>
    internal int? RoundMs { get; init; }

    /// <summary>Reads a text file or an .xlsx workbook with a row a mobile.</summary>
    /// <exception cref="InputException">The file is unreadable, ambiguous, implausible or over a limit.</exception>
    public static GainTable Read(string path, TableOptions options) => Read(path, options, isTrace: false);

    /// <summary>
    /// Reads the track of one mobile: a row a round, or with <see cref="TableOptions.LogColumns"/> a line a packet.
    /// </summary>
    /// <exception cref="InputException">The file is unreadable, ambiguous, implausible or over a limit.</exception>
    public static GainTable ReadTrace(string path, TableOptions options) => Read(path, options, isTrace: true);

    /// <summary>The gain in a row to a base, both counted from 0; negative infinity where it is not heard.</summary>
    public double GainDb(int row, int column) =>
        (uint)row < RowNames.Count && (uint)column < BaseNames.Count
            ? _gainDb(row, column)
            : throw new ArgumentOutOfRangeException((uint)row < RowNames.Count ? nameof(column) : nameof(row));

    private static GainTable Read(string path, TableOptions options, bool isTrace)
    {
        options.Check(isTrace);
        try
        {
            var table = new Table(path, options);
            return options.LogColumns is null ? new Survey(table, options, isTrace).Read() : new PacketLog(table, options).Read();
        }
        catch (OutOfMemoryException)
        {
            throw new InputException(
                $"{path}: there is not enough memory to read this table. Take less of it with --rows or --columns.");
        }
    }
}
