using OxyPlot;

namespace NanoMpa.Reports;

/// <summary>Where the mobiles stand and which base each uses, on a floor or round a ring.</summary>
internal sealed class MapPlot(OperatingPoint point, Site site)
{
    private const int DenseCount = 600;
    private const int MaxSpokes = 4_000;
    private const int MaxNamedMobiles = 12;
    private const int RingTicks = 4;

    // A ring has no width, so its bases are drawn on a smaller circle to leave room for the spokes.
    private const double BaseRadius = 0.68;

    private readonly Network _network = point.Network;
    private readonly int[] _placed =
        [.. Enumerable.Range(0, point.Mobiles.Count).Where(i => point.Network.Mobiles[i].Position is not null)];

    private int SpokeEvery => 1 + ((_placed.Length - 1) / (site.IsRing ? DenseCount : MaxSpokes));

    /// <summary>The map, if positions are known.</summary>
    public static IEnumerable<Chart> Of(OperatingPoint point) =>
        point.Network.Site is Site site && point.Network.Mobiles.Any(mobile => mobile.Position is not null)
            ? [new MapPlot(point, site).Draw()]
            : [];

    private Chart Draw()
    {
        double marginM = 0.05 * Math.Max(site.WidthM, site.DepthM);
        Scale Side(string title, double lengthM, double radii) => site.IsRing
            ? new Scale("") { Min = -radii, Max = radii, IsHidden = true }
            : new Scale(title) { Min = -marginM, Max = lengthM + marginM };
        double aspect = (site.DepthM + (2 * marginM)) / (site.WidthM + (2 * marginM));
        int unplaced = point.Mobiles.Count - _placed.Length;
        var chart = new Chart("map", $"The {(site.IsRing ? "ring" : "map")}: each mobile's base", Side("x (m)", site.WidthM, 1.7))
        {
            IsMap = true,
            HeightPx = site.IsRing ? 640 : (int)Math.Clamp(130 + (780 * aspect), 260, 860),
            Caption = "Each mobile has the colour of its base, and colours repeat among bases that are far apart."
                + (site.IsRing ? " Distance runs clockwise. The bases stand on the same ring, and are drawn inside it." : "")
                + (site.Hex is { Wraps: true } ? " The cells wrap: a line that leaves them comes back on the far side." : "")
                + (SpokeEvery > 1 ? $" One mobile in {SpokeEvery} has a line to its base." : "")
                + (unplaced > 0 ? $" Without a position, and so not shown: {unplaced:N0}." : ""),
        };
        Panel panel = chart.Add(Side("y (m)", site.DepthM, 1.12));
        DrawGround(panel);
        int[] colours = Colours();
        DrawMobiles(panel, colours);
        DrawBases(panel, colours);
        return chart;
    }

    private void DrawGround(Panel panel)
    {
        if (site.Hex is HexLayout hex)
        {
            double cornerM = hex.SpacingM / Math.Sqrt(3);
            panel.Areas(
                null,
                hex.Sites.Select(mast => Enumerable.Range(0, 6).Select(n => Toward(mast, 30 + (60 * n), cornerM)).ToArray()),
                OxyColors.Undefined,
                Palette.Grey);
            panel.Segments(
                null,
                from mast in hex.Sites
                from n in Enumerable.Range(0, hex.Sectors > 1 ? hex.Sectors : 0)
                select (At(mast), Toward(mast, 60 + (120 * n), hex.SpacingM / 2)),
                Palette.Grey,
                0.6);
            return;
        }

        if (!site.IsRing)
        {
            panel.Path(null, [(0, 0), (site.WidthM, 0), (site.WidthM, site.DepthM), (0, site.DepthM), (0, 0)], Palette.Grey, 1);
            return;
        }

        panel.Path(null, Enumerable.Range(0, 181).Select(n => At(new Point(n * site.WidthM / 180, 0))), Palette.Grey, 1);
        foreach (int n in Enumerable.Range(0, RingTicks))
        {
            var tick = new Point(n * site.WidthM / RingTicks, 0);
            panel.Note($"{tick.XM:#,0.#} m", At(tick, 1.06), Palette.Ink, rightPx: n == 1 ? 1 : n == 3 ? -1 : 0);
        }
    }

