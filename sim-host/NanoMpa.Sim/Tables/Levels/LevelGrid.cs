using System.Collections;

namespace NanoMpa.Sim.Tables;

/// <summary>
/// What a reader gives: a gain for each row, base and sender. Only a log can have more than one sender. The
/// description and what was left out are phrases for the summary.
/// </summary>
internal sealed record LevelGrid(
    IReadOnlyList<string> RowNames, string[] BaseNames, Func<int, int, int, double> GainDb, string Description, string?[] LeftOut)
{
    /// <summary>All of a row's linear gains at once. A log has none.</summary>
    public Func<int, Links>? Gains { get; init; }

    /// <summary>The length of a round, where the rows were made from a log's times.</summary>
    public int? RoundMs { get; init; }

    public string[] SenderNames { get; init; } = ["1"];

    /// <summary>By row; empty if the table says nothing more of its mobiles.</summary>
    public IReadOnlyList<MobileFacts> Facts { get; init; } = [];

    /// <summary>The headings of the coordinates, if there are any.</summary>
    public (string X, string Y)? Axes { get; init; }
}

/// <summary>Row numbers as names. They are written only when asked for, because a trace may have millions.</summary>
internal sealed class RowNumbers(BlockList<int> numbers) : IReadOnlyList<string>
{
    public int Count => numbers.Count;

    public string this[int index] =>
        (uint)index < Count ? $"{numbers[index]}" : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
