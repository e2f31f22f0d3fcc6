using System.Text;
using NanoMpa.Bench.Ports;
using NanoMpa.Bench.Recordings;
using NanoMpa.Board;

namespace NanoMpa.Bench.Hil;

/// <summary>
/// The host's end of the link to one device. It resends each frame until it is answered, and records every byte.
/// </summary>
internal sealed class HostLink
{
    // No wait is longer than this, so Ctrl-C is seen at once.
    private const int SliceMs = 20;

    // A USB adapter may hold bytes back for 16 ms. On a wire, resending too early does no harm.
    private const int MinRetryMs = 30;
    private const int MaxRetryMs = 300;
    private const int MaxSlowRetryMs = 1500;

    // How long the host keeps a keyed device's latest stamp, and how old its view of the port may be when it echoes that.
    private const int KeepStampMs = 60_000;
    private const int StaleMs = 100;

    private readonly int _number;
    private readonly long _startStamp;
    private readonly BenchOptions _options;
    private readonly Link _transport;
    private readonly Queue<WireFrame> _heard = new();
    private readonly byte[] _buffer = new byte[4096];
    private long _pumpedUs;

    /// <summary>The caller still owns the port. Its number and the start time are those of the recording.</summary>
    public HostLink(Port port, int number, BenchOptions options, long startStamp)
    {
        (Port, _number, _options, _startStamp) = (port, number, options, startStamp);
        (Carrier, Line) = (new Carrier(port, options, Mark), new Line(this));
        _transport = Key is null ? Carrier : new KeyedLink(Carrier, Key, Seal.Host, KeyFile.NewStamp(), KeepStampMs, hailMs: 0);
        Mark(EntryKind.Port, Encoding.UTF8.GetBytes(port.Name));
        if (options.ToleranceMdb > 0)
        {
            Mark(EntryKind.Tolerance, Encoding.UTF8.GetBytes($"{options.ToleranceMdb}"));
        }
    }

    public Port Port { get; }

    public Carrier Carrier { get; }

    public Line Line { get; }

    public ReferenceModel ReferenceModel { get; } = new();

    public Latency Latency { get; } = new();

    public FrameStream Incoming { get; } = new();

    public CancellationToken Stop { get; set; }

    public long FramesSent { get; private set; }

    public long Retries { get; private set; }

    /// <summary>Whether the last frame was resent, so that duplicate answers may still arrive.</summary>
    public bool MayHaveLateAnswers { get; private set; }

    /// <summary>How long the last exchange took, from its first sending.</summary>
    public int LastExchangeMs { get; private set; }

    /// <summary>The longest exchange since the hello of the last handshake.</summary>
    public int SlowestMs { get; private set; }

    public byte[]? Key => _options.Key;

    /// <summary>Why the modem cannot be set up, until it has been.</summary>
    public string? ModemError { get; private set; }

    public bool HasModem => Carrier.Modem is not null;

    public long NowUs => _options.Clock.GetElapsedTime(_startStamp).Ticks / TimeSpan.TicksPerMicrosecond;

    /// <summary>
    /// The time for the longest frame and its answer. On a radio, an earlier resend would collide with the answer.
    /// </summary>
    public int ExchangeMs => Carrier.Modem is Rylr998Link modem
        ? (2 * modem.TransitMs(Frame.MaxLength)) + modem.SpacingMs(Frame.MaxLength)
        : MinRetryMs + (int)(2 * Frame.MaxLength * Port.ByteMs);

    /// <summary>How long a frame is resent before the host tries to reconnect.</summary>
    public int AnswerTimeoutMs => Math.Max(3000, 6 * ExchangeMs);

    private int NowMs => unchecked((int)(NowUs / 1000));

    public long After(long ms) => NowUs + (1000 * ms);

    public void NoteHandshake()
    {
        SlowestMs = LastExchangeMs;
        Line.NoteHandshake();
    }

