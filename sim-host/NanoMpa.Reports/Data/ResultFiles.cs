using System.Text.Json.Nodes;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Reports;

/// <summary>The files that hold a run round by round.</summary>
internal static class ResultFiles
{
    public static void WriteHistory(OutputFolder folder, RunResult run)
    {
        Network network = run.Point.Network;
        IEnumerable<JsonObject> rounds = run.History.Rounds.Select(sample => new JsonObject
        {
            ["round"] = sample.Round,
            ["total_power_dbm"] = Json.Level(sample.TotalPowerDbm),
            ["power_error_db"] = Json.Level(sample.ErrorDb),
            ["handoffs"] = sample.Handoffs,
            ["on_air"] = sample.OnAir,
            ["under_target"] = sample.UnderTarget,
            ["blocked"] = sample.Blocked,
        });
        folder.WriteCsv("history.csv", rounds);
        folder.WriteText("history.json", Json.Text(new JsonObject { ["schema"] = Json.Schema, ["rounds"] = Json.Array(rounds) }));
        folder.WriteCsv(
            "tracks.csv",
            ["round", "id", "base", "power_dbm", "cir_db", "state"],
            run.History.Rounds.SelectMany(sample => sample.Mobiles.Select((mobile, i) => new object?[]
            {
                sample.Round,
                network.Mobiles[i].Name,
                ResultJson.BaseName(network, mobile.Base),
                Json.Level(mobile.PowerDbm),
                Json.Level(mobile.CirDb),
                Json.Name(mobile.State),
            })));
    }
}
