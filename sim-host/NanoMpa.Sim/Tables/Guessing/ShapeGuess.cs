namespace NanoMpa.Sim.Tables;

/// <summary>Keeps a table with a row for each reading, or for each base, from being read as a row for each mobile.</summary>
internal static class ShapeGuess
{
    /// <summary>Refuses, and says what to do. Where the user has chosen the bases, it only warns.</summary>
    public static void Check(Table table)
    {
        const string Doubt = "this table seems to have a row for each reading, not a column for each base.";
        var guide = new ColumnGuide(table, []);
        Place place = table.Context.At(table.HeaderLine ?? table.Sample[0].Line);
        if (guide.IsLong && table.Options.Columns is null)
        {
            throw place.Error($"{Doubt} {guide.Advice()}");
        }

        if (guide.IsLong)
        {
            place.Warn(Doubt, $"If so, replace --columns with {guide.LongFlags() ?? guide.ReadingFlag}.");
        }
        else if (table.Options.NameColumn is null && table.UsedColumns.ToArray() is [int first, .. var others and not []]
            && !(guide.SeemsLevels(first) && guide.HoldsLevels(first)))
        {
            DoubtAsTransposed(table, place, first, others, guide);
        }
    }

    private static void DoubtAsTransposed(Table table, Place place, int first, int[] others, ColumnGuide guide)
    {
        string[] headings = [.. others.Select(column => table.Names[column])];
        string advice = "If each row is a base, add --transpose. "
            + (table.Context.IsTrace
                ? $"If each is a round, add --columns {Selection.Ranges(others)}."
                : $"If each is a mobile, add --name-column {first + 1}.");
        bool isHeadedAsBases = Heading.OfBases.IsMatch(table.Names[first]);
        if (isHeadedAsBases && table.Options.Columns is null)
        {
            advice = others.All(guide.SeemsLevels) ? advice : guide.Advice();
            throw place.Error($"the first column is headed {Cell.Quote(table.Names[first])}. {advice}");
        }

        bool rowsAreBases = isHeadedAsBases || (table.Cells(first).Any() && table.Cells(first).All(Heading.NameOfBase.IsMatch));
        if ((rowsAreBases || headings.All(Heading.NameOfMobile.IsMatch)) && !headings.Any(Heading.NameOfBase.IsMatch)
            && !(table.Context.IsTrace && table.Options.Columns is not null))
        {
            place.Warn("the names suggest a row for each base, but the columns were read as the bases.", advice);
        }
    }
}
