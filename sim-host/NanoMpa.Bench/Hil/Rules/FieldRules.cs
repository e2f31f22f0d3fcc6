using static NanoMpa.Bench.Hil.Script;

namespace NanoMpa.Bench.Hil;

/// <summary>The scripts for the rules of the field profile, in docs/reference/protocol/field.md.</summary>
internal static class FieldRules
{
    public static readonly Rule[] All =
    [
        new("F1", "a field call's start and its reports", Reports),
        new("F2", "the filter of gains", s => Filter(s, Admit)),
        new("F3", "readings that are not believed", s => Outliers(s, Admit)),
        new("F4", "which bases are remembered", s => Forgetting(s, Admit)),
        new("F5", "the savings that pay for a handoff", Savings),
        new("F6", "the price of a handoff at a full base", Price),
        new("F7", "the dwell, and the loss of the base in use", Dwell),
        new("F8", "when a call may start", Starting),
        new("F9", "the ramp", Ramp),
        new("F10", "the trial", Trial),
        new("F11", "giving up after ramping down", GivingUp),
        new("F12", "giving up after joining for too long", JoiningTooLong),
        new("F13", "the steps of an admitted call", Steps),
        new("F14", "a call at its ceiling", Shortfall),
        new("F15", "rounds with no base", NoBase),
        new("F16", "being shed", Shed),
        new("F17", "the backoff", Backoff),
        new("F18", "what a retry demands", Demand),
    ];

    // At this target the ramp starts above the required power, so a call is admitted after its trial alone.
    private const int QuickTargetMdb = -24000;

    // The required power at which a call has just the headroom that it must keep.
    private const int UnderTopMdb = 540;

    /// <summary>A required power with room on both sides.</summary>
    public static int Home(Script s) => s.Own.MaxMdbm - 14000;

    /// <summary>A base whose R stays as it is at home while its gain changes.</summary>
    public static Pilot Gaining(Script s, int id, int gainMdb, int receivedMdb = 0)
    {
        Pilot pilot = s.Needing(id, Home(s));
        (pilot.GainMdb, pilot.ReceivedMdbm) = (pilot.GainMdb + gainMdb, pilot.ReceivedMdbm + receivedMdb);
        return pilot;
    }

    public static void Filter(Script s, Action<Script> start)
    {
        start(s);
        Times(12, n => s.Round(Gaining(s, 1, 333 * n)));
        Times(16, n => s.Round(Gaining(s, 1, n % 2 == 0 ? -2001 : 3003)));
        s.Rounds(12, Gaining(s, 1, 7));
        Each([-1, -1, 5, 5, -900, -900, -900], gainMdb => s.Round(Gaining(s, 1, gainMdb, receivedMdb: gainMdb)));
    }

    public static void Outliers(Script s, Action<Script> start)
    {
        (int, int)[] jumps = [(25000, 0), (25001, 0), (-25000, -25000), (-25001, -25000), (0, -25001), (25000, 25001)];
        foreach ((int gainMdb, int receivedMdb) in jumps)
        {
            start(s);
            Each([1, 0, 1, 1, 0, 1, 1, 1, 1], times => s.Round(Gaining(s, 1, times * gainMdb, times * receivedMdb)));
        }

        start(s);
        Each([20001, 20000, 20001, 19000, 19500], gainMdb =>
            s.Round(Gaining(s, 2, gainMdb - GainMdb, -GainMdb), Gaining(s, 1, 0)));
        Each([20001, 20000, 20001], gainMdb => s.Round(Gaining(s, 2, gainMdb - GainMdb, -GainMdb)));
    }

    public static void Forgetting(Script s, Action<Script> start)
    {
        start(s);
        s.Round(Gaining(s, 1, 0), Gaining(s, 2, -9000), Gaining(s, 3, -12000));
        s.Order(s.Hearing(Gaining(s, 3, -10000), Gaining(s, 1, 1000), Gaining(s, 2, -7000)), ahead: 30);
        s.Round(Gaining(s, 3, -4000));
        s.Round(Gaining(s, 1, 2000));
        s.Round();
        s.Round(Gaining(s, 1, 0));
        s.Stop();
        s.Round(Gaining(s, 1, 3000));
        Each([100, 106, 200], first =>
            s.Round([.. Enumerable.Range(first, 12).Select(id => Gaining(s, id, id - first + (first * 10)))]));
    }

