using NanoMpa.Bench.Recordings;
using static NanoMpa.Bench.Hil.Script;

namespace NanoMpa.Bench.Hil;

/// <summary>The scripts for the rules of docs/reference/protocol/README.md, which hold for handsets and bases alike.</summary>
internal static class LinkRules
{
    public static readonly Rule[] All =
    [
        new("L1", "what makes a frame", Envelope),
        new("L2", "finding frames in a stream", Stream),
        new("L3", "which probes draw a hello", Probes),
        new("L4", "frames of another version", s => Dropped(s, [0, 2, 0x81, 255], (frame, n) => frame.With(version: n))),
        new("L5", "frames for another network or address", Foreign),
        new("L6", "types that it does not act on", Types),
        new("L7", "payloads that are too short", ShortPayloads),
        new("L8", "bytes after the known fields", LongPayloads),
        new("L9", "the source of a host's frame", Sources),
        new("L10", "the hello", Hellos),
        new("L11", "the counters", Counters),
        new("L12", "repeated rounds", Repeats),
        new("L13", "new rounds, and the wrap of their number", NewRounds),
        new("L14", "old rounds", OldRounds),
        new("L15", "orders while it is not live", NotLive),
        new(BootCheck.Name, BootCheck.Title, _ => throw new InvalidOperationException("BootCheck runs this rule.")),
        new("L17", "the fail-safe", FailSafe),
        new("L18", "what keeps a device live", KeepAlive),
    ];

    private static readonly byte[] Flush = new byte[Frame.MaxLength];

    /// <summary>One frame of each type that the device acts on, each as short as it can be.</summary>
    private static WireFrame[] EveryType(Script s) => s.Identity.IsBase
        ? [s.Input(), s.ReportOf(9), s.WithLevel(FrameType.ConfigureBase, NoiseMdbm + 1000), .. Common(s)]
        : [s.Input(), s.GrantOf(1, Grant.Accepted), s.Settings(c => (c.StartMdbm, c.AllowedBases) = (0, [1, 2, 3])),
            .. Common(s)];

    private static WireFrame[] Common(Script s) => [s.Empty(FrameType.Stop), s.Empty(FrameType.CountersQuery)];

    private static byte[] Resealed(byte[] bytes, int at, int value)
    {
        bytes = [.. bytes[..at], (byte)value, .. bytes[(at + 1)..]];
        Frame.Write16(bytes, bytes.Length - 2, Crc16.Compute(bytes, 0, bytes.Length - 2));
        return bytes;
    }

    private static byte[] OfLength(byte[] bytes, int length) =>
        Resealed([Frame.Sync, (byte)length, .. bytes[2..^2].Concat(Flush).Take(length - 2)], Frame.LengthCheckAt, ~length);

    private static void Envelope(Script s)
    {
        s.StartAndKeepLive();
        Times(s.Input().Bytes.Length, at =>
            s.Spoiled(bytes => [.. bytes[..at], (byte)(bytes[at] ^ (1 << (at % 8))), .. bytes[(at + 1)..]]));
        Each([0xA4, 0x25], sync => s.Spoiled(bytes => Resealed(bytes, 0, sync)));
        Each([1, 0x80], bit => s.Spoiled(bytes => Resealed(bytes, Frame.LengthCheckAt, bytes[Frame.LengthCheckAt] ^ bit)));
        s.Spoiled(bytes => [.. bytes[..^2], bytes[^1], (byte)(bytes[^2] + 1)]);
        s.Spoiled(bytes => [.. bytes[..^2], 0, 0, .. Flush]);
        Each([Frame.MinLength - 1, Frame.MaxLength + 1, Frame.MaxLength], length => s.Spoiled(bytes => OfLength(bytes, length)));
        s.Stop();
    }

    private static void Stream(Script s)
    {
        byte[] probe = s.Empty(FrameType.Probe).Bytes, longStart = [Frame.Sync, 100, 100 ^ 0xFF];
        s.Start();
        Each<byte[]>([[0], [Frame.Sync], [Frame.Sync, Frame.Sync], [Frame.Sync, 20], Flush], junk =>
            s.Spoiled(bytes => [.. junk, .. bytes]));
        Each([3, 13], kept => s.Spoiled(bytes => [.. bytes[..kept], .. bytes]));
        s.Spoiled(bytes => [.. bytes[..^1], 0x55, .. bytes]);
        s.Spoiled(bytes => [.. probe, .. bytes]);
        s.Spoiled(bytes => [.. longStart, .. bytes, .. Flush]);
        s.Spoiled(bytes => [.. longStart, .. longStart, .. probe, .. bytes, .. Flush]);
        s.Add(new Step(s.Input()) { Ahead = 1, IsSplit = true });

        // A good frame is taken whole, so one that it carries is not found.
        s.Spoiled(bytes => s.Empty((FrameType)200).WithPayload(bytes).Bytes);
        s.Order(s.Input());
    }

