using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>
/// The scripted checks of a handset. The host plays two bases, whose pilots call for the powers that it chooses.
/// </summary>
internal sealed class HandsetChecks(Device device) : ScriptedChecks(device)
{
    // At a target of 0 dB the signal must be half of the base's received power. With pilots of unknown age, the handset aims at
    // exactly that.
    private const int HalfMdb = 3010;
    private const int ReceivedMdbm = -90000;
    private const int WorseMdb = 10000;
    private const int BeyondMdb = 20000;

    // A short timeout lets the check finish in under a second. If the host is too busy to keep to it, a retry uses more.
    private const int ShortTimeoutMs = 500;

    private int MiddleMdbm => Device.Identity.MiddleMdbm;

    private int LowMdbm => Device.Identity.Range.Fit(MiddleMdbm - (WorseMdb / 2));

    protected override void Start() => Start(new HandsetSettings());

    protected override WireFrame Input(int which) =>
        which == 0 ? PilotsNeeding(MiddleMdbm, MiddleMdbm + WorseMdb) : PilotsNeeding(MiddleMdbm + WorseMdb, LowMdbm);

    protected override bool IsAnswerTo(int which, WireFrame answer) =>
        IsServed(answer, which + 1, which == 0 ? MiddleMdbm : LowMdbm);

    protected override string DriveToCeiling()
    {
        WireFrame excessive = PilotsNeeding(Hello.MaxMdbm + BeyondMdb, Level.Max);
        foreach ((int askedMdbm, int ceilingMdbm) in new[] { (Level.Max, Hello.MaxMdbm), (MiddleMdbm, MiddleMdbm) })
        {
            WireFrame first = Start(new HandsetSettings { MaxMdbm = askedMdbm, StartMdbm = Level.Max });
            foreach (WireFrame answer in new[] { first, Device.SendRound(excessive) })
            {
                int powerMdbm = answer.AsReport()?.PowerMdbm ?? Level.Off;
                string side = powerMdbm > ceilingMdbm ? "over" : "short of";
                Require(powerMdbm == ceilingMdbm, $"it went to {Dbm(powerMdbm)}, {side} a ceiling of {Dbm(ceilingMdbm)}", answer);
            }
        }

        return $"held at {Dbm(Hello.MaxMdbm)} when told to pass it, and at a lower limit of {Dbm(MiddleMdbm)}";
    }

    protected override string Handoff()
    {
        Start();
        Play(0, "where base 1 was 10 dB better");
        Play(1, "when base 1 faded: it should have moved to base 2");

        Start(new HandsetSettings { WaitsForGrant = true });
        Play(0, "where base 1 was 10 dB better");
        WireFrame asking = Device.SendRound(Input(1));
        Require(asking.AsReport() is { BaseId: 1, RequestedBaseId: 2 }, "it should have kept base 1 and asked for 2", asking);
        Device.SendInRound(WireFrame.Of(buffer => ShortFrames.WriteGrant(buffer, Grant.Accepted, 0, Addresses.OfBase(2), 0, 0)));
        Play(1, "after base 2 had granted the handoff");
        return "left a fading base in one round, and waited for a grant when told to";
    }

    protected override string ForceTimeout()
    {
        int timeoutMs = Math.Min(Hello.LinkTimeoutMs, Try * Try * Math.Max(ShortTimeoutMs, 3 * Device.Link.ExchangeMs));
        Start(new HandsetSettings(), timeoutMs);
        WireFrame answer = Device.SendRound(Input(0));
        Require(
            answer.AsReport() is { PowerMdbm: not Level.Off }, "it did not go on air, so there was nothing to turn off", answer);
        Device.Idle(ReferenceModel.SureTimeoutMs(timeoutMs));

        // A repeated frame returns the handset's state without putting it back on air.
        answer = Device.SendInRound(Input(0));
        Require(answer.AsReport() is { PowerMdbm: Level.Off }, $"still on air after a silence of {timeoutMs} ms", answer);
        return $"off air after a silence of {timeoutMs} ms; its own limit is {Hello.LinkTimeoutMs} ms";
    }

    private static WireFrame PilotsNeeding(int firstMdbm, int secondMdbm)
    {
        var pilots = new Pilots();
        pilots.Add(1, ReceivedMdbm, ReceivedMdbm - HalfMdb - firstMdbm, Pilots.UnknownAge);
        pilots.Add(2, ReceivedMdbm, ReceivedMdbm - HalfMdb - secondMdbm, Pilots.UnknownAge);
        return WireFrame.Of(buffer => pilots.Write(buffer, 0, 0, 0));
    }

    // This allows a tolerance, since the reference model checks the exact value.
    private bool IsServed(WireFrame answer, int baseId, int needMdbm) =>
        answer.AsReport() is Report report
            && report.BaseId == baseId
            && Math.Abs(report.PowerMdbm - needMdbm)
                <= Convergence.ToleranceMdb + Hello.StepMdb + Device.Link.ReferenceModel.Tolerance.Mdb;

    private WireFrame Start(HandsetSettings settings, int? timeoutMs = null)
    {
        (settings.Profile, settings.TargetMdb, settings.SilenceMs) = (Profile.Paper, 0, timeoutMs ?? Hello.LinkTimeoutMs);
        return Device.SendRound(WireFrame.Of(buffer => Configure.Write(buffer, settings, 0)));
    }
}
