namespace NanoMpa.Sim.Tables;

/// <summary>Finds what a spreadsheet worked out from the levels by its numbers, since its name may be in any language.</summary>
internal static class Totals
{
    /// <summary>"mean", "maximum" or "minimum" if the last base is that of the others in each of the first rows.</summary>
    public static string? OfLastColumn(Table table, int[] bases)
    {
        (double Last, double[] Others)[] rows = [.. table.Sample
            .Where(row => table.Scale.IsLevel(row[bases[^1]]))
            .Select(row => (Cell.Number(row[bases[^1]]), Levels(table, bases[..^1].Select(column => row[column]))))];

        // A few rows, or a column that barely changes, can match by chance.
        if (rows.Any(row => row.Others.Length == 0)
            || rows.Where(row => row.Others.Distinct().Count() > 1).DistinctBy(row => row.Last).Count() < 3)
        {
            return null;
        }

        double rounding = rows.All(row => double.IsInteger(row.Last)) ? 0.501 : 0.051;
        return rows.All(row => row.Last == row.Others.Max()) ? "maximum"
            : rows.All(row => row.Last == row.Others.Min()) ? "minimum"
            : rows.All(row => Math.Abs(row.Last - row.Others.Average()) < rounding) ? "mean"
            : null;
    }

    /// <summary>Whether a row holds the highest, or the lowest, of the other first rows in every base.</summary>
    public static bool IsExtreme(Table table, int[] bases, Row row)
    {
        List<Row> others = table.Sample.FindAll(other => other.Line != row.Line);
        (double Own, double[] Others)[] columns = [.. bases
            .Select(column => (Cell.Number(row[column]), Others: Levels(table, others.Select(other => other[column]))))
            .Where(column => column.Others.Length > 0)];
        return others.Count > 1 && columns.Length > 0
            && (columns.All(each => each.Own == each.Others.Max()) || columns.All(each => each.Own == each.Others.Min()));
    }

    private static double[] Levels(Table table, IEnumerable<string> cells) =>
        [.. cells.Where(table.Scale.IsLevel).Select(Cell.Number)];
}
