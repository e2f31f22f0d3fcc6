using NanoMpa.Sim.Comparing;
using OxyPlot;

namespace NanoMpa.Reports;

/// <summary>The plots of `compare`. Of several varied keys, the first picks a panel and the last runs along a line.</summary>
internal sealed class StudyPlots(Study study)
{
    private readonly string[] _along = study.Varied.LastOrDefault()?.Values ?? [""];
    private readonly string _byPanel = study.Varied is [Varied first, _, ..] ? $", by {first.Key}" : "";

    public IEnumerable<Chart> All() =>
    [
        .. study.Figures.Index().Where(each => each.Item.IsCost).Select(each => AgainstCost(each.Item, each.Index)),
        .. study.Figures.Where(_ => study.Varied.Length > 0).Select(AgainstValue),
        .. study.Points[0][0].Spread is null ? [] : Distributions(),
    ];

    private Chart AgainstCost(Figure cost, int f)
    {
        var across = new Scale(cost.Title) { IsLog = cost.IsLinearPower };
        var chart = new Chart($"against-{cost.Key}", $"{study.Figures[0].Title} against {cost.Title}{_byPanel}", across)
        {
            Caption = $"Up and left is better. {cost.Name}: {cost.Meaning}."
                + (study.Varied is [.., Varied last] ? $" A line follows {last.Key}." : ""),
        };
        return Draw(chart, 0, (score, _) => study.Of(score, f).Mean);
    }

    private Chart AgainstValue(Figure figure, int f)
    {
        string key = study.Varied[^1].Key;
        bool areNumbers = _along.All(value => StudyJson.Number(value) is not null);
        Scale across = areNumbers ? new(key) : Scale.Of(_along, key, key);
        var chart = new Chart(figure.Key, $"{figure.Title} against {key}{_byPanel}", across)
        {
            Caption = $"{figure.Name}: {figure.Meaning}. The bars are 95% confidence intervals.",
        };
        return Draw(chart, f, (_, n) => areNumbers ? StudyJson.Number(_along[n])!.Value : n + 1);
    }

    private Chart Draw(Chart chart, int f, Func<Score, int, double> across)
    {
        Figure figure = study.Figures[f];
        string[] panels = study.Varied.Length > 1 ? [.. study.Varied[0].Values.Select(value => $", {value}")] : [""];
        foreach ((string label, Score[][] points) in panels.Zip(study.Points.Chunk(study.Points.Length / panels.Length)))
        {
            bool isFromZero = figure.IsShare && points.SelectMany(scores => scores).Any(score => study.Of(score, f).Mean == 0);
            Panel panel = chart.Add(
                new Scale(figure.Title + label) { IsLog = figure.IsLinearPower, Min = isFromZero ? 0 : double.NaN });
            foreach (var (line, p) in points.Chunk(_along.Length).SelectMany(line => line[0].Select((_, p) => (line, p))))
            {
                (double X, Estimate Y)[] dots = [.. line.Select((scores, n) => (across(scores[p], n), study.Of(scores[p], f)))];
                (double scale, OxyColor colour) = (figure.Scale, Palette.Colour(p));
                panel.ErrorBars(dots.Select(at => (at.X, scale * at.Y.Low, scale * at.Y.High)), colour.Faint(0.4));
                panel.Path(
                    line[0][p].Profile, dots.Select(at => (at.X, scale * at.Y.Mean)), colour, 1.8, marker: Palette.Marker(p));
            }
        }

        return chart;
    }

    private Chart[] Distributions() =>
    [
        Distribution("cir", "CIR", new("CIR over its target (dB)") { Min = -20, Max = 20 }, spread => spread.ExcessesDb),
        Distribution("power", "power", new("Power (dBm)"), spread => spread.PowersDbm),
    ];

    private Chart Distribution(string name, string title, Scale across, Func<Spread, Histogram> counts)
    {
        var chart = new Chart($"{name}-distribution", $"The distribution of {title}", across)
        {
            Caption = "The share of all rounds on air that were at or under each level."
                + (study.Points.Length > 1 ? " The panels are the first point and the last." : ""),
        };
        foreach (int n in new[] { 0, study.Points.Length - 1 }.Distinct())
        {
            Panel panel = chart.Add(new Scale(string.Join(", ", study.Values[n].Prepend("Share"))) { Min = 0, Max = 1.02 });
            foreach ((int p, Score score) in study.Points[n].Index())
            {
                panel.Line(score.Profile, counts(score.Spread!).Cumulative(), Palette.Colour(p));
            }
        }

        return chart;
    }
}
