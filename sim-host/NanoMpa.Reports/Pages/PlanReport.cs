using System.Text.Json.Nodes;
using NanoMpa.Sim.Planning;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Reports;

/// <summary>The report of `plan`: the summary, the tables, and with --out the page and its files.</summary>
internal sealed class PlanReport(Scenario scenario, SitePlan plan)
{
    private const int PageRows = 50;

    private readonly Network _network = plan.Network;

    public string Title =>
        $"{scenario.Name}: {Count.Of(_network.Mobiles.Count, "place")}, {Count.Of(_network.Bases.Count, "base")}";

    public JsonObject Json { get; } = PlanJson.Of(plan);

    public ResultSummary Summary => plan.Coverage.Covered.Length == 0
        ? new ResultSummary(false, "The site carries no calls: every place is a hole.", [("Holes", Holes())])
        : new ResultSummary(
            plan.Coverage.Holes.Length == 0,
            $"The site carries {CallsText(plan.Mpa.Capacity)}, "
                + $"and {plan.Strongest.Capacity:N0} if each takes its strongest base.",
            [
                ("Holes", Holes()),
                ("Worst to lose", WorstLoss()),
                ("Capacity", $"the most calls that were feasible in 95% of {Count.Of(plan.Trials, "random draw")} of places"),
                ("95% interval", $"{Span(plan.Mpa)} calls, and {Span(plan.Strongest)} on the strongest bases"),
            ]);

    public static OutputFolder OpenFolder(string path, Scenario scenario, Network network, CancellationToken stop)
    {
        string[] map = PlanPlots.HasMap(network, scenario.Survey) ? ["map.svg"] : [];
        return OutputFolder.ForResult(
            path, [ReportPage.FileName, "bases.csv", "curve.csv", "places.csv", "capacity.svg", .. map], stop);
    }

    /// <summary>Every base, in input order, since capacities that lie close together cannot be ranked.</summary>
    public ReportTable Bases => new(
        "The loss of one base",
        ["Without base", "Capacity", "New holes"],
        [.. plan.Losses.Select((loss, k) => new[] { BaseName(k), Count.Of(loss.Capacity), Count.Of(loss.NewHoles) })])
    {
        Note = plan.Losses.Any(loss => loss.NewHoles > 0)
            ? "No calls are drawn in new holes, so a loss can even raise the capacity."
            : "",
    };

    /// <summary>Writes the data, the plots and the page, in place of the folder's earlier result.</summary>
    public void Save(OutputFolder folder, string command, string version)
    {
        HashSet<int> holes = [.. plan.Coverage.Holes];
        folder.WriteResult(Json, "bases", "curve");
        folder.WriteCsv("places.csv", ["id", "hole", "margin_db", "strongest_base"], _network.Mobiles.Select(
            (place, i) => new object?[] { place.Name, holes.Contains(i) ? 1 : 0, MarginDb(i), StrongestBase(i) }));

        string seeds = $"{plan.Seed} for the draws{(scenario.Site is null ? "" : $", {scenario.Seed} for places and shadowing")}";
        var page = new ReportPage(Title, scenario.Description, Summary, new Provenance(command, seeds, version));
        page.Add(PlanPlots.Curve(plan));
        if (PlanPlots.HasMap(_network, scenario.Survey))
        {
            page.Add(PlanPlots.Map(plan, scenario.Survey));
        }

        page.Add(Bases);
        if (holes.Count > 0)
        {
            page.Add(HoleTable());
        }

        page.WriteTo(folder);
        folder.Commit();
    }

    private ReportTable HoleTable() => new(
        "Holes",
        ["Place", "Strongest base", "Short of target (dB)"],
        [.. plan.Coverage.Holes.OrderBy(i => plan.Coverage.MarginsDb[i]).Take(PageRows).Select(i => new[]
        {
            Printable.Short(_network.Mobiles[i].Name),
            Printable.Short(StrongestBase(i) ?? "-"),
            StrongestBase(i) is null ? "not heard" : $"{-plan.Coverage.MarginsDb[i]:0.00}",
        })],
        TextColumns: 2)
    {
        Note = plan.Coverage.Holes.Length > PageRows ? $"These are the worst {PageRows}. places.csv has them all." : "",
    };

    private string Holes() => plan.Coverage.Holes is [_, ..] holes
        ? $"{holes.Length:N0} of {Count.Of(_network.Mobiles.Count, "place")}: "
            + Words.Some([.. holes.Select(i => _network.Mobiles[i].Name)])
        : $"none; the weakest place has {plan.Coverage.MarginsDb.Min():0.0} dB to spare";

    // A hole is worse than a loss of capacity. Capacities tie if they lie within half the width of the whole site's interval.
    private string WorstLoss()
    {
        int slack = (plan.Mpa.Interval.High - Math.Max(plan.Mpa.Interval.Low, plan.Mpa.Fewest)) / 2;
        int[] Worst(IEnumerable<int> among)
        {
            int least = among.Min(k => plan.Losses[k].Capacity);
            return [.. among.Where(k => plan.Losses[k].Capacity <= least + slack)];
        }

        string Effect(int[] bases) =>
            (bases is [int one] ? $"base {BaseName(one)}" : $"any of the bases {string.Join(", ", bases.Select(BaseName))}")
            + $", which leaves {(bases.Length > 1 ? "about " : "")}{CallsText(bases.Min(k => plan.Losses[k].Capacity))}"
            + " and opens "
            + (bases.Max(k => plan.Losses[k].NewHoles) is > 0 and int holes ? Count.Of(holes, "hole") : "no hole");

        IEnumerable<int> all = Enumerable.Range(0, plan.Losses.Length);
        int mostHoles = plan.Losses.Max(loss => loss.NewHoles);
        int[] worst = Worst(all.Where(k => plan.Losses[k].NewHoles == mostHoles)), forCapacity = Worst(all);
        return forCapacity.Intersect(worst).Any() ? Effect(worst) : $"{Effect(worst)}; for capacity, {Effect(forCapacity)}";
    }

    private static string Span(CapacityCurve curve) => $"{curve.Interval.Low:N0} to {curve.Interval.High:N0}";

    private string CallsText(int calls) => (calls == SitePlan.MostCalls(_network) ? "at least " : "") + Count.Of(calls, "call");

    private string BaseName(int station) => Printable.Short(_network.Bases[station].Name);

    private double? MarginDb(int place) => Sim.Json.Level(plan.Coverage.MarginsDb[place]);

    private string? StrongestBase(int place) => ResultJson.BaseName(_network, _network.StrongestBase(place));
}
