using NanoMpa.Bench.Ports;
using NanoMpa.Bench.Recordings;
using NanoMpa.Board;

namespace NanoMpa.Bench.Hil;

/// <summary>The wire or modem under a host's frames and their key. It records the modem's lines and the seals.</summary>
internal sealed class Carrier : Link, IBytePort
{
    private const int SampleBytes = 512;

    private readonly Port _port;
    private readonly Action<EntryKind, byte[]> _mark;
    private readonly bool _hasKey;
    private readonly Link _link;
    private readonly SealReader _seals;

    public Carrier(Port port, BenchOptions options, Action<EntryKind, byte[]> mark)
    {
        (_port, _mark, _hasKey, _seals) = (port, mark, options.Key is not null, new SealReader(options.Key));
        _link = options.Radio is null ? new TransparentLink(port) : new Rylr998Link(this, options.Radio, options.Baud);
    }

    public Rylr998Link? Modem => _link as Rylr998Link;

    /// <summary>All that came, whether sealed or not.</summary>
    public long BytesReceived { get; private set; }

    /// <summary>The first of them. They help to diagnose a port that gives no frames.</summary>
    public List<byte> Sample { get; } = [];

    /// <summary>On a keyed link, the latest seal that the host sent.</summary>
    public byte[] LatestSeal { get; private set; } = [];

    public bool HasBadSeals => _hasKey && _seals.Bad > 0;

    public bool HasHeardOurKey => _seals.Good > 0;

    /// <summary>Why the device and the host cannot understand each other, if the key is the cause.</summary>
    public string? KeyProblem =>
        HasHeardOurKey ? null
        : _seals.HasOtherKey && !_hasKey ? "the device has a key, and obeys no frame without it. Give --key-file."
        : _seals.HasOtherKey ? "the device has another key than the one in --key-file."
        : _seals.Unsealed > 0 && _hasKey ? "the device has no key. Leave out --key-file, or flash the device with it."
        : null;

    public override int Read(byte[] buffer, int nowMs)
    {
        byte[] bytes = buffer[.._link.Read(buffer, nowMs)];
        LevelMdbm = _link.LevelMdbm;
        BytesReceived += bytes.Length;
        Sample.AddRange(bytes.Take(SampleBytes - Sample.Count));
        _seals.Add(bytes);
        if (_hasKey && bytes.Length > 0)
        {
            _mark(EntryKind.SealReceived, bytes);
        }

        return bytes.Length;
    }

    public override bool CanSend(int nowMs) => _link.CanSend(nowMs);

    public override void Send(byte[] frame, int length, int nowMs)
    {
        if (_hasKey)
        {
            _mark(EntryKind.SealSent, LatestSeal = frame[..length]);
        }

        _link.Send(frame, length, nowMs);
    }

    /// <summary>Sends bytes that are not the host's own seal, and so are not recorded as one.</summary>
    public void SendForged(byte[] bytes, int nowMs) => _link.Send(bytes, bytes.Length, nowMs);

    public override int MsUntilDeadline(int nowMs) => _link.MsUntilDeadline(nowMs);

    // The modem's driver reaches the port through these two.
    int IBytePort.Read(byte[] buffer)
    {
        int count = _port.Read(buffer);
        if (count > 0)
        {
            _mark(EntryKind.ModemReceived, buffer[..count]);
        }

        return count;
    }

    void IBytePort.Write(byte[] bytes, int count)
    {
        _mark(EntryKind.ModemSent, bytes[..count]);
        _port.Write(bytes, count);
    }
}
