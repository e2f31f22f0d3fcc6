namespace NanoMpa.Sim.Tables;

/// <summary>Keeps a table with a row for each reading, or for each base, from being read as a row for each mobile.</summary>
internal static class ShapeGuess
{
    /// <summary>Refuses, with the flag that reads the table. Where the user has chosen the bases, it only warns.</summary>
    public static Table Checked(Table table)
    {
        int[] used = [.. Enumerable.Range(0, table.Names.Length).Where(table.IsUsed)];
        Place place = table.Context.At(table.HeaderLine ?? table.Sample[0].Line);
        if (!table.Options.Transpose && new LongGuess(table, used) is { Flag: not null } guess)
        {
            DoubtAsLong(table.Options, place, guess);
        }
        else if (table.Options is { Transpose: false, NameColumn: null } && used is [int first, _, ..]
            && !LongGuess.HoldsLevels(table, first))
        {
            DoubtAsTransposed(table, place, first, [.. used[1..].Select(column => table.Names[column])]);
        }

        return table;
    }

    private static void DoubtAsLong(TableOptions options, Place place, LongGuess guess)
    {
        const string Doubt = "this table seems to have a row for each reading, not a column for each base.";
        if (options.Columns is null && (guess.IsHeaded || options.NameColumn is null))
        {
            string bases = string.Join(',', guess.Levels.Take(guess.IsHeaded ? 1 : guess.Levels.Length).Select(k => k + 1));
            throw place.Error($"{Doubt} Read it with {guess.Flag}. If it is not so, add --columns {bases}.");
        }

        if (guess.IsHeaded)
        {
            place.Warn(Doubt, $"If so, replace --columns with {guess.Flag}.");
        }
    }

    private static void DoubtAsTransposed(Table table, Place place, int first, string[] headings)
    {
        string advice = "If each row is a base, add --transpose. "
            + (table.Context.IsTrace
                ? $"If each is a round, add --columns {first + 2}-{first + 1 + headings.Length}."
                : $"If each is a mobile, add --name-column {first + 1}.");
        bool isHeadedAsBases = Heading.OfBases.IsMatch(table.Names[first]);
        if (isHeadedAsBases && table.Options.Columns is null)
        {
            throw place.Error($"the first column is headed {Cell.Quote(table.Names[first])}. {advice}");
        }

        bool rowsAreBases = isHeadedAsBases || (table.Cells(first).Any() && table.Cells(first).All(Heading.NameOfBase.IsMatch));
        if ((rowsAreBases || headings.All(Heading.NameOfMobile.IsMatch)) && !headings.Any(Heading.NameOfBase.IsMatch)
            && !(table.Context.IsTrace && table.Options.Columns is not null))
        {
            place.Warn(
                "the names suggest a row for each base, but the columns were read as the bases.", advice);
        }
    }
}
