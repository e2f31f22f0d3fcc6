using System.Text.RegularExpressions;

namespace NanoMpa.Sim.Tables;

/// <summary>
/// Turns a log with a line a packet into a row a round. Rounds are counted from the earliest packet, so the lines may
/// come in any order. A receiver's packets in one round are averaged as powers, which is what interference adds up.
/// </summary>
internal sealed partial class PacketLog
{
    public const int DefaultRoundMs = 1000;
    public const int DefaultHoldMs = 3000;

    private readonly Table _table;
    private readonly TableOptions _options;
    private readonly int _time, _receiver, _level;
    private readonly (int Column, string Value)? _only;
    private readonly Dictionary<string, int> _receivers = new(StringComparer.OrdinalIgnoreCase);
    private readonly BlockList<Packet> _packets = new();
    private (long Us, int Line) _earliest = (long.MaxValue, 0), _latest = (long.MinValue, 0);
    private int _otherPackets;

    public PacketLog(Table table, TableOptions options)
    {
        (_table, _options) = (table, options);
        int[] columns = [.. options.LogColumns!.Split(',').Select(item => Selection.Column(item, "--log-columns", table))];
        (_time, _receiver, _level) = columns.Length == 3 && columns.Distinct().Count() == 3
            ? (columns[0], columns[1], columns[2])
            : throw new InputException(
                "--log-columns takes three different columns, the time, the receiver and the level, as in 1,2,4.");
        _only = options.LogOnly?.Split('=', 2, StringSplitOptions.TrimEntries) switch
        {
            null => null,
            [string column, string value] => (Selection.Column(column, "--log-only", table), value),
            _ => throw new InputException("--log-only takes a column and a value, as in 3=e78f or beacon=e78f."),
        };
    }

    private int RoundMs => _options.LogRoundMs ?? DefaultRoundMs;

    private long RoundUs => RoundMs * 1000L;

    public GainTable Read()
    {
        var chosenRounds = new Selection(_options.Rows);
        ReadPackets();
        WarnOfSeveralSenders();
        WarnOfLookalikes();
        string[] all = [.. _receivers.Keys.Order(StringComparer.OrdinalIgnoreCase)];
        string[] names = _options.Columns is null
            ? all
            : [.. Selection.Columns(_options.Columns, "--columns", all, _table.File, "receiver").Select(index => all[index])];
        int rounds = CountRounds(names.Length);
        chosenRounds.CheckWithin(rounds, "round", _table.File);
        double[] gainsDb = Tabulate(names, rounds);

        var numbers = new BlockList<int>();
        bool isHeard = false;
        foreach (int number in Enumerable.Range(1, rounds).Where(chosenRounds.Contains))
        {
            numbers.Add(number);
            isHeard |= gainsDb.AsSpan((number - 1) * names.Length, names.Length).ContainsAnyExcept(double.NegativeInfinity);
        }

        if (!isHeard)
        {
            throw new InputException(
                $"{_table.File.Title}: nothing is heard in the rounds and receivers that --rows and --columns choose.");
        }

        string summary = _table.Finish(
            $"{Count.Of(_packets.Count, "packet")} as "
            + $"{Count.Of(numbers.Count, "round")} of {RoundMs} ms and {Count.Of(names.Length, "base")}",
            hasOnlyLevels: false,
            _otherPackets > 0 ? $"{Count.Of(_otherPackets, "packet")} outside --log-only or without a level" : null,
            all.Length > names.Length ? $"{Count.Of(all.Length - names.Length, "receiver")} outside --columns" : null,
            rounds > numbers.Count ? $"{Count.Of(rounds - numbers.Count, "round")} outside --rows" : null);
        double GainDb(int row, int column) => gainsDb[((numbers[row] - 1) * names.Length) + column];
        return new GainTable(new RowNumbers(numbers), names, GainDb, summary, _table.File.Warnings) { RoundMs = RoundMs };
    }

    private void ReadPackets()
    {
        var clock = new LogClock(_table, _time, _options.LogTimeUnit);
        var plausibility = new Plausibility(_table, [_level], _options);
        LevelScale scale = _table.Scale;
        Dictionary<int, long> lastUs = [];
        Row? stepBack = null;
        bool isMatched = false, stepsOn = false;
        foreach (Row row in _table.DataRows())
        {
            _table.CheckShape(row);
            bool isWanted =
                _only is not (int column, string wanted) || row[column].Equals(wanted, StringComparison.OrdinalIgnoreCase);
            isMatched |= isWanted;
            CellKind kind = scale.Read(row[_level], out double value);
            if (!isWanted || kind is CellKind.Empty or CellKind.Unheard)
            {
                _otherPackets++;
                continue;
            }

            if (kind == CellKind.Word || !scale.IsPossible(value))
            {
                throw _table.Refusal(
                    row.Line, _level, $"{scale.Fault(row[_level])} The third of --log-columns must be the level.");
            }

            plausibility.Add(row, 0, value);
            long us = clock.ReadUs(row);
            _earliest = us < _earliest.Us ? (us, row.Line) : _earliest;
            _latest = us > _latest.Us ? (us, row.Line) : _latest;
            int receiver = Receiver(row);
            _packets.Add(new Packet(us, receiver, scale.GainDb(value)));
            long stepUs = us - lastUs.GetValueOrDefault(receiver, us);
            stepsOn |= stepUs > 0;
            stepBack ??= stepUs < -RoundUs ? row : null;
            lastUs[receiver] = us;
        }

        if (!isMatched && _only is (int onlyColumn, string onlyValue))
        {
            Row first = _table.Sample[0];
            throw _table.Refusal(
                first.Line, onlyColumn,
                $"no packet has {Cell.Quote(onlyValue)}, as --log-only asks; this one has {Cell.Quote(first[onlyColumn])}.");
        }

        plausibility.CheckValues();

        // A log that runs newest first only ever steps back, and is sound.
        if (stepsOn && stepBack is not null)
        {
            _table.File.Warn(
                stepBack.Line, "this receiver's time steps back. The packets were sorted, which is wrong if a clock restarted.");
        }
    }

