using System.Text.Json.Nodes;
using NanoMpa.Sim.Planning;

namespace NanoMpa.Reports;

/// <summary>The JSON of `plan`. Released keys never change.</summary>
internal static class PlanJson
{
    // A longer curve is given at even steps.
    private const int MaxCurvePoints = 200;

    public static JsonObject Of(SitePlan plan) => new()
    {
        ["schema"] = Json.Schema,
        ["places"] = plan.Network.Mobiles.Count,
        ["holes"] = Ids(plan.Network, plan.Coverage.Holes),
        ["capacity"] = plan.Mpa.Capacity,
        ["capacity_low"] = plan.Mpa.Interval.Low,
        ["capacity_high"] = plan.Mpa.Interval.High,
        ["strongest_base_capacity"] = plan.Strongest.Capacity,
        ["strongest_base_capacity_low"] = plan.Strongest.Interval.Low,
        ["strongest_base_capacity_high"] = plan.Strongest.Interval.High,
        ["bases"] = Json.Array(plan.Network.Bases.Zip(plan.Losses, (station, loss) => new JsonObject
        {
            ["id"] = station.Name,
            ["capacity_without"] = loss.Capacity,
            ["new_holes_without"] = loss.NewHoles,
        })),
        ["curve"] = Json.Array(CurveCalls(plan).Select(calls => new JsonObject
        {
            ["calls"] = calls,
            ["feasible"] = Math.Round((double)plan.Mpa.FeasibleDraws(calls) / plan.Trials, 6),
            ["strongest_base_feasible"] = Math.Round((double)plan.Strongest.FeasibleDraws(calls) / plan.Trials, 6),
        })),
        ["trials"] = plan.Trials,
        ["seed"] = plan.Seed,
    };

    /// <summary>The numbers of calls from where every draw is feasible to where none is.</summary>
    public static int[] CurveCalls(SitePlan plan)
    {
        int first = Math.Min(plan.Mpa.Fewest, plan.Strongest.Fewest);
        int span = Math.Min(plan.Mpa.Most + 1, SitePlan.MostCalls(plan.Network)) - first;
        return [.. Enumerable.Range(0, MaxCurvePoints + 1).Select(n => first + (n * span / MaxCurvePoints)).Distinct()];
    }

    public static JsonArray Ids(Network network, int[] mobiles) =>
        Json.Array(mobiles.Select(i => JsonValue.Create(network.Mobiles[i].Name)));
}