    private void DrawMobiles(Panel panel, int[] colours)
    {
        bool isSparse = _placed.Length <= DenseCount;
        double radiusPx = _placed.Length <= 60 ? 4 : isSparse ? 3 : site.IsRing ? 2 : 1.1;
        ILookup<int, int> byColour = _placed.Where(i => point.Mobiles[i].Base >= 0).ToLookup(i => colours[point.Mobiles[i].Base]);
        foreach (IGrouping<int, int> group in byColour)
        {
            IEnumerable<int> joined = group.Where((_, n) => n % SpokeEvery == 0);
            OxyColor faint = Palette.Colour(group.Key).Faint(0.55);
            panel.Segments(null, joined.Select(i => (MobileAt(i), SpokeEnd(i, point.Mobiles[i].Base))), faint, 1);
        }

        foreach (IGrouping<int, int> group in byColour.OrderBy(group => group.Key))
        {
            panel.Dots("Mobile", group.Select(MobileAt), Palette.Colour(group.Key), MarkerType.Circle, radiusPx);
        }

        IEnumerable<(double, double)> Where(Func<MobileResult, int, bool> test) =>
            _placed.Where(i => test(point.Mobiles[i], i)).Select(MobileAt);
        if (isSparse)
        {
            panel.Dots(
                "Not on its strongest base",
                Where((mobile, i) => mobile.Base >= 0 && mobile.Base != _network.StrongestBase(i)),
                Palette.Ink,
                MarkerType.Circle,
                radiusPx + 2.5,
                isHollow: true);
        }

        IEnumerable<(double, double)> In(MobileState state) => Where((mobile, _) => mobile.State == state);

        // With many mobiles every marker is a dot, which keeps the plot readable and the file small.
        void Mark(string label, MobileState state, OxyColor colour, MarkerType marker) =>
            panel.Dots(label, In(state), colour, isSparse ? marker : MarkerType.Circle, radiusPx + 0.3);
        Mark("No call", MobileState.Idle, Palette.Grey.Faint(0.4), MarkerType.Circle);
        Mark("Blocked", MobileState.Blocked, Palette.Grey, MarkerType.Square);
        Mark("Limited", MobileState.Limited, Palette.Ink, MarkerType.Cross);
        panel.Dots("Unreachable", In(MobileState.Unreachable), Palette.Ink, MarkerType.Plus, radiusPx + 1);
        foreach (int i in _placed.Where(_ => _placed.Length <= MaxNamedMobiles))
        {
            panel.Note(Printable.Label(_network.Mobiles[i].Name), MobileAt(i), Palette.Ink, upPx: -15);
        }
    }

    private void DrawBases(Panel panel, int[] colours)
    {
        bool isFew = colours.Length <= Scale.MaxNames;
        int[] bases = [.. Enumerable.Range(0, colours.Length)];
        panel.Dots("Base", bases.Select(BaseAt), Palette.Ink, MarkerType.Triangle, isFew ? 9 : 4.5);
        foreach (IGrouping<int, int> group in bases.GroupBy(k => colours[k]))
        {
            panel.Dots(null, group.Select(BaseAt), Palette.Colour(group.Key), MarkerType.Triangle, isFew ? 6.5 : 2.5);
        }

        foreach (int k in bases.Where(_ => isFew))
        {
            string name = Printable.Label(_network.Bases[k].Name);
            (double, double) at = site.IsRing ? At(_network.Bases[k].Position!.Value, BaseRadius - 0.1) : BaseAt(k);
            panel.Note(name, at, Palette.Ink, upPx: site.IsRing ? 0 : site.Hex is { Sectors: 3 } && k % 3 == 2 ? -17 : 21);
        }
    }

    /// <summary>Each base in turn takes the colour whose nearest use is furthest off.</summary>
    private int[] Colours()
    {
        Point[] places = [.. _network.Bases.Select(station => station.Position!.Value)];
        int[] colours = new int[places.Length];
        for (int k = 0; k < places.Length; k++)
        {
            double[] nearestM = [.. Enumerable.Repeat(double.PositiveInfinity, Palette.Count)];
            for (int other = 0; other < k; other++)
            {
                Point offset = site.Offset(places[k], places[other]);
                nearestM[colours[other]] = Math.Min(nearestM[colours[other]], double.Hypot(offset.XM, offset.YM));
            }

            colours[k] = Array.IndexOf(nearestM, nearestM.Max());
        }

        return colours;
    }

    private (double, double) MobileAt(int i) => At(_network.Mobiles[i].Position!.Value);

    // The sectors of a site stand apart, each the way that it points.
    private (double X, double Y) BaseAt(int k) => site.Hex is { Sectors: > 1 } hex && k < hex.BaseCount
        ? Toward(_network.Bases[k].Position!.Value, 120 * (k % hex.Sectors), 0.1 * hex.SpacingM)
        : At(_network.Bases[k].Position!.Value, BaseRadius);

    // Where the cells wrap, a line leads to the nearest copy of its base, which may lie outside them.
    private (double, double) SpokeEnd(int i, int k)
    {
        (Point from, Point mast) = (_network.Mobiles[i].Position!.Value, _network.Bases[k].Position!.Value);
        Point way = site.Offset(from, mast);
        return site.IsRing ? BaseAt(k) : (BaseAt(k).X + from.XM + way.XM - mast.XM, BaseAt(k).Y + from.YM + way.YM - mast.YM);
    }

    private static (double, double) Toward(Point from, double degrees, double distanceM) =>
        (from.XM + (distanceM * double.CosPi(degrees / 180)), from.YM + (distanceM * double.SinPi(degrees / 180)));

    private (double, double) At(Point place, double radius = 1) => site.IsRing
        ? (radius * Math.Sin(Math.Tau * place.XM / site.WidthM), radius * Math.Cos(Math.Tau * place.XM / site.WidthM))
        : (place.XM, place.YM);
}
