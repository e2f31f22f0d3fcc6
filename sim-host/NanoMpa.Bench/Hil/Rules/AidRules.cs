using NanoMpa.Bench.Recordings;
using static NanoMpa.Bench.Hil.Script;

namespace NanoMpa.Bench.Hil;

/// <summary>The scripts for the rules of docs/reference/protocol/aids.md.</summary>
internal static class AidRules
{
    public static readonly Rule[] All =
    [
        new("X1", "the bytes that carry the aids", Bytes, Role.Handset, Aids: Aids.OuterLoop),
        new("X2", "the outer loop", OuterLoop, Role.Handset, Aids: Aids.OuterLoop),
        new("X3", "the predictor", Prediction, Role.Handset, Profile.Field, Aids: Aids.Predictor),
        new("X4", "the limit on filling a fade", FadeLimit, Role.Handset, Profile.Field, Aids: Aids.FadeLimit),
        new("X5", "a call that plainly fits", FastJoin, Role.Handset, Profile.Field, Aids: Aids.FastAdmission),
        new("X6", "the adaptive handoff rule", Handoffs, Role.Handset, Profile.Field,
            Aids: Aids.AdaptiveHandoff | Aids.Predictor),
        new("X7", "following a forecast", Following, Role.Handset, Aids: Aids.LookAhead),
        new("X8", "a call at its floor, and a rise that goes on", Floor, Role.Base, Aids: Aids.FastAdmission),
        new("X9", "a lightly loaded cell", Light, Role.Base, Aids: Aids.FastAdmission),
        new("X10", "the forecast", Forecast, Role.Base, Aids: Aids.LookAhead),
        new("X11", "taking feedback", Told, Role.Handset, Profile.Field, Aids: Aids.Feedback | Aids.Predictor),
        new("X12", "giving feedback", Telling, Role.Base, Aids: Aids.Feedback),
    ];

    /// <summary>Two paths that beat against each other, with this many rounds from one fade to the next.</summary>
    public static int FadeMdb(int round, double everyRounds) =>
        Db.ToMdb(Db.FromLinear(1.1 + Math.Cos(Math.Tau * round / everyRounds)));

    // A base with a fresh R, at which the call needs about the middle of its powers, less this change in the gain.
    private static Pilot Fresh(Script s, int id, int gainMdb, int marginMdb = Load.MaxMarginMdb) =>
        Costing(id, s.MiddleMdbm + 10400 - gainMdb, age: 0, GainMdb + gainMdb, marginMdb);

    // The slow ramp, which needs no other aid.
    private static void Admit(Script s)
    {
        s.Configure(c => c.TargetMdb = -24000);
        s.Rounds(11, Fresh(s, 1, -14000));
    }

    private static void Bytes(Script s)
    {
        WireFrame whole = s.Settings(c => (c.OutageTargetPpm, c.AllowedBases) = (500_000, [1, 2]));
        int at = whole.Payload.Length - 5;
        WireFrame[] frames =
        [
            whole, whole.WithPayload(whole.Payload[..^1]), Patched(whole, at + 1, 500_001, 4), Patched(whole, at + 1, -1, 4),
            Patched(Patched(whole, at, 0), at + 1, -1, 4), Patched(whole, at, 0xC1), Patched(whole, at + 1, 0, 4),
        ];
        Each(frames, frame =>
        {
            s.Order(frame);
            Times(5, n => s.Round(Fresh(s, 1, -2000 * n)));
        });
    }

    private static void OuterLoop(Script s)
    {
        // Changes of 10 and of 11, then falls that take the call just to an outage and past it.
        s.Configure(c => c.OutageTargetPpm = 100_000);
        Times(8, n => s.Round(Fresh(s, 1, n % 2 * 10)));
        Each([-3000, -3000, -3011, -3000], gainMdb => s.Round(Fresh(s, 1, gainMdb)));
        Times(40, n => s.Round(Fresh(s, 1, n % 2 == 0 ? 0 : -900 - (250 * n))));
        Each([20000, 19750, 0], marginMdb => Times(4, n => s.Round(Fresh(s, 1, 50 * n, marginMdb))));
        Times(6, n => s.Round(Costing(1, s.MiddleMdbm + 10400, age: 1, GainMdb - (3000 * (n % 2)))));
        Times(4, n => s.Round(Fresh(s, 2, n % 2 * -60000)));
        s.Rounds(36, Fresh(s, 2, 0));
    }

