using System.Text.Json.Nodes;
using NanoMpa.Sim.Output;

namespace NanoMpa.Sim.Sweeps;

/// <summary>What some or all of a plan's trials showed.</summary>
/// <param name="Plan">What was asked.</param>
/// <param name="Trials">How many were run for each number of mobiles.</param>
/// <param name="Counts">By the plan's mobiles.</param>
/// <param name="Seconds">How long they took; for a merge, the sum over the shards.</param>
internal sealed record SweepResult(SweepPlan Plan, int Trials, Counts[] Counts, double Seconds)
{
    /// <summary>A site carries a number of mobiles when this share of their placements is feasible.</summary>
    public const double CarriedShare = 0.95;

    /// <summary>The verdict's mark for few enough unacceptable mobiles.</summary>
    private const double FewShare = 0.01;

    /// <summary>A trial at each number of mobiles counts once.</summary>
    public double TrialsPerSecond => (double)Trials * Plan.Mobiles.Length / Seconds;

    /// <summary>By positions in the plan's mobiles and rounds.</summary>
    public Estimate Unacceptable(int n, int k) => Estimate.Of(Counts[n].Unacceptable[k], Trials, Plan.ListedMobiles + Plan.Mobiles[n]);

    public Estimate Feasible(int n, bool onStrongest) =>
        Estimate.OfShare(onStrongest ? Counts[n].FeasibleStrongest : Counts[n].FeasibleMpa, Trials);

    /// <summary>Where the feasible share first falls under <see cref="CarriedShare"/>; null unless the plan's mobiles span it.</summary>
    public int? Capacity(bool onStrongest)
    {
        double[] shares = [.. Plan.Mobiles.Select((_, n) => Feasible(n, onStrongest).Value)];
        int over = Array.FindIndex(shares, share => share < CarriedShare);
        return over < 1 ? null : (int)double.Lerp(
            Plan.Mobiles[over - 1], Plan.Mobiles[over], (shares[over - 1] - CarriedShare) / (shares[over - 1] - shares[over]));
    }

    public Verdict Verdict()
    {
        List<(string, string)> facts =
        [
            ("Trials", $"{Trials:N0} for each number of mobiles on {Plan.Scenario}, with seed {Plan.Seed}"),
            ("Engine", $"{Json.Name(Plan.Engine)}, {TrialsPerSecond:#,0.#} trials a second"),
        ];
        if (Plan.ListedMobiles > 0)
        {
            facts.Add(("Mobiles", $"the numbers are of those placed at random; every trial also has {Plan.ListedMobiles:N0} listed"));
        }

        if (Plan.Capacity)
        {
            facts.Insert(0, ("Capacity", $"{CapacityText(onStrongest: false)} mobiles under MPA and {CapacityText(onStrongest: true)} "
                + $"on the strongest base, with {100 * CarriedShare:0}% of placements feasible"));
        }

        // For each number of rounds, how many of the numbers of mobiles pass before the first that does not.
        int[] passed = [.. Plan.Rounds.Select((_, k) => Plan.Mobiles.TakeWhile((_, n) => Unacceptable(n, k).Value < FewShare).Count())];
        int most = passed.Max();
        string headline = most > 0
            ? $"With up to {Output.Verdict.Count(Plan.Mobiles[most - 1], "mobile")}, fewer than {100 * FewShare:0}% were more than 1 dB "
                + $"under target after {Output.Verdict.Count(Plan.Rounds[Array.IndexOf(passed, most)], "round")}."
            : $"With {Output.Verdict.Count(Plan.Mobiles[0], "mobile")}, {100 * Unacceptable(0, Plan.Rounds.Length - 1).Value:0.0}% were "
                + $"more than 1 dB under target after {Output.Verdict.Count(Plan.Rounds[^1], "round")}.";
        return new Verdict(most > 0, headline, facts);
    }

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["schema"] = Json.Schema,
            ["scenario"] = Plan.Scenario,
            ["engine"] = Json.Name(Plan.Engine),
            ["seed"] = Plan.Seed,
            ["trials"] = Trials,
            ["listed_mobiles"] = Plan.ListedMobiles,
            ["trials_per_second"] = Math.Round(TrialsPerSecond, 3),
            ["rows"] = Json.Array(Plan.Mobiles.SelectMany((_, n) => Plan.Rounds.Select((_, k) => Row(n, k)))),
        };
        if (Plan.Capacity)
        {
            json["feasible"] = Json.Array(Plan.Mobiles.Select((_, n) => FeasibleRow(n)));
            json["capacity"] = new JsonObject
            {
                ["feasible_share"] = CarriedShare,
                ["mpa"] = Capacity(onStrongest: false),
                ["strongest"] = Capacity(onStrongest: true),
            };
        }

        return json;
    }

    private string CapacityText(bool onStrongest) =>
        Capacity(onStrongest) is int mobiles ? $"{mobiles:N0}"
        : Feasible(0, onStrongest).Value < CarriedShare ? $"fewer than {Plan.Mobiles[0]:N0}"
        : $"at least {Plan.Mobiles[^1]:N0}";

    private JsonObject Row(int n, int k)
    {
        Estimate estimate = Unacceptable(n, k);
        return new JsonObject
        {
            ["mobiles"] = Plan.Mobiles[n],
            ["rounds"] = Plan.Rounds[k],
            ["unacceptable"] = estimate.Value,
            ["low"] = estimate.Low,
            ["high"] = estimate.High,
            ["standard_error"] = estimate.StandardError,
        };
    }

    private JsonObject FeasibleRow(int n)
    {
        (Estimate mpa, Estimate strongest) = (Feasible(n, onStrongest: false), Feasible(n, onStrongest: true));
        return new JsonObject
        {
            ["mobiles"] = Plan.Mobiles[n],
            ["mpa"] = mpa.Value,
            ["mpa_low"] = mpa.Low,
            ["mpa_high"] = mpa.High,
            ["strongest"] = strongest.Value,
            ["strongest_low"] = strongest.Low,
            ["strongest_high"] = strongest.High,
        };
    }
}
