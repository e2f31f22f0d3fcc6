using System.Diagnostics.CodeAnalysis;
using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>A device that cannot be tested any further. The message says why.</summary>
internal sealed class DeviceLostException(string message) : Exception(message);

/// <summary>Talks to one device. It keeps the device's address and round number, and reconnects when answers stop.</summary>
internal sealed class Device
{
    // A base without a host counts rounds by itself. The host jumps this far ahead, so that old rounds cannot match new ones.
    public const int RoundJump = 1000;

    private readonly BenchOptions _options;
    private long _answersSinceCounters;
    private long _sentAtCounters;
    private bool _hasSentJunk;
    private bool _hasTakenOrder;
    private int _excusedReboots;

    /// <summary>Runs the handshake with whatever is on the link.</summary>
    /// <exception cref="DeviceLostException">There is no device that can be tested.</exception>
    public Device(HostLink link, BenchOptions options, long untilUs)
    {
        (Link, _options) = (link, options);
        RunHandshake(null, untilUs);
    }

    public HostLink Link { get; }

    public Line Line => Link.Line;

    public Identity Identity { get; private set; }

    /// <summary>The device's own number for the latest round.</summary>
    public int Round { get; set; }

    public WireFrame LatestCounters { get; private set; }

    /// <summary>The highest power that it has reported.</summary>
    public int HighestMdbm { get; private set; } = Level.Off;

    public int Reboots { get; private set; }

    /// <summary>The times that it stopped answering and came back.</summary>
    public int Reconnects { get; private set; }

    public long DowntimeUs { get; private set; }

    public bool IsInSync => Link.ReferenceModel.IsInSync(Link.NowUs);

    /// <summary>Addresses a frame to the device, for the present round or one so many rounds from it.</summary>
    public WireFrame Addressed(WireFrame frame, int rounds = 0) => frame.With(Identity.Network, Identity.Address, Round + rounds);

    /// <summary>Starts a new round with a frame.</summary>
    public WireFrame SendRound(WireFrame frame, int rounds = 1)
    {
        Round = (Round + (frame.IsConfiguration ? RoundJump : rounds)) & 0xFFFF;
        return Exchange(Addressed(frame));
    }

    /// <summary>Sends a frame that belongs to the present round: a grant or a repeat.</summary>
    public WireFrame SendInRound(WireFrame frame)
    {
        // The answer will carry the same round as the last one. Querying the counters first flushes any late copies of that.
        if (Link.MayHaveLateAnswers)
        {
            Counters();
        }

        return Exchange(Addressed(frame));
    }

    /// <summary>Passes a handset's report to a base, in the handset's own round.</summary>
    public WireFrame Forward(WireFrame report) => Exchange(report.With(Identity.Network, Identity.Address));

    /// <summary>Frames stay in order, so this also ends the wait for any earlier answer.</summary>
    /// <param name="overhear">Gets the device's other frames, even a hello.</param>
    /// <param name="patienceMs">The least wait before a resend, on a sound line.</param>
    public WireFrame Counters(Action<WireFrame>? overhear = null, int patienceMs = 0)
    {
        WireFrame counters = Await(Addressed(WireFrame.Empty(FrameType.CountersQuery)), overhear, patienceMs);
        int Rise(Counter counter) => counters.RiseSince(LatestCounters, counter);

        // If it has counted fewer frames than it has answered, its counters were reset by a reboot.
        if (Rise(Counter.Frames) < _answersSinceCounters)
        {
            throw Rebooted("its counters started again");
        }

        if (!_hasSentJunk && Rise(Counter.SkippedBytes) > 0 && Rise(Counter.Frames) < Link.FramesSent - _sentAtCounters)
        {
            Line.NoteLostFrames();
        }

        (_answersSinceCounters, _sentAtCounters, _hasSentJunk) = (0, Link.FramesSent, false);
        return LatestCounters = counters;
    }

    /// <summary>Sends bytes once, and waits for no answer.</summary>
    public void SendRaw(byte[] bytes, bool isJunk = true)
    {
        _hasSentJunk |= isJunk;
        Link.Send(bytes, Link.After(Link.AnswerTimeoutMs));
    }

