using NanoMpa.Bench.Recordings;
using static NanoMpa.Bench.Hil.Script;

namespace NanoMpa.Bench.Hil;

/// <summary>The scripts for the rules of docs/reference/protocol/base.md.</summary>
internal static class BaseRules
{
    public static readonly Rule[] All =
    [
        new("B1", "the range of a level", Ranges),
        new("B2", "a round and its beacon", Rounds),
        new("B3", "a reset, and the noise", Reset),
        new("B4", "handsets that fall silent", Expiry),
        new("B5", "the trend", Trend),
        new("B6", "the load margin", Margin),
        new("B7", "the overload warning", Warning),
        new("B8", "shedding a call", Shedding),
        new("B9", "who may report", Sources),
        new("B10", "old reports", OldReports),
        new("B11", "the handset table", Table),
        new("B12", "a full table", FullTable),
        new("B13", "the grant for a call that is shed", ShedGrants),
        new("B14", "which reports are answered", Answers),
    ];

    /// <summary>Leaves something in every part of the state, and shows whatever a reset has left of the last time.</summary>
    public static void Overload(Script s)
    {
        s.Measure(20000);
        s.Send(Established(s, 1, headroomMdb: 1000).With(round: -s.Steps.Count));
        Each([30000, 42000, 43000], riseMdb => s.Measure(riseMdb));
    }

    private static WireFrame Naming(Script s, int address, int baseId, int requestedId) =>
        s.ReportOf(address, report => (report.BaseId, report.RequestedBaseId) = (baseId, requestedId));

    private static WireFrame Established(
        Script s, int address, int headroomMdb = 9000, int wantedMdbm = 0, Action<Report>? change = null) =>
        s.ReportOf(address, report =>
        {
            (report.IsManaged, report.PowerHeadroomMdb, report.WantedMdbm) = (true, headroomMdb, wantedMdbm);
            change?.Invoke(report);
        });

    private static void Ranges(Script s)
    {
        s.Start();
        int[] levelsMdbm = [500000, 500001, -500000, -500001, Level.Off, int.MaxValue];
        Each([FrameType.Measure, FrameType.ConfigureBase], type => Each(levelsMdbm, mdbm =>
        {
            s.Order(s.WithLevel(type, mdbm));
            s.Order(s.Input());
        }));
    }

    private static void Rounds(Script s)
    {
        s.ConfigureBase();
        Each([0, 1, -1, 12345, 200000], riseMdb => s.Measure(riseMdb));
        s.Send(s.ReportOf(1));
        s.Look();
        s.Measure(3000);
    }

    private static void Reset(Script s)
    {
        Each([s.Empty(FrameType.Stop), s.WithLevel(FrameType.ConfigureBase, NoiseMdbm + 700)], reset =>
        {
            s.ConfigureBase();
            Overload(s);
            s.Order(reset);
            Overload(s);
            s.Send(Established(s, 1));
        });
    }

    private static void Expiry(Script s)
    {
        s.ConfigureBase();
        foreach (int[] aheads in new int[][] { [19, 1, 1], [20, 1], [21], [257], [.. Enumerable.Repeat(1, 22)] })
        {
            s.Send(s.ReportOf(1));
            s.Send(Naming(s, 2, s.Identity.OtherBaseId, s.Identity.BaseId));
            Each(aheads, ahead => s.Measure(5000, ahead));
            s.Send(s.ReportOf(2).With(round: 0));
        }

        // A report starts the count again, even in the same round, unless it is old.
        Each([500, 500, 501, 499, 499], round =>
        {
            s.Send(s.ReportOf(1).With(round: round));
            s.Measure(5000, ahead: 15);
        });
        Times(PastAByte, _ =>
        {
            s.Send(s.ReportOf(3));
            s.Measure(5000, ahead: 21);
        });
    }

    private static void Trend(Script s)
    {
        // At this rise the warning is on just while the trend is over 3, so it shows when the trend rounds to that.
        int[][] cases =
            [[15], [16], [4, 4, 4, 4, 4, 4, 4, 4], [300], [-7, 21], [-7, 22], [-9, -9, 28], [-9, -9, 29], [-3, 18], [-3, 19]];
        foreach (int[] changesMdb in cases)
        {
            int riseMdb = 25000;
            s.ConfigureBase();
            s.Measure(riseMdb);
            Each(changesMdb, changeMdb => s.Measure(riseMdb += changeMdb, ahead: 2));
            Times(changesMdb[0] > 100 ? 14 : 1, _ => s.Measure(riseMdb));
        }
    }