    private static void Prediction(Script s)
    {
        foreach (double everyRounds in new[] { 25, 8.3, 3.7 })
        {
            Admit(s);
            Times(70, n => s.Round(
                Fresh(s, 1, -14000 + FadeMdb(n, everyRounds) + (n > 35 ? s.Random.Below(1500) - (150 * n) : 0))));
        }
    }

    private static void FadeLimit(Script s)
    {
        foreach (int otherMdb in new[] { -20000, -4000 })
        {
            Admit(s);
            Times(45, n => s.Round(
                Fresh(s, 1, -14000 + (3 * FadeMdb(n, 15) / 2)), Costing(2, s.MiddleMdbm + 10400 - otherMdb, age: 0)));
        }
    }

    private static void FastJoin(Script s)
    {
        void Join(int ownMdb, Pilot other, Action<HandsetSettings>? change = null)
        {
            s.Configure(change);
            s.Rounds(5, s.Needing(1, s.MiddleMdbm, ownMdb), other);
        }

        Pilot Other(int overMdb, int marginMdb, bool warns = false) =>
            Costing(2, s.MiddleMdbm + overMdb, Pilots.UnknownAge, GainMdb, marginMdb, warns);

        Each([23750, 23500, 23250], ownMdb => Join(ownMdb, Other(20000, 23750)));
        Each([Other(20000, 15000), Other(20000, 14750), Other(20000, 20000, warns: true)], other => Join(23500, other));
        foreach (Pilot other in new[] { Other(7000, 23500), Other(6999, 23500), Other(6999, 23750) })
        {
            Join(23500, other, c => c.TargetMdb = 2000);
        }

        Each([3040, 2040], overMdb => Join(23500, Other(20000, 23750), c => c.MaxMdbm = s.MiddleMdbm + overMdb));

        // In fading, a full base is no reason for the slow ramp, and the ceiling is judged at the mean gain.
        s.Configure(c => c.MaxMdbm = s.MiddleMdbm + 4000);
        Times(70, n => s.Round(Fresh(s, 1, FadeMdb(n, 9) - (n < 25 ? 0 : 6000), marginMdb: 0)));
    }

    private static void Handoffs(Script s)
    {
        foreach (int savingMdb in new[] { 12000, 100 })
        {
            Admit(s);
            s.Rounds(12, Fresh(s, 1, -14000), Fresh(s, 2, -14000 + savingMdb));
        }

        Admit(s);
        Times(110, n => s.Round(
            Fresh(s, 1, -14000 + FadeMdb(n, 14), n < 70 ? 23750 : 16000), Fresh(s, 2, -15000 + FadeMdb(n + 5, 17))));
    }

    private static void Following(Script s)
    {
        s.Configure(c => (c.TargetMdb, c.MinMdbm) = (-60000, s.MiddleMdbm));
        Each([5000, 0, -1, -9000], overMdb => s.Round(s.Needing(1, s.MiddleMdbm + overMdb)));
        s.Round();
        if (s.Own.Has(Profile.A3))
        {
            s.Configure(c => (c.Profile, c.TargetMdb) = (Profile.A3, 30000));
            Each([0, 0, 500, 500, 0, 500, 500, 500, 500, 500, 500, 500, 500], gainMdb => s.Round(Fresh(s, 1, gainMdb)));
        }
    }

    private static void Told(Script s)
    {
        void Round(int uplinkMdb, int pilotMdb, int age = 0, int from = 1, int marginMdb = 23750, int otherMdb = -9000)
        {
            Pilot own = Fresh(s, 1, -14000 + pilotMdb, marginMdb);
            own.AgeRounds = age;
            s.Order(s.Told(s.Hearing(own, Fresh(s, 2, -14000 + otherMdb)), from, GainMdb - 14000 + uplinkMdb));
        }

        // A pilot that is only 3 dB off; then feedback that is old, from another base, or more than any path gives.
        Admit(s);
        Times(12, n => Round(3000 + FadeMdb(n, 25), FadeMdb(n, 25)));
        Each([0, 1, 2], n => Round(n == 2 ? 114001 : 0, 0, age: n == 0 ? 1 : 0, from: n == 1 ? 2 : 1));

        // A pilot that fades by itself; then the same gaps in the feedback, a full base, and a handoff.
        Times(40, n => Round(FadeMdb(n, 25), FadeMdb(n, 7) / 2));
        Each([1, 3, Pilots.UnknownAge], age => Round(-2000, 0, age));
        Each([10000, 9750, 2000], marginMdb => Round(0, 2000, marginMdb: marginMdb));
        Times(16, n => Round(FadeMdb(n, 25), 0, from: Math.Max(1, s.Report.BaseId), otherMdb: 9000));
    }

