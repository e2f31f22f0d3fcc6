using System.Globalization;

namespace NanoMpa.Sim.Tables;

/// <summary>Reads a log's times, as microseconds since its first packet. Whole numbers keep a round's edges exact.</summary>
internal sealed class LogClock(Table table, int column, TimeUnit? unit)
{
    private const long DayUs = 86_400_000_000;

    // As seconds since 1970 this is the year 5138, so a larger number has a finer unit.
    private const double LargestSeconds = 1e11;

    // Day first or month first cannot be told from a date alone, so only the year may come first.
    private static readonly string[] Dates =
        [.. new[] { "yyyy-MM-dd'T'", "yyyy-MM-dd ", "yyyy/MM/dd " }.Select(date => $"{date}H:mm:ss.FFFFFFFK")];

    private (Form Form, decimal Us)? _first;
    private decimal _lastUs;

    private enum Form
    {
        Number,
        Date,
        TimeOfDay,
    }

    public long ReadUs(Row row)
    {
        (Form form, decimal us) = Parse(row);
        _first ??= (form, us);
        if (form != _first.Value.Form || (form != Form.Number && unit is not null))
        {
            throw Refusal(row, form != _first.Value.Form ? "is not written like the first time." : "is not a number: drop --log-time-unit.");
        }

        // A time of day is the one nearest to the last, so a log may run past midnight.
        us -= _first.Value.Us;
        _lastUs = form == Form.TimeOfDay ? us + (Math.Round((_lastUs - us) / DayUs) * DayUs) : us;
        return (long)Math.Round(_lastUs);
    }

    private (Form, decimal) Parse(Row row)
    {
        string cell = row[column].Replace(',', '.');
        if (decimal.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number))
        {
            decimal usEach = unit switch { TimeUnit.Ns => 0.001m, TimeUnit.Us => 1, TimeUnit.Ms => 1000, _ => 1_000_000 };
            double size = Math.Abs((double)number);
            return size * (double)usEach < LargestSeconds * 1e6
                ? (Form.Number, number * usEach)
                : throw Refusal(row, $"is too large for its unit. Try --log-time-unit {(size < 1e14 ? "ms" : size < 1e17 ? "us" : "ns")}.");
        }

        return DateTimeOffset.TryParseExact(cell, Dates, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
                ? (Form.Date, date.UtcTicks / 10m)
            : TimeOnly.TryParseExact(cell, "H:mm:ss.FFFFFFF", CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly time)
                ? (Form.TimeOfDay, time.Ticks / 10m)
            : throw Refusal(row, "is not a time such as 12.5, 14:03:07.5 or 2024-05-31 14:03:07.5. Check --log-columns.");
    }

    private InputException Refusal(Row row, string cause) => table.Refusal(row.Line, column, $"{Cell.Quote(row[column])} {cause}");
}
