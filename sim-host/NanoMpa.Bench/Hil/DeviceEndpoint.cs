using NanoMpa.Bench.Recordings;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Bench.Hil;

/// <summary>A device in the place of an emulated mobile or base.</summary>
/// <remarks>
/// The network's clock stands still while a device answers, so a slow or lossy link changes no result. The device cannot see that
/// clock, so a link timeout on it is sent as a stop frame, and the device's own timeout is left at its longest.
/// </remarks>
internal sealed class DeviceEndpoint(Device device, int position, int roundMs) : IEndpoint
{
    private const int MaxTries = 5;

    private WireFrame? _configuration;
    private int _round;
    private int _heardAtMs;
    private bool _isLive;
    private bool _hasStarted;

    public Device Device => device;

    /// <summary>The index of the mobile or base that it plays.</summary>
    public int Position => position;

    /// <summary>Why it left the run, if it did.</summary>
    public string? Loss { get; private set; }

    /// <summary>The times that its call had to be set up again.</summary>
    public int Restarts { get; private set; }

    public FrameParser? Exchange(byte[] frame, int length, int nowMs)
    {
        var request = new WireFrame(frame[..length]);
        StaysLive(nowMs);
        if (request.Type == FrameType.Report)
        {
            return WithRetries(() => device.Forward(WithOwnId(request))).Open();
        }

        if (request.Type == FrameType.Grant)
        {
            return _isLive ? WithRetries(() => device.SendInRound(request)).Open() : null;
        }

        int rounds = _isLive ? Frame.RoundsAfter(request.Round, _round) : 1;
        (_round, _heardAtMs, _isLive) = (request.Round, nowMs, true);
        if (request.IsConfiguration)
        {
            (_configuration, _hasStarted) = (request, false);
            return WithRetries(SetUp, needsCall: false).Open();
        }

        WireFrame answer = WithRetries(() => device.SendRound(request, rounds));
        _hasStarted = true;
        return answer.Open();
    }

    public bool StaysLive(int nowMs)
    {
        if (_isLive && unchecked(nowMs - _heardAtMs) >= EmulatedNetwork.LinkTimeoutRounds * roundMs)
        {
            _isLive = false;
            WithRetries(() => device.SendRound(WireFrame.Empty(FrameType.Stop)));
        }

        return _isLive;
    }

    private WireFrame SetUp()
    {
        // A device is asked only for the aids that it has.
        Aids known = device.Identity.Hello.Aids;
        if (_configuration!.AsSettings() is not HandsetSettings settings)
        {
            FrameParser order = _configuration.Open();
            return device.SendRound(WireFrame.Of(buffer => ShortFrames.WriteConfigureBase(
                buffer, ShortFrames.ReadLevelMdbm(order), ShortFrames.ReadBaseAids(order) & known, 0, 0, 0)));
        }

        settings.Aids &= known;

        // A restarted call begins with the transmitter off, as it would after a link timeout.
        settings.SilenceMs = device.Identity.Hello.LinkTimeoutMs;
        settings.StartMdbm = _hasStarted ? Level.Off : settings.StartMdbm;
        return device.SendRound(WireFrame.Of(buffer => Configure.Write(buffer, settings, 0)));
    }

    // The board keeps its own base id, so reports swap that id with the id of the base that it plays.
    private WireFrame WithOwnId(WireFrame frame)
    {
        int Swap(int id) => id == position + 1 ? device.Identity.BaseId : id == device.Identity.BaseId ? position + 1 : id;
        Report report = frame.AsReport()!;
        (report.BaseId, report.RequestedBaseId) = (Swap(report.BaseId), Swap(report.RequestedBaseId));
        return WireFrame.Of(buffer => report.Write(buffer, frame.Network, frame.Source, frame.Destination, frame.Round));
    }

    private WireFrame WithRetries(Func<WireFrame> exchange, bool needsCall = true)
    {
        WireFrame Attempt(int tries)
        {
            if (needsCall && !device.IsInSync)
            {
                Restarts += _hasStarted ? 1 : 0;
                SetUp();
            }

            return exchange();
        }

        try
        {
            return Trial.Retry(MaxTries, Attempt, upset =>
                new DeviceLostException($"its call was lost {MaxTries} times in a row: {upset.TrimEnd('.')}."));
        }
        catch (DeviceLostException error)
        {
            Loss = error.Message;
            throw;
        }
    }
}
