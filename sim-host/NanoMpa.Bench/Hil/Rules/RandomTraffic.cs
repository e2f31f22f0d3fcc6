using NanoMpa.Bench.Recordings;
using static NanoMpa.Bench.Hil.Script;

namespace NanoMpa.Bench.Hil;

/// <summary>Seeded traffic, for what no rule's script foresees: a plausible call, with odd rounds and bad frames.</summary>
/// <remarks>Values are often drawn from a coarse grid, since only that makes ties and hits edges.</remarks>
internal sealed class RandomTraffic(Script s)
{
    public static readonly Rule[] All =
    [
        Traffic("paper", scripts: 16, Role.Handset),
        Traffic("field", scripts: 10, Role.Handset, Profile.Field),
        Traffic("a3", scripts: 3, Role.Handset, Profile.A3),
        Traffic("aids", scripts: 8, Role.Handset, Profile.Field, Aids.All & ~Aids.Feedback),
        Traffic("feedback", scripts: 3, Role.Handset, Profile.Field, Aids.All),
        Traffic("base", scripts: 20, Role.Base),
        Traffic("base-aids", scripts: 8, Role.Base, aids: Aids.AtBase & ~Aids.Feedback),
        Traffic("base-feedback", scripts: 2, Role.Base, aids: Aids.AtBase),
    ];

    private const int StepsPerScript = 100;

    private static readonly int[] Ids = [1, 2, 3, 4, 5, 6, 7, 255, 256, 257, 2048, 4093, 4094, 1000];

    private readonly int _gridMdb = s.Random.Chance(0.5) ? 500 : 1;

    // Under field, calls need calm to get through their admission.
    private readonly double _upsets = s.Random.Chance(0.5) ? 0.05 : 0.3;

    private static Rule Traffic(string name, int scripts, Role role, Profile profile = Profile.Paper, Aids aids = Aids.None)
    {
        Action<Script> write =
            role == Role.Base ? s => new RandomTraffic(s).WriteToBase() : s => new RandomTraffic(s).WriteToHandset();
        return new Rule($"{RuleBook.Random}-{name}", "random traffic", write, role, profile, Aids: aids, Scripts: scripts);
    }

    // Mostly all that the rule has, and else some of them.
    private Aids SomeAids() => s.Aids == Aids.None || Chance(0.6) ? s.Aids : s.Aids & (Aids)s.Random.Below(256);

    private bool Chance(double probability) => s.Random.Chance(probability);

    private T OneOf<T>(params T[] values) => values[s.Random.Below(values.Length)];

    private int Near(int middle, int spread) => middle + ((s.Random.Below((2 * spread) + 1) - spread) / _gridMdb * _gridMdb);

    private void WriteToHandset()
    {
        int[] ids = [.. Ids.OrderBy(_ => s.Random.Next()).Take(OneOf(2, 3, 3, 4, Ids.Length))];
        int[] gainsMdb = [.. ids.Select(_ => Near(GainMdb, 2000))];
        int receivedMdbm = Near(s.MiddleMdbm + GainMdb + 10000, 8000), oldest = OneOf(0, 2, 15);
        WireFrame Settings() => s.Settings(settings => Draw(settings, ids));
        Pilot Heard(int n)
        {
            gainsMdb[n] = Near(gainsMdb[n], 700);
            Pilot pilot =
                Costing(ids[n], 0, s.Random.Below(oldest + 1), gainsMdb[n] + (Chance(_upsets / 10) ? Near(0, 40000) : 0));
            pilot.GainMdb += s.Aids == Aids.None ? 0 : AidRules.FadeMdb(s.Steps.Count + (3 * n), 9 + n);
            pilot.ReceivedMdbm = Chance(_upsets / 3)
                ? Near(Math.Max(s.Report.PowerMdbm, s.Own.MinMdbm) + pilot.GainMdb, 600)
                : Near(receivedMdbm, 500);
            pilot.LoadMarginMdb = Chance(_upsets / 2) ? Near(8000, 16000) : Load.MaxMarginMdb;
            pilot.WarnsOfOverload = Chance(_upsets / 4);
            return pilot;
        }

        WireFrame Told(WireFrame pilots) => s.Aids.HasFlag(Aids.Feedback) && !Chance(_upsets)
            ? s.Told(pilots, s.Report.BaseId, Near(GainMdb, 3000))
            : pilots;

        s.Order(Settings());
        Times(StepsPerScript, _ => Deliver(
            Chance(_upsets / 6) ? OneOf(Settings(), Settings(), s.Empty(FrameType.Stop), OneOf(HandsetRules.BadSettings(s)))
            : Chance(s.Report.RequestedBaseId != 0 ? 0.3 : _upsets / 5)
                ? s.GrantOf(OneOf(OneOf(ids), Math.Max(1, s.Report.RequestedBaseId)), (Grant)OneOf(0, 1, 1, 1, 2, 2))
            : Told(s.Hearing([.. Enumerable.Range(0, ids.Length).Where(_ => !Chance(_upsets / 2))
                .OrderBy(_ => s.Random.Next()).Take(Pilots.Capacity).Select(Heard)]))));
    }

