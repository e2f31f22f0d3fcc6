namespace NanoMpa.Sim.Sweeps;

/// <summary>One of some equal parts of a sweep's trials or a comparison's seeds, counted from 1.</summary>
internal sealed record Slice(int Index, int Count)
{
    public static Slice Whole { get; } = new(1, 1);

    public (int First, int Count) Of(int total)
    {
        int first = (int)((long)total * (Index - 1) / Count);
        return (first, (int)((long)total * Index / Count) - first);
    }

    public override string ToString() => $"{Index}/{Count}";
}
