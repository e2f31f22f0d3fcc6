using System.Globalization;

namespace NanoMpa.Sim.Tables;

/// <summary>
/// Reads a log's times and divides them into rounds. Rounds count from the earliest packet, so the lines may come in any
/// order. Times are whole microseconds, which keeps the edges of a round exact.
/// </summary>
internal sealed class LogClock(Table table, int column)
{
    private const long DayUs = 86_400_000_000;

    // As seconds since 1970 this is the year 5138, so a larger number must be in a finer unit.
    private const double LargestSeconds = 1e11;

    private static readonly string[] Times = ["H:mm:ss.FFFFFFF", "h:mm:ss.FFFFFFF tt"];

    private readonly TimeUnit? _unit = table.Options.LogTimeUnit;
    private readonly decimal _usEach = (table.Options.LogTimeUnit?.ToString().ToLowerInvariant()
        ?? Heading.UnitOf(table.Names[column])) switch
    {
        "ns" or "nsec" or "nanos" or "nanoseconds" => 0.001m,
        "us" or "µs" or "μs" or "usec" or "micros" or "microseconds" => 1,
        "ms" or "msec" or "millis" or "milliseconds" => 1000,
        "min" or "minutes" => 60_000_000,
        _ => 1_000_000,
    };

    private readonly Dictionary<(int, int), long> _lastUsOfLink = [];
    private readonly LogDates _dates = new(table, column);
    private (long Us, int Line) _earliest = (long.MaxValue, 0), _latest = (long.MinValue, 0);
    private (Form Form, decimal Us)? _first;
    private string? _firstDate;
    private decimal _lastUs;
    private Row? _stepBack;
    private bool _stepsForward;

    // A local date, such as 01/02/2024, is ambiguous if no day is over 12. It is then not read, and so it must not change.
    private enum Form { Number, Date, TimeOfDay, LocalDate }

    public long EarliestUs => _earliest.Us;

    /// <summary>A row's time since that of the first packet in the file.</summary>
    public long ReadUs(Row row)
    {
        (Form form, decimal us) = Parse(row);
        _first ??= (form, us);
        if (form != _first.Value.Form || (form != Form.Number && _unit is not null))
        {
            throw BadTime(
                row, form != _first.Value.Form ? "is not written like the first time." : "is no number: drop --log-time-unit.");
        }

        // A time of day is put on the day that brings it nearest to the last one, so a log may run past midnight.
        us -= _first.Value.Us;
        _lastUs = form == Form.TimeOfDay ? us + (Math.Round((_lastUs - us) / DayUs) * DayUs) : us;
        return (long)Math.Round(_lastUs);
    }

    /// <summary>Notes a packet's time, to learn how long the log is and which way each receiver's clock moves.</summary>
    public void Follow(Row row, Reading packet)
    {
        (int sender, int receiver, long us, _) = packet;
        _earliest = us < _earliest.Us ? (us, row.Line) : _earliest;
        _latest = us > _latest.Us ? (us, row.Line) : _latest;
        long stepUs = us - _lastUsOfLink.GetValueOrDefault((sender, receiver), us);
        _stepsForward |= stepUs > 0;
        _stepBack ??= stepUs < -1000L * (table.Options.LogRoundMs ?? TableOptions.DefaultLogRoundMs) ? row : null;
        _lastUsOfLink[(sender, receiver)] = us;
    }

    /// <summary>Warns if time moves both ways. A log that runs newest first only ever steps back, and is sound.</summary>
    public void WarnOfStepBack()
    {
        if (_stepsForward && _stepBack is not null)
        {
            table.Context.At(_stepBack.Line).Warn(
                "this receiver's time steps back. The packets were sorted, which is wrong if a clock restarted.");
        }
    }

    /// <summary>Far more rounds than packets, or only one round, suggests that the times are in another unit.</summary>
    public int CountRounds(int roundMs, int bases, int packets)
    {
        long rounds = ((_latest.Us - _earliest.Us) / (roundMs * 1000L)) + 1;
        long most = Math.Min(Limits.Rounds, Limits.Links / bases);
        bool isRoundChosen = table.Options.LogRoundMs is not null;
        if (rounds > most || (rounds > 20L * packets && _unit is null && !isRoundChosen))
        {
            string excess = rounds > most ? $"over the limit of {Count.Of(most)}" : $"for only {Count.Of(packets, "packet")}";
            string unit = _first?.Form == Form.Number ? "--log-time-unit or " : "";
            throw table.At(_latest.Line, column).Error(
                $"from line {_earliest.Line} to here is {Count.Of(rounds, "round")} of {roundMs} ms, "
                + $"{excess}. Check both times, and set {unit}--log-round-ms.");
        }

        if (rounds == 1 && packets > _lastUsOfLink.Count && !isRoundChosen)
        {
            table.Context.At(_latest.Line).Warn(
                "the whole log falls in one round.", "If its times are in days, write them as dates or seconds.");
        }

        return (int)rounds;
    }

    private (Form, decimal) Parse(Row row)
    {
        string cell = row[column].Length > 0
            ? row[column].Replace(',', '.')
            : throw table.At(row.Line, column).BadLine("this packet has no time. A file without times can be read with --gains.");
        if (decimal.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number))
        {
            double size = Math.Abs((double)number);
            return size * (double)_usEach < LargestSeconds * 1e6
                ? (Form.Number, number * _usEach)
                : throw BadTime(
                    row, $"is too large for its unit. Try --log-time-unit {(size < 1e14 ? "ms" : size < 1e17 ? "us" : "ns")}.");
        }

        if (_dates.Read(cell) is DateTimeOffset moment)
        {
            return (Form.Date, moment.UtcTicks / 10m);
        }

        int space = cell.Split(':')[0].LastIndexOf(' ');
        string date = cell[..(space + 1)];
        if (!TimeOnly.TryParseExact(
            cell[(space + 1)..], Times, CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly time))
        {
            throw BadTime(row, "is not a time such as 12.5, 14:03:07.5 or 2024-05-31 14:03:07.5. Check --log-columns.");
        }

        return date == (_firstDate ??= date)
            ? (date.Length == 0 ? Form.TimeOfDay : Form.LocalDate, time.Ticks / 10m)
            : throw table.At(row.Line, column).Error($"{Cell.Quote(row[column])} is on another day, "
                + "and day and month cannot be told apart. Write dates as 2024-05-31.");
    }

    private BadLineException BadTime(Row row, string cause) =>
        table.At(row.Line, column).BadLine($"{Cell.Quote(row[column])} {cause}");
}
