namespace NanoMpa.Bench.Recordings;

/// <summary>A complete frame that the host can store, compare and readdress.</summary>
internal sealed class WireFrame(byte[] bytes)
{
    public byte[] Bytes { get; } = bytes;

    /// <summary>Where it started in its stream.</summary>
    public long Offset { get; init; }

    public int Version => Bytes[Frame.VersionAt];

    public FrameType Type => (FrameType)Bytes[Frame.TypeAt];

    public int Network => Bytes[Frame.NetworkAt];

    public int Source => Frame.Read16(Bytes, Frame.SourceAt);

    public int Destination => Frame.Read16(Bytes, Frame.DestinationAt);

    public int Round => Frame.Read16(Bytes, Frame.RoundAt);

    public ReadOnlySpan<byte> Payload => Bytes.AsSpan(Frame.PayloadAt..^2);

    /// <summary>Whether it starts a call or a base afresh, so that nothing before it matters.</summary>
    public bool IsConfiguration => Type is FrameType.Configure or FrameType.ConfigureBase;

    /// <summary>Whether it is a frame of slots that carries a key's tag. Other frames travel inside a seal.</summary>
    public bool HasTag => Version == Frame.Version && Type is FrameType.SlotBeacon or FrameType.Reading or FrameType.Delivery
        && Payload is [>= SlotFrames.KeyedFlag, ..];

    /// <param name="write">One of the firmware's encoders.</param>
    public static WireFrame Of(Func<byte[], int> write)
    {
        var buffer = new byte[Frame.MaxLength];
        int length = write(buffer);
        return new WireFrame(buffer[..length]);
    }

    public static WireFrame Empty(FrameType type) =>
        Of(buffer => ShortFrames.WriteEmpty(buffer, type, Frame.AnyNetwork, Addresses.Broadcast, 0));

    public WireFrame With(
        int? network = null,
        int? destination = null,
        int? round = null,
        FrameType? type = null,
        int? version = null,
        int? source = null)
    {
        byte[] copy = [.. Bytes];
        Frame.Seal(
            copy, type ?? Type, Payload.Length, network ?? Network, source ?? Source, destination ?? Destination, round ?? Round);
        if ((version ?? Version) != Frame.Version)
        {
            copy[Frame.VersionAt] = (byte)(version ?? Version);
            Frame.Write16(copy, copy.Length - 2, Crc16.Compute(copy, 0, copy.Length - 2));
        }

        return new WireFrame(copy);
    }

    public WireFrame WithPayload(ReadOnlySpan<byte> payload)
    {
        byte[] copy = [.. Bytes[..Frame.PayloadAt], .. payload, 0, 0];
        Frame.Seal(copy, Type, payload.Length, Network, Source, Destination, Round);
        return new WireFrame(copy).With(version: Version);
    }

    /// <summary>A parser that holds this frame, for the firmware's decoders.</summary>
    public FrameParser Open()
    {
        var parser = new FrameParser();
        parser.Add(Bytes, 0, Bytes.Length);
        parser.Next();
        return parser;
    }

    public Report? AsReport() => Type == FrameType.Report && new Report() is var report && report.Read(Open()) ? report : null;

    public Beacon? AsBeacon() => Type == FrameType.Beacon && new Beacon() is var beacon && beacon.Read(Open()) ? beacon : null;

    public Pilots? AsPilots() => Type == FrameType.Pilots && new Pilots() is var pilots && pilots.Read(Open()) ? pilots : null;

    public Hello? AsHello() => Type == FrameType.Hello && new Hello() is var hello && hello.Read(Open()) ? hello : null;

    public SlotBeacon? AsSlotBeacon() =>
        Type == FrameType.SlotBeacon && new SlotBeacon() is var it && it.Read(Open()) ? it : null;

    public Reading? AsReading() => Type == FrameType.Reading && new Reading() is var it && it.Read(Open()) ? it : null;

    public Delivery? AsDelivery() => Type == FrameType.Delivery && new Delivery() is var it && it.Read(Open()) ? it : null;

    public HandsetSettings? AsSettings() =>
        Type == FrameType.Configure
            && new HandsetSettings { AllowedBases = new int[HandsetSettings.MaxAllowedBases] } is var settings
        && Configure.Read(Open(), settings) ? settings : null;

    public int Count(Counter counter) => ShortFrames.ReadCounter(Open(), counter);

    /// <summary>How far a counter has risen since an earlier frame of counters, even over its wrap.</summary>
    public int RiseSince(WireFrame earlier, Counter counter) => unchecked(Count(counter) - earlier.Count(counter));

    public bool IsSameAs(WireFrame other) => Bytes.AsSpan().SequenceEqual(other.Bytes);

    /// <summary>Whether both answer the same frame, whatever they say.</summary>
    public bool IsLike(WireFrame other) => (Type, Destination, Round) == (other.Type, other.Destination, other.Round);

    public override string ToString() => FrameFields.Text(this);
}
