using System.Globalization;
using System.IO.Enumeration;

namespace NanoMpa.Sim.Tables;

/// <summary>Measured gains from a file: a column a base, and a row a mobile or a round.</summary>
public sealed class GainTable
{
    private readonly double[][] _gainsDb;

    private GainTable(string path, TableOptions options)
    {
        string[][] lines = [.. TextDecoder.Decode(InputFile.Read(path, Limits.TableBytes), path)
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',', '\t'))];
        bool hasHeader = lines[0].Skip(1).Any(cell => cell.Length > 0 && !IsNumber(cell));
        string[] names = hasHeader ? lines[0] : [.. lines[0].Select((_, k) => $"{k + 1}")];
        string[][] data = lines[(hasHeader ? 1 : 0)..];
        bool hasNames = data[0][0].Length > 0 && !IsNumber(data[0][0]);
        int[] columns = [.. Enumerable.Range(0, names.Length).Where(k => options.Columns is null
            ? k > 0 || !hasNames
            : InRange(options.Columns, k) || FileSystemName.MatchesSimpleExpression(options.Columns, names[k]))];
        int[] rows = [.. Enumerable.Range(0, data.Length).Where(i => options.Rows is null || InRange(options.Rows, i))];
        RowNames = [.. rows.Select(i => hasNames ? data[i][0] : $"{i + 1}")];
        BaseNames = [.. columns.Select(k => names[k])];
        _gainsDb = [.. rows.Select(i => columns.Select(k => data[i][k].Length == 0 || options.Missing.Contains(data[i][k])
            ? double.NegativeInfinity
            : (Number(data[i][k]) * (options.PathLoss ? -1 : 1)) - (options.TxDbm ?? 0)).ToArray())];
        Summary = $"Read {rows.Length} rows and {columns.Length} bases from {path}.";
    }

    /// <summary>Each row's name, or its number among the file's data rows. No two are the same.</summary>
    public IReadOnlyList<string> RowNames { get; }

    /// <summary>Each base's name, or its column's position where there is no header. No two are the same.</summary>
    public IReadOnlyList<string> BaseNames { get; }

    /// <summary>What was read as it stands but may not be what was meant.</summary>
    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>One line that says what was read and what was left out.</summary>
    public string Summary { get; }

    /// <summary>The length of a round, where the rows were made from a log's times.</summary>
    internal int? RoundMs { get; init; }

    /// <summary>Reads a table with a row a mobile.</summary>
    public static GainTable Read(string path, TableOptions options) => new(path, options);

    /// <summary>Reads the track of one mobile, a row a round.</summary>
    public static GainTable ReadTrace(string path, TableOptions options) => new(path, options);

    /// <summary>The gain in a row to a base; negative infinity where it is not heard.</summary>
    public double GainDb(int row, int column) => _gainsDb[row][column];

    private static bool IsNumber(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out _);

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static bool InRange(string range, int index) =>
        range.Split('-') is [string from, string to] && index + 1 >= Number(from) && index + 1 <= Number(to);
}
