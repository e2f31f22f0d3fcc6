using NanoMpa.Bench.Recordings;
using static NanoMpa.Bench.Hil.Script;

namespace NanoMpa.Bench.Hil;

/// <summary>The scripts for the rules of docs/reference/protocol/handset.md.</summary>
internal static class HandsetRules
{
    public static readonly Rule[] All =
    [
        new("H1", "the ranges of a configuration", Ranges),
        new("H2", "what a configuration does", Configuration),
        new("H3", "the link timeout of a configuration", Timeouts),
        new("H4", "a reset", Reset),
        new("H5", "the entries of a pilots frame", Entries),
        new("H6", "power levels, and the state that goes with them", Levels),
        new("H7", "the range that a configuration leaves", Narrowing),
        new("H8", "the control law", Law),
        new("H9", "the control law without a known power", Fallback),
        new("H10", "the limits of the required power", Extremes),
        new("H11", "the history of powers", History),
        new("H12", "the update interval", Interval),
        new("H13", "the bases allowed", Allowed),
        new("H14", "a round with no base", NoBase),
        new("H15", "the best base", Best),
        new("H16", "ties", Ties),
        new("H17", "waiting for a grant", Requests),
        new("H18", "what a grant does", Grants),
        new("H19", "attaches and handoffs", Moves),
        new("H20", "beacons under a host", Beacons, Features: Features.Standalone),
    ];

    // Each field of a Configure: its offset, its length, values at the ends of its range, and values beyond them.
    private static readonly (int At, int Length, int[] Taken, int[] Dropped)[] Fields =
    [
        (0, 4, [-60000, 30000], [-60001, 30001, int.MinValue]),
        (4, 4, [-500000, 500000], [-500001, 500001, Level.Off]),
        (8, 4, [-500000, 500000], [-500001, 500001]),
        (12, 4, [Level.Off, Level.Off + 1, 500000], [Level.Off - 1, 500001]),
        (16, 4, [3600000, 65536], [0, -1, 3600001]),
        (20, 2, [1, 30000], [0, 30001, 0xFFFF]),
        (22, 2, [0, 30000], [30001, 0xFFFF]),
        (24, 2, [0, 0xFFFF], []),
        (26, 2, [0, 0xFFFF], []),
        (28, 1, [], [Enum.GetValues<Profile>().Length, 0x80, 255]),
        (29, 1, [1, 255], [0]),
        (30, 1, [0xFE, 0xFF], []),
    ];

    /// <summary>A Configure with one value out of range, and others that would show if any of it were taken.</summary>
    public static WireFrame[] BadSettings(Script s)
    {
        WireFrame other =
            s.Settings(c => (c.TargetMdb, c.StartMdbm, c.WaitsForGrant, c.StepMdb) = (-3000, s.MiddleMdbm, true, 900));
        return
        [
            .. Fields.SelectMany(field => field.Dropped.Select(value => Patched(other, field.At, value, field.Length))),
            s.Settings(c => (c.MinMdbm, c.MaxMdbm) = (1, 0)),
            Allowing(other, [.. Enumerable.Range(1, 33)]), Allowing(other, 4095), Allowing(other, 1, 2, 0xFFFF),
        ];
    }

    // The encoder would leave out an id of 0.
    private static WireFrame Allowing(WireFrame settings, params int[] ids) =>
        settings.WithPayload(
            [.. settings.Payload[..31], (byte)ids.Length, .. ids.SelectMany(id => BitConverter.GetBytes((ushort)id))]);

    private static void Ranges(Script s)
    {
        s.Start();
        Each(BadSettings(s), frame =>
        {
            s.Order(frame);
            s.Order(s.Input());
        });
        Each(Fields, field => Each(field.Taken, value =>
        {
            s.Order(Patched(s.Settings(), field.At, value, field.Length));
            s.Round(s.Needing(1, s.MiddleMdbm));
            s.Round(s.Needing(1, s.MiddleMdbm), s.Needing(2, s.MiddleMdbm - 100));
        }));
        s.Configure(c => c.SilenceMs = 1);
        s.Wait(Late);
    }

