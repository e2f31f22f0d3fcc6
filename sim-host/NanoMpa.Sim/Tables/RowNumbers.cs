using System.Collections;

namespace NanoMpa.Sim.Tables;

/// <summary>Numbers as names, made when they are asked for, since a trace may have millions.</summary>
internal sealed class RowNumbers(BlockList<int> numbers) : IReadOnlyList<string>
{
    public int Count => numbers.Count;

    public string this[int index] =>
        (uint)index < Count ? $"{numbers[index]}" : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
