using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Planning;
using NanoMpa.Sim.Solving;
using static NanoMpa.Sim.Words;

namespace NanoMpa.Reports;

/// <summary>A result in words, the same on the screen and in a report.</summary>
/// <param name="IsGood">Whether all went well.</param>
/// <param name="Headline">How it ended.</param>
/// <param name="Facts">A label and a sentence each.</param>
internal sealed record ResultSummary(bool IsGood, string Headline, IReadOnlyList<(string Label, string Text)> Facts)
{
    public static ResultSummary Of(Solution optimum, Solution strongest, Fit fit) => new(
        optimum.IsFeasible,
        optimum.IsFeasible
            ? $"Feasible, with {optimum.HeadroomDb:0.00} dB of headroom and {Dbm(optimum.Point.TotalPowerDbm)} in total."
            : $"Infeasible, with a headroom of {optimum.HeadroomDb:0.00} dB: the targets must all fall that far.",
        [
            ("Mobiles", StateCounts(optimum.Point)), .. Bottleneck(optimum), ("Strongest base", Baseline(strongest, optimum)),
            .. optimum.IsFeasible ? [] : Overload(optimum.Point.Network, fit),
        ]);

    public static ResultSummary Of(RunResult run)
    {
        CallStatistics calls = run.Statistics;
        int limited = run.Point.Count(MobileState.Limited);
        int blocked = run.Point.Count(MobileState.Blocked);
        string ending = run.Moves ? $"Ran {Count.Of(run.Rounds, "round")} in a changing world"
            : blocked > 0 ? $"{blocked:N0} of {Count.Of(calls.Offered, "call")} blocked after {Count.Of(run.Rounds, "round")}"
            : run.SettledRound is int round ? $"Settled in {Count.Of(round, "round")}"
            : $"Not settled after {Count.Of(run.Rounds, "round")}";
        int unheard = run.Point.Mobiles.Count(mobile => mobile is { State: MobileState.Unreachable, Base: >= 0 });
        string outcome = run.Moves ? $"calls were within 1 dB of target {100 * calls.Service:0.0}% of the time"
            : unheard > 0 ? $"{Count.Of(unheard, "mobile")} on air, but not heard at the base"
            : double.IsNaN(run.PowerErrorDb) ? "no mobile is on air"
            : limited > 0 ? $"{Count.Of(limited, "mobile")} at the ceiling and under target"
            : $"every mobile on air is within {run.PowerErrorDb:0.000} dB of the optimum";

        string optimum = run.OptimumOnAir == run.Optimum.Point ? "the optimum" : "the optimum of those on air";
        List<(string, string)> facts =
        [
            ("Mobiles", StateCounts(run.Point)),
            ("Total power", $"{Dbm(run.Point.TotalPowerDbm)}; {optimum} is {Dbm(run.OptimumOnAir.TotalPowerDbm)}"),
            (run.Moves ? "Last round" : "Network", Feasibility(run.Optimum)),
            .. Bottleneck(run.Optimum),
            ("Strongest base", Baseline(run.Strongest, run.Optimum)),
            ("On the way", $"{Count.Of(run.Handoffs, "handoff")}, mean power {Dbm(run.MeanPowerDbm)}, "
                + $"worst dip {run.WorstDipDb:0.00} dB"
                + (calls.MeanPowerMw > 0 ? $"; averaged in mW, {Dbm(Db.FromLinear(calls.MeanPowerMw))}" : "")),
        ];
        if (run.Moves || calls.Blocked > 0 || calls.Dropped > 0)
        {
            facts.Insert(0, ("Calls", $"service {100 * calls.Service:0.0}%, outage {100 * calls.Outage:0.0}%; "
                + $"{calls.Offered:N0} offered, {calls.Blocked:N0} blocked, {calls.Dropped:N0} dropped"));
        }

        bool isGood = run.Moves
            || (run.SettledRound is not null && limited + blocked == 0 && !double.IsNaN(run.PowerErrorDb));
        return new ResultSummary(isGood, $"{ending}: {outcome}.", facts);
    }

    private static IEnumerable<(string, string)> Overload(Network network, Fit fit)
    {
        string Names(int[] mobiles) => Some([.. mobiles.Select(i => network.Mobiles[i].Name)]);
        yield return ("Holes", fit.Holes is [] ? "none" : $"{fit.Holes.Length:N0}, under target even alone: {Names(fit.Holes)}");
        yield return ("Fits", fit.Mobiles is []
            ? "no call"
            : $"{fit.Mobiles.Length:N0} of {Count.Of(network.Mobiles.Count, "call")} together: {Names(fit.Mobiles)}"
                + (fit.IsCutShort ? ". The search was cut short, so more may fit" : ""));
    }

    private static string StateCounts(OperatingPoint point) => string.Join(
        ", ",
        Enum.GetValues<MobileState>().Where(state => point.Count(state) > 0)
            .Select(state => $"{point.Count(state):N0} {Json.Name(state)}"));

    private static string Feasibility(Solution solution) => double.IsFinite(solution.HeadroomDb)
        ? $"{(solution.IsFeasible ? "feasible" : "infeasible")}, headroom {solution.HeadroomDb:0.00} dB"
        : "no mobile to serve";

    private static string Baseline(Solution strongest, Solution optimum) =>
        strongest.IsFeasible && double.IsFinite(strongest.HeadroomDb)
            ? $"{Feasibility(strongest)}; needs {Dbm(strongest.Point.TotalPowerDbm)}, "
                + $"{Math.Max(0, strongest.Point.TotalPowerDbm - optimum.Point.TotalPowerDbm):0.00} dB more"
            : Feasibility(strongest);

    private static IEnumerable<(string, string)> Bottleneck(Solution optimum)
    {
        Network network = optimum.Point.Network;
        IReadOnlyList<Shortfall> shortfalls = optimum.Shortfalls();
        if (shortfalls.Count == 0)
        {
            yield break;
        }

        // A base is not to blame for a mobile that is out of range.
        if (shortfalls.Where(each => !each.IsOutOfRange).Select(each => each.Base).Distinct().ToArray() is [_, ..] bases)
        {
            yield return ("Bottleneck", Some([.. bases.Select(k =>
                $"base {network.Bases[k].Name} ({Count.Of(optimum.Point.Bases[k].Mobiles, "mobile")}, "
                + $"{optimum.Point.Bases[k].RiseDb:0} dB over noise)")]));
        }

        yield return ("Short of target", Some([.. shortfalls.Select(each =>
            $"mobile {network.Mobiles[each.Mobile].Name} by {each.Db:0.00} dB{(each.IsOutOfRange ? " (out of range)" : "")}")]));
    }
}
