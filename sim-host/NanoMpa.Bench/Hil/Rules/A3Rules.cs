using static NanoMpa.Bench.Hil.FieldRules;
using static NanoMpa.Bench.Hil.Script;

namespace NanoMpa.Bench.Hil;

/// <summary>The scripts for the rules of the a3 profile, in docs/reference/protocol/field.md.</summary>
internal static class A3Rules
{
    public static readonly Rule[] All =
    [
        new("A1", "a3's readings, and its choice with no base in use", Readings),
        new("A2", "a3's hysteresis and time to trigger", Trigger),
    ];

    private static void Readings(Script s)
    {
        static void Start(Script s)
        {
            s.Configure(c => c.StartMdbm = s.MiddleMdbm);
            s.Round(Gaining(s, 1, 0));
        }

        Each<Action<Script, Action<Script>>>([Filter, Outliers, Forgetting], script => script(s, Start));
        s.Round(Gaining(s, 1, 0, receivedMdb: -9000), Gaining(s, 3, 1), Gaining(s, 2, 1));
    }

    private static void Trigger(Script s)
    {
        foreach (int rounds in new[] { 0, 1, 3, PastAByte })
        {
            s.Configure(c => (c.HysteresisMdb, c.DwellRounds) = (2000, rounds));
            s.Round(Gaining(s, 1, 0));
            s.Rounds(4, Gaining(s, 1, 0), Gaining(s, 2, 2000));
            Each([2500, 2500, -2500, 9000, 9000, 9000, 9000], gainMdb => s.Round(Gaining(s, 1, 0), Gaining(s, 3, gainMdb)));
            s.Rounds(rounds + 4, Gaining(s, 4, 14000), Gaining(s, 3, 9000), Gaining(s, 6, 15000), Gaining(s, 5, 15000));
        }

        s.Configure(c => c.WaitsForGrant = true);
        s.Round(Gaining(s, 1, 0));
        s.Rounds(4, Gaining(s, 1, 0), Gaining(s, 2, 3001));
        s.Send(s.GrantOf(2, Grant.Accepted));
        s.Rounds(2, Gaining(s, 1, 0), Gaining(s, 2, 3001));
    }
}
