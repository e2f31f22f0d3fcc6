namespace NanoMpa.Sim.Tables;

/// <summary>
/// Tells a table's header from the titles above it and the data below. A header has words in the columns that hold levels,
/// or numbers that cannot be levels. Where two readings are possible, it refuses.
/// </summary>
internal sealed class HeaderGuess(Layout layout)
{
    public const string Flag = "Say which line is the header with --header-line N, or 0 for none.";

    /// <summary>The header, if there is one, and the last line that is not data.</summary>
    public static (Row? Header, int LastLine) Find(Layout layout, TableOptions options)
    {
        if (options.HeaderLine is > 0 and int line)
        {
            return layout.Rows[0].Line == line
                ? (WithoutHash(layout.Uncommented(layout.Rows[0])), line)
                : throw layout.File.Refusal(line, "--header-line names this line, but it is empty.");
        }

        var guess = new HeaderGuess(layout);
        Row? header = options.HeaderLine == 0 ? null : guess.Header(isLog: options.LogColumns is not null);
        return header is null
            ? (null, layout.Rows.TakeWhile(guess.IsTitle).LastOrDefault()?.Line ?? 0)
            : (WithoutHash(header), header.Line);
    }

    // "#3" is a name and not a comment, but in "#101,102" the # belongs to the line.
    private static Row WithoutHash(Row header) =>
        header.Cells is [['#', >= '0' and <= '9', ..] first, [not '#', ..], ..]
            ? new Row(header.Line, [first[1..], .. header.Cells[1..]])
            : header;

    private Row? Header(bool isLog)
    {
        int start = AfterSettings();
        List<Row> above = [.. layout.Rows.Skip(start).TakeWhile(row => row.IsComment || !layout.HasValues(row))];
        Row? first = layout.Rows.ElementAtOrDefault(start + above.Count);
        Row? worded = new WordedHeader(layout).Best(above);
        var numbered = new NumberedHeader(layout);
        bool isProse = worded is null || Wording.Likeness(worded, layout) < 0;
        bool isSure = !isProse && layout.Words(worded!) == layout.LevelColumns.Length && above.Contains(worded!);
        if (first is not null && !isLog && !isSure && numbered.Is(first))
        {
            return first;
        }

        return isProse && above is [.., { IsComment: true } last] ? numbered.Behind(last) ?? worded : worded;
    }

    // Instruments write "Noise,-100" and the like above the header. Only a whole row of names below shows that it is not data.
    private int AfterSettings()
    {
        List<Row> rows = layout.Rows;
        bool IsSetting(Row row) => row.Width <= 3 && layout.IsWord(row[0]) && !layout.IsValue(row[2]);
        bool IsAboveHeader(Row row) =>
            row.IsComment || (layout.HasValues(row) ? IsSetting(row) : layout.Words(row) < layout.LevelColumns.Length);
        int count = rows.TakeWhile(IsAboveHeader).Count();
        Row[] settings = [.. rows.Take(count).Where(row => !row.IsComment && layout.HasValues(row))];
        if (settings.Length == 0 || count + 1 >= rows.Count || layout.HasValues(rows[count]))
        {
            return 0;
        }

        // One word alone may be a mobile's "lost", so the names must bear it out.
        if (layout.Words(rows[count]) < 2 && !settings.All(row => Heading.OfSettings.IsMatch(row[0]))
            && Wording.Likeness(rows[count], layout) < (layout.IsSetApart(settings[^1]) ? 1 : 2))
        {
            return 0;
        }

        layout.File.Warn(
            settings[^1].Line,
            $"{Cell.Quote(settings[^1][0])} stands above the header of line {rows[count].Line}, and was left out.");
        return count;
    }

    // Above a table without a header. "m1,," may be a mobile that hears nothing, so it stays unless a blank line follows.
    private bool IsTitle(Row row) =>
        row.IsComment
        || (!layout.HasValues(row)
            && (row.Cells.Length != layout.UsualCount || layout.IsSetApart(row)
                || (layout.IsLoneCell(row) && layout.LevelColumns[0] == layout.Left)));
}
