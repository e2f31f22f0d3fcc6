namespace NanoMpa.Sim.Tables;

/// <summary>Applies --log-only. A row must match in every column that is named, with any of the values given for it.</summary>
internal sealed class RowFilter
{
    private readonly Table _table;
    private readonly (int Column, HashSet<string> Values, HashSet<string> Unseen)[] _conditions;
    private bool _isAnyTaken;

    public RowFilter(Table table)
    {
        _table = table;
        _conditions = [.. table.Options.Filters
            .Select(text => text.Split('=', 2, StringSplitOptions.TrimEntries) is [string column, string value]
                ? (Column: Selection.Column(column, "--log-only", table), Value: value)
                : throw new InputException("--log-only takes a column and a value, as in 3=e78f or beacon=e78f."))
            .GroupBy(each => each.Column, each => each.Value)
            .Select(values => (values.Key, Set(values), Set(values)))];
        static HashSet<string> Set(IEnumerable<string> values) => new(values, StringComparer.OrdinalIgnoreCase);
    }

    public bool Takes(Row row)
    {
        bool isTaken = true;
        foreach ((int column, HashSet<string> values, HashSet<string> unseen) in _conditions)
        {
            string cell = row[column];
            isTaken &= values.Contains(cell);
            unseen.Remove(cell);
        }

        _isAnyTaken |= isTaken;
        return isTaken;
    }

    /// <summary>After the last row: refuses a value that no row has, because it is probably mistyped.</summary>
    public void Finish(string noun)
    {
        Row first = _table.Sample[0];
        foreach ((int column, _, HashSet<string> values) in _conditions)
        {
            if (values.FirstOrDefault() is string unseen)
            {
                throw _table.At(first.Line, column).Error(
                    $"no {noun} has {Cell.Quote(unseen)}, as --log-only asks; this one has {Cell.Quote(first[column])}.");
            }
        }

        if (!_isAnyTaken && _conditions.Length > 0)
        {
            throw _table.Context.At().Error($"no {noun} matches every --log-only at once.");
        }
    }
}
