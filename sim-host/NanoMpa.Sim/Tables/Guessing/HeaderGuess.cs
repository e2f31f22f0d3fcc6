namespace NanoMpa.Sim.Tables;

/// <summary>
/// Finds the header. It has words in the columns of levels (<see cref="HeaderOfWords"/>), or numbers that cannot be levels
/// (<see cref="HeaderOfNumbers"/>). A file that could be read in two ways is refused.
/// </summary>
internal static class HeaderGuess
{
    public const string Advice = "Say which line is the header with --header-line N, or 0 for none.";

    public static Table TableOf(RowSource source)
    {
        var top = new FirstRows(source);
        Row? header = Find(top);
        var layout = new Layout(header, TitleGuess.LastLineAboveData(top, header), top.UsualCount, top.IsDoubleSpaced);
        var table = new Table(source, layout);

        // R and pandas print no heading above the names of the rows, so their header is one cell short.
        return header?.Cells.Length == Row.UsualCount(table.Sample) - 1 && source.IsSpaced && !Heading.OfNames.IsMatch(header[0])
            && table.Sample.TrueForAll(row => Cell.IsDigits(row[0]) || table.Scale.IsWord(row[0]))
                ? new Table(source, layout with { Header = new Row(header.Line, ["", .. header.Cells]) })
                : table;
    }

    private static Row? Find(FirstRows top)
    {
        Row? header = top.Context.Options.HeaderLine switch
        {
            null => Named(top) ?? Guess(top),
            0 => null,
            int line when top.Rows[0].Line == line && top.Uncommented(top.Rows[0]) is { Width: > 0 } given => given,
            int line => throw top.Context.At(line).Error("--header-line names this line, but it is empty."),
        };

        // "#3" is a name and not a comment, but in "#101,102" the # belongs to the line. So does the % of ns-3.
        return header?.Cells is [['#', >= '0' and <= '9', ..] or "%" or ['%', ' ', ..], [not '#', ..], ..]
            ? new Row(header.Line, header[0] == "%" ? header.Cells[1..] : [header[0][1..].TrimStart(), .. header.Cells[1..]])
            : header;
    }

    // Where the user gave columns by name, the header is the line that holds those names.
    private static Row? Named(FirstRows top)
    {
        string[] names = [.. (top.Context.Options.ReadingColumns ?? "")
            .Split([',', '+'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Where(name => !Cell.IsDigits(name))];
        return top.Rows.Take(names.Length > 0 ? top.Rows.Count : 0).OrderBy(row => row.IsComment).Select(top.Uncommented)
            .FirstOrDefault(row => names.All(name => row.Cells.Any(
                cell => cell.TrimStart('%', ' ').Equals(name, StringComparison.OrdinalIgnoreCase))));
    }

    private static Row? Guess(FirstRows top)
    {
        int start = TitleGuess.CountSettings(top);
        List<Row> above = [.. top.Rows.Skip(start).TakeWhile(row => row.IsComment || !top.HasValues(row))];
        Row? firstOfNumbers = top.Rows.ElementAtOrDefault(start + above.Count);
        HeaderCandidate? words = new HeaderOfWords(top).Best(above);
        var numbers = new HeaderOfNumbers(top);
        bool wordsAreSure = words is { Score: >= 0 } && words.Words == top.LevelColumns.Length && above.Contains(words.Row);
        bool isWide = top.Context.Options.ReadingColumns is null;
        return firstOfNumbers is not null && isWide && !wordsAreSure && numbers.IsHeader(firstOfNumbers) ? firstOfNumbers
            : words is not { Score: >= 0 } && above is [.., { IsComment: true } last] && numbers.InComment(last) is Row numbered
                ? numbered
            : words?.Row;
    }
}
