using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>Plays one script to a device and to a new model, and compares their answers and their counters.</summary>
/// <remarks>
/// On a sound line each frame goes once. Where no answer is due, a query of the counters follows: frames stay in order, so its
/// answer proves that none came. On a lossy line frames are resent, and only answers and the counts of events are compared.
/// </remarks>
internal sealed class Player(Device device)
{
    // A resend would change the counters, so on a sound line the host is in no hurry.
    private const int AnswerPatienceMs = 100;
    private const int QueryPatienceMs = 1000;
    private const int SplitMs = 150;

    private static readonly Counter[] Drops =
        [Counter.OtherVersion, Counter.Foreign, Counter.Ignored, Counter.Malformed, Counter.Repeats, Counter.OldRounds];

    private readonly Model _model = new(device.Identity);
    private readonly List<(Step Step, int Round)> _played = [];
    private readonly List<WireFrame> _heard = [];
    private readonly int[] _counterOffsets = new int[(int)Counter.Count];
    private WireFrame? _lastAnswer;
    private Counter? _dropped;
    private bool _isDoubtful;

    // The device took the last new order at some time between these two.
    private long _orderSentUs;
    private long _orderAnsweredUs;

    private HostLink Link => device.Link;

    private Line Line => device.Line;

    /// <summary>The device's fail-safe cannot have acted before this time.</summary>
    private long SafeUntilUs => _model.IsLive ? _orderSentUs + ReferenceModel.SafeUs(_model.LinkTimeoutMs) : long.MaxValue;

    /// <returns>The first difference, or null if there is none.</returns>
    /// <exception cref="UpsetException">The device rebooted or dropped out.</exception>
    /// <exception cref="VerdictException">The device cannot be judged by this script.</exception>
    public Difference? Play(IEnumerable<Step> steps)
    {
        Difference? difference = steps.Select(Play).FirstOrDefault(each => each is not null) ?? Settle();
        if (difference is null)
        {
            return null;
        }

        // A reboot explains any difference. The counters show it even if the hello was lost.
        if (_heard.Find(frame => frame.AsHello()?.BootCount is int count && count != device.Identity.Hello.BootCount) is not null)
        {
            throw device.Rebooted($"it said hello in round {_model.Round}");
        }

        // Answers that it should not have given may still be on their way, and must not reach the next script.
        device.Round = device.Counters(Hear).Round;
        Listen(Link.After(difference.MayBeTheLine ? AnswerPatienceMs : 0), int.MaxValue);
        return difference with { Played = _played, IsDoubtful = _isDoubtful, Dropped = _dropped };
    }

    private Difference? Play(Step step)
    {
        bool isFirst = _played.Count == 0;
        int round = isFirst ? device.Round + Device.RoundJump : _model.Round;
        _played.Add((step, round));
        Difference? difference = step.Frame is null ? Wait(step.UntilPercent)
            : step.IsOptional ? Settle() ?? Offer(step.BytesAfter(round))
            : Send(step, round);
        if (difference is not null)
        {
            return difference;
        }

        _heard.Clear();
        return isFirst ? Settle(isBaseline: true) : null;
    }

    // The counters start afresh, since one of them tells which way the device took.
    private Difference? Offer(byte[] bytes)
    {
        device.SendRaw(bytes, isJunk: false);
        return Query(isBaseline: true);
    }

    private Difference? Wait(int untilPercent)
    {
        int timeoutMs = _model.LinkTimeoutMs;
        long untilUs = untilPercent >= Script.Late
            ? _orderAnsweredUs + (1000L * ReferenceModel.SureTimeoutMs(timeoutMs))
            : _orderSentUs + (10L * untilPercent * timeoutMs);
        _model.Wait(untilPercent);
        Listen(untilUs, int.MaxValue);
        Difference? difference = Settle();
        return difference is not null && device.Identity.MayRunAlone && device.LatestCounters.Round != _model.Round
            ? throw new VerdictException(
                Outcome.Skipped, "after a silence this base runs on its own clock, which the fail-safe check covers")
            : difference;
    }

