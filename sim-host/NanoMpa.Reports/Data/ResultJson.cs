using System.Text.Json.Nodes;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Planning;
using NanoMpa.Sim.Solving;

namespace NanoMpa.Reports;

/// <summary>The JSON of `solve` and `run`. Released keys never change.</summary>
internal static class ResultJson
{
    public static JsonObject Of(Solution optimum, Solution strongest, Fit fit)
    {
        JsonObject json = Describe(optimum.Point, optimum, strongest, []);
        json["holes"] = PlanJson.Ids(optimum.Point.Network, fit.Holes);
        json["fits"] = PlanJson.Ids(optimum.Point.Network, fit.Mobiles);
        json["fits_cut_short"] = fit.IsCutShort;
        return json;
    }

    public static JsonObject Of(RunResult run)
    {
        CallStatistics calls = run.Statistics;
        JsonObject json = Describe(run.Point, run.Optimum, run.Strongest, new()
        {
            ["rounds"] = run.Rounds,
            ["settled"] = run.SettledRound is not null,
            ["settled_round"] = run.SettledRound,
            ["handoffs"] = run.Handoffs,
            ["mean_power_dbm"] = Json.Level(run.MeanPowerDbm),
            ["mean_power_mw"] = Json.Linear(run.Statistics.MeanPowerMw),
            ["worst_dip_db"] = Json.Level(run.WorstDipDb),
            ["optimum_total_power_dbm"] = Json.Level(run.OptimumOnAir.TotalPowerDbm),
            ["power_error_db"] = Json.Level(run.PowerErrorDb),
            ["cir_error_db"] = Json.Level(run.CirErrorDb),
            ["calls"] = new JsonObject
            {
                ["offered"] = calls.Offered,
                ["blocked"] = calls.Blocked,
                ["dropped"] = calls.Dropped,
                ["outage"] = Math.Round(calls.Outage, 6),
                ["service"] = Math.Round(calls.Service, 6),
            },
            ["seed"] = run.Options.Seed,
            ["mode"] = Json.Name(run.Options.Mode),
            ["profile"] = run.Options.ProfileName,
        });
        foreach ((JsonNode? mobile, MobileResult best) in json["mobiles"]!.AsArray().Zip(run.OptimumOnAir.Mobiles))
        {
            mobile!["optimum_power_dbm"] = Json.Level(best.PowerDbm);
        }

        return json;
    }

    public static string? BaseName(Network network, int station) => station < 0 ? null : network.Bases[station].Name;

    private static JsonObject Describe(
        OperatingPoint point, Solution optimum, Solution strongest, Dictionary<string, JsonNode?> more)
    {
        Network network = point.Network;
        JsonObject json = new([new("schema", Json.Schema), .. Summary(optimum, point), .. more]);
        json["strongest_base"] = new JsonObject(Summary(strongest, strongest.Point));
        json["bottleneck"] = optimum.IsFeasible ? null : new JsonObject
        {
            ["bases"] = Json.Array(optimum.BottleneckBases().Select(k => JsonValue.Create(network.Bases[k].Name))),
            ["mobiles"] = Json.Array(optimum.Shortfalls().Select(each => new JsonObject
            {
                ["id"] = network.Mobiles[each.Mobile].Name,
                ["short_db"] = Json.Level(each.Db),
                ["out_of_range"] = each.IsOutOfRange,
            })),
        };
        json["bases"] = Json.Array(network.Bases.Zip(point.Bases, (station, result) => new JsonObject
        {
            ["id"] = station.Name,
            ["mobiles"] = result.Mobiles,
            ["received_dbm"] = Json.Level(result.ReceivedDbm),
            ["rise_db"] = Json.Level(result.RiseDb),
        }));
        json["mobiles"] = Json.Array(network.Mobiles.Zip(point.Mobiles, (mobile, result) => new JsonObject
        {
            ["id"] = mobile.Name,
            ["base"] = BaseName(network, result.Base),
            ["power_dbm"] = Json.Level(result.PowerDbm),
            ["cir_db"] = Json.Level(result.CirDb),
            ["state"] = Json.Name(result.State),
            ["target_db"] = Json.Level(mobile.TargetDb),
        }));
        return json;
    }

    private static Dictionary<string, JsonNode?> Summary(Solution solution, OperatingPoint point) => new()
    {
        ["feasible"] = solution.IsFeasible,
        ["headroom_db"] = Json.Level(solution.HeadroomDb),
        ["total_power_dbm"] = Json.Level(point.TotalPowerDbm),
    };
}
