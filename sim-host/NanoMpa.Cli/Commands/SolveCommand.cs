using NanoMpa.Sim.Planning;
using NanoMpa.Sim.Scenarios;
using NanoMpa.Sim.Solving;

namespace NanoMpa.Cli;

internal sealed class SolveCommand : ToolCommand
{
    private readonly NetworkFlags _network = new();
    private readonly Option<string?> _out = Flag.Out();
    private readonly Option<bool> _json = Flag.Json();

    public SolveCommand()
        : base(
            "solve",
            "Find the exact optimum: each mobile's base and power, and the headroom.",
            "nanompa solve ring --mobiles 200",
            "nanompa solve --gains survey.csv --tx-dbm 0 --columns 'rssi_*' --target-db -13")
    {
        _network.AddTo(this, takesTrace: false);
        Options.Add(_out);
        Options.Add(_json);
    }

    public override ExitStatus Run(Invocation call)
    {
        Scenario scenario = _network.Read(call);
        Network network = NetworkFlags.Build(scenario, call, isEmulated: false);
        using OutputFolder? folder = call.Get(_out) is string path
            ? NetworkReport.OpenFolder(path, network, call.Stop, hasHistory: false)
            : null;
        Task<Solution> strongest = Task.Run(() => Solver.Solve(network.OnStrongestBases(), call.Stop));
        Solution optimum = Solver.Solve(network, call.Stop);
        Fit fit;
        using (var progress = new ProgressLine(call.Terminal.Errors, call.Terminal.IsInteractive))
        {
            fit = Fit.Of(optimum, progress.Show, call.Stop);
        }

        NetworkScreen.Finish(call, NetworkReport.Of(scenario, optimum, strongest.Result, fit), folder, call.Get(_json));
        return ExitStatus.Done;
    }
}