    // No answer is due, so no frame may have come, and the counters must agree.
    private Difference? Settle(bool isBaseline = false)
    {
        Difference? counted = Query(isBaseline);
        return _heard.Count > 0 ? Difference.OfAnswers(_heard, []) : counted;
    }

    private Difference? Send(Step step, int round)
    {
        (byte[] bytes, long safeUntilUs, int modelRound) = (step.BytesAfter(round), SafeUntilUs, _model.Round);
        int[] counters = _model.Controller.Counters, before = [.. counters];
        List<WireFrame> expected = _model.Feed(bytes);
        _dropped = Drops.Where(each => counters[(int)each] != before[(int)each]).Cast<Counter?>().FirstOrDefault();
        bool isNewOrder = _model.Round != modelRound;
        _orderSentUs = isNewOrder ? Link.NowUs : _orderSentUs;
        Difference? counted = null;
        if (Line.IsLossy)
        {
            expected = SendUntilHeard(step, bytes, expected);
            safeUntilUs = Link.MayHaveLateAnswers ? Math.Min(safeUntilUs, SafeUntilUs) : safeUntilUs;
        }
        else
        {
            SendOnce(step, bytes, expected);
            counted = _heard.Count < Math.Max(1, expected.Count) ? Query() : null;
        }

        device.Round = _model.Round;
        device.NoteOrder();
        _orderAnsweredUs = isNewOrder ? Link.NowUs : _orderAnsweredUs;
        _isDoubtful |= Link.NowUs >= safeUntilUs;

        WireFrame input = step.FrameAfter(round);
        bool Accepts(WireFrame answer, WireFrame right) => right.Type == FrameType.Counters
            ? answer.IsLike(right)
            : Link.ReferenceModel.Tolerance.Accepts(_model, input, answer, right);
        bool mayBeTheLine = _heard.Count < expected.Count || step.Spoil is not null;
        return _heard.Count == expected.Count && _heard.Zip(expected, Accepts).All(isRight => isRight)
            ? counted
            : Difference.OfAnswers(_heard, expected) with { MayBeTheLine = mayBeTheLine, HasAllArrived = counted?.HasAllArrived };
    }

    private void SendOnce(Step step, byte[] bytes, List<WireFrame> expected)
    {
        if (step.IsSplit)
        {
            device.SendRaw(bytes[..(bytes.Length / 2)]);
            Listen(Link.After(SplitMs), int.MaxValue);
        }

        device.SendRaw(step.IsSplit ? bytes[(bytes.Length / 2)..] : bytes, isJunk: step.Spoil is not null);
        int patienceMs = expected is [{ Type: FrameType.Counters }] ? QueryPatienceMs : AnswerPatienceMs;
        Listen(Link.After(patienceMs + (4 * device.Link.LastExchangeMs)), expected.Count);
    }

    // Awaits only the last answer, since others may be lost, and returns what that must be.
    private List<WireFrame> SendUntilHeard(Step step, byte[] bytes, List<WireFrame> expected)
    {
        if (expected is not [.., WireFrame right])
        {
            // More damage could turn spoiled bytes into a good frame, so those are left out.
            if (step.Spoil is null)
            {
                Link.Send(bytes, Link.After(Link.AnswerTimeoutMs), Line.BlindCopies);
            }

            return expected;
        }

        // Late copies of the last answer could be taken for this one.
        if (Link.MayHaveLateAnswers && _lastAnswer?.IsLike(right) == true)
        {
            device.Counters(Hear);
        }

        bool EndsWait(WireFrame frame) => device.Identity.Sent(frame) && frame.IsLike(right);
        _lastAnswer = Link.Exchange(new WireFrame(bytes), EndsWait, Link.After(Link.AnswerTimeoutMs));
        _heard.AddRange(_lastAnswer is null ? [] : [_lastAnswer]);

        // A base can answer the second copy of a report differently.
        WireFrame? second = Link.MayHaveLateAnswers && right.Type == FrameType.Grant ? _model.Feed(bytes).LastOrDefault() : null;
        return [second is not null && _lastAnswer?.IsSameAs(second) == true ? second : right];
    }