    private static void Probes(Script s)
    {
        WireFrame probe = s.Empty(FrameType.Probe);
        s.StartAndKeepLive();
        foreach (int version in new[] { Frame.Version, 0, 2 })
        {
            Each([Frame.AnyNetwork, s.Identity.Network, OtherNetworks(s)[0]], network => Each(
                [s.Identity.Address, Addresses.Broadcast, s.Identity.Address ^ 1, Addresses.Host],
                destination => s.Order(probe.With(network, destination, version: version), ahead: 5)));
        }

        s.Order(s.Input());
    }

    private static int[] OtherNetworks(Script s) => [(s.Identity.Network % 255) + 1, s.Identity.Network ^ 0x80, Frame.AnyNetwork];

    private static void Dropped(Script s, int[] values, Func<WireFrame, int, WireFrame> change)
    {
        s.StartAndKeepLive();
        Each(values, value => Each(EveryType(s), frame => s.Order(change(frame, value))));
        s.Order(s.Input());
    }

    private static void Foreign(Script s)
    {
        int own = s.Identity.Address;
        Dropped(s, OtherNetworks(s), (frame, network) => frame.With(network));
        Dropped(s, [own ^ 1, own ^ 0x100, own ^ 0xF000, Addresses.Host, 0xFFFE, 0x7FFF], (frame, to) =>
            frame.With(destination: to));
        Each(EveryType(s), frame => s.Order(frame.With(OtherNetworks(s)[0], Addresses.Broadcast)));
        Each(EveryType(s), frame => s.Order(frame.With(destination: Addresses.Broadcast)));

        // The version is looked at first, and the type after.
        s.Order(s.Input().With(OtherNetworks(s)[0], version: 2));
        s.Order(s.Input().With(OtherNetworks(s)[0], type: (FrameType)200));
    }

    private static void Types(Script s)
    {
        FrameType[] others = s.Identity.IsBase
            ? [FrameType.Configure, FrameType.Pilots, FrameType.Beacon, FrameType.Grant]
            : [FrameType.Report, FrameType.Measure, FrameType.ConfigureBase];
        s.StartAndKeepLive();
        foreach (FrameType type in others.Concat([FrameType.Hello, FrameType.Counters, default, (FrameType)200, (FrameType)255]))
        {
            s.Order(s.Empty(type).WithPayload(new byte[32]));
        }

        Each(EveryType(s), frame => s.Order(frame.With(type: frame.Type + 0x80)));
        s.Order(s.Input());
    }

    private static void ShortPayloads(Script s)
    {
        s.StartAndKeepLive();
        foreach (WireFrame frame in EveryType(s).Append(s.Input()).Where(frame => frame.Payload.Length > 0))
        {
            int length = frame.Payload.Length;
            Each([length - 1, length / 2, 0], kept => s.Order(frame.WithPayload(frame.Payload[..kept])));

            // The payload is judged before the round.
            Each([0, -1], ahead => s.Order(frame.WithPayload(frame.Payload[..(length - 1)]), ahead));
            s.Order(frame);
        }

        // A handset that reads one byte too far finds the CRC there. A dwell is chosen with which that makes a valid id.
        if (!s.Identity.IsBase)
        {
            WireFrame whole = EveryType(s)[2];
            static byte[] WithLowCrc(byte[] bytes) => Enumerable.Range(0, 0x10000)
                .Select(dwell => Patched(new WireFrame(bytes), 24, dwell, 2).Bytes).First(each => each[^2] == 0);
            s.Add(new Step(whole.WithPayload(whole.Payload[..^1])) { Ahead = 1, Spoil = WithLowCrc });
        }
    }

    // Later releases give meaning to the first bytes after some payloads, where zero keeps things as they were.
    private static void LongPayloads(Script s)
    {
        s.Start();
        foreach (WireFrame frame in EveryType(s).Append(s.Empty(FrameType.Probe)))
        {
            s.Order(frame.WithPayload([.. frame.Payload, 0]));
            s.Order(frame.WithPayload([.. frame.Payload, .. new byte[28], 0xFF, 0xA5]));
            s.Order(s.Input());
        }
    }

    private static void Sources(Script s)
    {
        s.StartAndKeepLive();
        Each([1, s.Identity.Address, Addresses.OfBase(2), Addresses.Broadcast], source => Each(
            [s.Input(), s.Empty(FrameType.Probe), .. Common(s)], frame => s.Order(frame.With(source: source))));
    }

