using NanoMpa.Sim.Planning;
using NanoMpa.Sim.Sweeps;
using NanoMpa.Sim.Tables;
using OxyPlot;

namespace NanoMpa.Reports;

/// <summary>The plots of `plan`: feasibility against calls, and a map of the places.</summary>
internal static class PlanPlots
{
    private const double MetresPerDegree = 111_195;
    private const int MaxNamedHoles = 12;

    // The colours step by this much margin.
    private const int BandDb = 10;

    public static Chart Curve(SitePlan plan)
    {
        int[] calls = PlanJson.CurveCalls(plan);
        double margin = Math.Max(1, 0.03 * (calls[^1] - calls[0]));
        var across = new Scale("Calls") { IsWhole = true, Min = Math.Max(0, calls[0] - margin), Max = calls[^1] + margin };
        var chart = new Chart("capacity", "Feasibility against calls", across)
        {
            Caption = "Each draw puts its calls at random places that are not holes. The capacity is the last point on or above "
                + $"the dashed line. The bands are 95% confidence intervals, from {Count.Of(plan.Trials, "draw")}.",
            HeightPx = 400,
        };
        Panel panel = chart.Add(new Scale("Share of draws feasible") { Min = 0, Max = 1.05 });
        const double Share = SweepResult.CarriedShare;
        panel.Line($"{100 * Share:0}% feasible", [(across.Min, Share), (across.Max, Share)], Palette.Grey, LineStyle.Dash);
        (string, CapacityCurve, int)[] curves = [("Strongest base", plan.Strongest, 1), ("MPA", plan.Mpa, 0)];
        foreach ((string label, CapacityCurve curve, int series) in curves)
        {
            (double X, Fraction Y)[] points =
                [.. calls.Select(n => ((double)n, Fraction.OfShare(curve.FeasibleDraws(n), plan.Trials)))];
            OxyColor colour = Palette.Colour(series);
            (double, double)[] band =
                [.. points.Select(at => (at.X, at.Y.Low)), .. Enumerable.Reverse(points).Select(at => (at.X, at.Y.High))];
            panel.Areas(null, [band], colour.Faint(0.2));
            panel.Line(label, points.Select(at => (at.X, at.Y.Value)), colour);
            (double, double) capacity = (curve.Capacity, (double)curve.FeasibleDraws(curve.Capacity) / plan.Trials);
            panel.Dots(null, [capacity], colour, Palette.Marker(series), 4.5);
            panel.Note($"{curve.Capacity:N0}", capacity, colour, upPx: series == 0 ? 14 : -18);
        }

        return chart;
    }

    /// <summary>Whether a survey's coordinates, or a scenario's positions, can make a map.</summary>
    public static bool HasMap(Network network, GainTable? survey) => Places(network, survey).Points.Any(IsKnown);

