using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Solving;
using OxyPlot;

namespace NanoMpa.Reports;

/// <summary>Figures 1 and 2 of the paper, for any network of two mobiles: the plane of their powers, on linear axes.</summary>
internal sealed class ConePlots
{
    private const int MaxSteps = 10_000;
    private const int MaxMoves = 300;
    private const int LabelledSteps = 4;
    private const int HeightPx = 620;

    /// <summary>A point more than this many times the optimum is left outside the view, which it would squash.</summary>
    private const double FarRatio = 12;

    private readonly Solution _optimum;
    private readonly Network _network;
    private readonly Need[][] _needs;
    private readonly (double X, double Y) _bestMw;
    private readonly (double X, double Y) _floorMw;
    private readonly (double X, double Y) _ceilingMw;

    /// <summary>The optimum's cone is first. With more than two bases, each mobile keeps its own and its next best.</summary>
    private readonly Cone[] _cones;

    private ConePlots(Solution optimum)
    {
        _optimum = optimum;
        _network = optimum.Point.Network;
        _needs = [Need.Of(_network, 0), Need.Of(_network, 1)];
        _bestMw = Mw(i => optimum.Point.Mobiles[i].PowerDbm);
        _floorMw = Mw(i => _network.Mobiles[i].MinDbm);
        _ceilingMw = Mw(i => _network.Mobiles[i].MaxDbm);
        IEnumerable<Need> Best(int i, double otherMw) =>
            _needs[i].OrderBy(need => need.Base != optimum.Point.Mobiles[i].Base).ThenBy(need => need.Mw(otherMw)).Take(2);
        _cones = [.. Best(0, _bestMw.Y).SelectMany(_ => Best(1, _bestMw.X), (first, second) => new Cone(first, second))];
    }

    /// <summary>Both figures where there are two mobiles and each has a base; only the first where the cones move.</summary>
    public static IEnumerable<Chart> Of(Solution optimum, RunResult? run)
    {
        if (optimum.Point.Mobiles is not [{ Base: >= 0 }, { Base: >= 0 }])
        {
            return [];
        }

        var plots = new ConePlots(optimum);
        return run is { IsStill: false }
            ? [plots.Cones(" The cones are those of the last round.")]
            : [plots.Cones(""), plots.Path(run)];
    }

    private static (double X, double Y) Mw(Func<int, double> dbm) => (Db.ToLinear(dbm(0)), Db.ToLinear(dbm(1)));

    /// <summary>The unit in which a power has one to three digits before the point.</summary>
    private static (string Name, double Mw) Unit(double mw)
    {
        string[] names = ["fW", "pW", "nW", "µW", "mW", "W", "kW"];
        int thousands = (int)Math.Floor(Math.Log10(mw) / 3);
        return (names.ElementAtOrDefault(thousands + 4) ?? $"1e{3 * (thousands - 1)} W", Math.Pow(1000, thousands));
    }

    private Chart Cones(string when)
    {
        string caption = "Within a cone, both mobiles reach their targets under one assignment of bases. "
            + (_optimum.IsFeasible
                ? "The cones' union need not be convex, but one point of it is lowest in both powers at once."
                : "No cone reaches under both ceilings, so the network is infeasible.")
            + (_needs.Any(needs => needs.Length > 2) ? " Only each mobile's two best bases are drawn." : "");
        IEnumerable<(double X, double Y)> vertices = _cones.Select(cone => cone.Vertex ?? default);
        View view = NewView("cones", "Feasible powers (the paper's Figure 1)", caption + when, vertices);
        for (int n = 0; n < _cones.Length; n++)
        {
            DrawCone(view, n);
        }

        DrawOptimum(view);
        return view.Chart;
    }

    private Chart Path(RunResult? run)
    {
        (double X, double Y) start = Mw(i => _network.Mobiles[i].StartDbm);
        (double X, double Y)[] path = run is null
            ? [.. Iterate(start)]
            : [.. run.History.Rounds.Select(round => Mw(i => round.Mobiles[i].PowerDbm))];
        string caption = "In an update, a mobile takes the lower of its lines, given the other's power. "
            + $"p(n) is the pair of powers after round n. At most {MaxMoves} moves are drawn.";
        View view = NewView("path", "The path to the optimum (the paper's Figure 2)", caption, path);
        DrawCone(view, 0);
        if (start != default)
        {
            view.Panel.Path(
                "Exact, from zero power", view.Moves(Iterate(default)), Palette.Green, 1.4, marker: MarkerType.Square);
        }

        string label = run is null ? "Exact, from the start" : "Controllers";
        view.Panel.Path(label, view.Moves(path), Palette.Red, 1.8, marker: MarkerType.Circle);
        List<(double X, double Y)> labelled = [_bestMw];
        foreach ((int n, (double X, double Y) at) in path.Take(LabelledSteps).Index())
        {
            if (labelled.All(other => view.Apart(at, other) > 0.045) && at.X < view.Mw.X && at.Y < view.Mw.Y)
            {
                view.Panel.Note($"p({run?.History.Rounds[n].Round ?? n})", view.Scaled(at), Palette.Ink, rightPx: 8, upPx: 9);
                labelled.Add(at);
            }
        }

        DrawOptimum(view);
        return view.Chart;
    }

    /// <summary>The synchronous algorithm in floating point, within the power limits.</summary>
    private IEnumerable<(double X, double Y)> Iterate((double X, double Y) mw)
    {
        for (int n = 0; n < MaxSteps; n++)
        {
            yield return mw;
            mw = (
                Math.Clamp(_needs[0].Min(need => need.Mw(mw.Y)), _floorMw.X, _ceilingMw.X),
                Math.Clamp(_needs[1].Min(need => need.Mw(mw.X)), _floorMw.Y, _ceilingMw.Y));
        }
    }