    private static void Hellos(Script s)
    {
        s.Start(hasShortTimeout: true);
        s.Send(s.Empty(FrameType.Probe));
        s.Order(s.Identity.IsBase ? s.Input()
            : s.Settings(c => (c.MinMdbm, c.MaxMdbm, c.StepMdb) = (s.MiddleMdbm, s.MiddleMdbm, 7000)));
        s.Send(s.Empty(FrameType.Probe));
        s.Stop();
        s.Send(s.Empty(FrameType.Probe));
    }

    // Every script compares the counters. This one raises each of the link's, then resets the device in each way.
    private static void Counters(Script s)
    {
        s.StartAndKeepLive();
        s.Spoiled(bytes => [.. bytes[..^1], (byte)~bytes[^1], .. Flush, .. Flush, .. Flush]);
        Each([s.Input().With(version: 2), s.Input().With(0), s.Empty((FrameType)200), s.Input().WithPayload([])], s.Send);
        Each([0, -1, 1, 9], ahead => s.Order(s.Input(), ahead));
        Each([7, -7, 0], ahead => s.Order(s.Empty(FrameType.CountersQuery), ahead));
        s.Stop();
        s.Start();

        // Each count passes 8 bits, and that of the dropped bytes 16. No burst of frames is longer than one frame may be.
        WireFrame stop = s.Empty(FrameType.Stop), unknown = s.Empty((FrameType)200);
        WireFrame[] dropped = [stop.With(version: 2), stop.With(0), unknown, s.Input().WithPayload([])];
        IEnumerable<byte> Before(int round) =>
            dropped.Concat([stop.With(round: round - 2), stop.With(round: round - 1)]).SelectMany(frame => frame.Bytes);
        Times(PastAByte, _ =>
        {
            s.Spoiled(bytes => [.. Before(new WireFrame(bytes).Round), .. bytes]);
            s.Spoiled(_ => [.. unknown.Bytes[..^1], (byte)~unknown.Bytes[^1], 0, 0, 0, .. Flush, .. Flush]);
        });
    }

    private static void Repeats(Script s)
    {
        s.StartAndKeepLive();
        Each([.. EveryType(s), s.Input()], frame => s.Order(frame, ahead: 0));
        s.Order(s.Input());
        s.Stop();
        s.Order(s.Input(), ahead: 0);
        s.Order(s.Input());
    }

    private static void NewRounds(Script s)
    {
        s.Start();
        Each([1, 2, 127, 128, 255, 256, 257, 0x4000, 0x7FFF], ahead => s.Order(s.Input(), ahead));

        // Wherever the device is, these lead it up to the wrap, over it by one, and then over it with a loss.
        Each([0, 0x5000, 0x7FFF, 0x8000, 0xF000, 0xFFFE, 0xFFFF, 0xFFFF, 0, 0xFFFF, 0, 1, 0x7000, 0xE000, 0xFFFD, 2, 0xFFFE, 3],
            round => s.Send(s.Input().With(round: round)));
    }

    private static void OldRounds(Script s)
    {
        s.StartAndKeepLive();
        Each([-1, -2, -256, -0x7FFF, -0x8000], ahead => Each(EveryType(s), frame => s.Order(frame, ahead)));
        s.Order(s.Input());

        // A stopped device is still live.
        s.Stop();
        s.Order(s.Input(), ahead: -1);
    }

    private static void NotLive(Script s)
    {
        s.Start(hasShortTimeout: true);
        s.Wait(Late);
        Each(EveryType(s), frame => s.Order(frame, ahead: 0));
        s.Order(s.Input(), ahead: -5);
        s.Order(s.Input(), ahead: -1);
        s.Order(s.Input());
        s.Wait(Late);
        s.Order(EveryType(s)[1]);
        s.Order(s.Input(), ahead: 30);
        s.Order(s.Input());
    }

    private static void FailSafe(Script s)
    {
        s.Start(hasShortTimeout: true);
        s.Order(EveryType(s)[1]);
        s.Wait(Early);
        Action<Script> use = s.Identity.IsBase ? BaseRules.Overload : each => each.Order(each.Input());
        use(s);
        s.Wait(Early);
        s.Look();
        s.Wait(Late);
        s.Look();
        use(s);
    }

    private static void KeepAlive(Script s)
    {
        s.Start(hasShortTimeout: true);
        s.Wait(s.LastChancePercent);
        Each([0, -1], ahead => s.Order(s.Input(), ahead));
        WireFrame[] others = [EveryType(s)[1], s.Empty(FrameType.Probe), s.Empty((FrameType)200), s.Input().WithPayload([])];
        Each([.. others, s.Input().With(0), s.Input().With(version: 2)], frame => s.Order(frame));
        s.Spoiled(bytes => [.. bytes[..^1], (byte)~bytes[^1]]);
        s.Wait(Late);
        s.Look();
    }
}
