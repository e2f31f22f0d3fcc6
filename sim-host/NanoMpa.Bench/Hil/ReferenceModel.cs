using System.Globalization;
using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>An answer that was not the desktop controller's.</summary>
internal sealed record Mismatch(long TimeUs, WireFrame Input, WireFrame Device, WireFrame Desktop)
{
    public string Summary => $"round {Device.Round}, at {TimeUs / 1e6:0.000} s: {FrameFields.Differences(Device, Desktop)}";

    public string Evidence => $"input:   {Input}\ndevice:  {Device}\ndesktop: {Desktop}";
}

/// <summary>
/// Gives a <see cref="Model"/> the same frames as a device, and requires the same answers. It reads only recording entries, so
/// a replay gives the same result as the live run.
/// </summary>
/// <remarks>
/// Lost frames cannot make the two differ, because the host resends until it is answered and a repeat changes no state. Only the
/// fail-safe depends on time. It must have acted after a pause well over the link timeout, and must not have after a pause well
/// under it. After a pause near the timeout the model is out of sync until the next configuration.
/// </remarks>
internal sealed class ReferenceModel
{
    // Allowances for the error of the device's clock, and for its timer tick.
    private const int DriftPercent = 10;
    private const int TickMs = 20;

    private readonly FrameStream _sent = new();
    private readonly FrameStream _received = new();
    private Identity? _identity;
    private Model? _model;
    private bool _isInSync;
    private (WireFrame Input, WireFrame Answer, WireFrame FirstAnswer)? _expected;
    private WireFrame? _order;
    private int _deviceRound;
    private bool _hasFreshMismatch;

    // The device received the latest round at some time between the first sending and the first answer.
    private long _roundSentUs;
    private long? _roundAnsweredUs;
    private long _surelyAliveUs;

    public Tolerance Tolerance { get; private set; } = new(0);

    /// <summary>The bad CRCs that the host has sent on purpose.</summary>
    public long BadCrcsSent => _sent.BadCrc;

    public long Compared { get; private set; }

    public long Mismatches { get; private set; }

    public Mismatch? First { get; private set; }

    public string Summary => First is null
        ? $"{Count.Of(Compared, "answer")} matched the desktop controller {Tolerance}"
        : $"{Mismatches:N0} of {Count.Of(Compared, "answer")} differed, first in {First.Summary}";

    /// <summary>Whether the answer just given was the first to differ.</summary>
    public bool HasJustFailed => _hasFreshMismatch && Mismatches == 1;

    /// <summary>The pause after which a device with this link timeout must have turned its transmitter off.</summary>
    public static int SureTimeoutMs(int timeoutMs) => timeoutMs + (timeoutMs * DriftPercent / 100) + TickMs;

    /// <summary>The pause before which it must not have.</summary>
    public static long SafeUs(int timeoutMs) => 10L * (100 - DriftPercent) * timeoutMs;

    /// <summary>Whether the model knows the device's state at this time.</summary>
    public bool IsInSync(long nowUs) =>
        _isInSync && (!_model!.IsLive || nowUs - _surelyAliveUs < SafeUs(_model.LinkTimeoutMs));

    public void Observe(Entry entry)
    {
        if (entry.Kind == EntryKind.Tolerance)
        {
            Tolerance = new Tolerance(int.Parse(entry.Text, CultureInfo.InvariantCulture));
        }

        if (entry.Kind is EntryKind.Reboot or EntryKind.Damage)
        {
            // The answer that revealed it was correct for a device that had just started, or for the frame that it got.
            Mismatches -= _hasFreshMismatch ? 1 : 0;
            Compared -= _hasFreshMismatch ? 1 : 0;
            First = Mismatches == 0 ? null : First;
            (_hasFreshMismatch, _isInSync) = (false, false);
        }

        foreach (WireFrame frame in entry.Kind == EntryKind.Sent ? _sent.Add(entry.Bytes) : [])
        {
            OnSent(frame, entry.TimeUs);
        }

        foreach (WireFrame frame in entry.Kind == EntryKind.Received ? _received.Add(entry.Bytes) : [])
        {
            OnReceived(frame, entry.TimeUs);
        }
    }

    private void OnSent(WireFrame frame, long nowUs)
    {
        if (_model is null || frame.Type is FrameType.Probe or FrameType.CountersQuery)
        {
            return;
        }

        _hasFreshMismatch = false;

        // A model that is in sync judges a configuration as the device must. One that is not takes it on trust, unless the
        // device will see a repeat in it, and is in sync again if the device answers it.
        bool startsAfresh = frame.IsConfiguration && frame.Round != _deviceRound && !IsInSync(nowUs);
        if (startsAfresh)
        {
            (_model, _isInSync) = (new Model(_identity!), false);
        }
        else if (_model.IsLive && nowUs - _roundAnsweredUs >= 1000L * SureTimeoutMs(_model.LinkTimeoutMs))
        {
            _model.Wait(untilPercent: 100);
        }

        (int round, bool wasLive) = (_model.Round, _model.IsLive);
        List<WireFrame> answers = _model.Feed(frame.Bytes);
        if (_model.Round != round)
        {
            // A round that was never answered may never have arrived.
            _isInSync = startsAfresh || (_isInSync && (frame.IsConfiguration || _roundAnsweredUs is not null));
            _surelyAliveUs = wasLive && !frame.IsConfiguration ? _surelyAliveUs : nowUs;
            (_order, _roundSentUs, _roundAnsweredUs) = (frame, nowUs, null);
        }

        if (answers is [WireFrame answer])
        {
            // The device may have missed the first copy of a frame or not, and a base can answer the second differently.
            _expected = (frame, answer, _expected is var (input, _, first) && input.IsSameAs(frame) ? first : answer);
        }
    }

    private void OnReceived(WireFrame frame, long nowUs)
    {
        if (Identity.Of(frame) is Identity identity && _identity?.Sent(frame) != false)
        {
            (_identity, _model, _isInSync, _expected) = (identity, new Model(identity), false, null);
        }

        if (_identity?.Sent(frame) != true)
        {
            return;
        }

        _deviceRound = frame.Type == FrameType.Grant ? _deviceRound : frame.Round;
        if (_expected is not var (input, answer, firstAnswer) || !frame.IsLike(answer))
        {
            return;
        }

        _expected = null;
        _isInSync = IsInSync(nowUs) && (_roundAnsweredUs is not null || input.IsSameAs(_order!));
        _surelyAliveUs = _roundSentUs;
        _roundAnsweredUs ??= nowUs;
        Compared += _isInSync ? 1 : 0;
        if (_isInSync && !frame.IsSameAs(firstAnswer) && !Tolerance.Accepts(_model!, input, frame, answer))
        {
            Mismatches++;
            _hasFreshMismatch = true;
            First ??= new Mismatch(nowUs, input, frame, answer);
        }
    }
}