    private static void Configuration(Script s)
    {
        foreach (int startMdbm in new[] { s.MiddleMdbm + 1, Level.Off, s.Own.MaxMdbm + 3000, s.Own.MinMdbm - 3000, 0 })
        {
            Busy(s);
            s.Configure(c => (c.StartMdbm, c.StepMdb) = (startMdbm, 700));
            Each([14, 0, 13, 3], age => s.Round(Costing(5, Math.Max(s.Own.MaxMdbm, startMdbm) + 4000, age)));
            s.Round(Costing(5, s.MiddleMdbm + 9000), Costing(6, s.MiddleMdbm));
        }
    }

    // Leaves something in every part of the state: a history, a request that is granted, and a wait.
    private static void Busy(Script s)
    {
        s.Configure(c => (c.StartMdbm, c.WaitsForGrant, c.UpdateEveryRounds, c.AllowedBases) = (s.MiddleMdbm, true, 3, [1, 2]));
        s.Round(s.Needing(1, s.MiddleMdbm));
        s.Order(s.Hearing(s.Needing(1, s.MiddleMdbm), s.Needing(2, s.MiddleMdbm - 2000)), ahead: 3);
        s.Send(s.GrantOf(2, Grant.Accepted));
    }

    private static void Timeouts(Script s)
    {
        s.Configure(c => (c.SilenceMs, c.StartMdbm) = (s.ShortTimeoutMs, s.MiddleMdbm));
        s.Wait(Late);
        s.Order(s.Input());

        // Neither a reset, nor a Configure that is dropped or repeated, changes it.
        s.Stop();
        s.Order(s.Input());
        Each([0, -1], ahead => s.Order(s.Settings(), ahead));
        s.Order(Patched(s.Settings(), 29, 0));
        s.Wait(Late);
        s.Look();
        s.Configure(c => (c.SilenceMs, c.StartMdbm) = (HandsetSettings.MaxLinkTimeoutMs, s.MiddleMdbm));
        s.Order(Patched(s.Settings(c => c.SilenceMs = 1), 29, 0));
        s.Wait(Early);
        s.Look();
        s.Wait(Late);
        s.Look();
    }

    private static void Reset(Script s)
    {
        void ShowsReset()
        {
            Pilot[] bases =
                [Costing(1, s.MiddleMdbm + 1000, 14), Costing(2, s.MiddleMdbm + 2000, 1), Costing(3, s.MiddleMdbm - 9000)];
            s.Rounds(3, bases);
            s.Rounds(4, Costing(1, s.MiddleMdbm + 9000, 1), Costing(2, s.MiddleMdbm + 2000, 1));
        }

        Busy(s);
        s.Stop();
        ShowsReset();
        s.Configure(c => (c.SilenceMs, c.StartMdbm, c.MaxMdbm, c.UpdateEveryRounds, c.WaitsForGrant, c.AllowedBases) =
            (s.ShortTimeoutMs, s.MiddleMdbm, s.MiddleMdbm, 3, true, [1, 2]));
        s.Round(s.Needing(2, s.MiddleMdbm));
        s.Wait(Late);
        ShowsReset();
    }

    private static void Entries(Script s)
    {
        Pilot[] Twelve(int best) =>
            [.. Enumerable.Range(0, 12).Select(n => Costing(n + 1, s.MiddleMdbm + (n == best ? 8000 : 9000)))];
        s.Configure();
        Each([11, 0, 10], best => s.Round(Twelve(best)));
        WireFrame full = s.Hearing(Twelve(3));
        s.Order(Patched(full.WithPayload([.. full.Payload, .. full.Payload[1..9]]), 0, 13));
        Each([2, 33, 0x81, 255], count => s.Order(Patched(s.Input(), 0, count)));
        s.Order(Patched(s.Hearing(Twelve(3)[..4]), 0, 3));
        Times(12, bit => s.Round(Costing(1 << bit, s.MiddleMdbm + 5000, gainMdb: -1 << (bit + 6))));
        s.Round(Costing(Addresses.MaxBaseId, s.MiddleMdbm, gainMdb: 30001));

        // The load means nothing to this profile.
        Each([Load.MinMarginMdb, 0], marginMdb => s.Round(s.Needing(1, 0, marginMdb, warns: true), s.Needing(2, 1)));
    }