    public static Chart Map(SitePlan plan, GainTable? survey)
    {
        ((double X, double Y)[] points, string xTitle, string yTitle) = Places(plan.Network, survey);
        (double X, double Y)[] bases = [.. plan.Network.Bases.Select(station => At(plan.Network, station.Position))];
        (double X, double Y)[] known = [.. points.Concat(bases).Where(IsKnown)];
        (double left, double right) = (known.Min(at => at.X), known.Max(at => at.X));
        (double bottom, double top) = (known.Min(at => at.Y), known.Max(at => at.Y));
        double margin = Math.Max(right - left, top - bottom) is > 0 and double size ? 0.05 * size : 1;
        int unplaced = points.Count(at => !IsKnown(at));
        var chart = new Chart("map", "Holes and margins", new Scale(xTitle) { Min = left - margin, Max = right + margin })
        {
            IsMap = true,
            HeightPx = (int)Math.Clamp(130 + (780 * (top - bottom + (2 * margin)) / (right - left + (2 * margin))), 260, 700),
            Caption = "A place's margin is how far a lone call at full power lies above its target. A hole has none."
                + (unplaced > 0 ? $" Without a position, and so not shown: {unplaced:N0}." : ""),
        };
        Panel panel = chart.Add(new Scale(yTitle) { Min = bottom - margin, Max = top + margin });
        double radiusPx = points.Length <= 100 ? 5 : points.Length <= 2000 ? 3 : 1.5;

        // The bands start at the weakest place, so that the map of a well covered site still shows where it is thinnest.
        OxyColor[] colours = [Palette.Orange, Palette.Green, Palette.Sky, Palette.Blue];
        int Band(int i) => (int)(plan.Coverage.MarginsDb[i] / BandDb);
        int lowest = plan.Coverage.Covered.Select(Band).DefaultIfEmpty().Min();
        foreach (IGrouping<int, int> band in plan.Coverage.Covered
            .GroupBy(i => Math.Min(Band(i) - lowest, colours.Length - 1)).OrderByDescending(band => band.Key))
        {
            int fromDb = (lowest + band.Key) * BandDb;
            string label = band.Key == colours.Length - 1 ? $"{fromDb} dB or more" : $"{fromDb} to {fromDb + BandDb} dB";
            panel.Dots(label, band.Select(i => points[i]), colours[band.Key], MarkerType.Circle, radiusPx);
        }

        int[] holes = [.. plan.Coverage.Holes.Where(i => IsKnown(points[i]))];
        panel.Dots("Hole", holes.Select(i => points[i]), Palette.Ink, MarkerType.Cross, radiusPx + 2);
        panel.Dots("Base", bases, Palette.Ink, MarkerType.Triangle, 7);
        foreach (int i in holes.Where(_ => holes.Length <= MaxNamedHoles))
        {
            panel.Note(Printable.Label(plan.Network.Mobiles[i].Name), points[i], Palette.Ink, upPx: -15);
        }

        foreach (int k in Enumerable.Range(0, bases.Length).Where(k => bases.Length <= Scale.MaxNames && IsKnown(bases[k])))
        {
            panel.Note(Printable.Label(plan.Network.Bases[k].Name), bases[k], Palette.Ink, upPx: 19);
        }

        return chart;
    }

    // Far beyond any real coordinate, a plot's own arithmetic overflows.
    private static bool IsKnown((double X, double Y) at) => Math.Abs(at.X) < 1e12 && Math.Abs(at.Y) < 1e12;

    // A ring is drawn as a circle.
    private static (double X, double Y) At(Network network, Point? position) => (network.Site, position) switch
    {
        ({ IsRing: true, WidthM: double roundM }, { XM: double alongM }) =>
            (roundM / Math.Tau * Math.Sin(Math.Tau * alongM / roundM), roundM / Math.Tau * Math.Cos(Math.Tau * alongM / roundM)),
        (_, Point at) => (at.XM, at.YM),
        _ => (double.NaN, double.NaN),
    };

    private static ((double X, double Y)[] Points, string XTitle, string YTitle) Places(Network network, GainTable? survey)
    {
        if (survey?.Levels.Axes is not (string xTitle, string yTitle))
        {
            return ([.. network.Mobiles.Select(mobile => At(network, mobile.Position))], "x (m)", "y (m)");
        }

        (double X, double Y)[] points = [.. survey.Levels.Facts.Select(mobile => (mobile.X, mobile.Y))];
        if (!yTitle.Contains("lat", StringComparison.OrdinalIgnoreCase) || points.Any(at => Math.Abs(at.Y) > 90))
        {
            return (points, xTitle, yTitle);
        }

        // Degrees become metres from the south-west corner. A receiver with no fix writes 0, 0.
        points = [.. points.Select(at => at == (0, 0) ? (double.NaN, double.NaN) : at)];
        (double X, double Y)[] known = [.. points.Where(IsKnown).DefaultIfEmpty()];
        (double west, double south) = (known.Min(at => at.X), known.Min(at => at.Y));
        double eastM = MetresPerDegree * Math.Cos(double.DegreesToRadians(south));
        return ([.. points.Select(at => ((at.X - west) * eastM, (at.Y - south) * MetresPerDegree))],
            $"Metres east of longitude {west:0.#####}", $"Metres north of latitude {south:0.#####}");
    }
}
