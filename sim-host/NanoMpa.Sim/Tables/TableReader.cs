namespace NanoMpa.Sim.Tables;

/// <summary>
/// Reads a table in four stages: bytes, rows, layout and levels. Each stage after the first has a folder, and knows
/// nothing of the stages that follow it. docs/reference/tables.md lists the guesses that each one makes.
/// </summary>
internal static class TableReader
{
    public static GainTable Read(ReadContext context)
    {
        context.Options.Check(context.IsTrace);
        try
        {
            ArraySegment<byte> bytes = InputFile.Read(context.Path, Limits.TableBytes);
            RowSource rows = OpenRows(context, bytes is [0x1F, 0x8B, ..] ? Gzip.Unpack(context, bytes) : bytes);
            rows.Context.Options.CheckShapeFlags(context.IsTrace);
            Table table = new(rows);
            LevelGrid levels = ReadLevels(table);
            return new GainTable(levels, Summary(table, levels), context.Warnings);
        }
        catch (OutOfMemoryException)
        {
            throw context.At().Error("there is not enough memory to read this table. Take less of it with --rows or --columns.");
        }
    }

    // The first bytes tell the format, whatever the file is called.
    private static RowSource OpenRows(ReadContext context, ArraySegment<byte> bytes)
    {
        OtherFormats.Refuse(context, bytes);
        return bytes.AsSpan() switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => new SheetRows(context, bytes),
            _ when context.Options.Sheet is not null => throw context.At().Error("--sheet applies only to an .xlsx workbook."),
            [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..] => new ArrayRows(context, bytes),
            _ => OpenText(new TextFile(context, bytes)),
        };
    }

    private static RowSource OpenText(TextFile file) => GatewayRows.Recognises(file) ? new GatewayRows(file) : new TextRows(file);

    // The options tell what a row stands for.
    private static LevelGrid ReadLevels(Table table) =>
        table.Options.LongColumns is not null ? new LongTable(table).Read()
        : table.Options.LogColumns is not null ? new PacketLog(table).Read()
        : new WideTable(ShapeGuess.Checked(table)).Read();

    private static string Summary(Table table, LevelGrid levels)
    {
        string leftOut = string.Join("; ", levels.LeftOut.Concat(table.LeftOut).Concat(table.Source.LeftOut).OfType<string>());
        return $"Read {levels.Description} from {table.Source.Title}.{(leftOut.Length > 0 ? $" Left out: {leftOut}." : "")}";
    }
}
