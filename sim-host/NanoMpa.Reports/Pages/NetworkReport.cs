using System.Text.Json.Nodes;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Planning;
using NanoMpa.Sim.Scenarios;
using NanoMpa.Sim.Solving;

namespace NanoMpa.Reports;

/// <summary>
/// The report of `solve`, `run` and `hil`. A command can replace its summary and JSON, or add tables, using <c>with</c>.
/// </summary>
internal sealed record NetworkReport(Scenario Scenario, ResultSummary Summary, JsonObject Json, Solution Optimum, RunResult? Run)
{
    private const int MaxRows = 30;

    /// <summary>Shown straight after the summary.</summary>
    public IReadOnlyList<ReportTable> Tables { get; init; } = [];

    public OperatingPoint Point => Run?.Point ?? Optimum.Point;

    public string Title =>
        $"{Scenario.Name}: {Count.Of(Point.Mobiles.Count, "mobile")}, {Count.Of(Point.Bases.Count, "base")}";

    public static NetworkReport Of(Scenario scenario, Solution optimum, Solution strongest, Fit fit) =>
        new(scenario, ResultSummary.Of(optimum, strongest, fit), ResultJson.Of(optimum, strongest, fit), optimum, Run: null);

    public static NetworkReport Of(Scenario scenario, RunResult run) =>
        new(scenario, ResultSummary.Of(run), ResultJson.Of(run), run.Optimum, run);

    public static OutputFolder OpenFolder(string path, Network network, CancellationToken stop, bool hasHistory = true)
    {
        string[] history = hasHistory ? ["history.csv", "history.json", "tracks.csv", "convergence.svg", "handoffs.svg"] : [];
        string[] map = network.Site is null ? [] : ["map.svg"];
        string[] cones = network.Mobiles.Count == 2 ? ["cones.svg", "path.svg"] : [];
        string[] always = [ReportPage.FileName, "mobiles.csv", "mobiles.svg", "bases.csv", "bases.svg"];
        return OutputFolder.ForResult(path, [.. always, .. history, .. map, .. cones], stop);
    }

    /// <summary>Writes the data, the plots and the page, in place of the folder's earlier result.</summary>
    public void Save(OutputFolder folder, string command, string version)
    {
        folder.WriteResult(Json, "mobiles", "bases");
        if (Run is not null)
        {
            ResultFiles.WriteHistory(folder, Run);
        }

        var page = new ReportPage(Title, Scenario.Description, Summary, new Provenance(command, Seeds(), version));
        Tables.ToList().ForEach(page.Add);
        Charts().ToList().ForEach(page.Add);
        page.Add(NetworkTables.Bases(Point, MaxRows));
        page.Add(NetworkTables.Mobiles(Point, MaxRows));
        page.WriteTo(folder);
        folder.Commit();
    }

    private IEnumerable<Chart> Charts() =>
    [
        .. ConePlots.Of(Optimum, Run),
        .. Run is null ? [] : TimePlots.Tracks(Run, Scenario).Append(TimePlots.Convergence(Run)),
        .. MapPlot.Of(Point),
        LevelPlots.Bases(Point),
        LevelPlots.Mobiles(Point, Run?.OptimumOnAir),
        .. Run is null ? Array.Empty<Chart>() : [TimePlots.Handoffs(Run)],
    ];

    private string Seeds() => (Run, Scenario.Site) switch
    {
        (null, null) => "none: nothing here is random",
        (null, _) => $"{Scenario.Seed} for places and shadowing",
        (_, null) => $"{Run.Options.Seed}",
        _ => $"{Run.Options.Seed} for the run, {Scenario.Seed} for places and shadowing",
    };
}