    private static void Levels(Script s)
    {
        (int bottom, int top) = (s.Own.MinMdbm, s.Own.MaxMdbm);
        foreach (int stepMdb in new[] { 1, 3 * s.Own.StepMdb })
        {
            s.Configure(c => c.StepMdb = Math.Min(stepMdb, HandsetSettings.MaxStepMdb));
            Each([top, top - stepMdb, top - s.Own.StepMdb, s.MiddleMdbm, bottom + s.Own.StepMdb, bottom, bottom - 9000], mdbm =>
                Each([-1, 0, 1], offset => s.Round(s.Needing(1, mdbm + offset))));
        }
    }

    private static void Narrowing(Script s)
    {
        (int bottom, int middle, int top, int step) = (s.Own.MinMdbm, s.MiddleMdbm, s.Own.MaxMdbm, s.Own.StepMdb);
        (int Min, int Max, int Step)[] limits =
        [
            (-Level.Max, Level.Max, 1), (bottom - 1, top + 1, step + 1), (bottom + 1, top - 1, step), (middle, middle, 1),
            (middle - 1, middle - 1, 1), (middle - 5000, middle + 1, (2 * step) - 1), (middle - 5001, middle + 333, 1777),
            (middle - 100, middle, 30000), (-Level.Max, bottom, 1), (-Level.Max, bottom - 1, 1), (top + 1, Level.Max, 1),
            (-Level.Max, top, 7001),
        ];
        foreach ((int min, int max, int stepMdb) in limits)
        {
            s.Configure(c => (c.MinMdbm, c.MaxMdbm, c.StepMdb, c.StartMdbm) = (min, max, stepMdb, Level.Max));
            Each([bottom - 20000, middle - 2222, middle + 1], mdbm => s.Round(s.Needing(1, mdbm)));
        }
    }

    private static void Law(Script s)
    {
        // With the floor at the ceiling the power stands still, so each round has just the gap that it aims at.
        s.Configure(c => (c.MinMdbm, c.StartMdbm) = (s.Own.MaxMdbm, s.Own.MaxMdbm));
        Each([2, 3, 4, 5, 10, 63, 127, 128, 129, 640, 10239, 10240, 20479, 20480, 33333, 39000, 40959, 40960, 90000], gapMdb =>
            s.Round(Costing(1, s.Report.PowerMdbm + gapMdb)));

        // Each of these gaps lies between two entries of the table, so together they use all.
        Times(160, n => s.Round(Costing(1, s.Report.PowerMdbm + (256 * n) + 64)));
        foreach (int targetMdb in new[] { -60000, -1, 0, 30000 })
        {
            s.Configure(c => c.TargetMdb = targetMdb);
            s.Rounds(2, Costing(1, s.MiddleMdbm));
        }
    }

    private static void Fallback(Script s)
    {
        s.Configure(c => (c.MinMdbm, c.StartMdbm) = (s.Own.MaxMdbm, s.Own.MaxMdbm));
        Each([-9000, -4, -3, -2, -1, 0, 1, 2], gapMdb => s.Round(Costing(1, s.Report.PowerMdbm + gapMdb)));
        Each([14, 15], age => s.Round(Costing(1, s.Report.PowerMdbm + 2000, age)));
        foreach (int targetMdb in new[] { -60000, -40960, -40959, -39000, -13000, -129, -1, 0, 1, 6000, 30000 })
        {
            s.Configure(c => c.TargetMdb = targetMdb);
            s.Round(Costing(1, s.MiddleMdbm, Pilots.UnknownAge));
        }
    }

