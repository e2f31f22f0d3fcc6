namespace NanoMpa.Sim.Tables;

/// <summary>Keeps the packets of several senders from being read as one mobile, when --log-sender is not given.</summary>
internal sealed class SenderGuess(Table table, int[] usedColumns)
{
    private readonly int[] _headed = [.. Others(table, usedColumns).Where(k => Heading.OfSenders.IsMatch(table.Names[k]))];
    private readonly Dictionary<(int Column, string Receiver), string> _firstSender = [];

    /// <summary>Refuses a column that is headed as senders, as soon as one receiver has heard two of them.</summary>
    public void Follow(Row row)
    {
        foreach (int column in _headed is [] || table.Scale.Kind(row[usedColumns[^1]]) != CellKind.Number ? [] : _headed)
        {
            string receiver = Receiver(row).ToUpperInvariant();
            if (row[column].Length > 0 && !_firstSender.TryAdd((column, receiver), row[column])
                && !row[column].Equals(_firstSender[(column, receiver)], StringComparison.OrdinalIgnoreCase))
            {
                throw table.At(row.Line, column).Error(
                    $"this column names more than one sender. {Advice(column, _firstSender[(column, receiver)])}");
            }
        }
    }

    /// <summary>Warns on weaker signs: such a column that changes only with the receiver, or a few words that recur.</summary>
    public void Finish()
    {
        List<Row> rows = table.Sample;
        foreach (int column in Others(table, usedColumns))
        {
            string[] values = [.. _firstSender.Where(each => each.Key.Column == column).Select(each => each.Value).Distinct()];
            if (!_headed.Contains(column) && !Heading.OfStates.IsMatch(table.Names[column]) && !table.Options.Filters.Any())
            {
                string[] all = [.. rows.Select(row => row[column]).Distinct()];
                bool mayBeNames = Heading.OfNames.IsMatch(table.Names[column]) || all.Any(table.Scale.IsWord);
                values = all.Length * 2 <= rows.Count && mayBeNames && rows.GroupBy(Receiver)
                    .Any(packets => packets.DistinctBy(row => row[column]).Count() > 1) ? all : [];
            }

            if (values.Length > 1)
            {
                table.At(rows[0].Line, column).Warn(
                    $"if this column names senders, {values.Length} or more were read as one.", Advice(column, values[0]));
                return;
            }
        }
    }

    private static IEnumerable<int> Others(Table table, int[] used) =>
        Enumerable.Range(0, table.Options.LogSender is null ? table.Names.Length : 0).Except(used);

    private string Receiver(Row row) => usedColumns is [_, int column, _] ? row[column] : "";

    private string Advice(int column, string value) =>
        $"To make each a mobile, add --log-sender {Selection.Argument(table, [column])}. "
        + $"To take one, add --log-only {Cell.Argument($"{column + 1}={value}")}. "
        + $"If all are one mobile, add --log-sender {PacketLog.OneSender}.";
}
