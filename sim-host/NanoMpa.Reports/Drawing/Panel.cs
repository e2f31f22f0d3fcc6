using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace NanoMpa.Reports;

/// <summary>
/// What is drawn against one y axis, later marks over earlier ones. A point that its axes cannot show (not finite, or not
/// positive on a log scale) is left out, and breaks a line. A label puts a series in the legend, unless nothing of it shows.
/// </summary>
internal sealed class Panel(Scale xScale, Scale yScale, string key)
{
    private const int Columns = 700;

    public Scale Y => yScale;

    public string Key => key;

    public List<XYAxisSeries> Series { get; } = [];

    public List<Annotation> Notes { get; } = [];

    /// <summary>A curve whose x rises. Where it has more points than pixels, each column keeps its lowest and highest.</summary>
    public void Line(
        string? label,
        IEnumerable<(double X, double Y)> points,
        OxyColor colour,
        LineStyle style = LineStyle.Solid,
        MarkerType marker = MarkerType.None)
    {
        (double X, double Y)[] all = [.. points.Where(point => Fits(point.X, xScale))];
        bool IsFlat(int n) => n > 0 && n < all.Length - 1 && all[n - 1].Y == all[n].Y && all[n].Y == all[n + 1].Y;
        (double X, double Y)[] corners = [.. all.Where((_, n) => marker != MarkerType.None || !IsFlat(n))];
        double widthPx = corners.Length > Columns ? 1.1 : 1.8;
        Path(label, corners.Length > 2 * Columns ? Thin(corners) : corners, colour, widthPx, style, marker);
    }

    /// <summary>A value that holds until the next point.</summary>
    public void Steps(string? label, IEnumerable<(double X, double Y)> points, OxyColor colour, LineStyle style = LineStyle.Solid)
    {
        (double X, double Y)[] all = [.. points];
        Line(
            label, all.SelectMany((point, n) => new[] { (point.X, all[Math.Max(0, n - 1)].Y), point }.Distinct()), colour, style);
    }

    /// <summary>Points joined in the order given, wherever they lie.</summary>
    public void Path(
        string? label,
        IEnumerable<(double X, double Y)> points,
        OxyColor colour,
        double widthPx,
        LineStyle style = LineStyle.Solid,
        MarkerType marker = MarkerType.None)
    {
        var line = new LineSeries { Color = colour, StrokeThickness = widthPx, LineStyle = style, MinimumSegmentLength = 0.5 };
        (line.MarkerType, line.MarkerSize, line.MarkerFill, line.MarkerStroke) = (marker, 3, colour, colour);
        line.Points.AddRange(points.Select(point => Fits(point) ? new DataPoint(point.X, point.Y) : DataPoint.Undefined));
        Add(label, line, line.Points.Any(point => point.IsDefined()));
    }

    /// <summary>Separate straight lines.</summary>
    public void Segments(
        string? label, IEnumerable<((double, double) From, (double, double) To)> segments, OxyColor colour, double widthPx) =>
        Path(label, segments.SelectMany(each => new[] { each.From, each.To, (double.NaN, double.NaN) }), colour, widthPx);

    public void Dots(
        string? label,
        IEnumerable<(double X, double Y)> points,
        OxyColor colour,
        MarkerType marker = MarkerType.Circle,
        double radiusPx = 3.5,
        bool isHollow = false)
    {
        var dots = new ScatterSeries
        {
            MarkerType = marker,
            MarkerSize = radiusPx,
            MarkerFill = isHollow ? OxyColors.Transparent : colour,
            MarkerStroke = isHollow || marker is MarkerType.Cross or MarkerType.Plus ? colour : OxyColors.Undefined,
            MarkerStrokeThickness = isHollow ? 1.1 : 1.6,
        };
        dots.Points.AddRange(points.Where(Fits).Select(point => new ScatterPoint(point.X, point.Y)));
        Add(label, dots, dots.Points.Count > 0);
    }

    /// <summary>Bars from zero, at 1, 2, 3 and so on.</summary>
    public void Bars(string? label, IReadOnlyList<double> heights, OxyColor colour)
    {
        double half = heights.Count > 100 ? 0.5 : Math.Min(0.36, 0.06 * heights.Count);
        (double, double)[] Bar(double x, double y) => [(x - half, 0), (x - half, y), (x + half, y), (x + half, 0)];
        Areas(label, heights.Select((y, n) => Bar(n + 1, y)), colour);
    }

    /// <summary>Intervals as upright lines. On a log scale with a Min, an end at zero runs down to that.</summary>
    public void ErrorBars(IEnumerable<(double X, double Low, double High)> intervals, OxyColor colour) =>
        Segments(null, intervals.Select(at => ((at.X, Floored(at.Low)), (at.X, Floored(at.High)))), colour, 1.4);

    public void Areas(string? label, IEnumerable<(double X, double Y)[]> polygons, OxyColor fill, OxyColor edge = default)
    {
        DataPoint[][] shown =
        [
            .. polygons.Select(polygon => polygon.Where(Fits).Select(point => new DataPoint(point.X, point.Y)).ToArray())
                .Where(polygon => polygon.Length > 2),
        ];
        Add(label, new AreasSeries(shown, fill, edge), shown.Length > 0);
    }

    /// <summary>Words centred on a point, or some pixels right of it and above it.</summary>
    public void Note(string text, (double X, double Y) at, OxyColor colour, double rightPx = 0, double upPx = 0) =>
        Notes.Add(new TextAnnotation
        {
            YAxisKey = key,
            Text = SvgCanvas.Literal(text),
            TextPosition = new DataPoint(at.X, at.Y),
            Offset = new ScreenVector(rightPx, -upPx),
            TextColor = colour,
            TextHorizontalAlignment =
                rightPx > 0 ? HorizontalAlignment.Left : rightPx < 0 ? HorizontalAlignment.Right : HorizontalAlignment.Center,
            TextVerticalAlignment = VerticalAlignment.Middle,
            Background = OxyColors.White.Faint(0.75),
            Padding = new OxyThickness(2, 0, 2, 0),
            StrokeThickness = 0,
            ClipByXAxis = false,
            ClipByYAxis = false,
        });

    private static bool Fits(double value, Scale scale) => double.IsFinite(value) && (value > 0 || !scale.IsLog);

    private bool Fits((double X, double Y) point) => Fits(point.X, xScale) && Fits(point.Y, yScale);

    private double Floored(double y) => y < yScale.Min ? yScale.Min : y;

    private IEnumerable<(double X, double Y)> Thin((double X, double Y)[] points)
    {
        double Along(double x) => xScale.IsLog ? Math.Log(x) : x;
        double first = Along(points[0].X), span = Along(points[^1].X) - first;
        int ColumnOf(int n) => (int)(Columns * (Along(points[n].X) - first) / span);
        double Height(int n) => points[n].Y;

        // A column's ends stay too, for a flat stretch or a gap may run from one to the next.
        return from column in Enumerable.Range(0, points.Length).GroupBy(ColumnOf)
               let shown = column.Where(n => Fits(points[n])).DefaultIfEmpty(column.First()).ToArray()
               from n in (SortedSet<int>)[column.First(), shown.MinBy(Height), shown.MaxBy(Height), column.Last()]
               select points[n];
    }

    private void Add(string? label, XYAxisSeries series, bool shows)
    {
        if (shows)
        {
            series.Title = label is null ? null : SvgCanvas.Literal(label);
            series.YAxisKey = key;
            Series.Add(series);
        }
    }
}
