using NanoMpa.Bench.Boards;
using NanoMpa.Bench.Sites;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

internal sealed class RunCommand : ToolCommand
{
    private readonly NetworkFlags _network = new();
    private readonly RunFlags _run = new();
    private readonly PolicyFlags _policy = new();
    private readonly RadioFlags _radio = new();

    private readonly Option<string?> _profile = Flag.Choice(
        "--profile", "The bare algorithm (the default), a board's, or one that cellular networks use.", RunOptions.ProfileNames);

    private readonly Option<string?> _out = Flag.Out();
    private readonly Option<bool> _json = Flag.Json();

    public RunCommand()
        : base(
            "run",
            "Run the firmware's controllers as every mobile and base, beside the exact optimum.",
            "nanompa run ring --mode ampa --loss 0.2",
            "nanompa run --gains survey.csv --tx-dbm 0 --columns 'rssi_*' --out results",
            "nanompa run --trace walk.csv --tx-dbm 0 --profile field",
            "nanompa run two-cells --radio sx1262 --seconds 300",
            "nanompa run farm --warm-up-s 600 --out farm")
    {
        _network.AddTo(this, takesTrace: true);
        Options.Add(_profile);
        _run.AddTo(this);
        _policy.AddTo(this);
        _radio.AddTo(this, hasRandomAccess: true);
        Options.Add(_out);
        Options.Add(_json);
    }

    public override ExitStatus Run(Invocation call)
    {
        Scenario scenario = _network.Read(call);
        Network network = NetworkFlags.Build(scenario, call, isEmulated: true);
        RunOptions[] options =
            _policy.Read(call, _run.Read(call, scenario.Run), [call.Get(_profile) ?? scenario.Run.ProfileName]);
        if (options.Length > (call.Has(_profile) ? 1 : 2))
        {
            throw new InputException("--policy takes the place of --profile. To run several, use compare.");
        }

        if (scenario.Radio?.Access == Access.Slots)
        {
            RunSlots(call, scenario, _radio.ReadSlots(call, scenario, network, options[^1]));
            return ExitStatus.Done;
        }

        (BoardPlan Plan, RunOptions Options)? radio =
            _radio.AreWanted(call, scenario.Radio, "Add --radio rylr998 or --radio sx1262.")
            ? _radio.ReadRandom(call, scenario, network, options[^1])
            : null;
        FlagEffects.Warn(call, radio is null ? null : Access.Random, radio?.Options ?? options[^1]);
        using OutputFolder? folder = call.Get(_out) is string path ? NetworkReport.OpenFolder(path, network, call.Stop) : null;
        NetworkReport report = radio is var (plan, boardOptions)
            ? RunBoards(call, scenario, plan, boardOptions, folder)
            : NetworkReport.Of(scenario, Emulator.Run(network, options[^1], call.Stop));
        if (report.Run is { UnplacedCalls: > 0 } run)
        {
            call.Terminal.Warning(
                $"{Count.Of(run.UnplacedCalls, "call")} came while every mobile was busy. Add mobiles to offer them all.");
        }

        NetworkScreen.Finish(call, report, folder, call.Get(_json));
        return ExitStatus.Done;
    }

    private void RunSlots(Invocation call, Scenario scenario, Trial trial)
    {
        SiteFit.Check(trial.Boards);
        FlagEffects.Warn(call, Access.Slots, trial.Options);
        Array.ForEach(trial.Boards.Warnings, call.Terminal.Warning);
        using OutputFolder? folder = call.Get(_out) is string path ? SiteReport.OpenFolder(path, trial, call.Stop) : null;
        using var site = new SlotSite(trial);
        var report = new SiteReport(scenario, site, keepsAll: folder is not null);
        site.Run(call.Stop);
        report.Finish(call, folder, call.Get(_json));
    }

    private static NetworkReport RunBoards(
        Invocation call, Scenario scenario, BoardPlan plan, RunOptions options, OutputFolder? folder)
    {
        Array.ForEach(plan.Warnings, call.Terminal.Warning);
        folder?.CheckFree(AirReport.PacketsName);
        using var boards = new BoardNetwork(plan, options) { Log = { Packets = folder is null ? null : [] } };
        if (options.Rounds < boards.QuietRounds)
        {
            call.Terminal.Warning(
                $"a beacon period is {plan.PeriodMs / 1000.0:0.#} s, and boards need dozens to settle. Give more --seconds.");
        }

        var runner = new Runner(plan.Network, options, boards, call.Stop);
        runner.StepToEnd();
        var air = new AirReport(plan, boards.Log, boards.NowMs);
        air.WritePackets(folder, call.Terminal);
        return air.AddTo(NetworkReport.Of(scenario, runner.Result()));
    }
}
