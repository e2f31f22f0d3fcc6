using NanoMpa.Sim.Sweeps;
using OxyPlot;

namespace NanoMpa.Reports;

/// <summary>The report of `sweep` and `merge`: the summary, the tables, and with --out the page and its files.</summary>
internal sealed class SweepReport(SweepResult result)
{
    /// <summary>The summary names the largest load at which under this share of mobiles is unacceptable.</summary>
    private const double FewShare = 0.01;

    private const int MaxMarkers = 40;

    private readonly SweepPlan _plan = result.Plan;

    public static OutputFolder OpenFolder(string path, bool hasCapacity, CancellationToken stop)
    {
        string[] capacity = hasCapacity ? ["feasible.csv", "capacity.svg"] : [];
        return OutputFolder.ForResult(path, [ReportPage.FileName, "rows.csv", "figure3.svg", .. capacity], stop);
    }

    public ResultSummary Conclude()
    {
        // For each number of rounds, how many of the numbers of mobiles pass before the first that does not.
        int Passed(int k) => _plan.Mobiles.TakeWhile((_, n) => result.Unacceptable(n, k).Value < FewShare).Count();
        int[] passed = [.. _plan.Rounds.Select((_, k) => Passed(k))];
        int most = passed.Max();
        string settling = most > 0
            ? $"With up to {Count.Of(_plan.Mobiles[most - 1], "mobile")}, fewer than {100 * FewShare:0}% were "
                + $"more than 1 dB under target after {RoundsText(Array.IndexOf(passed, most))}."
            : $"With {Count.Of(_plan.Mobiles[0], "mobile")}, {100 * result.Unacceptable(0, passed.Length - 1).Value:0.0}% "
                + $"were more than 1 dB under target after {RoundsText(passed.Length - 1)}.";
        if (!_plan.Capacity)
        {
            return new ResultSummary(most > 0, settling, [.. Facts()]);
        }

        string headline = $"The site carries {CapacityText(onStrongest: false)} mobiles under MPA, "
            + $"and {CapacityText(onStrongest: true)} on their strongest bases.";
        string meaning = $"the most at which {100 * SweepResult.CarriedShare:0}% of placements let every mobile meet its target";
        bool carriesSome = result.Feasible(0, onStrongest: false).Value >= SweepResult.CarriedShare;
        return new ResultSummary(carriesSome, headline, [("Capacity", meaning), ("Rounds", settling), .. Facts()]);
    }

    public IEnumerable<ReportTable> Tables()
    {
        int[] shown = Spread(_plan.Rounds.Length);
        yield return new ReportTable(
            "The fraction of mobiles more than 1 dB under target",
            ["Mobiles", .. shown.Select(RoundsText)],
            [.. _plan.Mobiles.Select((mobiles, n) => (string[])
                [$"{mobiles}", .. shown.Select(k => $"{result.Unacceptable(n, k)}")])],
            TextColumns: 0)
        {
            Note = "± is the wider side of the 95% confidence interval."
                + (shown.Length < _plan.Rounds.Length ? " The JSON and CSV have the other numbers of rounds." : ""),
        };
        if (_plan.Capacity)
        {
            yield return new ReportTable(
                "The share of placements that are feasible",
                ["Mobiles", "MPA", "Strongest base"],
                [.. _plan.Mobiles.Select((mobiles, n) => (string[])
                    [$"{mobiles}", $"{result.Feasible(n, onStrongest: false)}", $"{result.Feasible(n, onStrongest: true)}"])],
                TextColumns: 0);
        }
    }

    /// <summary>Writes the data, the plots and the page, in place of the folder's earlier result.</summary>
    public void Save(OutputFolder folder, string command, string version)
    {
        folder.WriteResult(result.ToJson(), _plan.Capacity ? ["rows", "feasible"] : ["rows"]);
        var page = new ReportPage(
            $"A sweep of {_plan.Scenario}", "", Conclude(), new Provenance(command, $"{_plan.Seed}", version));
        page.Add(Figure3());
        if (_plan.Capacity)
        {
            page.Add(CapacityChart());
        }

        Tables().ToList().ForEach(page.Add);
        page.WriteTo(folder);
        folder.Commit();
    }

    /// <summary>Positions in a list, first and last included, and no more than there are colours.</summary>
    private static int[] Spread(int count) =>
        [.. Enumerable.Range(0, Palette.Count).Select(n => n * (count - 1) / (Palette.Count - 1)).Distinct()];