    private void Listen(long untilUs, int count)
    {
        while (_heard.Count < count && Link.Next(untilUs) is WireFrame frame)
        {
            Hear(frame);
        }
    }

    // Until the first step, a base may have been sending beacons on its own clock. On a lossy line, copies may come late.
    private void Hear(WireFrame frame)
    {
        bool isOwnBeacon = _played.Count == 1 && frame.Type == FrameType.Beacon && frame.Round != _model.Round;
        if (device.Identity.Sent(frame) && !isOwnBeacon && !Line.IsLossy)
        {
            _heard.Add(frame);
        }
    }

    // Compares how far the counters have risen since the first step. Frames that come meanwhile are added to those heard.
    private Difference? Query(bool isBaseline = false)
    {
        WireFrame right = _model.Feed(device.Addressed(WireFrame.Empty(FrameType.CountersQuery)).Bytes).Single();
        WireFrame counters = device.Counters(Hear, QueryPatienceMs);
        _isDoubtful |= Link.NowUs >= SafeUntilUs || (Link.MayHaveLateAnswers && !Line.IsLossy);
        _lastAnswer = counters;
        List<(string Name, int Rise, int RightRise)> wrong = [];
        bool hasAllArrived = !Line.IsLossy && !isBaseline;
        foreach (Counter counter in Enum.GetValues<Counter>().Where(IsCompared))
        {
            ref int offset = ref _counterOffsets[(int)counter];
            offset = isBaseline ? unchecked(counters.Count(counter) - right.Count(counter)) : offset;
            int rise = unchecked(counters.Count(counter) - offset);
            wrong.AddRange(rise == right.Count(counter) ? [] : [(FrameFields.Name(counter), rise, right.Count(counter))]);
            hasAllArrived &= counter >= Counter.OtherVersion || rise == right.Count(counter);
        }

        Difference? difference = wrong.Count == 0 ? null : new Difference(
            $"a wrong count: {string.Join("; ", wrong.Select(each => $"{each.Name} rose by {each.Rise}, not {each.RightRise}"))}",
            $"counters, less those before this input: {string.Join(' ', wrong.Select(each => $"{each.Name}={each.Rise}"))}",
            $"counters: {string.Join(' ', wrong.Select(each => $"{each.Name}={each.RightRise}"))}");
        difference = counters.IsLike(right)
            ? difference
            : new Difference($"its last round is {counters.Round}, not {right.Round}", $"{counters}", $"{right}");

        // No line loses just 256 of something, but a counter that is too narrow does.
        bool hasWrapped = wrong.Count > 0 && wrong.All(each => (each.Rise - each.RightRise) % 256 == 0);
        return difference is null ? null : difference with { MayBeTheLine = !hasWrapped, HasAllArrived = hasAllArrived };
    }

    private bool IsCompared(Counter counter) => counter switch
    {
        // Those of a later release need a check of their own.
        > Counter.Implausible => false,

        // The first release's pages did not say what a base counts here.
        >= Counter.Handoffs and not Counter.FailSafes when device.Identity is { IsBase: true, HasShortHello: true } => false,

        // A near tie may have fallen the other way.
        Counter.Handoffs => Link.ReferenceModel.Tolerance.Mdb == 0 || device.Identity.IsBase,

        // These count each copy of a frame.
        Counter.Refusals => !Line.IsLossy || !device.Identity.IsBase,
        _ => !Line.IsLossy || counter >= Counter.Rounds,
    };
}
