using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace NanoMpa.Reports;

/// <summary>
/// One figure: panels above each other that share an x axis and a legend. Any text may be a user's.
/// <code>
/// var chart = new Chart("outage", "Mobiles under target", new Scale("Mobiles") { IsWhole = true }) { Caption = "..." };
/// Panel panel = chart.Add(new Scale("Fraction") { IsLog = true, Min = 1e-4 });
/// panel.ErrorBars(intervals, Palette.Colour(n));
/// panel.Line("5 rounds", means, Palette.Colour(n), marker: Palette.Marker(n));
/// </code>
/// </summary>
/// <param name="name">Its file's name, without ".svg".</param>
/// <param name="title">Its heading.</param>
/// <param name="x">The axis along the bottom.</param>
internal sealed class Chart(string name, string title, Scale x)
{
    public const int WidthPx = 880;

    private const int TitlePx = 34;
    private const double GapPx = 36;

    private readonly List<Panel> _panels = [];

    public string FileName => $"{name}.svg";

    public string Title => title;

    /// <summary>How to read it, shown under it on the page.</summary>
    public string Caption { get; init; } = "";

    /// <summary>By default it follows the number of panels.</summary>
    public int? HeightPx { get; init; }

    /// <summary>Whether a unit is as long on both axes.</summary>
    public bool IsMap { get; init; }

    /// <summary>Adds a panel under those that are there.</summary>
    public Panel Add(Scale y)
    {
        _panels.Add(new Panel(x, y, key: $"panel {_panels.Count}"));
        return _panels[^1];
    }

    /// <summary>The svg element, which serves as a file and within a page. A chart can be drawn only once.</summary>
    public string Draw()
    {
        int heightPx = HeightPx ?? (_panels.Count == 1 ? 460 : 120 + (180 * _panels.Count));
        var canvas = new SvgCanvas(name);
        string heading = SvgCanvas.Literal(title);
        ((IRenderContext)canvas).DrawText(new(12, 10), heading, Palette.Ink, fontSize: 17, fontWeight: FontWeights.Bold);
        PlotModel model = Model(heightPx);
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, new OxyRect(0, TitlePx, WidthPx, heightPx - TitlePx));

        // OxyPlot would draw the stack trace in place of the plot.
        return model.GetLastPlotException() is Exception error
            ? throw new InvalidOperationException($"{FileName} could not be drawn.", error)
            : $"""
                <svg xmlns="http://www.w3.org/2000/svg" width="{WidthPx}" height="{heightPx}" viewBox="0 0 {WidthPx} {heightPx}"
                 role="img" font-family="Helvetica, Arial, sans-serif" fill="none" stroke-linecap="round" stroke-linejoin="round">
                <title>{Printable.Markup(title)}</title>
                <rect width="{WidthPx}" height="{heightPx}" fill="#fff"/>
                {canvas.Finish()}</svg>

                """.ReplaceLineEndings("\n");
    }

    private PlotModel Model(int heightPx)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            PlotType = IsMap ? PlotType.Cartesian : PlotType.XY,
            DefaultFontSize = 13,
            TextColor = Palette.Ink,
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(12, 6, 24, 10),
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 13,
            LegendSymbolLength = 22,
            LegendItemSpacing = 16,
            LegendLineSpacing = 4,
            LegendPadding = 2,
        });
        model.Axes.Add(x.ToAxis(AxisPosition.Bottom));
        double gap = GapPx / heightPx, pitch = (1 + gap) / _panels.Count;
        HashSet<string?> named = [];
        foreach ((int n, Panel panel) in _panels.Index())
        {
            Axis y = panel.Y.ToAxis(AxisPosition.Left);
            y.Key = panel.Key;
            (y.StartPosition, y.EndPosition) = (1 + gap - ((n + 1) * pitch), 1 - (n * pitch));
            model.Axes.Add(y);
            panel.Series.ForEach(series => series.RenderInLegend = named.Add(series.Title));
            panel.Series.ForEach(model.Series.Add);
            panel.Notes.ForEach(model.Annotations.Add);
        }

        return model;
    }
}
