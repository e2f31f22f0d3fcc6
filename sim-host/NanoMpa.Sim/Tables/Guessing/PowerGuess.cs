namespace NanoMpa.Sim.Tables;

/// <summary>Keeps a column of transmit powers from being ignored in silence, unless it only repeats --tx-dbm.</summary>
internal static class PowerGuess
{
    private const double RoundingDb = 0.05;

    public static void Watch(Table table)
    {
        int column = table.Source is GatewayRows ? table.Names.Length - 1
            : Array.FindIndex(table.Names, Heading.OfPowers.IsMatch);
        Func<double, double> toDbm = Heading.ToDbm(table.Names.ElementAtOrDefault(column) ?? "");
        table.Taking += column >= 0 && table.Options is { TxColumn: null, PathLoss: false, Transpose: false } ? Check : null;

        void Check(Row row)
        {
            if (Cell.TryNumber(row.Text(column), out double power)
                && (table.Options.TxDbm is not double dbm || Math.Abs(toDbm(power) - dbm) > RoundingDb))
            {
                string add = table.Options.TxDbm is null ? "add" : "replace --tx-dbm with";
                table.At(row.Line, column).Warn($"this power was not used. If it was sent, {add} --tx-column {column + 1}.");
                table.Taking -= Check;
            }
        }
    }
}
