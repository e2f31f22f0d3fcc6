namespace NanoMpa.Sim.Tables;

/// <summary>Reads a table with a row for each reading, which names a mobile, a base and a level.</summary>
internal sealed class LongTable
{
    private readonly Table _table;
    private readonly int _level, _base;
    private readonly Names _mobiles, _bases;
    private readonly MobileColumns _facts;
    private readonly BlockList<Reading> _read = new();
    private int _unheard;

    public LongTable(Table table)
    {
        _table = table;
        int[][] columns = [.. table.Options.LongColumns!.Split(',').Select(item => Selection.Joined(item, "--long", table))];
        if (columns is not [int[] mobile, int[] station, [int level]] || columns.SelectMany(each => each).CountBy(k => k)
            .Any(uses => uses.Value > 1))
        {
            throw new InputException(
                "--long takes three different columns, the mobile, the base and the level, as in spot,ap,rssi or x+y,3,4.");
        }

        (_level, _base) = (level, station[0]);
        _mobiles = new Names(table, mobile, "mobile", Limits.Mobiles, StringComparer.Ordinal);
        _bases = new Names(table, station, "base", Limits.Bases, StringComparer.Ordinal);
        _facts = new MobileColumns(table, [level]);
    }

    public LevelGrid Read()
    {
        var levels = LevelReader.OfColumn(_table, _level, [_base], "--long");
        (int outsideRows, int outsideFilter) = _table.Read(new Selection(_table.Options.Rows), (row, _) => ReadRow(row, levels));
        levels.Finish();
        _mobiles.WarnOfSimilar();
        _bases.WarnOfSimilar();
        _table.WarnOfSkippedLines(hasOnlyLevels: false);
        string[] mobiles = _mobiles.Sorted(), bases = Selection.Among(_bases.Sorted(), "base", _table.Context);
        int[] places = _mobiles.PlacesIn(mobiles);
        var readings = new Readings(_read, places, _bases.PlacesIn(bases));
        int count = readings.Count;
        readings.Average();

        string description = $"{Count.Of(count, "reading")} as {Count.Of(mobiles.Length, "mobile")} and "
            + $"{Count.Of(bases.Length, "base")}{_facts.Description}";
        string?[] leftOut =
        [
            Count.IfAny(_unheard, "row", "without a level"),
            Count.IfAny(outsideFilter, "row", "outside --log-only"),
            Count.IfAny(outsideRows, "row", "outside --rows"),
            Count.IfAny(_bases.Count - bases.Length, "base", "outside --columns"),
        ];
        return new LevelGrid(mobiles, bases, Lookup(readings), description, leftOut)
        {
            Gains = readings.Gains,
            Facts = [.. _facts.Mobiles.Index().OrderBy(each => places[each.Index]).Select(each => each.Item)],
            Axes = _facts.Axes,
        };
    }

    // This is static so that the result does not keep the reader, and with it the file's bytes, in memory.
    private static Func<int, int, int, double> Lookup(Readings readings) => (row, column, _) => readings.GainDb(row, column);

    // A row without a level still names its mobile, which may be a place where nothing is heard.
    private void ReadRow(Row row, LevelReader levels)
    {
        bool isHeard = levels.TryRead(row, _level, out double value);
        int station = isHeard || Cell.IsNumber(row[_base]) || _table.Scale.IsWord(row[_base]) ? _bases.Number(row) : -1;
        int mobile = _mobiles.Number(row);
        _facts.Read(row, mobile);
        _unheard += isHeard ? 0 : 1;
        if (isHeard)
        {
            _read.Add(new Reading(mobile, station, 0, _table.Scale.GainDb(value)));
        }
    }
}
