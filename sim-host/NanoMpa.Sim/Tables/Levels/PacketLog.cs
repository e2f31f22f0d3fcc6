namespace NanoMpa.Sim.Tables;

/// <summary>
/// Reads a log with a line for each packet. It gives a row for each round, a base for each receiver, and a
/// mobile for each sender.
/// </summary>
internal sealed class PacketLog
{
    /// <summary>The value of --log-sender which says that all packets are from one mobile.</summary>
    public const string OneSender = "none";

    private readonly Table _table;
    private readonly LogClock _clock;
    private readonly Names _receivers, _senders;
    private readonly bool _hasSenders;
    private readonly BlockList<Reading> _packets = new();
    private int _unheard;

    public PacketLog(Table table)
    {
        _table = table;
        Columns = [.. table.Options.LogColumns!.Split(',').Select(item => Selection.Column(item, "--log-columns", table))];
        if (Columns.Length is not (2 or 3) || Columns.Distinct().Count() < Columns.Length)
        {
            throw new InputException("--log-columns takes three different columns, the time, the receiver and the level, "
                + "as in 1,2,4. A log of one receiver needs only the time and the level.");
        }

        int[] sender = table.Options.LogSender is string item and not OneSender
            ? Selection.Joined(item, "--log-sender", table)
            : [];
        _senders = sender.Intersect(Columns).Any()
            ? throw new InputException("--log-sender needs a column that is not one of --log-columns.")
            : new Names(table, sender, "sender", Limits.WireMobiles, StringComparer.OrdinalIgnoreCase);
        _receivers = new Names(table, Columns[1..^1], "receiver", Limits.WireBases, StringComparer.OrdinalIgnoreCase);
        (_hasSenders, _clock) = (sender.Length > 0, new LogClock(table, Columns[0]));
    }

    /// <summary>The time, the receiver unless there is only one, and the level.</summary>
    public int[] Columns { get; }

    public LevelGrid Read()
    {
        var chosenRounds = new Selection(_table.Options.Rows);
        var levels = LevelReader.OfColumn(_table, Columns[^1], Columns[1..^1], "--log-columns");
        int outsideFilter = _table.Read(new Selection(rows: null), (row, _) => ReadPacket(row, levels)).Filter;
        levels.Finish();
        _clock.WarnOfStepBack();
        _receivers.WarnOfSimilar();
        _senders.WarnOfSimilar();
        string[] senders = _senders.Sorted();
        string[] names = Selection.Among([.. _receivers.All.Order(StringComparer.OrdinalIgnoreCase)], "receiver", _table.Context);
        var packets = new Readings(_packets, _senders.PlacesIn(senders), _receivers.PlacesIn(names), _clock.EarliestUs);
        var pace = new LogPace(packets, senders.Length, _table.Options);
        int rounds = _clock.CountRounds(pace.RoundMs, names.Length, _packets.Count);
        chosenRounds.CheckWithin(rounds, "round", _table.Context);
        packets.Average(pace.RoundUs);

        var numbers = new BlockList<int>();
        foreach (int number in Enumerable.Range(1, rounds).Where(chosenRounds.Contains))
        {
            numbers.Add(number);
        }

        Func<int, int, int, double> gainDb = Lookup(packets, pace, numbers);
        if (!Enumerable.Range(0, numbers.Count).Any(row => Enumerable.Range(0, senders.Length).Any(
            sender => Enumerable.Range(0, names.Length).Any(column => double.IsFinite(gainDb(row, column, sender))))))
        {
            throw new InputException(
                $"{_table.Source.Title}: nothing is heard in the rounds and receivers that --rows and --columns choose.");
        }

        _table.WarnOfSkippedLines(hasOnlyLevels: false);
        string from = _hasSenders ? $" of {Count.Of(senders.Length, "sender")}" : "";
        string description = $"{Count.Of(_packets.Count, "packet")}{from} as {Count.Of(numbers.Count, "round")} "
            + $"of {pace.RoundMs} ms and {Count.Of(names.Length, "base")}";
        string?[] leftOut =
        [
            Count.IfAny(_unheard + outsideFilter, "packet", "outside --log-only or without a level"),
            Count.IfAny(_receivers.Count - names.Length, "receiver", "outside --columns"),
            Count.IfAny(rounds - numbers.Count, "round", "outside --rows"),
        ];
        return new LevelGrid(new RowNumbers(numbers), names, gainDb, description, leftOut)
        {
            RoundMs = pace.RoundMs,
            SenderNames = senders,
        };
    }

    // A round has the level of its own packets, or else the last one that is still held when the round starts.
    private static Func<int, int, int, double> Lookup(Readings packets, LogPace pace, BlockList<int> numbers) =>
        (row, column, sender) =>
        {
            long startUs = (numbers[row] - 1) * pace.RoundUs;
            return packets.GainDb(sender, column, startUs - pace.HoldUs(sender), startUs + pace.RoundUs - 1);
        };

    private void ReadPacket(Row row, LevelReader levels)
    {
        if (!levels.TryRead(row, Columns[^1], out double value))
        {
            _unheard++;
            return;
        }

        (long us, int receiver) = (_clock.ReadUs(row), _receivers.Number(row));
        var packet = new Reading(_senders.Number(row), receiver, us, _table.Scale.GainDb(value));
        _clock.Follow(row, packet);
        _packets.Add(packet);
    }
}
