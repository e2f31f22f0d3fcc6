using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>The scripted checks of a base. The host plays its receiver and one handset.</summary>
internal sealed class BaseChecks(Device device) : ScriptedChecks(device)
{
    private const int NoiseMdbm = -100000;
    private const int HandsetAddress = 7;

    private static readonly int[] ReceivedMdbm = [-95000, -90000];

    private bool _hasOwnClock;
    private int _handsetRound;

    protected override void Start() => Device.SendRound(WithLevel(FrameType.ConfigureBase, NoiseMdbm));

    protected override WireFrame Input(int which) => WithLevel(FrameType.Measure, ReceivedMdbm[which]);

    protected override bool IsAnswerTo(int which, WireFrame answer) =>
        answer.AsBeacon() is { PilotMdbm: not Level.Off } beacon && beacon.ReceivedMdbm == ReceivedMdbm[which];

    protected override string DriveToCeiling()
    {
        Start();
        WireFrame answer = Device.SendRound(WithLevel(FrameType.Measure, Level.Max));
        int pilotMdbm = answer.AsBeacon()?.PilotMdbm ?? Level.Off;
        Require(pilotMdbm == Hello.MaxMdbm, $"its pilot is {Dbm(pilotMdbm)}, and its ceiling {Dbm(Hello.MaxMdbm)}", answer);
        return $"its pilot stayed at {Dbm(Hello.MaxMdbm)} under any load";
    }

    protected override string Handoff()
    {
        int own = Device.Identity.BaseId, other = Device.Identity.OtherBaseId;
        Begin();
        SendReport(other, requestedId: own, Grant.Accepted, attached: 0, "asked to join");
        SendReport(own, requestedId: 0, Grant.Accepted, attached: 1, "arrived");
        SendReport(other, requestedId: 0, Grant.Released, attached: 0, "left");
        return "granted a handoff, held the handset, and released it when it left";
    }

    protected override string ForceTimeout()
    {
        Begin();
        int before = Device.Counters().Count(Counter.FailSafes);
        _hasOwnClock = Device.Idle(ReferenceModel.SureTimeoutMs(Hello.LinkTimeoutMs));
        WireFrame counters = Device.Counters();
        string pause = $"a silence of {Hello.LinkTimeoutMs} ms";
        Require(counters.Count(Counter.FailSafes) != before, $"it did not notice {pause}", counters);
        _hasOwnClock |= counters.Round != Device.Round;
        if (_hasOwnClock)
        {
            return $"gave the host up after {pause}, and went back to its own beacons";
        }

        WireFrame answer = Device.SendInRound(Input(0));
        Require(answer.AsBeacon() is { PilotMdbm: Level.Off }, $"still on air after {pause}", answer);
        return $"off air after {pause}";
    }

    // A base that has gone back to its own beacons has also restored its own noise floor, so it is configured again.
    protected override void Resume()
    {
        if (_hasOwnClock)
        {
            Start();
        }
    }

    private static WireFrame WithLevel(FrameType type, int levelMdbm) =>
        WireFrame.Of(buffer => ShortFrames.WriteLevel(buffer, type, levelMdbm, 0, 0, 0));

    private void SendReport(int baseId, int requestedId, Grant expected, int attached, string what)
    {
        var report = new Report { BaseId = baseId, RequestedBaseId = requestedId, State = HandsetState.Served, PowerMdbm = 0 };
        WireFrame answer = Device.Forward(WireFrame.Of(buffer => report.Write(buffer, 0, HandsetAddress, 0, ++_handsetRound)));
        Grant grant = ShortFrames.ReadGrant(answer.Open());
        Require(grant == expected, $"a handset that {what} should have been {FrameFields.Name(expected)}", answer);
        answer = Device.SendRound(Input(0));
        Require(answer.AsBeacon()?.AttachedCount == attached, $"it should hold {attached} after a handset {what}", answer);
    }
}
