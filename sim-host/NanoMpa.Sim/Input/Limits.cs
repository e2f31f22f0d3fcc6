namespace NanoMpa.Sim;

/// <summary>The most that the tool accepts. docs/reference/limits.md states each one.</summary>
internal static class Limits
{
    public const int Mobiles = 1_000_000;
    public const int Bases = 100_000;

    /// <summary>What the wire can address. These bind only where frames are exchanged.</summary>
    public const int WireMobiles = 60_000, WireBases = 4_000;

    /// <summary>The gains that are kept: mobiles times bases, but of a long table only those that are heard.</summary>
    public const int Links = 50_000_000;

    /// <summary>Mobiles times bases where gains change. It is lower, because each link then keeps its own fading state.</summary>
    public const int Points = 200;
    public const int MovingLinks = 2_000_000;

    public const int Rounds = 10_000_000;
    public const long Trials = 1_000_000_000;
    public const int PlanTrials = 1_000_000;

    /// <summary>Mobiles times bases in a sweep, where each thread holds the gains of a whole batch of trials.</summary>
    public const int SweepLinks = 2_000_000;

    /// <summary>In one trial of `sweep` or `plan`. The squares of a sweep's counts must add up within 63 bits.</summary>
    public const int TrialMobiles = 60_000;

    public const int SweepListLength = 200;
    public const int Threads = 1_024;
    public const int Shards = 100_000;
    public const long ShardBytes = 16L << 20;
    public const long TableBytes = 512L << 20;
    public const int TableLines = 20_000_000;
    public const int TableColumns = 16_384;
    public const int TableRowChars = 1_000_000;
    public const int JsonNesting = 64;
    public const long ScenarioBytes = 4L << 20;
    public const int Nesting = 16;
    public const int Ports = 16;
    public const long AnswerBytes = 32L << 20;
    public const long RecordingBytes = 512L << 20;

    /// <summary>Powers, noise and gains stay this close to 0, so that their sums fit the wire's 20 bits.</summary>
    public const double LevelDb = 300;

    public const double MaxGainDb = 100;
    public const double MinTargetDb = Core.HandsetSettings.MinTargetMdb / 1000.0;
    public const double MaxTargetDb = Core.HandsetSettings.MaxTargetMdb / 1000.0;

    public static void CheckSize(string source, long mobiles, long bases, bool isSparse = false) =>
        Check(source, mobiles, bases, Mobiles, Bases, isSparse);

    public static void CheckWire(long mobiles, long bases) =>
        Check("Too large to emulate", mobiles, bases, WireMobiles, WireBases, isSparse: false);

    private static void Check(string source, long mobiles, long bases, int mostMobiles, int mostBases, bool isSparse)
    {
        string? excess =
            mobiles > mostMobiles ? $"{mobiles:N0} mobiles; the limit is {mostMobiles:N0}"
            : bases > mostBases ? $"{bases:N0} bases; the limit is {mostBases:N0}"
            : !isSparse && mobiles * bases > Links
                ? $"{mobiles:N0} mobiles by {bases:N0} bases; the limit on their product is {Links:N0}"
            : null;
        if (excess is not null)
        {
            throw new InputException($"{source}: {excess}.");
        }
    }
}