    private static void Extremes(Script s)
    {
        s.Configure();
        foreach (int costMdbm in new[] { 1000000, 510001, 510000, 509999, -489999, -490001, -524290, -1000000 })
        {
            s.Stop();
            s.Round(Costing(1, costMdbm, gainMdb: -costMdbm / 2));
        }

        // Both need the most that there is. With one age R - h decides, and with two the lower id does.
        s.Round(Costing(2, 900000, gainMdb: -450000), Costing(3, 800000, gainMdb: -450000));
        s.Round(Costing(4, 900000, 1, gainMdb: -450000), Costing(5, 800000, gainMdb: -450000));
    }

    private static void History(Script s)
    {
        // The powers differ from round to round, and R - h is just over all of them, so an answer tells which one was used.
        int baseMdbm = s.Identity.Range.Fit(s.MiddleMdbm - 4000), rounds = 0;
        void Fill(int count) => Times(count, _ => s.Round(s.Needing(1, baseMdbm + (500 * (++rounds % 17)))));
        void Read(int age, int ahead = 1) => s.Order(s.Hearing(Costing(1, baseMdbm + 9000, age)), ahead);
        s.Configure();
        Fill(3);
        Each([2, 3, 5], age => Read(age));
        Fill(15);
        Times(15, age =>
        {
            Read(age);
            Fill(1);
        });
        (int, int)[] losses = [(2, 1), (2, 2), (3, 2), (3, 3), (7, 9), (14, 13), (14, 14), (15, 14), (16, 14), (257, 9)];
        foreach ((int ahead, int age) in losses)
        {
            Fill(3);
            Read(age, ahead);
        }

        // Repeats and grants are no rounds.
        Fill(2);
        s.Order(s.Input(), ahead: 0);
        s.Send(s.GrantOf(1, Grant.Accepted));
        Read(1);
    }

    private static void Interval(Script s)
    {
        s.Configure(c => c.UpdateEveryRounds = 3);
        Each([1, 1, 1, 1, 2, 1, 3, 1, 1, 4, 1, 1, 1, 256, 1, 1, 1], ahead => s.Order(s.Input(), ahead));
        s.Rounds(4);
        Times(7, age => s.Round(Costing(1, s.MiddleMdbm + 3000, age)));
        foreach (int every in new[] { 2, 128, 255 })
        {
            s.Configure(c => c.UpdateEveryRounds = every);
            Each([1, every - 1, 1, 1, every - 1], ahead => s.Order(s.Input(), ahead));
        }
    }

    private static void Allowed(Script s)
    {
        int[][] lists = [[2], [], [3, 0, 2], [0], [0, 0, 3], [257, 4094], [.. Enumerable.Range(3, 32).Reverse()], [2, 2], [2049]];
        foreach (int[] ids in lists)
        {
            s.Order(Allowing(s.Settings(), ids));
            s.Round([.. Enumerable.Range(1, 3).Append(4094).Select(id => s.Needing(id, s.MiddleMdbm + id))]);
            s.Round(s.Needing(258, s.MiddleMdbm), s.Needing(34, s.MiddleMdbm + 1000), s.Needing(1, s.MiddleMdbm + 2000));
        }
    }

    private static void NoBase(Script s)
    {
        foreach (Pilot[] nothing in new Pilot[][] { [], [s.Needing(9, s.MiddleMdbm)] })
        {
            Busy(s);
            s.Order(s.Hearing(nothing), ahead: 3);
            s.Send(s.GrantOf(2, Grant.Accepted));
            Each([1, 2, 3], ahead =>
                s.Order(s.Hearing(Costing(1, s.MiddleMdbm + 2000, 4), Costing(2, s.MiddleMdbm + 3000, 4)), ahead));
        }
    }

    private static void Best(Script s)
    {
        int mdbm = s.MiddleMdbm;
        s.Configure();
        s.Round(Costing(1, mdbm, gainMdb: -60000), Costing(2, mdbm - 1, gainMdb: -90000), Costing(3, mdbm + 1, gainMdb: -95000));

        // Just under the power on air the law jumps, so there the least R - h and the least need are at different bases.
        foreach (int[] ages in new int[][] { [0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 15], [15, 15, 15], [3, 3, 3] })
        {
            s.Configure(c => (c.StartMdbm, c.AllowedBases) = (mdbm, [1, 2, 3]));
            s.Round(Costing(1, mdbm - 500, ages[0]), Costing(4, mdbm, 7), Costing(2, mdbm + 500, ages[1]),
                Costing(3, mdbm + 9000, ages[2]));
        }
    }

