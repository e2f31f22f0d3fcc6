using NanoMpa.Sim.Planning;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

internal sealed class PlanCommand : ToolCommand
{
    // With fewer draws, one that fails is already more than the 5% that may.
    private const int FewTrials = 20;

    private readonly NetworkFlags _network = new();
    private readonly Option<int?> _trials = Flag.Whole(
        "--trials", "N", $"How many random draws of places to try. Default: {Planner.DefaultTrials}.", 1, Limits.PlanTrials);
    private readonly Option<int?> _seed = Flag.Whole("--seed", "N", "Other random draws. Default: 1.", 0, int.MaxValue);
    private readonly Option<string?> _out = Flag.Out();
    private readonly Option<bool> _json = Flag.Json();

    public PlanCommand()
        : base(
            "plan",
            "Turn a survey into a plan: its holes, the calls that it carries, and the base that it needs most.",
            "nanompa plan --gains survey.csv --tx-dbm 0 --out plan",
            "nanompa plan --gains walk.csv --long x+y,ap,rssi --tx-dbm 20 --max-dbm 10",
            "nanompa plan office")
    {
        _network.AddTo(this, takesTrace: false);
        Array.ForEach<Option>([_trials, _seed, _out, _json], Options.Add);
    }

    public override ExitStatus Run(Invocation call)
    {
        // A place that hears no base is a hole here, so it draws no warning.
        Scenario scenario = _network.Read(call);
        Network network = scenario.Build(call.Stop);
        using OutputFolder? folder =
            call.Get(_out) is string path ? PlanReport.OpenFolder(path, scenario, network, call.Stop) : null;
        int trials = call.Get(_trials) ?? Planner.DefaultTrials;
        if (trials < FewTrials)
        {
            call.Terminal.Warning($"With fewer than {FewTrials} trials, the capacity is often too high.");
        }

        SitePlan plan;
        using (var progress = new ProgressLine(call.Terminal.Errors, call.Terminal.IsInteractive))
        {
            plan = new Planner(network, trials, call.Get(_seed) ?? 1, progress.Show, call.Stop).Run();
        }

        var report = new PlanReport(scenario, plan);
        CommandOutput.Print(call, folder, report.Save, call.Get(_json) ? report.Json : null, () =>
        {
            NetworkScreen.Heading(call.Terminal, report.Title, scenario.Description);
            call.Terminal.Summary(report.Summary, labelWidth: 15);
            call.Terminal.Line();
            call.Terminal.Table(report.Bases);
        });
        return ExitStatus.Done;
    }
}
