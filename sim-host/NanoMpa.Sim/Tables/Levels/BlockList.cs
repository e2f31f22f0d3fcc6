using System.Runtime.CompilerServices;

namespace NanoMpa.Sim.Tables;

/// <summary>A list that grows without copying. A List would briefly need three times the memory of a large table.</summary>
internal sealed class BlockList<T>
{
    private const int Shift = 14, Mask = (1 << Shift) - 1;
    private readonly List<T[]> _blocks = [];

    /// <summary>Lowering it takes back the last items.</summary>
    public int Count { get; set; }

    public T this[int index] => _blocks[index >> Shift][index & Mask];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count >> Shift == _blocks.Count)
        {
            _blocks.Add(new T[Mask + 1]);
        }

        _blocks[Count >> Shift][Count++ & Mask] = item;
    }
}
