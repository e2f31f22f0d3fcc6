using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace NanoMpa.Reports;

/// <summary>An axis. An end that is not given follows the data.</summary>
/// <param name="Title">What it measures, with the unit: "Power (dBm)".</param>
internal sealed record Scale(string Title)
{
    /// <summary>The most names that fit along an axis.</summary>
    public const int MaxNames = 40;

    private const int LineChars = 100;

    public double Min { get; init; } = double.NaN;

    public double Max { get; init; } = double.NaN;

    /// <summary>Keeps rounding noise from filling the plot.</summary>
    public double MinSpan { get; init; }

    public bool IsLog { get; init; }

    /// <summary>Whether ticks fall on whole numbers only.</summary>
    public bool IsWhole { get; init; }

    public bool IsHidden { get; init; }

    /// <summary>Labels for the values 1, 2, 3 and so on.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>A count, from zero.</summary>
    public static Scale Count(string title) => new(title) { Min = 0, IsWhole = true, MinSpan = 1 };

    /// <summary>A place for each of some things, at 1, 2, 3 and so on; named if they fit, else numbered.</summary>
    public static Scale Of(IReadOnlyList<string> names, string title, string numberedTitle) =>
        new(names.Count <= MaxNames ? title : numberedTitle)
        {
            Min = 0.5 - (0.005 * names.Count),
            Max = 0.5 + (1.005 * names.Count),
            IsWhole = true,
            Names = names.Count <= MaxNames ? [.. names.Select(Printable.Label)] : null,
        };

    public Axis ToAxis(AxisPosition position)
    {
        bool isAcross = position == AxisPosition.Bottom;
        Axis axis = IsLog ? new LogarithmicAxis() : new LinearAxis();
        axis.Position = position;
        axis.Title = SvgCanvas.Literal(Title);
        axis.IsAxisVisible = !IsHidden;
        (axis.Minimum, axis.Maximum, axis.MinimumRange) = (Min, Max, MinSpan);
        axis.AbsoluteMinimum = double.IsNaN(Min) ? axis.AbsoluteMinimum : Min;
        axis.MinimumPadding = axis.MaximumPadding = isAcross ? 0.015 : 0.07;
        axis.MinimumMajorStep = axis.MinimumMinorStep = IsWhole && !IsLog ? 1 : 0;
        axis.IntervalLength = isAcross ? 80 : 36;
        (axis.MajorTickSize, axis.MinorTickSize, axis.AxisTitleDistance) = (4, 0, 10);
        axis.AxislineStyle = LineStyle.Solid;
        axis.AxislineColor = axis.TicklineColor = Palette.Grey;
        axis.MajorGridlineStyle = isAcross && Names is not null ? LineStyle.None : LineStyle.Solid;
        axis.MajorGridlineColor = Palette.Grid;
        axis.LabelFormatter = Label;
        if (Names is not null)
        {
            axis.MajorStep = axis.MinorStep = 1;
            bool collide =
                Names.Zip(Names.Skip(1)).Any(pair => Names.Count * (pair.First.Length + pair.Second.Length + 1) > 2 * LineChars);
            axis.Angle = isAcross && collide ? -45 : 0;
        }

        return axis;
    }

    private string Label(double value) => Names is not null
        ? SvgCanvas.Literal(Names.ElementAtOrDefault((int)Math.Round(value) - 1) ?? "")
        : (value + 0.0).ToString(Math.Abs(value) is > 0 and < 1e-6 ? "0.#e0" : "#,0.######", CultureInfo.InvariantCulture)
            .Replace('-', '−');
}