    private static void Draw(Panel panel, string label, int series, int[] xs, Func<int, Fraction> fractionAt)
    {
        (double X, Fraction Y)[] points = [.. xs.Select((x, n) => ((double)x, fractionAt(n)))];
        OxyColor colour = Palette.Colour(series);

        // A point that is off a log scale takes its interval with it. That of a zero tells only how few the trials were.
        panel.ErrorBars(points.Where(at => at.Y.Value > panel.Y.Min).Select(at => (at.X, at.Y.Low, at.Y.High)), colour);
        MarkerType marker = xs.Length > MaxMarkers ? MarkerType.None : Palette.Marker(series);
        panel.Line(label, points.Select(at => (at.X, at.Y.Value)), colour, marker: marker);
    }

    private static Scale Across(string title, int[] values) => new(title)
    {
        IsWhole = true,
        Min = values[0] - (0.03 * Math.Max(10, values[^1] - values[0])),
        Max = values[^1] + (0.03 * Math.Max(10, values[^1] - values[0])),
    };

    private IEnumerable<(string, string)> Facts()
    {
        string part = result.Slice == Slice.Whole ? "" : $"; this is shard {result.Slice} of {_plan.Trials:N0}";
        yield return ("Trials", $"{result.Trials:N0} for each number of mobiles on {_plan.Scenario}, seed {_plan.Seed}{part}");
        yield return ("Engine", _plan.Engine == Engine.Firmware ? "firmware, emulated" : "reference, in floating point");
        if (_plan.ListedMobiles > 0)
        {
            yield return ("Mobiles", $"every trial has {_plan.ListedMobiles:N0} listed, besides the number placed at random");
        }

        if (result.MergedFrom is string command)
        {
            yield return ("Shards", $"made by commands like: {command}");
        }
    }

    private string RoundsText(int k) => Count.Of(_plan.Rounds[k], "round");

    private string CapacityText(bool onStrongest) =>
        result.Capacity(onStrongest) is int mobiles ? $"{mobiles:N0}"
        : result.Feasible(0, onStrongest).Value < SweepResult.CarriedShare ? $"fewer than {_plan.Mobiles[0]:N0}"
        : $"at least {_plan.Mobiles[^1]:N0}";

    private Chart Figure3()
    {
        // A single number of mobiles makes no curve, so then the rounds run along the bottom.
        bool byRounds = _plan.Mobiles.Length == 1 && _plan.Rounds.Length > 1;
        Scale across = byRounds ? Across("Rounds", _plan.Rounds) : Across("Mobiles", _plan.Mobiles);
        var chart = new Chart("figure3", "Mobiles more than 1 dB under target", across)
        {
            Caption = $"As in Figure 3 of Yates and Huang (1995), from {Count.Of(result.Trials, "trial")} a point. "
                + "The bars are 95% confidence intervals; the table has those of the zeros. The lower panel has a log scale.",
            HeightPx = 600,
        };
        Scale linear = new("Fraction") { Min = 0, MinSpan = 0.01 };
        Scale log = new("Fraction (log scale)") { IsLog = true, Min = Math.Min(1e-3, 0.1 / result.Trials), Max = 1.5 };
        foreach (Panel panel in new[] { chart.Add(linear), chart.Add(log) })
        {
            if (byRounds)
            {
                Draw(panel, Count.Of(_plan.Mobiles[0], "mobile"), 0, _plan.Rounds, k => result.Unacceptable(0, k));
                continue;
            }

            foreach ((int series, int k) in Spread(_plan.Rounds.Length).Index())
            {
                Draw(panel, RoundsText(k), series, _plan.Mobiles, n => result.Unacceptable(n, k));
            }
        }

        return chart;
    }

    private Chart CapacityChart()
    {
        Scale mobiles = Across("Mobiles", _plan.Mobiles);
        var chart = new Chart("capacity", "Capacity", mobiles)
        {
            Caption = "A placement is feasible if every mobile can meet its target within its power limits. "
                + "Capacity is where a curve crosses the dashed line. The bars are 95% confidence intervals.",
            HeightPx = 400,
        };
        Panel panel = chart.Add(new Scale("Share of placements feasible") { Min = 0, Max = 1.05 });
        Draw(panel, "MPA", 0, _plan.Mobiles, n => result.Feasible(n, onStrongest: false));
        Draw(panel, "Strongest base", 1, _plan.Mobiles, n => result.Feasible(n, onStrongest: true));
        const double Share = SweepResult.CarriedShare;
        panel.Line($"{100 * Share:0}% feasible", [(mobiles.Min, Share), (mobiles.Max, Share)], Palette.Grey, LineStyle.Dash);
        foreach (int capacity in new[] { result.Capacity(onStrongest: false), result.Capacity(onStrongest: true) }.OfType<int>())
        {
            panel.Note($"{capacity:N0}", (capacity, Share), Palette.Ink, rightPx: -4, upPx: -13);
        }

        return chart;
    }
}