    private static void Quick(Script s, Action<HandsetSettings>? change = null) => s.Configure(settings =>
    {
        (settings.TargetMdb, settings.RetryRounds) = (QuickTargetMdb, 1);
        change?.Invoke(settings);
    });

    private static void Admit(Script s) => Admit(s, null);

    private static void Admit(Script s, Action<HandsetSettings>? change)
    {
        Quick(s, change);
        Until(s, HandsetState.Served, s.Needing(1, Home(s)));
    }

    private static void Until(Script s, HandsetState state, params Pilot[] bases)
    {
        // The slowest change of state takes 1,165 rounds.
        for (int rounds = 0; rounds < 1200 && s.Report.State != state; rounds++)
        {
            s.Round(bases);
        }
    }

    // Base 2 saves so much over base 1. Goes on until the handoff, or for so many rounds.
    private static void Saving(Script s, int savingMdb, int rounds, int marginMdb = Load.MaxMarginMdb)
    {
        for (; rounds > 0 && s.Report.BaseId == 1; rounds--)
        {
            s.Round(s.Needing(1, Home(s), marginMdb), s.Needing(2, Home(s) - savingMdb));
        }
    }

    private static void Reports(Script s)
    {
        Admit(s, c => c.StartMdbm = s.MiddleMdbm);
        Each([289, 290, 291, 23540, 23790, 23791, 40, 41, 0, -1, -7960, -7961], underMdb =>
            s.Round(s.Needing(1, s.Own.MaxMdbm - underMdb)));
        s.Stop();
        Quick(s, c => (c.UpdateEveryRounds, c.AllowedBases) = (2, [2]));
        Times(12, _ => s.Order(s.Hearing(s.Needing(1, Home(s) - 5000), s.Needing(2, Home(s))), ahead: 5));
        s.Configure(c => c.Profile = Profile.Paper);
    }

    private static void Savings(Script s)
    {
        foreach (int savingMdb in new[] { 4000, 3999, 12000, 23000 })
        {
            Admit(s);
            Saving(s, savingMdb, 12);
        }

        // A sum falls again but not under 0, and of two bases that have paid the price the cheaper wins.
        Admit(s);
        Each([(-5000, 3), (5000, 4), (-3000, 2), (1000, 3), (5000, 6)], each => Saving(s, each.Item1, each.Item2));
        Admit(s, c => c.HysteresisMdb = 0);
        s.Round(s.Needing(1, Home(s)), s.Needing(2, Home(s)));
        s.Round(s.Needing(4, Home(s) - 1), s.Needing(1, Home(s)), s.Needing(3, Home(s) - 2), s.Needing(2, Home(s) - 2));

        // The smoothed gain still favours base 2 when its latest reading no longer does.
        Admit(s, c => c.DwellRounds = 14);
        Each([13000, 13000, 13000, 13000, 13000, 0, 1], gainMdb => s.Round(Gaining(s, 1, 0), Gaining(s, 2, gainMdb)));

        // At a high target the saving is larger than the difference in R - h.
        Admit(s);
        Times(12, _ => s.Round(Costing(1, s.Report.PowerMdbm + 1500, gainMdb: GainMdb), Costing(2, s.Report.PowerMdbm + 500)));
    }

    private static void Price(Script s)
    {
        foreach (int marginMdb in new[] { 20000, 19750, 16000, 12250, 12000, 0 })
        {
            Admit(s);
            Saving(s, marginMdb > 13000 ? 3900 : 1500, 12, marginMdb);
        }

        Admit(s);
        Each([0, 0, 1, 1, 1, 1, 1], overMdb =>
            s.Round(s.Needing(1, s.Own.MaxMdbm + overMdb), s.Needing(2, s.Own.MaxMdbm - 1500)));
    }