    private static void Ties(Script s)
    {
        foreach (bool agesDiffer in new[] { false, true })
        {
            foreach (int[] ids in new int[][] { [5, 3, 4], [3, 4, 5], [4, 5, 3], [256, 255, 4094] })
            {
                Pilot[] tied = [.. ids.Select((id, n) => Costing(id, s.MiddleMdbm + 9000, agesDiffer ? 14 - n : 14))];
                s.Configure();
                s.Round(tied);
                Each(ids, id =>
                {
                    s.Round(s.Needing(id, s.MiddleMdbm));
                    s.Round(tied);
                });
            }
        }
    }

    // The bases in the order of their merit.
    private static void Ranking(Script s, params int[] ids) =>
        s.Round([.. ids.Select((id, n) => s.Needing(id, s.MiddleMdbm + (1000 * n))).OrderBy(pilot => pilot.BaseId)]);

    private static void Asking(Script s)
    {
        s.Configure(c => c.WaitsForGrant = true);
        Ranking(s, 1, 2);
        Ranking(s, 2, 1);
    }

    private static void Requests(Script s)
    {
        int[][] rankings = [[2, 1], [1, 2], [3, 2, 1], [3, 1], [1], [3, 2], [2, 3]];
        foreach (bool isGranted in new[] { false, true })
        {
            Each(rankings, ranking =>
            {
                Asking(s);
                Times(isGranted ? 1 : 0, _ => s.Send(s.GrantOf(2, Grant.Accepted)));
                Each([ranking, ranking, [2, 1, 3], [1, 2, 3], [1, 2, 3]], each => Ranking(s, each));
            });
        }
    }

    private static void Grants(Script s)
    {
        (int Base, int Value)[][] answers =
        [
            [(2, 0)], [(2, 2)], [(2, 1), (2, 0)], [(2, 1), (2, 2)], [(2, 2), (2, 1)],
            [(1, 1)], [(1, 2)], [(3, 1)], [(258, 1)], [(2, 1), (3, 2), (1, 0)],
        ];
        foreach ((int Base, int Value)[] grants in answers)
        {
            Asking(s);
            Each(grants, grant => s.Order(s.GrantOf(grant.Base, (Grant)grant.Value), ahead: (grant.Base - 2) * 9));
            Times(2, _ => Ranking(s, 2, 1));
        }

        Each([3, 0x81, 255], value =>
        {
            Asking(s);
            s.Add(new Step(s.GrantOf(2, (Grant)value)) { IsOptional = true });
            Ranking(s, 2, 1);
        });
        Asking(s);
        Each([Addresses.Host, 2, 0xE002, 0xF000, 0xFFFF, 0xF001, 0xFFFE], source =>
            s.Send(s.GrantOf(2, Grant.Accepted).With(source: source)));
        s.Order(s.GrantOf(2, Grant.Accepted), ahead: -9);
        Ranking(s, 2, 1);
    }

    private static void Moves(Script s)
    {
        s.Configure(c => c.StartMdbm = s.MiddleMdbm);
        Each<int[]>([[1, 2], [1, 2], [2, 1], [1, 2], [3], [], [3], [1]], ranking => Ranking(s, ranking));
        Times(PastAByte, _ =>
        {
            s.Stop();
            Ranking(s, 1);
        });
    }

    private static void Beacons(Script s)
    {
        WireFrame beacon = WireFrame.Of(buffer => new Beacon { ReceivedMdbm = -95000, PilotMdbm = 0 }
            .Write(buffer, s.Identity.Network, Addresses.OfBase(7), 1));
        s.Start();
        Each([Beacon.Length, Beacon.Length - 1], length => s.Send(beacon.WithPayload(beacon.Payload[..length])));
        s.Order(s.Input());
    }
}
