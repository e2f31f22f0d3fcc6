using System.Globalization;
using System.Text.Json.Nodes;
using NanoMpa.Sim.Comparing;

namespace NanoMpa.Reports;

/// <summary>The JSON of `compare`. Released keys never change.</summary>
internal static class StudyJson
{
    public static JsonObject Of(Study study)
    {
        var json = new JsonObject { ["schema"] = Json.Schema, ["seeds"] = study.Seeds };
        if (study.Varied is [])
        {
            return WithPoint(json, study, study.Points[0]);
        }

        json["vary"] = OneOrList(study.Varied.Select(each => each.Key));
        json["points"] = Json.Array(study.Values.Zip(
            study.Points, (values, scores) => WithPoint(new() { ["value"] = OneOrList(values) }, study, scores)));
        return json;
    }

    /// <summary>A varied value as a number, or null if it is none.</summary>
    public static double? Number(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    public static double? Rounded(Figure figure, double value) => figure.IsLinearPower ? Json.Linear(value) : Json.Level(value);

    private static JsonNode OneOrList(IEnumerable<string> words)
    {
        JsonNode[] all = [.. words.Select(word => Number(word) ?? (bool.TryParse(word, out bool isOn) ? isOn : (JsonNode)word))];
        return all is [JsonNode one] ? one : Json.Array(all);
    }

    private static JsonObject WithPoint(JsonObject json, Study study, Score[] scores)
    {
        json["profiles"] = Json.Array(scores.Select(score => Of(study, score)));
        json["field_less"] = Json.Array(Study.FieldLess(scores).Select(score => Of(study, score)));
        return json;
    }

    private static JsonObject Of(Study study, Score score)
    {
        JsonObject json = score.Tuning is null
            ? new() { ["profile"] = score.Profile }
            : new() { ["profile"] = score.Profile, ["tuning"] = score.Tuning };
        foreach ((int f, Figure figure) in study.Figures.Index())
        {
            Estimate estimate = study.Of(score, f);
            json[figure.Key] = new JsonObject
            {
                ["mean"] = Rounded(figure, estimate.Mean),
                ["margin_95"] = Rounded(figure, estimate.Margin),
                ["low_95"] = Rounded(figure, estimate.Low),
                ["high_95"] = Rounded(figure, estimate.High),
            };
        }

        return json;
    }
}
