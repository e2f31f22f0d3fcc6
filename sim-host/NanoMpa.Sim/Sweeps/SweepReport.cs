using System.Text.Json.Nodes;
using NanoMpa.Sim.Output;

namespace NanoMpa.Sim.Sweeps;

/// <summary>The files that `sweep` and `merge` write with --out.</summary>
internal static class SweepReport
{
    public static void Write(OutputFolder folder, SweepResult result)
    {
        JsonObject json = result.ToJson();
        folder.WriteText("result.json", Json.Text(json));
        folder.WriteCsv("rows.csv", json["rows"]!.AsArray().Select(row => row!.AsObject()));
        if (json["feasible"] is JsonArray feasible)
        {
            folder.WriteCsv("feasible.csv", feasible.Select(row => row!.AsObject()));
        }
    }
}
