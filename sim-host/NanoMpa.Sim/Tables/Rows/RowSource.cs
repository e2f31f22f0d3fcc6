namespace NanoMpa.Sim.Tables;

/// <summary>The rows stage: a file as rows of text cells. Each file format has its own subclass.</summary>
internal abstract class RowSource(ReadContext context)
{
    public ReadContext Context { get; } = context;

    /// <summary>The file as the summary names it.</summary>
    public string Title { get; protected init; } = context.Path;

    /// <summary>An upper bound on the number of rows, known without reading them.</summary>
    public long MostRows { get; protected init; }

    /// <summary>Whether runs of spaces separate the cells, so that only a quoted cell can be empty.</summary>
    public virtual bool IsSpaced => false;

    /// <summary>What the file holds besides these rows, for the summary. It is complete once all rows have been read.</summary>
    public virtual string?[] LeftOut => [];

    protected virtual string NoNumbersAdvice => "";

    /// <summary>Every row, from the top. Later stages call this several times, so that they need not keep the rows.</summary>
    public abstract IEnumerable<Row> Rows();

    public InputException NoNumbers() => Context.At(Row.Sample(Rows())[^1].Line)
        .Error($"this is not a table of levels: it has no rows of numbers.{NoNumbersAdvice}");

    /// <summary>Reads a comment as the header of so many columns. numpy and gnuplot put a # before the header.</summary>
    public virtual Row Uncommented(Row row, int columns)
    {
        // A # alone in its cell is the heading of the row numbers, if the table has a column for them.
        if (row[0] == "#" && !IsSpaced)
        {
            return row.Width == columns + 1 ? new Row(row.Line, row.Cells[1..]) : row;
        }

        string first = row[0].TrimStart('#', ' ', '\t').Trim('"');
        return new Row(row.Line, first.Length == 0 && IsSpaced ? row.Cells[1..] : [first, .. row.Cells[1..]]);
    }
}
