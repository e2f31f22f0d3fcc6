using System.Globalization;

namespace NanoMpa.Sim.Tables;

/// <summary>Reads a log's times, as microseconds since its first packet. Whole numbers keep a round's edges exact.</summary>
internal sealed class LogClock(Table table, int column, TimeUnit? unit)
{
    private const long DayUs = 86_400_000_000;

    // As seconds since 1970 this is the year 5138, so a larger number has a finer unit.
    private const double LargestSeconds = 1e11;

    private static readonly string[] Times = ["H:mm:ss.FFFFFFF", "h:mm:ss.FFFFFFF tt"];
    private static readonly string[] Dates =
        [.. new[] { "yyyy-MM-dd'T'", "yyyy-MM-dd ", "yyyy/MM/dd " }.Select(date => $"{date}H:mm:ss.FFFFFFFK")];

    private (Form Form, decimal Us)? _first;
    private string? _firstDate;
    private decimal _lastUs;

    private enum Form
    {
        Number,
        Date,
        TimeOfDay,

        /// <summary>After a date in a local form, which is not read and so must not change.</summary>
        OneDay,
    }

    public long ReadUs(Row row)
    {
        (Form form, decimal us) = Parse(row);
        _first ??= (form, us);
        if (form != _first.Value.Form || (form != Form.Number && unit is not null))
        {
            throw Refusal(
                row, form != _first.Value.Form ? "is not written like the first time." : "is no number: drop --log-time-unit.");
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
                : throw Refusal(
                    row, $"is too large for its unit. Try --log-time-unit {(size < 1e14 ? "ms" : size < 1e17 ? "us" : "ns")}.");
        }

        if (DateTimeOffset.TryParseExact(
            cell, Dates, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment))
        {
            return (Form.Date, moment.UtcTicks / 10m);
        }

        int space = cell.Split(':')[0].LastIndexOf(' ');
        string date = cell[..(space + 1)];
        if (!TimeOnly.TryParseExact(
            cell[(space + 1)..], Times, CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly time))
        {
            throw Refusal(row, "is not a time such as 12.5, 14:03:07.5 or 2024-05-31 14:03:07.5. Check --log-columns.");
        }

        return date == (_firstDate ??= date)
            ? (date.Length == 0 ? Form.TimeOfDay : Form.OneDay, time.Ticks / 10m)
            : throw Refusal(row, "is on another day, and day and month cannot be told apart. Write dates as 2024-05-31.");
    }

    private InputException Refusal(Row row, string cause) =>
        table.Refusal(row.Line, column, $"{Cell.Quote(row[column])} {cause}");
}