    private static void Dwell(Script s)
    {
        foreach (int rounds in new[] { 0, 1, 4, PastAByte })
        {
            Admit(s, c => (c.HysteresisMdb, c.DwellRounds) = (0, rounds));
            Times(rounds + 7, _ => s.Round(s.Needing(1, Home(s) + (s.Report.BaseId == 1 ? 900 : -900)), s.Needing(2, Home(s))));
            s.Round(s.Needing(5, Home(s)), s.Needing(3, Home(s) + 1), s.Needing(4, Home(s)));
        }

        Admit(s, c => c.WaitsForGrant = true);
        Saving(s, 12000, 5);
        s.Send(s.GrantOf(2, Grant.Accepted));
        Saving(s, 12000, 2);
        s.Rounds(5, s.Needing(1, Home(s) - 20000), s.Needing(2, Home(s) - 12000));
    }

    private static void Starting(Script s)
    {
        int edgeMdbm = s.Own.MaxMdbm - UnderTopMdb;
        foreach ((int needMdbm, int marginMdb) in new[] { (edgeMdbm, 0), (edgeMdbm + 1, 0), (Home(s), -250), (Home(s), 0) })
        {
            Quick(s);
            s.Rounds(2, s.Needing(1, needMdbm, warns: true), s.Needing(2, needMdbm + 20000, marginMdb));
        }
    }

    private static void Ramp(Script s)
    {
        s.Configure(c => c.TargetMdb = -16000);
        foreach ((int rounds, int needMdbm, int marginMdb) in new[]
        {
            (4, Home(s), 0), (2, Home(s), -250), (14, Home(s), 0), (2, Home(s) - 3000, 0), (3, Home(s), 0),
            (1, s.Own.MaxMdbm - UnderTopMdb, 0), (1, s.Own.MaxMdbm - UnderTopMdb + 1, 0), (1, s.Own.MaxMdbm + 1, 0),
        })
        {
            s.Rounds(rounds, s.Needing(1, needMdbm), s.Needing(2, needMdbm + 9000, marginMdb));
        }
    }

    private static void Trial(Script s)
    {
        Func<Pilot[]>[] upsets =
        [
            () => [s.Needing(1, Home(s)), s.Needing(2, Home(s) + 9000, warns: true)],
            () => [s.Needing(1, Home(s), marginMdb: -250)],
            () => [s.Needing(1, Home(s) + 1001)],
        ];
        foreach (Func<Pilot[]> upset in upsets)
        {
            Quick(s);
            s.Rounds(8, s.Needing(1, Home(s)));
            s.Rounds(2, upset());
            Until(s, HandsetState.Served, s.Needing(1, Home(s)));
        }
    }

    private static void GivingUp(Script s)
    {
        Quick(s);
        foreach (int rounds in new[] { 1, 40 })
        {
            Until(s, HandsetState.Joining, s.Needing(1, Home(s), warns: true));
            s.Rounds(rounds, s.Needing(1, Home(s), warns: true));
            Until(s, HandsetState.Blocked, s.Needing(1, Home(s), marginMdb: -250));
        }
    }

    private static void JoiningTooLong(Script s)
    {
        Quick(s);
        Until(s, HandsetState.Blocked, s.Needing(1, Home(s), warns: true));
    }

    private static void Steps(Script s)
    {
        foreach (int askedMdb in new[] { 1, 1001, 5000, 7000 })
        {
            Admit(s, c => c.StepMdb = askedMdb);
            int stepMdb = s.Identity.Range.Within(-Level.Max, Level.Max, askedMdb).Step, bandMdb = stepMdb + (stepMdb / 2);
            Each([-1, 1 - bandMdb, -bandMdb, 1, 6000, -6000, 6001, -16000, 16000, 0], changeMdb =>
                s.Round(s.Needing(1, s.Report.PowerMdbm + changeMdb)));
            s.Round(s.Needing(2, s.Report.PowerMdbm - 15000));
            s.Round(s.Needing(3, s.Report.PowerMdbm + 15000));
        }
    }

