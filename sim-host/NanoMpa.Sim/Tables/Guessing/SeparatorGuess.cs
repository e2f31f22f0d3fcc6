namespace NanoMpa.Sim.Tables;

/// <summary>
/// Finds a text table's separator by trying each one on the first rows. The right one leaves the most levels whole:
/// "-70,5;-80,2" holds two negative numbers when split at the semicolon, and only one when split at the commas.
/// </summary>
internal sealed class SeparatorGuess(TextFile file)
{
    // In the order of Separator.
    private static readonly string[] Named = [",", ";", "\t", "|", TextRows.Spaces];

    public string Choose() =>
        Named.ElementAtOrDefault((int?)file.Context.Options.Separator ?? -1) ?? TextRows.Declared(file) ?? Guess();

    private string Guess()
    {
        string[] marks = ["\t", ";", "|", ","], spaces = [TextRows.Gaps, TextRows.Spaces];

        // A separator that the file lacks splits nothing, so one trial stands for all such.
        Trial mark = marks.DistinctBy(each => file.MayHold(each[0]) ? each : "").Select(Try)
            .MaxBy(trial => (trial.Negatives, trial.HasColumns, trial.NumberChars))!;
        Trial? space = file.MayHold(' ') || file.MayHold('\t')
            ? spaces.Select(Try).MaxBy(trial => (trial.Negatives, trial.HasColumns, -trial.RaggedRows))
            : null;
        Trial best = space is { HasColumns: true } && !mark.Failed && SpacesDoBetter(space, mark) ? space : mark;

        // A single column with decimal commas is read by splitting at semicolons, of which it has none.
        return best.Separator == "," && IsDecimalComma(best) ? ";" : best.Separator;
    }

    private static bool SpacesDoBetter(Trial space, Trial mark) => mark switch
    {
        { HasColumns: false } => space.NumberChars > mark.NumberChars,

        // Between tabs, "Floor -1" is a name. Only a cell such as "-70 -80" shows that spaces separate too.
        { Separator: "\t" } => space.Negatives > mark.Negatives && mark.Rows.Exists(HasNumbersInOneCell),

        // Losses have no minus to go by. "70,5 80,5" has decimal commas, but "Room 1,70" is a name and a loss.
        { Separator: ",", Negatives: 0 } when space.Negatives == 0 =>
            space.NumberChars > mark.NumberChars && !space.Data[^1].Cells.Any(cell => cell.EndsWith(','))
            && space.Data.Exists(row => row.Cells.Length == space.Data[^1].Cells.Length && row.Cells.Count(Cell.IsNumber) > 1),
        _ => space.Negatives > mark.Negatives,
    };

    private static bool HasNumbersInOneCell(Row row) =>
        row.Cells.Any(cell => cell.Split(' ') is [string first, .., string last] && Cell.IsNumber(first) && Cell.IsNumber(last));

    // "-70,5" on every line is either two columns, or one column with a decimal comma.
    private bool IsDecimalComma(Trial comma)
    {
        const string Advice = "--separator comma reads two columns, and --separator semicolon one.";
        if (comma.Data is not [Row first, ..]
            || !comma.Data.All(row => row.Cells.Length <= 2 && Cell.IsNumber(string.Join(',', row.Cells))))
        {
            return false;
        }

        Row? above = comma.Rows.LastOrDefault(row => row.Line < first.Line);
        if (above is not null || comma.Data.Any(row => row.Cells.Length == 1))
        {
            return above?.Cells.Length != 2;
        }

        string doubt = $"{Cell.Quote(string.Join(',', first.Cells))} may be two numbers, or one with a decimal comma.";
        if (comma.Negatives > 0 && comma.Data.Any(row => row[1].Trim('0').Length > 0))
        {
            throw file.Context.At(first.Line).Error($"{doubt} {Advice}");
        }

        file.Context.At(first.Line).Warn($"{doubt} It was read as two.", Advice);
        return false;
    }

    private Trial Try(string separator)
    {
        List<Row> rows = [];
        bool failed = false;
        try
        {
            int firstLine = file.Context.Options.HeaderLine ?? 0;
            Row.Sample(new TextRows(file, separator).Rows().Where(row => row.Line >= firstLine && !row.IsComment), rows);
        }
        catch (InputException)
        {
            // If this is the right separator, the real reading meets the same fault and reports it.
            failed = true;
        }

        List<Row> data = rows.FindAll(row => row.Cells.Any(Cell.IsNumber));
        int usual = Row.UsualCount(Enumerable.Reverse(data.Count > 0 ? data : rows));
        int CharsInNumbers(Row row) => row.Cells.Where(Cell.IsNumber).Sum(cell => cell.Length);
        return new Trial(
            separator, rows, data, failed,
            HasColumns: usual > 1 || rows.Count == 0,
            Negatives: data.Sum(row => row.Cells.Count(cell => Cell.IsNumber(cell) && Cell.LooksNegative(cell))),
            NumberChars: data.Where(row => row.Cells.Length == usual).Sum(CharsInNumbers),
            RaggedRows: rows.Count(row => row.Cells.Length != usual));
    }

    /// <summary>The first rows as one separator splits them. Data is those of them that hold a number.</summary>
    private sealed record Trial(
        string Separator, List<Row> Rows, List<Row> Data, bool Failed,
        bool HasColumns, int Negatives, int NumberChars, int RaggedRows);
}
