namespace NanoMpa.Sim.Tables;

/// <summary>
/// Joins the two halves of the reader. Rows/ and Levels/ are strict: they read what they are told to, and know nothing of
/// Guessing/, which proposes what the options leave open and doubts what they say. docs/reference/tables.md lists the guesses.
/// </summary>
internal static class TableReader
{
    public static GainTable Read(ReadContext context)
    {
        if (context.Options.Fault(context.IsTrace) is string fault)
        {
            throw new InputException(fault);
        }

        if (Directory.Exists(context.Path))
        {
            string files = $"'{Path.TrimEndingDirectorySeparator(context.Path).Replace("'", @"'\''")}'/*";
            throw context.At().Error($"this is a folder. Join its logs into one file: awk 1 {files} > all.csv\n"
                + "Where only a file's name tells its sender or receiver, and each has a header, make the name a column: "
                + $"awk 'NR == 1 {{print \"file,\" $0}} FNR > 1 {{print FILENAME \",\" $0}}' {files} > all.csv");
        }

        try
        {
            ArraySegment<byte> bytes = InputFile.Read(context.Path, Limits.TableBytes);
            RowSource rows = OpenRows(context, bytes is [0x1F, 0x8B, ..] ? Gzip.Unpack(context, bytes) : bytes);
            Table table = rows.Context.Options.FaultOfShape(context.IsTrace) is string unused
                ? throw new InputException(unused)
                : HeaderGuess.TableOf(rows);
            PowerGuess.Watch(table);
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

    private static RowSource OpenText(TextFile file) =>
        GatewayRows.Recognises(file) ? new GatewayRows(file) : new TextRows(file, new SeparatorGuess(file).Choose());

    // The options tell what a row stands for.
    private static LevelGrid ReadLevels(Table table) =>
        table.Options.LongColumns is not null ? new LongTable(table).Read()
        : table.Options.LogColumns is not null ? ReadLog(table)
        : ReadWide(table);

    private static LevelGrid ReadLog(Table table)
    {
        var log = new PacketLog(table);
        var senders = new SenderGuess(table, log.Columns);
        table.Taking += senders.Follow;
        LevelGrid levels = log.Read();
        senders.Finish();
        return levels;
    }

    private static LevelGrid ReadWide(Table table)
    {
        if (!table.Options.Transpose)
        {
            ShapeGuess.Check(table);
        }

        var roles = new ColumnRoles(table);
        var wide = new WideTable(table, roles.Bases, roles.Name);
        var otherData = new OtherDataGuess(table, roles);
        var totals = new TotalsGuess(table, roles.Bases);
        otherData.CheckHeadings();
        if (roles.Name is int name)
        {
            table.Taking += row => roles.CheckName(row, name);
            table.Taking += row => totals.CheckRow(row, name, wide.RowNoun);
        }

        LevelGrid levels = wide.Read(otherData.ExplainBadCell);
        otherData.CheckNumbers(wide.Stats);
        totals.CheckLastColumn();
        Array.ForEach(wide.Facts.Settings, totals.CheckLimit);
        roles.WarnIfNamesAreAlike();
        return levels;
    }

    private static string Summary(Table table, LevelGrid levels)
    {
        string leftOut = string.Join("; ", levels.LeftOut.Concat(table.LeftOut).Concat(table.Source.LeftOut).OfType<string>());
        return $"Read {levels.Description} from {table.Source.Title}.{(leftOut.Length > 0 ? $" Left out: {leftOut}." : "")}";
    }
}