    /// <summary>Reboots the device with the user's command, which may need the port for itself.</summary>
    /// <returns>Why that failed, or null.</returns>
    public string? Reset()
    {
        int bootCount = Identity.Hello.BootCount;
        Link.Port.Close();
        string? fault = _options.Reset!(Link.Port.Name);
        Link.Mark(EntryKind.Reboot, []);
        for (long untilUs = Link.After(_options.WaitMs); fault is null; Link.Next(Link.After(Link.ExchangeMs)))
        {
            RepeatHandshake();
            if (Identity.Hello.BootCount != bootCount || Round == 0xFFFF)
            {
                return null;
            }

            fault = Link.NowUs < untilUs ? null : $"{_options.WaitMs / 1000.0:0.#} s after the command, it has not rebooted";
        }

        return fault;
    }

    /// <summary>From its first order on, no reboot is put down to the opening of the port.</summary>
    public void NoteOrder() => _hasTakenOrder = true;

    /// <summary>Counts a reboot, and greets the device again.</summary>
    /// <exception cref="DeviceLostException">That is one too many, or the device is gone.</exception>
    public UpsetException Rebooted(string evidence)
    {
        Link.Mark(EntryKind.Reboot, []);
        Reboots++;
        _options.Note($"{Link.Port.Name}: the device has rebooted.");
        RepeatHandshake();
        Allow($"the device rebooted: {evidence}");
        return new UpsetException("it reboots");
    }

    /// <summary>Sends nothing for a while.</summary>
    /// <returns>Whether the device sent a frame of its own accord.</returns>
    public bool Idle(int ms)
    {
        bool hasSent = false;
        for (long untilUs = Link.After(ms); Link.Next(untilUs) is WireFrame frame;)
        {
            hasSent |= Identity.Sent(frame) && frame.Round != Round;
            if (Identity.Sent(frame) && frame.Type == FrameType.Hello)
            {
                throw Rebooted("it said hello during a silence");
            }
        }

        return hasSent;
    }

    /// <summary>Tells the device to stop transmitting. This is sent even after Ctrl-C.</summary>
    /// <returns>Whether the device confirmed that its transmitter is off.</returns>
    public bool TurnOff(bool isQuick)
    {
        Link.Stop = CancellationToken.None;

        // A check that was cut off may have left the device at any round. One of these two is new to it.
        foreach (int jump in new[] { RoundJump, 0x8000 })
        {
            Round = (Round + jump) & 0xFFFF;
            WireFrame stop = Addressed(WireFrame.Empty(FrameType.Stop));
            long untilUs = Link.After(Link.AnswerTimeoutMs / (isQuick ? 4 : 1));
            if (Link.Exchange(stop, frame => Answers(frame, stop), untilUs) is WireFrame answer)
            {
                return PowerMdbm(answer) == Level.Off;
            }
        }

        return false;
    }

    /// <summary>Sends a frame until it is answered, and makes no use of the reference model.</summary>
    public WireFrame Await(WireFrame request, Action<WireFrame>? overhear = null, int patienceMs = 0)
    {
        bool EndsWait(WireFrame frame)
        {
            if (Answers(frame, request) || !Identity.Sent(frame))
            {
                return Identity.Sent(frame);
            }

            overhear?.Invoke(frame);
            return overhear is null && frame.Type == FrameType.Hello;
        }

        (long startUs, long badCrcs) = (Link.NowUs, Link.Incoming.BadCrc);
        WireFrame? answer = Link.Exchange(request, EndsWait, Link.After(Link.AnswerTimeoutMs), patienceMs);
        if (answer is { Type: not FrameType.Hello })
        {
            _answersSinceCounters++;
            _hasTakenOrder |= answer.Type != FrameType.Counters;
            return answer;
        }

        UpsetException cause = answer is not null ? Rebooted($"it said hello in place of an answer to {NameOf(request)}")
            : Link.Incoming.BadCrc > badCrcs + 1 ? new UpsetException(Line.Damage(LatestCounters))
            : Reconnect(request);
        DowntimeUs += Link.NowUs - startUs;
        throw cause;
    }

    private static string NameOf(WireFrame request) => $"the {FrameFields.Name(request.Type)} frame of round {request.Round}";

    private static int? PowerMdbm(WireFrame answer) => answer.AsReport()?.PowerMdbm ?? answer.AsBeacon()?.PilotMdbm;

