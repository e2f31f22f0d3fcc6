using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>Whether the line to a device loses bytes, and what follows from that for every check.</summary>
internal sealed class Line(HostLink link)
{
    /// <summary>More than the checks send on purpose between two queries of the counters.</summary>
    public const int ManyBadCrcs = 8;

    /// <summary>On a lossy line, a frame that draws no answer is sent so often that a copy will arrive.</summary>
    public const int BlindCopies = 12;

    /// <summary>How often bytes are sent until the device's counters must show them, on a sound line or a radio.</summary>
    public const int FewSends = 8;

    private const int ManySends = 200;
    private const int MaxBurstBytes = 512;

    private long _straysAtHandshake = long.MaxValue;
    private bool _hasLostFrames;

    /// <summary>Whether it has lost or damaged bytes. What a device prints while it boots does not count.</summary>
    public bool IsLossy =>
        _hasLostFrames || link.Incoming.BadCrc > 1 || link.Incoming.SkippedBytes > _straysAtHandshake || link.Carrier.HasBadSeals;

    /// <summary>Sending again costs little here, while on a radio it costs airtime.</summary>
    public bool IsLossyWire => IsLossy && !link.HasModem;

    public int MaxSends => IsLossyWire ? ManySends : FewSends;

    public void NoteHandshake() => _straysAtHandshake = link.Incoming.SkippedBytes;

    /// <summary>Only the device's counters show what was lost on the way to it.</summary>
    public void NoteLostFrames() => _hasLostFrames = true;

    /// <summary>Tells the reference model to forget a wrong answer, if damage may have got past the CRC.</summary>
    public void SuspectDamage()
    {
        if (IsLossy)
        {
            link.Mark(EntryKind.Damage, []);
        }
    }

    /// <summary>Keeps a failure from being held against the device, if the line is lossy or there is other doubt.</summary>
    /// <exception cref="UpsetException">The check must be tried again.</exception>
    public void Excuse(bool isDoubtful, WireFrame counters)
    {
        if (IsLossy || isDoubtful)
        {
            throw new UpsetException(Trouble(counters));
        }
    }

    // On a bad wire a long frame may need a hundred copies, and all must fit in the link timeout. So as many as are likely to be
    // needed go at once. The share of the device's frames that arrive whole, mostly reports, tells how many that is.
    public int CopiesOf(WireFrame request)
    {
        const int ReportBytes = Frame.MinLength + Report.Length, CountersBytes = Frame.MinLength + (4 * (int)Counter.Count);
        int bytes = request.Bytes.Length + (request.Type == FrameType.CountersQuery ? CountersBytes : ReportBytes);
        double triesPerReport = 1 + (link.Incoming.BadCrc / (link.Incoming.Frames + 10.0));
        return link.HasModem ? 1 : (int)Math.Clamp(
            Math.Pow(triesPerReport, (double)bytes / ReportBytes), 1, Math.Max(1, MaxBurstBytes / request.Bytes.Length));
    }

    /// <summary>Says that it is damaged, with the evidence of both ends if the device's counters are known.</summary>
    /// <remarks>At a wrong baud rate not even the first three bytes of a frame come through, so no CRC is ever checked.</remarks>
    public string Damage(WireFrame? counters = null)
    {
        static string Counts(long bad, long good) => $"{Count.Of(bad, "bad CRC")} and {Count.Of(good, "good frame")}";
        string theirs = counters is null
            ? ""
            : $", and the device {Counts((uint)counters.Count(Counter.BadCrc), (uint)counters.Count(Counter.Frames))}"
                + (link.ReferenceModel.BadCrcsSent is > 0 and long sent ? $" (the checks spoiled {sent:N0} on purpose)" : "");
        return $"the line is damaged: the host got {Counts(link.Incoming.BadCrc, link.Incoming.Frames)}{theirs}. "
            + "Check the wires and the ground, or use a lower speed at both ends.";
    }

    /// <summary>Names the cause of missing or late answers.</summary>
    public string Trouble(WireFrame counters) => IsLossy
        ? Damage(counters)
        : $"the device is slow, or this computer is busy: on a sound line answers took up to {link.SlowestMs:N0} ms, "
            + "so its fail-safe may act between two rounds";
}
