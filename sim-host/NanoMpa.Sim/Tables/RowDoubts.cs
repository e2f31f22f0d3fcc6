namespace NanoMpa.Sim.Tables;

/// <summary>Refuses a row that is named as a total or a setting, or warns of the first such row if the user chose it.</summary>
internal sealed class RowDoubts(Table table, int[] bases, string noun, bool areChosen)
{
    // Max may be a mobile with many rows, and one look at his levels is enough.
    private readonly Dictionary<string, bool> _isExtreme = new(StringComparer.OrdinalIgnoreCase);
    private bool _hasWarned;

    public void Check(Row row, int column)
    {
        if (_hasWarned || Kind(row, column) is not string kind)
        {
            return;
        }

        string doubt = $"{Cell.Quote(row[column])} looks like a row of {kind}, not a {noun}";
        if (!areChosen)
        {
            string list = Selection.Write(
                table.DataRows().Index().Where(each => Kind(each.Item, column) is null).Select(each => each.Index));
            string example = list.Length is > 0 and < 60 ? $", perhaps --rows {list}" : "";
            throw table.Refusal(row.Line, column, $"{doubt}. Choose the rows with --rows{example}.");
        }

        table.Warn(row.Line, column, $"{doubt}, but was read as one. --rows chooses the rows.");
        _hasWarned = true;
    }

    // A table of one row may well be the mean of a survey.
    private string? Kind(Row row, int column) =>
        Heading.OfSettings.IsMatch(row[column]) ? "settings"
        : table.Sample.Count > 1 && (Heading.OfTotals.IsMatch(row[column]) || IsExtreme(row, row[column])) ? "totals"
        : null;

    private bool IsExtreme(Row row, string name) =>
        name.Length == 3 && name.ToUpperInvariant() is "MAX" or "MIN"
        && (_isExtreme.TryGetValue(name, out bool known) ? known : _isExtreme[name] = Totals.IsExtreme(table, bases, row));
}
