using System.Text.Json.Nodes;
using NanoMpa.Bench.Sites;
using NanoMpa.Core;
using NanoMpa.Sim.Comparing;

namespace NanoMpa.Cli;

/// <summary>The final screen of `compare`, and of `merge` for its shards.</summary>
internal static class CompareScreen
{
    private static readonly string Field = Json.Name(Profile.Field);

    /// <param name="call">Where to print.</param>
    /// <param name="comparison">The result.</param>
    /// <param name="folder">Takes the JSON too, if there is one.</param>
    /// <param name="asJson">Whether to print the JSON in place of the table.</param>
    public static void Finish(Invocation call, Comparison comparison, OutputFolder? folder, bool asJson)
    {
        string[] others = comparison.Profiles.Contains(Field) ? [.. comparison.Profiles.Except([Field])] : [];
        var json = new JsonObject
        {
            ["schema"] = Json.Schema,
            ["seeds"] = comparison.Worlds.Length,
            ["profiles"] = Json.Array(comparison.Profiles.Select(each => ToJson(each, comparison.Of(each)))),
            ["field_less"] = Json.Array(others.Select(each => ToJson(each, comparison.Difference(Field, each)))),
        };
        Finish(call, json, folder, asJson, comparison.Scenario, terminal => Show(terminal, comparison, others));
    }

    /// <summary>The same for a site in slots.</summary>
    public static void Finish(Invocation call, string scenario, SiteScore[] scores, OutputFolder? folder, bool asJson)
    {
        var json = new JsonObject
        {
            ["schema"] = Json.Schema,
            ["seeds"] = scores[0].Worlds.Length,
            ["profiles"] = Json.Array(scores.Select(score => new JsonObject
            {
                ["profile"] = score.Profile,
                ["tuning"] = score.Tuning,
                ["delivered"] = ToJson(score.Of(each => each.Delivered)),
                ["worst_delivered"] = ToJson(score.Of(each => each.WorstDelivered)),
                ["charge_mc"] = ToJson(score.Of(each => each.ChargeMc)),
            })),
        };
        Finish(call, json, folder, asJson, scenario, terminal =>
        {
            terminal.Table(new ReportTable(
                "",
                ["Profile", "Best tuning", "Delivered (%)", "Worst sensor (%)", "Charge (mC)"],
                [.. scores.Select(score => new[]
                {
                    score.Profile, score.Tuning, Cell(score.Of(each => each.Delivered), 100),
                    Cell(score.Of(each => each.WorstDelivered), 100), Cell(score.Of(each => each.ChargeMc)),
                })],
                TextColumns: 2));
            terminal.Line();
            terminal.Line("Delivered: readings that some base handed over. Charge: the sensors' radios, for each of those.");
            terminal.Line("adr and full-power send at random times. All four have the same radios, on one channel.");
        });
    }

    private static void Finish(
        Invocation call, JsonObject json, OutputFolder? folder, bool asJson, string scenario, Action<Terminal> show)
    {
        if (asJson)
        {
            call.Terminal.Json(json);
        }
        else
        {
            call.Terminal.Line($"{scenario}: means over {Count.Of((int)json["seeds"]!, "seed")}, with 95% confidence intervals");
            call.Terminal.Line();
            show(call.Terminal);
        }

        folder?.WriteText(OutputFolder.ResultName, Json.Text(json));
        folder?.Commit();
    }

    private static void Show(Terminal terminal, Comparison comparison, string[] others)
    {
        terminal.Table(
            ["Profile", "Service (%)", "Outage (%)", "Blocking (%)", "Handoffs", "Power (dBm)"],
            [
                .. comparison.Profiles.Select(each => Row(each, comparison.Of(each))),
                .. others.Select(each => Row($"field less {each}", comparison.Difference(Field, each))),
            ]);
        terminal.Line();
        terminal.Line("Service: wanted time within 1 dB of target. Outage: carried time more than 1 dB under target.");
        terminal.Line("Blocking: calls ever turned away. Handoffs: per 100 rounds of a call.");
        terminal.Line("The differences are taken world by world. One whose interval spans 0 is a tie.");
    }

    private static string[] Row(string label, Score score) =>
    [
        label, Cell(score.Service, 100), Cell(score.Outage, 100), Cell(score.Blocking, 100),
        Cell(score.HandoffsPer100Rounds), Cell(score.MeanPowerDbm),
    ];

    private static string Cell(Estimate estimate, double scale = 1) => !double.IsFinite(estimate.Mean)
        ? "-"
        : $"{Math.Round(scale * estimate.Mean, 2) + 0.0:0.00}"
            + (double.IsFinite(estimate.Margin) ? $" ± {scale * estimate.Margin:0.00}" : "");

    private static JsonObject ToJson(string profile, Score score) => new()
    {
        ["profile"] = profile,
        ["outage"] = ToJson(score.Outage),
        ["blocking"] = ToJson(score.Blocking),
        ["service"] = ToJson(score.Service),
        ["handoffs_per_100_rounds"] = ToJson(score.HandoffsPer100Rounds),
        ["mean_power_dbm"] = ToJson(score.MeanPowerDbm),
    };

    private static JsonObject ToJson(Estimate estimate) =>
        new() { ["mean"] = Json.Level(estimate.Mean), ["margin_95"] = Json.Level(estimate.Margin) };
}
