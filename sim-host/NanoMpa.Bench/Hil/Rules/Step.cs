using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>One frame of a script, or a silence.</summary>
internal sealed record Step(WireFrame? Frame)
{
    /// <summary>Its round, counted from the last one acted on, so that steps can be left out. Null keeps its own.</summary>
    public int? Ahead { get; init; }

    /// <summary>Damages the frame's bytes, or puts others around them.</summary>
    public Func<byte[], byte[]>? Spoil { get; init; }

    /// <summary>Whether there is a pause in the middle of its bytes.</summary>
    public bool IsSplit { get; init; }

    /// <summary>The pages let a device drop this frame or answer it. Its state is the same after both.</summary>
    public bool IsOptional { get; init; }

    /// <summary>A silence ends this share of the link timeout after the last new order.</summary>
    public int UntilPercent { get; init; }

    public WireFrame FrameAfter(int round) => Ahead is int ahead ? Frame!.With(round: (round + ahead) & 0xFFFF) : Frame!;

    public byte[] BytesAfter(int round) => Spoil is null ? FrameAfter(round).Bytes : Spoil(FrameAfter(round).Bytes);

    public string TextAfter(int round) =>
        Frame is null ? $"silence, until {UntilPercent}% of the link timeout has passed since the last new order"
        : Spoil is not null ? $"the bytes {Convert.ToHexString(BytesAfter(round))}"
        : $"{FrameAfter(round)}{(IsSplit ? " (with a pause in the middle)" : "")}";
}