    private static void Margin(Script s)
    {
        s.ConfigureBase();
        Each([14249, 14250, 14251, 14500, 14501, 38000, 38001, 45750, 45751, 46000, 46001, -9000], riseMdb => s.Measure(riseMdb));
        foreach (int headroomMdb in new[] { 5000, 23750, -1250, -1500, -1750, -2000 })
        {
            s.Send(Established(s, 1, headroomMdb));
            Each([15000, 15001, 34000], riseMdb => s.Measure(riseMdb));
        }

        // Only an established call counts, and the least headroom of those.
        s.Send(Established(s, 1, 7000));
        Action<Report>[] others =
        [
            r => r.IsManaged = false, r => (r.BaseId, r.RequestedBaseId) = (s.Identity.OtherBaseId, s.Identity.BaseId),
            r => r.IsConfigured = true,
            .. Enum.GetValues<HandsetState>().Select(state => (Action<Report>)(r => r.State = state)),
        ];
        Each(others, change =>
        {
            s.Send(Patched(Established(s, 2, change: change), 9, 0x80 | Load.Encode(3000, false)));
            s.Measure(5000);
        });
        s.Send(Established(s, 2, 9000));
        s.Measure(5000);
    }

    private static void Warning(Script s)
    {
        // The trend is a quarter of the first change.
        (int Rise, int Trend)[] cases =
        [
            (37900, 1), (37901, 1), (37700, 3), (37701, 3), (39000, 0), (39000, -1), (19600, 4), (19601, 4), (30000, 3),
            (10000, 100), (10001, 100),
        ];
        foreach ((int riseMdb, int trendMdb) in cases)
        {
            s.ConfigureBase();
            Each([riseMdb - (4 * trendMdb), riseMdb], each => s.Measure(each));
        }

        foreach (int trendMdb in new[] { 10, 11 })
        {
            s.ConfigureBase();
            s.Send(Established(s, 1, headroomMdb: 1000));
            Each([5000, 5000 + (4 * trendMdb)], each => s.Measure(each));
        }
    }

    private static void Shedding(Script s)
    {
        int[] addresses = [7, 300, 2, 9];
        void Reports() =>
            Each(addresses, address => s.Send(Established(s, address, 1000 * (address % 7), address == 9 ? -5000 : 1000)));
        int[][] cases = [[40000, 41000, 41001], [42000, 42003, 42004], [20000, 41000, 41000], [50000, 42000, 42100]];
        foreach (int[] risesMdb in cases)
        {
            s.ConfigureBase();
            Reports();
            Each(risesMdb, riseMdb => s.Measure(riseMdb));
            Reports();
        }

        // Ten rounds pass between two sheddings, lost ones not counted. The rise must grow in the very round.
        s.ConfigureBase();
        s.Send(s.ReportOf(1, report => report.WantedMdbm = 9000));
        s.Send(Established(s, 3, wantedMdbm: 9000, change: report => report.State = HandsetState.Joining));
        s.Send(Established(s, 4, headroomMdb: -8000, wantedMdbm: -9000, change: report => report.PowerMdbm = 9000));
        Times(46, n =>
        {
            Times(n % 3 == 0 || n % 10 < 3 ? 1 : 0, _ => Reports());
            s.Measure(42000 + (100 * (n == 21 ? 20 : n)), ahead: n == 5 ? 3 : 1);
            Times(n % 10 == 0 ? 1 : 0, _ => s.Send(Established(s, 4, headroomMdb: -8000, wantedMdbm: -9000)));
        });
        s.Measure(20000);

        // Each bit of the power wanted and of the address decides once, and the wait stays at 0 past 7 and 8 bits.
        (int Address, int Mdbm, int OtherMdbm, int CalmRounds)[] rivals =
        [
            .. Enumerable.Range(0, 19).Select(bit => (2, 1 << bit, (1 << bit) - 1, 0)), (2, Level.Max, Level.Off, 140),
            (2, -Level.Max, Level.Off, PastAByte), (0x8000, 0, 0, 0), (Addresses.MaxHandset, 0, 0, 0),
        ];
        foreach ((int address, int mdbm, int otherMdbm, int calmRounds) in rivals)
        {
            void Both() => Each([Established(s, address, 0, mdbm), Established(s, 1, 0, otherMdbm)], s.Send);
            s.ConfigureBase();
            Times(calmRounds + 1, _ => s.Measure(42000));
            Both();
            s.Measure(43000);
            Both();
        }
    }

    private static void Sources(Script s)
    {
        s.StartAndKeepLive();
        Each([Addresses.Host, 1, 257, Addresses.MaxHandset, 0xF000, 0xF001, Addresses.Broadcast], address =>
            s.Send(s.ReportOf(address)));
        s.Order(s.Input());
    }