    private int Receiver(Row row)
    {
        string name = row[_receiver];
        if (name.Length == 0 || (_receivers.TryAdd(name, _receivers.Count) && _receivers.Count > Limits.Bases))
        {
            string cause = name.Length == 0
                ? "the packet has no receiver"
                : $"over the limit of {Count.Of(Limits.Bases, "receiver")}";
            throw _table.Refusal(row.Line, _receiver, $"{cause}. The second of --log-columns must be the receiver.");
        }

        return _receivers[name];
    }

    // A few words that recur, and change while the receiver stays the same, are probably the transmitters' names.
    private void WarnOfSeveralSenders()
    {
        List<Row> rows = _table.Sample;
        foreach (int column in Enumerable.Range(0, _only is null ? _table.Width : 0).Except([_time, _receiver, _level]))
        {
            string[] values = [.. rows.Select(row => row[column]).Distinct()];
            if (values.Length * 2 <= rows.Count && (Heading.OfNames.IsMatch(_table.Names[column]) || values.Any(IsWord))
                && rows.GroupBy(row => row[_receiver]).Any(packets => packets.DistinctBy(row => row[column]).Count() > 1))
            {
                _table.Warn(rows[0].Line, column, $"if this column names transmitters, {values.Length} or more "
                    + $"were read as one. Choose one with --log-only {Cell.Quote($"{column + 1}={values[0]}")}.");
                return;
            }
        }

        bool IsWord(string cell) => _table.Scale.Kind(cell) == CellKind.Word;
    }

    // "AA:01" and "aa-01", or one accent stored in two ways.
    private void WarnOfLookalikes()
    {
        static string Skeleton(string name) => Marks().Replace(name, "").ToUpperInvariant();
        if (_receivers.Keys.GroupBy(Skeleton).FirstOrDefault(alike => alike.Key.Length > 1 && alike.Count() > 1) is { } names)
        {
            _table.File.Warnings.Add($"{_table.File.Path}: {Cell.Quote(names.First())} and {Cell.Quote(names.Last())} "
                + "were read as two receivers. If they are one, spell them alike.");
        }
    }

    [GeneratedRegex(@".\p{M}+|[\u00C0-\u024F]|[^\p{L}\p{N}]")]
    private static partial Regex Marks();

    private int CountRounds(int bases)
    {
        long rounds = ((_latest.Us - _earliest.Us) / RoundUs) + 1;
        long most = Math.Min(Limits.Rounds, Limits.Links / bases);
        bool isTooSparse = _options is { LogTimeUnit: null, LogRoundMs: null } && rounds > 20L * _packets.Count;
        if (rounds > most || isTooSparse)
        {
            string excess = rounds > most
                ? $"over the limit of {Count.Of(most)}"
                : $"for only {Count.Of(_packets.Count, "packet")}";
            throw _table.Refusal(
                _latest.Line, _time, $"from line {_earliest.Line} to here is {Count.Of(rounds, "round")} of {RoundMs} ms, "
                + $"{excess}. Check both times, and set --log-time-unit or --log-round-ms.");
        }

        if (rounds == 1 && _packets.Count > _receivers.Count && _options.LogRoundMs is null)
        {
            _table.File.Warn(
                _latest.Line, "the whole log falls in one round. If its times are in days, write them as dates or seconds.");
        }

        return (int)rounds;
    }

    private double[] Tabulate(string[] names, int rounds)
    {
        int[] columnOf = [.. Enumerable.Repeat(-1, _receivers.Count)];
        foreach ((int column, string name) in names.Index())
        {
            columnOf[_receivers[name]] = column;
        }

        // Until the second loop, a cell holds the sum of its packets' linear gains.
        var cells = new double[rounds * names.Length];
        var counts = new int[cells.Length];
        var lastHeld = new int[cells.Length];
        long holdUs = (_options.LogHoldMs ?? DefaultHoldMs) * 1000L;
        for (int index = 0; index < _packets.Count; index++)
        {
            (long us, int receiver, double gainDb) = _packets[index];
            if (columnOf[receiver] >= 0)
            {
                us -= _earliest.Us;
                int cell = ((int)(us / RoundUs) * names.Length) + columnOf[receiver];
                cells[cell] += Db.ToLinear(gainDb);
                counts[cell]++;
                lastHeld[cell] = Math.Max(lastHeld[cell], (int)Math.Min(rounds, (us + holdUs) / RoundUs));
            }
        }

        var held = new (double GainDb, int LastRound)[names.Length];
        Array.Fill(held, (double.NegativeInfinity, -1));
        for (int cell = 0; cell < cells.Length; cell++)
        {
            (int round, int column) = Math.DivRem(cell, names.Length);
            held[column] = counts[cell] > 0 ? (Db.FromLinear(cells[cell] / counts[cell]), lastHeld[cell]) : held[column];
            cells[cell] = round <= held[column].LastRound ? held[column].GainDb : double.NegativeInfinity;
        }

        return cells;
    }

    private readonly record struct Packet(long Us, int Receiver, double GainDb);
}
