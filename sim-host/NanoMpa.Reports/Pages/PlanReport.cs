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
            ]);

    public static OutputFolder OpenFolder(string path, Scenario scenario, Network network, CancellationToken stop)
    {
        string[] map = PlanPlots.HasMap(network, scenario.Survey) ? ["map.svg"] : [];
        return OutputFolder.ForResult(
            path, [ReportPage.FileName, "bases.csv", "curve.csv", "places.csv", "capacity.svg", .. map], stop);
    }

    /// <summary>The bases, the one whose loss leaves the least capacity first.</summary>
    public ReportTable Bases(int maxRows) => new(
        "The loss of one base",
        ["Without base", "Capacity", "New holes"],
        [.. ByLoss().Take(maxRows)
            .Select(k => new[] { BaseName(k), Count.Of(plan.Losses[k].Capacity), Count.Of(plan.Losses[k].NewHoles) })])
    {
        Note = (_network.Bases.Count > maxRows ? $"These are the worst {maxRows} of {_network.Bases.Count:N0} bases. " : "")
            + (plan.Losses.Any(loss => loss.NewHoles > 0)
                ? "No calls are drawn in new holes, so a loss can even raise the capacity."
                : ""),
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

        page.Add(Bases(PageRows));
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

    // Capacity and coverage are different losses, and one base need not be the worst in both.
    private string WorstLoss()
    {
        string Effect(int k) => $"base {BaseName(k)}, which leaves {CallsText(plan.Losses[k].Capacity)}"
            + (plan.Losses[k].NewHoles > 0 ? $" and opens {Count.Of(plan.Losses[k].NewHoles, "hole")}" : "");
        int forCapacity = ByLoss().First(), forCoverage = ByLoss().MaxBy(k => plan.Losses[k].NewHoles);
        return forCapacity == forCoverage ? Effect(forCapacity) : $"{Effect(forCapacity)}; for coverage, {Effect(forCoverage)}";
    }

    private IEnumerable<int> ByLoss() => Enumerable.Range(0, plan.Losses.Length)
        .OrderBy(k => plan.Losses[k].Capacity).ThenByDescending(k => plan.Losses[k].NewHoles);

    private string CallsText(int calls) => (calls == SitePlan.MostCalls(_network) ? "at least " : "") + Count.Of(calls, "call");

    private string BaseName(int station) => Printable.Short(_network.Bases[station].Name);

    private double? MarginDb(int place) => Sim.Json.Level(plan.Coverage.MarginsDb[place]);

    private string? StrongestBase(int place) => ResultJson.BaseName(_network, _network.StrongestBase(place));
}