    private bool Answers(WireFrame frame, WireFrame request) => Identity.Sent(frame) && request.Type switch
    {
        FrameType.CountersQuery => frame.Type == FrameType.Counters,
        FrameType.Report => (frame.Type, frame.Destination, frame.Round) == (FrameType.Grant, request.Source, request.Round),
        _ when Identity.IsBase => (frame.Type, frame.Round) == (FrameType.Beacon, request.Round),
        _ => (frame.Type, frame.Destination, frame.Round) == (FrameType.Report, Addresses.Host, request.Round),
    };

    private WireFrame Exchange(WireFrame request)
    {
        WireFrame answer = Await(request);
        HighestMdbm = Math.Max(HighestMdbm, PowerMdbm(answer) ?? Level.Off);

        // The hello after a reboot can be lost. The reboot still shows in a handset's report, or in a base's counters.
        if (answer.AsReport() is Report report && !report.IsConfigured)
        {
            throw Rebooted($"its answer to {NameOf(request)} says that it is not configured");
        }

        if (Identity.IsBase && Link.ReferenceModel.HasJustFailed)
        {
            Counters();
        }

        return IsInSync ? answer : throw new UpsetException(Line.Trouble(LatestCounters));
    }

    private UpsetException Reconnect(WireFrame request)
    {
        // The port is reopened, because on Linux an unplugged adapter can stay open and discard all that is written to it.
        _options.Note($"{Link.Port.Name}: no answer. Waiting up to {_options.WaitMs / 1000.0:0.#} s for the device.");
        (int bootCount, WireFrame before) = (Identity.Hello.BootCount, LatestCounters);
        Link.Port.Close();
        RepeatHandshake();
        _options.Note($"{Link.Port.Name}: the device is back.");
        int Rise(Counter counter) => LatestCounters.RiseSince(before, counter);
        bool hasRebooted = Identity.Hello.BootCount != bootCount || Rise(Counter.Frames) <= 0;
        if (!hasRebooted && Rise(Counter.BadCrc) > Line.ManyBadCrcs)
        {
            Line.NoteLostFrames();
            return new UpsetException(Line.Damage(LatestCounters));
        }

        // A handset answers no grant once its fail-safe has acted.
        if (!hasRebooted && request.Type == FrameType.Grant && Rise(Counter.FailSafes) > 0)
        {
            return new UpsetException(Line.Trouble(LatestCounters));
        }

        Counter[] drops = [Counter.OtherVersion, Counter.Foreign, Counter.Ignored, Counter.Malformed, Counter.OldRounds];
        if (!hasRebooted && drops.MaxBy(Rise) is var drop && Rise(drop) > 1)
        {
            throw new DeviceLostException(
                $"an answer is missing: the device got {NameOf(request)}, and counted it under {FrameFields.Name(drop)}.");
        }

        string cause = !Line.IsLossy && Link.LastExchangeMs > Link.AnswerTimeoutMs / 2
            ? Line.Trouble(LatestCounters)
            : $"the device {(hasRebooted ? "rebooted" : "dropped out")}: it did not answer {NameOf(request)} "
                + $"for {Link.AnswerTimeoutMs / 1000.0:0.#} s, and then said hello";
        Reconnects++;
        Allow(cause);
        return new UpsetException(cause);
    }

    private void Allow(string upset)
    {
        // One upset before the first order is put down to the opening of the port.
        _excusedReboots = _hasTakenOrder ? _excusedReboots : 1;
        if (Reboots + Reconnects - _excusedReboots > _options.MaxReboots)
        {
            throw new DeviceLostException($"{upset}. --max-reboots allows {_options.MaxReboots} reboots and dropouts.");
        }
    }

    private void RepeatHandshake()
    {
        try
        {
            RunHandshake(Identity, Link.After(_options.WaitMs));
        }
        catch (DeviceLostException error)
        {
            throw new DeviceLostException($"the device went away and did not come back: {error.Message}");
        }
    }

    [MemberNotNull(nameof(Identity), nameof(LatestCounters))]
    private void RunHandshake(Identity? known, long untilUs)
    {
        (Identity, LatestCounters) = new Handshake(Link).Run(known, untilUs);
        (Round, _answersSinceCounters, _sentAtCounters) = (LatestCounters.Round, 0, Link.FramesSent);
    }
}
