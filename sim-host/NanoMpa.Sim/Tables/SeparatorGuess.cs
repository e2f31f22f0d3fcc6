namespace NanoMpa.Sim.Tables;

/// <summary>
/// Finds a text table's separator by trying each on the first rows. The right one leaves the most levels whole:
/// "-70,5;-80,2" holds two negative numbers when split at the semicolon, and one when split at the commas.
/// </summary>
internal static class SeparatorGuess
{
    public static string Best(TextTable table, int firstLine)
    {
        Trial marked = BestOf(["\t", ";", "|", ","], trial => (trial.Negatives, trial.Splits, trial.NumberChars));
        Trial spaced = BestOf([TextTable.Gaps, TextTable.Spaces], trial => (trial.Negatives, trial.Splits, -trial.Ragged));

        bool isSpaced = spaced.Splits && !marked.IsCutShort && SpacesDoBetter(spaced, marked);
        return isSpaced ? spaced.Separator : marked.Separator == "," ? CommaOrOneColumn(table, marked) : marked.Separator;

        Trial BestOf(string[] separators, Func<Trial, (int, bool, int)> merit) =>
            separators.Select(separator => new Trial(table, separator, firstLine)).MaxBy(merit)!;
    }

    private static bool SpacesDoBetter(Trial spaced, Trial marked) => marked switch
    {
        { Splits: false } => spaced.NumberChars > marked.NumberChars,

        // Between tabs, "Floor -1" is a name; only "-70 -80" shows that spaces separate too.
        { Separator: "\t" } => spaced.Negatives > marked.Negatives && marked.Rows.Exists(HasNumbersInOneCell),

        // Losses have no minus to go by. "70,5 80,5" has decimal commas, but "Room 1,70" is a name and a loss.
        { Separator: ",", Negatives: 0 } when spaced.Negatives == 0 =>
            spaced.NumberChars > marked.NumberChars && !spaced.Data[^1].Cells.Any(cell => cell.EndsWith(','))
            && spaced.Data.Exists(row => row.Cells.Length == spaced.Data[^1].Cells.Length && row.Cells.Count(Cell.IsNumber) > 1),
        _ => spaced.Negatives > marked.Negatives,
    };

    private static bool HasNumbersInOneCell(Row row) =>
        row.Cells.Any(cell => cell.Split(' ') is [string first, .., string last] && Cell.IsNumber(first) && Cell.IsNumber(last));

    // "-70,5" on every line is two columns, or one with a decimal comma.
    private static string CommaOrOneColumn(TextTable table, Trial comma)
    {
        const string OneColumn = ";";
        const string Flags = "--separator comma reads two columns, and --separator semicolon one.";
        if (comma.Data.Count == 0 || !comma.Data.All(row => row.Cells.Length <= 2 && Cell.IsNumber(string.Join(',', row.Cells))))
        {
            return ",";
        }

        Row first = comma.Data[0];
        Row? above = comma.Rows.LastOrDefault(row => row.Line < first.Line);
        if (above?.Cells.Length == 2)
        {
            return ",";
        }

        if (above is not null || comma.Data.Any(row => row.Cells.Length == 1))
        {
            return OneColumn;
        }

        string doubt = $"{Cell.Quote(string.Join(',', first.Cells))} may be two numbers, or one with a decimal comma.";
        if (comma.Negatives > 0 && comma.Data.Any(row => row[1].Trim('0').Length > 0))
        {
            throw table.Refusal(first.Line, $"{doubt} {Flags}");
        }

        table.Warn(first.Line, $"{doubt} It was read as two. {Flags}");
        return ",";
    }

    private sealed class Trial
    {
        public Trial(TextTable table, string separator, int firstLine)
        {
            Separator = separator;
            try
            {
                Row.Sample(table.Rows(separator).Where(row => row.Line >= firstLine && !row.IsComment), Rows);
            }
            catch (InputException)
            {
                // If this is the right separator, the real reading meets the same fault and reports it.
                IsCutShort = true;
            }

            Data = Rows.FindAll(row => row.Cells.Any(Cell.IsNumber));
            int usual = Row.UsualCount(Enumerable.Reverse(Data.Count > 0 ? Data : Rows));
            Negatives = Data.Sum(row => row.Cells.Count(cell => Cell.IsNumber(cell) && Cell.LooksNegative(cell)));
            NumberChars =
                Data.Where(row => row.Cells.Length == usual).Sum(row => row.Cells.Where(Cell.IsNumber).Sum(cell => cell.Length));
            Splits = usual > 1 || Rows.Count == 0;
            Ragged = Rows.Count(row => row.Cells.Length != usual);
        }

        public string Separator { get; }

        public List<Row> Rows { get; } = [];

        public bool IsCutShort { get; }

        /// <summary>The rows that hold a number.</summary>
        public List<Row> Data { get; }

        public int Negatives { get; }

        public int NumberChars { get; }

        public bool Splits { get; }

        public int Ragged { get; }
    }
}
