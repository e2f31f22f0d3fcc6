namespace NanoMpa.Sim.Tables;

/// <summary>A text file or a workbook as rows of cells, which can be gone through more than once.</summary>
internal abstract class TableFile(string path)
{
    public string Path { get; } = path;

    /// <summary>No fewer than the file has, and known without reading them.</summary>
    public abstract long MostRows { get; }

    /// <summary>Whether runs of spaces separate the cells, so that only a quoted cell can be empty.</summary>
    public virtual bool IsSpaced => false;

    /// <summary>The file as the summary names it.</summary>
    public virtual string Title => Path;

    public List<string> Warnings { get; } = [];

    public static TableFile Open(string path, TableOptions options)
    {
        ArraySegment<byte> bytes = InputFile.Read(path, Limits.TableBytes);
        return bytes.AsSpan() switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => options.Separator is null
                ? new Workbook(path, bytes)
                : throw new InputException($"{path}: --separator does not apply to a workbook."),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new InputException(
                $"{path}: this is an .xls workbook, or one with a password. Save it as a plain .xlsx or as CSV."),
            [0x1F, 0x8B, ..] => throw new InputException($"{path}: this file is compressed. Unpack it first."),
            _ => new TextTable(path, bytes, options),
        };
    }

    public abstract IEnumerable<Row> Rows();

    /// <summary>A comment as the header of so many columns, without the # that numpy and gnuplot put before one.</summary>
    public virtual Row Uncommented(Row row, int columns)
    {
        // Alone in its cell, # heads a column of row numbers, if the table has a column for it.
        if (row[0] == "#" && !IsSpaced)
        {
            return row.Width == columns + 1 ? new Row(row.Line, row.Cells[1..]) : row;
        }

        string first = row[0].TrimStart('#', ' ', '\t').Trim('"');
        return new Row(row.Line, first.Length == 0 && IsSpaced ? row.Cells[1..] : [first, .. row.Cells[1..]]);
    }

    public InputException Refusal(int line, string cause) => new(Path, line, cause);

    /// <summary>By the column's position alone, for use before the header is known.</summary>
    public InputException Refusal(int line, int column, string cause) =>
        new($"{Path}, line {line}, column {column + 1}: {cause}");

    public void Warn(int line, string text) => Warnings.Add($"{Path}, line {line}: {text}");
}