    private static void OldReports(Script s)
    {
        s.StartAndKeepLive();
        Each([100, 100, 99, 101, 101 + 0x8000, 100 + 0x8000, 0xFFFF, 0, 0xFFFF, 256, 1], round =>
            s.Send(s.ReportOf(1).With(round: round)));
        s.Send(s.ReportOf(2).With(round: 0xF000));
        Each([255, 256], round =>
        {
            s.Send(Naming(s, 1, s.Identity.OtherBaseId, 0).With(round: round));
            s.Order(s.Input());
        });
        s.Send(s.ReportOf(1).With(round: 3));
    }

    private static void Table(Script s)
    {
        (int own, int other) = (s.Identity.BaseId, s.Identity.OtherBaseId);
        (int Base, int Requested)[] reports =
            [(own, 0), (own, other), (other, own), (0, own), (other, 0), (0, 0), (own ^ 0x800, own ^ 0x100)];
        s.Start();
        s.Send(s.ReportOf(5));
        Each(reports, first => Each([reports[0], reports[2], reports[4], reports[5]], second =>
        {
            Each([first, second], report => s.Send(Naming(s, 1, report.Base, report.Requested)));
            s.Order(s.Input());
            s.Send(s.ReportOf(5));
        }));

        // Every bit of an address and of a base's id tells two apart.
        Times(16, bit =>
        {
            s.ConfigureBase();
            Each([3, 3 ^ (1 << bit), 3 ^ (1 << bit)], address => s.Send(s.ReportOf(address)));
            s.Order(s.Input());
            int near = own ^ (1 << (bit % 12));
            Times(near is 0 or > Addresses.MaxBaseId ? 0 : 1, _ => s.Send(Naming(s, 3, near, near)));
        });
        Times(PastAByte, _ =>
        {
            Each([s.ReportOf(1), Naming(s, 1, other, 0)], s.Send);
            s.Order(s.Input());
        });
    }

    private static void FullTable(Script s)
    {
        (int own, int other) = (s.Identity.BaseId, s.Identity.OtherBaseId);

        // Among them is one that only holds a place. Rounds in between keep the base live.
        s.Start();
        s.Send(Naming(s, 1, other, own));
        Times(Math.Clamp(s.Own.Capacity - 1, 0, Addresses.MaxHandset - 5), n =>
        {
            s.Send(s.ReportOf(Addresses.MaxHandset - n));
            Times(n % (3 + (s.Own.Capacity / 15)) == 2 ? 1 : 0, _ => s.Order(s.Input()));
        });
        s.Order(s.Input());
        Each([s.ReportOf(2), Naming(s, 3, other, own), Naming(s, 4, other, 0)], s.Send);
        s.Send(s.ReportOf(2).With(destination: Addresses.Broadcast));
        s.Send(s.ReportOf(1));
        s.Order(s.Input());
        Each([Naming(s, 1, other, 0), s.ReportOf(2), s.ReportOf(3)], s.Send);
        s.Order(s.Input());
        s.Measure(0, ahead: 21);

        // Refusals pass 8 bits while the table is kept full, unless it is so large that this would take long.
        for (int n = 0, size = s.Own.Capacity; size is > 0 and <= 64 && n < size + PastAByte; n++)
        {
            Each([1 + (n % size), 1 + Math.Min(n, size)], address => s.Send(s.ReportOf(address)));
            Times(n % (1 + (size / 16)) == 0 ? 1 : 0, _ => s.Order(s.Input()));
        }

        s.Measure(0, ahead: 21);
        s.Send(s.ReportOf(3));
    }

    private static void ShedGrants(Script s)
    {
        foreach ((int baseId, int requestedId) in new[] { (s.Identity.BaseId, 0), (0, s.Identity.BaseId), (0, 0) })
        {
            s.ConfigureBase();
            s.Send(Established(s, 1, headroomMdb: 0));
            Each([42000, 43000, 20000], riseMdb => s.Measure(riseMdb));
            s.Send(Established(s, 1).With(destination: Addresses.Broadcast));
            s.Send(Naming(s, 1, baseId, requestedId));
            s.Send(Established(s, 1));
            s.Measure(20000);
            s.Measure(20000, ahead: 21);
            s.Send(Established(s, 2));
        }
    }

    private static void Answers(Script s)
    {
        (int own, int other) = (s.Identity.BaseId, s.Identity.OtherBaseId);
        s.Start();
        Each([(other, 0), (other, own), (own, 0), (own, other), (own, own), (other, 0)], report =>
        {
            s.Send(Naming(s, 0x1234, report.Item1, report.Item2).With(destination: Addresses.Broadcast));
            s.Order(s.Input());
        });
        s.Stop();
        s.Send(s.ReportOf(1));
        s.Order(s.Input());
    }
}