    private static void Telling(Script s)
    {
        int handsets = Math.Min(s.Own.Capacity, Measure.Capacity);
        s.ConfigureBase();
        Times(handsets, n =>
        {
            s.Send(s.ReportOf(1 + n));
            if (n % 3 == 0)
            {
                s.Order(s.Measuring(9000, Enumerable.Range(0, Measure.Capacity).Select(k => (Measure.Capacity - k, 100 * k))));
            }
        });
        Each([0, 65534, 65535], underMdb => s.Order(s.Measuring(9000, [(handsets, underMdb)])));
        s.Measure(9000);
        s.Order(s.Measuring(9000, [(handsets, 500)]));
        s.Stop();
    }

    private static WireFrame Call(Script s, int address, int targetMdb, int excessMdb = 0, Action<Report>? change = null) =>
        s.ReportOf(address, report =>
        {
            (report.IsManaged, report.HasTarget, report.FollowsForecast) = (true, true, true);
            (report.TargetMdb, report.PowerMdbm, report.PowerHeadroomMdb) = (targetMdb, excessMdb, 20000);
            change?.Invoke(report);
        });

    private static void Floor(Script s)
    {
        s.ConfigureBase();
        Each([40000, 3000, 0], excessMdb =>
        {
            s.Send(Call(s, 1, -13000, excessMdb, report => report.IsAtFloor = true));
            s.Measure(52000);
        });
        s.ConfigureBase();
        s.Send(Call(s, 1, -13000, change: report => report.PowerHeadroomMdb = 4000));
        Each([14000, 14500, 15001, 15500, 16000, 15000], riseMdb => s.Measure(riseMdb));
        Each([41100, 41200, 41300, 41400, 41000, 41100, 41200, 41300, 41400, 41500, 41600], riseMdb =>
        {
            s.Measure(riseMdb);
            s.Send(Call(s, 1, -13000));
        });

        // The count of rounds over the limit must neither wrap nor outlast a reset.
        Times(PastAByte - 7, _ => s.Measure(41600));
        Each([0, 1], _ =>
        {
            s.Send(Call(s, 1, -13000));
            Each([42000, 43000], riseMdb => s.Measure(riseMdb));
            s.Stop();
        });
    }

    private static void Light(Script s)
    {
        static void Joining(Report report) => report.State = HandsetState.Joining;
        s.ConfigureBase();
        s.Measure(50000);
        s.Send(Call(s, 1, -13000));
        Times(8, n => s.Measure(12900 + (50 * n)));
        Each([3000, 2750], headroomMdb =>
        {
            s.Send(Call(s, 1, -13000, change: report => report.PowerHeadroomMdb = headroomMdb));
            s.Measure(1000);
        });
        s.Send(Call(s, 1, -13000));
        Each([-4700, -4800], targetMdb =>
        {
            s.Send(Call(s, 2, targetMdb, -20000, Joining));
            s.Measure(1000);
        });
        Each([2150, 3400, 3400], riseMdb => s.Measure(riseMdb));
        s.ConfigureBase();
        Times(Math.Min(6, s.Own.Capacity), n =>
        {
            s.Send(Call(s, 1 + n, -7000, -10000, Joining));
            s.Measure(500);
        });
    }

    private static void Forecast(Script s)
    {
        void Measure(params (int Address, int UnderMdb)[] levels) => s.Order(s.Measuring(9000, levels));
        s.ConfigureBase();
        s.Send(Call(s, 1, -6000));
        s.Send(Call(s, 2, -3000, 400));
        Measure();
        Measure((1, 7000), (2, 4400));
        Measure((2, 6000), (9, 100), (2, 9000));
        Measure((1, 0), (2, 0));
        Measure((1, 65535));
        Each(
            [
                Call(s, 3, 3000), Call(s, 3, -9000, 3000), Call(s, 3, -9000, -3001),
                Call(s, 3, -9000, 0, r => r.IsAtFloor = true), Call(s, 3, -9000, 0, r => r.FollowsForecast = false),
                Call(s, 3, -9000, 0, r => r.State = HandsetState.Limited),
            ],
            report =>
            {
                s.Send(report);
                Measure((1, 8000), (3, 9000));
            });
        s.Stop();
    }
}