    private static void Shortfall(Script s)
    {
        int top = s.Own.MaxMdbm;
        foreach (int shortMdb in new[] { 1, 2500, 9000 })
        {
            Admit(s);
            Each([(2, 9000), (3, 0), (4, 4000), (1, -1), (1, 1500)], each =>
                s.Rounds(each.Item1, s.Needing(1, top + each.Item2)));
            Until(s, HandsetState.Blocked, s.Needing(1, top + shortMdb));
        }
    }

    private static void NoBase(Script s)
    {
        Admit(s);
        foreach (int rounds in new[] { 19, 2, 20, 1, PastAByte })
        {
            s.Rounds(rounds);
            s.Rounds(2, s.Needing(1, Home(s)));
        }

        // A backoff stands still.
        s.Send(s.GrantOf(1, Grant.Refused));
        s.Rounds(4);
        Until(s, HandsetState.Joining, s.Needing(1, Home(s)));
    }

    private static void Shed(Script s)
    {
        Admit(s);
        s.Send(s.GrantOf(2, Grant.Refused));
        s.Add(new Step(s.GrantOf(1, (Grant)3)) { IsOptional = true });
        Each([Grant.Released, Grant.Accepted, Grant.Refused, Grant.Refused], grant => s.Send(s.GrantOf(1, grant)));
        Until(s, HandsetState.Joining, s.Needing(1, Home(s)));
    }

    private static void Backoff(Script s)
    {
        void FailAndWait(int needMdbm)
        {
            s.Send(s.GrantOf(1, Grant.Refused));
            Until(s, HandsetState.Joining, s.Needing(1, needMdbm));
        }

        // Seven failures in a row, then one of an admitted call, and one after each kind of reset.
        Quick(s);
        s.Round(s.Needing(1, Home(s)));
        Times(7, _ => FailAndWait(Home(s)));
        Until(s, HandsetState.Served, s.Needing(1, Home(s)));
        FailAndWait(Home(s));
        s.Stop();
        s.Round(s.Needing(1, Home(s)));
        FailAndWait(Home(s));
        Quick(s, c => c.SilenceMs = s.ShortTimeoutMs);
        s.Round(s.Needing(1, Home(s)));
        Times(2, _ => FailAndWait(Home(s)));
        s.Wait(Late);
        s.Round(Gaining(s, 1, 3000));
        FailAndWait(Home(s));
        Each([9, 0, PastAByte], rounds =>
        {
            Quick(s, c => c.RetryRounds = rounds);
            s.Round(s.Needing(1, Home(s), marginMdb: -250));
            s.Rounds(29, s.Needing(1, Home(s)));
        });
    }

    private static void Demand(Script s)
    {
        foreach (int marginMdb in new[] { 2750, 3000 })
        {
            Quick(s, c => c.RetryRounds = 2);
            s.Round(s.Needing(1, Home(s), marginMdb: -250));
            Until(s, HandsetState.Joining, s.Needing(1, Home(s), marginMdb));
            s.Send(s.GrantOf(1, Grant.Refused));
            Until(s, HandsetState.Joining, s.Needing(1, Home(s), marginMdb: 5750));
        }

        foreach (int headroomMdb in new[] { 2999, 3000 })
        {
            Quick(s, c => c.RetryRounds = 2);
            s.Round(s.Needing(1, s.Own.MaxMdbm));
            Until(s, HandsetState.Joining, s.Needing(1, s.Own.MaxMdbm - UnderTopMdb - headroomMdb, marginMdb: 0));
            Until(s, HandsetState.Blocked, s.Needing(1, s.Own.MaxMdbm));
            Until(s, HandsetState.Joining, s.Needing(1, s.Own.MaxMdbm - UnderTopMdb - 5999, marginMdb: 0));
        }
    }
}