    /// <summary>Sends a frame again and again, until a received frame satisfies the condition.</summary>
    /// <returns>That frame, or null when the time is up.</returns>
    public WireFrame? Exchange(WireFrame request, Func<WireFrame, bool> endsWait, long untilUs, int patienceMs = 0)
    {
        long startUs = NowUs;
        double retryMs = Math.Max(patienceMs, FirstRetryMs());
        for (int tries = 0, stalls = 0; tries == 0 || NowUs < untilUs; tries++)
        {
            long tryUs = NowUs;
            int copies = Line.CopiesOf(request);
            if (!Send(request.Bytes, untilUs, copies))
            {
                break;
            }

            Retries += copies - (tries > 0 ? 0 : 1);
            MayHaveLateAnswers = tries > 0 || copies > 1;
            retryMs = Line.IsLossyWire ? QuickRetryMs(copies * request.Bytes.Length) : Math.Max(retryMs, ExchangeMs);
            long sentUs = NowUs, retryUs = Math.Min(untilUs, After((long)retryMs));

            // Read at least once, in case this process was stalled past the deadline while the answer arrived.
            if (_heard.Count == 0)
            {
                Pump(retryUs);
            }

            while (Next(retryUs) is WireFrame frame)
            {
                if (!endsWait(frame))
                {
                    continue;
                }

                // After a resend it is not known which copy was answered, so that round trip is not measured.
                if (tries == 0)
                {
                    Latency.Add(NowUs - sentUs);
                }

                LastExchangeMs = (int)((NowUs - startUs) / 1000);
                SlowestMs = Math.Max(SlowestMs, LastExchangeMs);
                return frame;
            }

            // Time in which this process stood still is not held against the device.
            long stalledUs = NowUs - tryUs - (long)(1000 * retryMs);
            untilUs += !HasModem && stalledUs > 1000 * MaxRetryMs && stalls++ < 2 ? stalledUs : 0;
            retryMs = Math.Max(retryMs, Math.Min(1.5 * retryMs, MaxRetryMs));
        }

        return null;
    }

    /// <summary>Sends bytes, when the link has room for them.</summary>
    /// <returns>False if the time was up first.</returns>
    public bool Send(byte[] bytes, long untilUs, int copies = 1)
    {
        if (Key is not null && NowUs - _pumpedUs > 1000 * StaleMs)
        {
            Pump(NowUs);
        }

        if (!AwaitRoom(untilUs))
        {
            return false;
        }

        ModemError = null;
        FramesSent += copies;
        bytes = [.. Enumerable.Repeat(bytes, copies).SelectMany(copy => copy)];
        Mark(EntryKind.Sent, bytes);
        foreach (byte[] piece in Key is null ? [bytes] : bytes.Chunk(Frame.MaxLength))
        {
            _transport.Send(piece, piece.Length, NowMs);
        }

        return true;
    }

    /// <summary>Sends bytes as they are, although the link has a key. No device may act on them.</summary>
    public void SendUnsealed(byte[] bytes)
    {
        if (AwaitRoom(After(AnswerTimeoutMs)))
        {
            Carrier.SendForged(bytes, NowMs);
        }
    }

    /// <summary>The next frame from anyone, or null when the time is up.</summary>
    public WireFrame? Next(long untilUs)
    {
        while (_heard.Count == 0 && NowUs < untilUs)
        {
            Pump(untilUs);
        }

        return _heard.TryDequeue(out WireFrame? frame) ? frame : null;
    }

    public void Mark(EntryKind kind, byte[] bytes)
    {
        // Links on several threads share one recording, whose times must not fall.
        Entry entry;
        lock (_options)
        {
            entry = new Entry(NowUs, _number, kind, bytes);
            _options.Record?.Invoke(entry);
        }

        ReferenceModel.Observe(entry);
    }

    private bool AwaitRoom(long untilUs)
    {
        while (!_transport.CanSend(NowMs))
        {
            if (NowUs >= untilUs)
            {
                return false;
            }

            Pump(untilUs);
        }

        return true;
    }

    private double FirstRetryMs()
    {
        // A device that is slower than the resends would fall ever further behind, and its latency would never be measured.
        double slowMs = MayHaveLateAnswers && !HasModem ? Math.Min(2 * LastExchangeMs, MaxSlowRetryMs) : 0;
        return double.IsNaN(Latency.RecentMs)
            ? Math.Max(MaxRetryMs, slowMs)
            : Math.Min(3 * Latency.RecentMs, MaxRetryMs) + Latency.RecentMs;
    }

    private double QuickRetryMs(int bytes) =>
        Math.Max(double.IsNaN(Latency.RecentMs) ? MinRetryMs : 2 + (2 * Latency.RecentMs), 1 + (bytes * Port.ByteMs));

    private void Pump(long untilUs)
    {
        Stop.ThrowIfCancellationRequested();
        Port.Wait((int)Math.Clamp(Math.Min((untilUs - NowUs) / 1000, _transport.MsUntilDeadline(NowMs)), 1, SliceMs));
        _pumpedUs = NowUs;
        try
        {
            for (int count; (count = _transport.Read(_buffer, NowMs)) > 0;)
            {
                byte[] bytes = _buffer[..count];
                Mark(EntryKind.Received, bytes);
                foreach (WireFrame frame in Incoming.Add(bytes))
                {
                    _heard.Enqueue(frame);
                }
            }
        }
        catch (IOException error)
        {
            ModemError = error.Message;
        }
    }
}