    private void Draw(HandsetSettings settings, int[] ids)
    {
        settings.TargetMdb = OneOf(-24000, Near(-15000, 8000), Near(-15000, 8000), Near(0, 20000));
        settings.MaxMdbm = Chance(0.4) ? Near(s.MiddleMdbm + 5000, 10000) : Level.Max;
        settings.MinMdbm = Chance(0.4) ? Math.Min(settings.MaxMdbm, Near(s.MiddleMdbm - 10000, 10000)) : -Level.Max;
        settings.StartMdbm = Chance(0.5) ? Level.Off : Near(s.MiddleMdbm, 20000);
        settings.StepMdb = OneOf(1, 1, 500, 1 + s.Random.Below(3000));
        settings.UpdateEveryRounds = OneOf(1, 1, 1, 2, 3);
        settings.WaitsForGrant = Chance(0.5);
        settings.HysteresisMdb = OneOf(0, 500, Near(2000, 2000));
        settings.DwellRounds = s.Random.Below(5);
        settings.RetryRounds = OneOf(0, 1, 1, 2, 5);
        settings.AllowedBases = Chance(0.3) ? [.. ids.Where(_ => Chance(0.7))] : [];
        settings.Aids = SomeAids();
    }

    private void WriteToBase()
    {
        (int own, int other) = (s.Identity.BaseId, s.Identity.OtherBaseId);
        (int riseMdb, int driftMdb, int round) =
            (OneOf(5000, 14900, 19500, 37000, 40900, 42000), OneOf(4, 20, 300), s.Random.Below(0x10000));
        int[] addresses = [.. Ids[..OneOf(2, 5, Ids.Length)].Select(id => OneOf(id, id, Addresses.MaxHandset + 1 - id))];
        void Draw(Report report)
        {
            (report.BaseId, report.RequestedBaseId) = (OneOf(own, own, own, own, other, 0), OneOf(0, 0, 0, own, other));
            (report.PowerMdbm, report.WantedMdbm, report.PowerHeadroomMdb) = (Near(0, 9000), Near(0, 1500), Near(6000, 10000));
            (report.State, report.IsManaged, report.IsConfigured) =
                ((HandsetState)OneOf(1, s.Random.Below(6)), Chance(0.8), Chance(0.5));
            if (s.Aids != Aids.None)
            {
                (report.HasTarget, report.TargetMdb, report.PowerMdbm) = (Chance(0.9), Near(-9000, 8000), Near(0, 4000));
                (report.IsAtFloor, report.FollowsForecast) = (Chance(0.1), Chance(0.8));
            }
        }

        s.Order(s.BaseSettings(SomeAids()));
        Times(StepsPerScript, _ =>
        {
            riseMdb += s.Random.Below((3 * driftMdb) + 1) - driftMdb;
            round = (round + (Chance(_upsets / 2) ? -4 : 1)) & 0xFFFF;
            Deliver(
                Chance(_upsets / 12) ? OneOf(s.Empty(FrameType.Stop), s.WithLevel(FrameType.ConfigureBase, Near(NoiseMdbm, 2000)))
                : Chance(0.45) ? s.Measuring(
                    riseMdb,
                    s.Aids == Aids.None ? [] : addresses.Where(_ => Chance(0.7)).Select(each => (each, Near(9000, 8000))))
                : s.ReportOf(OneOf(addresses), Draw).With(round: round));
        });
    }

    private void Deliver(WireFrame frame)
    {
        frame = !Chance(_upsets / 2) ? frame : OneOf(
            frame.With(destination: Addresses.Broadcast),
            frame.With(destination: Addresses.Broadcast),
            frame.With(destination: s.Identity.Address ^ (1 << s.Random.Below(16))),
            frame.With(network: s.Identity.Network ^ (1 << s.Random.Below(8))),
            frame.With(version: Frame.Version ^ (1 << s.Random.Below(8))),
            frame.With(type: (FrameType)(128 + s.Random.Below(128))),
            frame.WithPayload(frame.Payload[..s.Random.Below(frame.Payload.Length)]));
        int ahead = Chance(_upsets / 2) ? OneOf(0, -1, 2, 3, s.Random.Below(25), s.Random.Below(0x10000)) : 1;
        s.Add(new Step(frame) { Ahead = frame.Type == FrameType.Report ? null : ahead });
    }
}