    /// <summary>Axes that hold the optimum and the points near enough to it, with each mobile's lines and limits.</summary>
    private View NewView(string name, string title, string caption, IEnumerable<(double X, double Y)> points)
    {
        (double X, double Y)[] near =
        [
            .. points.Where(at => at.X < FarRatio * _bestMw.X && at.Y < FarRatio * _bestMw.Y),
            (1.5 * _bestMw.X, 1.5 * _bestMw.Y),
        ];
        (double X, double Y) mw = (1.25 * near.Max(at => at.X), 1.25 * near.Max(at => at.Y));
        Scale Axis(int i, double endMw) =>
            new($"Power of mobile {MobileName(i)} ({Unit(endMw).Name})") { Min = 0, Max = endMw / Unit(endMw).Mw };
        var chart = new Chart(name, title, Axis(0, mw.X)) { Caption = caption, HeightPx = HeightPx };
        var view = new View(chart, chart.Add(Axis(1, mw.Y)), mw);

        (int, Need)[] needs = [.. _cones.Select(cone => (0, cone.First)), .. _cones.Select(cone => (1, cone.Second))];
        foreach ((int i, Need need) in needs.Distinct())
        {
            DrawNeed(view, i, need);
        }

        if (_ceilingMw.X < mw.X || _ceilingMw.Y < mw.Y)
        {
            (double x, double y) = (Math.Min(_ceilingMw.X, 2 * mw.X), Math.Min(_ceilingMw.Y, 2 * mw.Y));
            view.Panel.Path("Ceilings", new[] { (x, 0), (x, y), (0, y) }.Select(view.Scaled), Palette.Ink, 1.6, LineStyle.Dot);
        }

        if (_floorMw.X > 0.01 * mw.X || _floorMw.Y > 0.01 * mw.Y)
        {
            (double x, double y) = _floorMw;
            view.Panel.Path(
                "Floors", new[] { (x, mw.Y), (x, y), (mw.X, y) }.Select(view.Scaled), Palette.Ink, 1.2, LineStyle.DashDot);
        }

        return view;
    }

    // A line stops where it leaves the view, since a steep one would end beyond any number that a viewer can draw.
    private void DrawNeed(View view, int i, Need need)
    {
        (double ownMw, double otherMw) = i == 0 ? view.Mw : (view.Mw.Y, view.Mw.X);
        if (need.AloneMw >= ownMw)
        {
            return;
        }

        double endMw = Math.Min(otherMw, (ownMw - need.AloneMw) / need.Slope);
        (double, double) At(double share) =>
            view.Scaled(i == 0 ? (need.Mw(share * endMw), share * endMw) : (share * endMw, need.Mw(share * endMw)));
        view.Panel.Path("The least that a mobile needs at a base", [At(0), At(1)], Palette.Grey, 1.2, LineStyle.Dash);

        // Each of the four lines is named at its own place, in case two of them run together.
        (double along, double rightPx) = (i, need.Base == _optimum.Point.Mobiles[i].Base) switch
        {
            (0, true) => (0.72, 0),
            (0, false) => (0.9, 0),
            (_, true) => (0.97, -1),
            (_, false) => (0.1, 1),
        };
        view.Panel.Note(Label(i, need), At(along), Palette.Ink, rightPx);
    }

    private void DrawCone(View view, int n)
    {
        (double X, double Y)[] corners = [.. _cones[n].Within(view.Mw.X, view.Mw.Y).Select(view.Scaled)];
        OxyColor colour = Palette.Colour(n);
        view.Panel.Areas($"{Label(0, _cones[n].First)}, {Label(1, _cones[n].Second)}", [corners], colour.Faint(0.17), colour);
        view.Panel.Dots(null, corners.Take(1), colour);
    }

    private void DrawOptimum(View view) =>
        view.Panel.Dots(
            _optimum.IsFeasible ? "Optimum" : "End point", [view.Scaled(_bestMw)], Palette.Ink, MarkerType.Diamond, 4);

    private string Label(int i, Need need) => $"{MobileName(i)} on {Printable.Label(_network.Bases[need.Base].Name)}";

    private string MobileName(int i) => Printable.Label(_network.Mobiles[i].Name);

    /// <summary>A chart whose axes end at <paramref name="Mw"/>.</summary>
    private sealed record View(Chart Chart, Panel Panel, (double X, double Y) Mw)
    {
        public (double X, double Y) Scaled((double X, double Y) mw) => (mw.X / Unit(Mw.X).Mw, mw.Y / Unit(Mw.Y).Mw);

        /// <summary>A distance as a share of the view.</summary>
        public double Apart((double X, double Y) one, (double X, double Y) other) =>
            double.Hypot((one.X - other.X) / Mw.X, (one.Y - other.Y) / Mw.Y);

        /// <summary>A path without the steps too small to see. In an overload those are the first several hundred.</summary>
        public IEnumerable<(double X, double Y)> Moves(IEnumerable<(double X, double Y)> pathMw)
        {
            List<(double X, double Y)> kept = [];
            foreach ((double X, double Y) at in pathMw.Where(at => kept.Count == 0 || Apart(at, kept[^1]) > 0.003))
            {
                kept.Add(at);
            }

            return kept.Take(MaxMoves + 1).Select(Scaled);
        }
    }
}
