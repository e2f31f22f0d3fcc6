namespace NanoMpa.Sim.Tables;

/// <summary>Recognises rows and columns that a spreadsheet worked out from the levels, and rows of settings.</summary>
internal sealed class TotalsGuess(Table table, int[] bases)
{
    // Max may be a person with many rows, and one look at those levels is enough.
    private readonly Dictionary<string, bool> _isExtreme = new(StringComparer.OrdinalIgnoreCase);
    private bool _hasWarned;

    /// <summary>Refuses a row that is named as a total or a setting. If the user chose the rows, it warns of the first.</summary>
    public void CheckRow(Row row, int nameColumn, string noun)
    {
        if (_hasWarned || KindOfRow(row, nameColumn) is not string kind)
        {
            return;
        }

        string doubt = $"{Cell.Quote(row[nameColumn])} looks like a row of {kind}, not a {noun}";
        Place place = table.At(row.Line, nameColumn);
        if (table.Options.Rows is null)
        {
            IEnumerable<int> others =
                table.DataRows().Index().Where(each => KindOfRow(each.Item, nameColumn) is null).Select(each => each.Index);
            string list = Selection.Ranges(others) is { Length: > 0 and < 60 } few ? $" {few}" : "";
            throw place.Error($"{doubt}. Choose the rows with --rows{list}.");
        }

        place.Warn($"{doubt}, but was read as one.", "--rows chooses the rows.");
        _hasWarned = true;
    }

    /// <summary>A total may be headed in any language, so the last base is also checked by its first numbers.</summary>
    public void CheckLastColumn()
    {
        int last = bases[^1];
        (double Last, double[] Others)[] rows = [.. table.Sample
            .Where(row => table.Scale.IsLevel(row[last]))
            .Select(row => (InDb(row[last]), LevelsAmong(bases[..^1].Select(column => row[column]))))];

        // A few rows, or a column that barely changes, can match by chance.
        bool canTell = rows.All(row => row.Others.Length > 0)
            && rows.Where(row => row.Others.Distinct().Count() > 1).DistinctBy(row => row.Last).Count() >= 3;
        double rounding = rows.All(row => double.IsInteger(row.Last)) ? 0.501 : 0.051;
        string? total = !canTell ? null
            : rows.All(row => row.Last == row.Others.Max()) ? "maximum"
            : rows.All(row => row.Last == row.Others.Min()) ? "minimum"
            : rows.All(row => Math.Abs(row.Last - row.Others.Average()) < rounding) ? "mean"
            : null;
        if (total is not null && table.Options.Columns is null)
        {
            table.At(table.Sample[0].Line, last).Warn(
                $"this column looks like the {total} of the others, but was read as a base.",
                $"If it is, add --columns {Selection.Ranges(bases[..^1])}.");
        }
    }

    /// <summary>A column headed min_dbm or max_dbm may be the weakest or strongest level of its row, and no limit.</summary>
    public void CheckLimit(int column)
    {
        if (table.Sample.Count > 1 && table.Sample.All(row => bases.Any(k => row[k].Length > 0 && row[k] == row[column])))
        {
            table.At(table.Sample[0].Line, column).Warn(
                "this column repeats a level of each row, but was read as the mobile's own setting.", "If it is not, rename it.");
        }
    }

    // A table of one row may well be the mean of a survey.
    private string? KindOfRow(Row row, int nameColumn) =>
        Heading.OfSettings.IsMatch(row[nameColumn]) ? "settings"
        : Heading.OfOwnSettings.IsMatch(row[nameColumn]) || (table.Options.Transpose && IsNoBase(row[nameColumn])) ? "other data"
        : table.Sample.Count > 1 && (Heading.OfTotals.IsMatch(row[nameColumn]) || IsMaxOrMin(row, row[nameColumn])) ? "totals"
        : null;

    private static bool IsNoBase(string name) =>
        Heading.IsOfNoBase(name) || new[] { Heading.OfQuality, Heading.OfEast, Heading.OfNorth }.Any(each => each.IsMatch(name));

    private bool IsMaxOrMin(Row row, string name) =>
        name.Length == 3 && name.ToUpperInvariant() is "MAX" or "MIN"
        && (_isExtreme.TryGetValue(name, out bool known) ? known : _isExtreme[name] = IsExtreme(row));

    // Whether the row holds the highest, or the lowest, of the other first rows in every base.
    private bool IsExtreme(Row row)
    {
        List<Row> others = table.Sample.FindAll(other => other.Line != row.Line);
        (double Own, double[] Others)[] columns = [.. bases
            .Select(column => (InDb(row[column]), Others: LevelsAmong(others.Select(other => other[column]))))
            .Where(column => column.Others.Length > 0)];
        return others.Count > 1 && columns.Length > 0
            && (columns.All(each => each.Own == each.Others.Max()) || columns.All(each => each.Own == each.Others.Min()));
    }

    private double[] LevelsAmong(IEnumerable<string> cells) => [.. cells.Where(table.Scale.IsLevel).Select(InDb)];

    private double InDb(string cell) => table.Scale.InDb(Cell.Number(cell));
}
