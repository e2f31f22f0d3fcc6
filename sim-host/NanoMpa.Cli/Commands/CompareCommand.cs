using System.CommandLine;
using System.Text.Json.Nodes;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Output;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

internal sealed class CompareCommand : ToolCommand
{
    private const int DefaultSeeds = 8;

    private readonly NetworkFlags _network = new();
    private readonly RunFlags _run = new();
    private readonly Option<int?> _seeds = Flag.Whole("--seeds", "N", $"How many worlds to try. By default {DefaultSeeds}.", 1, Comparison.MaxSeeds);
    private readonly Option<bool> _json = Flag.Json();

    public CompareCommand()
        : base(
            "compare",
            "Run the same worlds under paper, field and LTE's A3 rule, and compare outage, blocking, handoffs and power.",
            "nanompa compare campus --seeds 4",
            "nanompa compare --trace walk.csv --tx-dbm 0")
    {
        _network.AddTo(this, takesTrace: true);
        _run.AddTo(this, takesProfile: false);
        Options.Add(_seeds);
        Options.Add(_json);
    }

    public override ExitStatus Run(Invocation call)
    {
        Scenario scenario = _network.Read(call);
        NetworkFlags.Build(scenario, call.Terminal);
        int seeds = call.Get(_seeds) ?? DefaultSeeds;
        IReadOnlyList<ProfileScore> scores = Comparison.Run(scenario, _run.Read(call, scenario.Run), seeds, call.Stop);
        if (call.Get(_json))
        {
            call.Terminal.Json(new JsonObject { ["schema"] = Json.Schema, ["seeds"] = seeds, ["profiles"] = Json.Array(scores.Select(ToJson)) });
            return ExitStatus.Done;
        }

        call.Terminal.Line($"{scenario.Name}: means over {Verdict.Count(seeds, "seed")}, with 95% confidence intervals");
        call.Terminal.Line();
        call.Terminal.Table(
            ["Profile", "Outage (%)", "Blocking (%)", "Service (%)", "Handoffs", "Power (dBm)"],
            scores.Select(score => new[]
            {
                Json.Name(score.Profile),
                Cell(score.Outage, 100),
                Cell(score.Blocking, 100),
                Cell(score.Service, 100),
                Cell(score.HandoffsPer100Rounds),
                Cell(score.MeanPowerDbm),
            }));
        call.Terminal.Line();
        call.Terminal.Line("Outage: carried time more than 1 dB under target. Blocking: calls ever turned away.");
        call.Terminal.Line("Service: wanted time within 1 dB of target. Handoffs: per 100 rounds of a call.");
        return ExitStatus.Done;
    }

    private static string Cell(Estimate estimate, double scale = 1) => !double.IsFinite(estimate.Mean)
        ? "-"
        : $"{scale * estimate.Mean:0.00}" + (double.IsFinite(estimate.Margin) ? $" ± {scale * estimate.Margin:0.00}" : "");

    private static JsonObject ToJson(ProfileScore score) => new()
    {
        ["profile"] = Json.Name(score.Profile),
        ["outage"] = ToJson(score.Outage),
        ["blocking"] = ToJson(score.Blocking),
        ["service"] = ToJson(score.Service),
        ["handoffs_per_100_rounds"] = ToJson(score.HandoffsPer100Rounds),
        ["mean_power_dbm"] = ToJson(score.MeanPowerDbm),
    };

    private static JsonObject ToJson(Estimate estimate) => new() { ["mean"] = Json.Level(estimate.Mean), ["margin_95"] = Json.Level(estimate.Margin) };
}
