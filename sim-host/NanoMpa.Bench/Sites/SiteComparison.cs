using NanoMpa.Sim.Comparing;

namespace NanoMpa.Bench.Sites;

/// <summary>Slots beside their rivals, on the same sites and the same air.</summary>
internal static class SiteComparison
{
    // A rival's user would try a few settings on the site, and keep the best. Each list starts with the usual one.
    private static readonly OrderedDictionary<string, Tuning[]> Tunings = new()
    {
        ["slots"] = [new("", trial => new SlotSite(trial))],
        ["slots-fixed"] =
        [
            .. from raiseDb in (int[])[0, 6, 12, 18]
               select new Tuning($"level raised by {raiseDb} dB", trial => new SlotSite(trial, new FixedLevel(trial, raiseDb))),
        ],
        ["adr"] =
        [
            .. from marginDb in (int[])[10, 15, 20]
               from repeats in (int[])[3, 1]
               select new Tuning(
                   $"margin {marginDb} dB, repeats {(repeats > 1 ? "on" : "off")}",
                   trial => new RandomSite(trial, repeats, marginDb)),
        ],
        ["full-power"] =
        [
            .. from repeats in (int[])[1, 2, 3]
               select new Tuning($"up to {Count.Of(repeats, "packet")} a reading", trial => new RandomSite(trial, repeats)),
        ],
    };

    // The tunings are tried on this many of the worlds.
    private const int TuningWorlds = 2;

    public static IReadOnlyList<string> Profiles => Tunings.Keys;

    public static Figure[] Measured { get; } =
    [
        new("delivered", "Delivered", "%", "readings that some base handed over"),
        new("worst_delivered", "Worst sensor", "%", "the least that one sensor delivered"),
        new("charge_mc", "Charge", "mC", "the sensors' radios, for each reading delivered") { IsCost = true },
    ];

    /// <summary>A profile with the tuning that delivers most.</summary>
    public static Score Run(string profile, Trial[] worlds, CancellationToken stop)
    {
        double[][] RunAll(Tuning tuning, IEnumerable<Trial> trials) =>
            [.. trials.AsParallel().AsOrdered().WithCancellation(stop).Select(trial => RunOne(tuning, trial, stop))];
        (Tuning best, double[][] first) = Tunings[profile]
            .Select(tuning => (tuning, Outcomes: RunAll(tuning, worlds.Take(TuningWorlds))))
            .MaxBy(tried => tried.Outcomes.Sum(outcome => outcome[0]));
        return new Score(profile, [.. first, .. RunAll(best, worlds.Skip(TuningWorlds))]) { Tuning = best.Name };
    }

    private static double[] RunOne(Tuning tuning, Trial trial, CancellationToken stop)
    {
        SiteRun run = tuning.Start(trial);
        using (run as IDisposable)
        {
            run.Run(stop);
            return [run.Tally.Share, run.Tally.WorstShare, run.ChargePerReadingMc];
        }
    }

    private sealed record Tuning(string Name, Func<Trial, SiteRun> Start);

    /// <summary>Slots without the paper's law: the level takes no notice of interference.</summary>
    private sealed class FixedLevel(Trial trial, int raiseDb) : SlotLaw(trial.Boards.Radio.SpreadingFactor)
    {
        public override int LevelMdbm(int noiseMdbm, int riseMdb) => noiseMdbm + NoiseTargetMdb + (1000 * raiseDb);
    }
}
