using NanoMpa.Bench.Devices;
using NanoMpa.Bench.Hil;
using NanoMpa.Bench.Ports;
using NanoMpa.Bench.Recordings;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

internal sealed class HilCommand : ToolCommand
{
    private readonly NetworkFlags _network = new();
    private readonly RunFlags _run = new();

    private readonly Option<Profile?> _profile = Flag.Choice<Profile>(
        "--profile", "The bare algorithm (the default), a board's, or LTE's A3 rule.");

    private readonly LinkFlags _link = new();
    private readonly KeyFlag _key = new();
    private readonly CheckFlags _checks = new();

    private readonly Option<string[]> _ports = new("--port")
    {
        Description = "A handset or a base: a serial port, or tcp://HOST:PORT. May repeat.",
        HelpName = "PORT",
    };

    private readonly Option<int?> _virtual =
        Flag.Whole("--virtual", "N", "Start this many virtual handsets, and test those.", 0, Limits.Ports);
    private readonly Option<bool> _attenuator =
        Flag.Switch("--attenuator", "Give the virtual handsets the range and steps of a board.");

    private readonly Option<double?> _wait = Flag.Number(
        "--wait", "SECONDS", $"How long a device may take to boot or come back. Default {BenchOptions.DefaultWaitS}.", 1, 3600);

    private readonly Option<string?> _junit = Flag.Text("--junit", "FILE", "Write the checks as JUnit XML, for a CI server.");
    private readonly Option<string?> _out =
        Flag.Text("--out", "DIR", "Write the result to this folder, with a recording of every byte.");
    private readonly Option<bool> _json = Flag.Json();

    public HilCommand()
        : base(
            "hil",
            "Put real or virtual boards into the emulated network, and check them against every rule of the protocol.",
            "nanompa hil --virtual 2",
            "nanompa hil --port /dev/ttyUSB1 --junit hil.xml --out bench",
            "nanompa hil office --port /dev/ttyUSB1 --tolerance-db 0.1 --skip random",
            "nanompa hil two-cells --port COM5 --modem rylr998 --frequency-mhz 869.525 --bandwidth-khz 250")
    {
        Array.ForEach<Option>(
            [_ports, _virtual, _attenuator, _wait, _key.File, .. _link.All, .. _checks.All, _junit], Options.Add);
        _network.AddTo(this, takesTrace: true);
        Options.Add(_profile);
        _run.AddTo(this);
        Options.Add(_out);
        Options.Add(_json);
    }

    public override ExitStatus Run(Invocation call)
    {
        BoardSettings link = _link.ReadForHost(call);
        byte[]? key = _key.Read(call);
        List<Port> ports = [.. (call.Get(_ports) ?? []).Select(name => PortNames.Parse(name, link.Baud))];
        int virtualCount = call.Get(_virtual) ?? 0;
        CheckDevices(call, ports, virtualCount, link);
        BenchOptions checks = _checks.Read(call, waitMs: (int)(1000 * (call.Get(_wait) ?? BenchOptions.DefaultWaitS)));
        Scenario scenario = _network.Read(call);
        Network network = NetworkFlags.Build(scenario, call, isEmulated: true);
        RunOptions run = _run.Read(call, scenario.Run);
        run = call.Get(_profile) is Profile profile ? run.WithProfile(Json.Name(profile)) : run;
        if (!run.IsFirmware)
        {
            throw new InputException(
                $"The scenario's profile, {run.ProfileName}, runs only on the host. Choose one with --profile.");
        }

        FlagEffects.Warn(call, air: null, run);
        if (virtualCount > network.Mobiles.Count)
        {
            throw new InputException(
                $"--virtual {virtualCount} needs as many mobiles to play, and {scenario.Name} has {network.Mobiles.Count}.");
        }

        // An unwritable folder must be found before the test starts. Both results are also written after Ctrl-C, so that an
        // earlier pass is not left beside the new recording.
        using OutputFolder? folder = call.Get(_out) is string path
            ? NetworkReport.OpenFolder(path, network, CancellationToken.None)
            : null;
        string? junit = call.Get(_junit) is string file ? Path.GetFullPath(file) : null;
        using OutputFolder? junitFolder = junit is null ? null : SingleFile.Reserve(_junit, junit);

        BenchResult result;
        using (Recorder? recorder = folder is null ? null : new Recorder(folder.Path))
        using (var pool = new DevicePool())
        {
            PowerRange range = call.Get(_attenuator) ? IdealStage.Attenuator : IdealStage.Wide;
            for (int n = 0; n < virtualCount; n++)
            {
                ports.Add(PortNames.Parse(pool.Add(VirtualDevice.NewPort(), Role.Handset, range, key), link.Baud));
            }

            BenchOptions options = checks with
            {
                IsParallel = !link.Modem.IsRadio,
                Baud = link.Baud,
                Key = key,
                Radio = link.Modem.IsRadio ? link.Radio : null,
                Record = recorder is null ? null : recorder.Write,
                Note = call.Terminal.Note,
            };
            result = Test(call, ports, network, run, options);
        }

        try
        {
            junitFolder?.Write(Path.GetFileName(junit)!, stream => JUnit.Write(stream, result));
            junitFolder?.Commit();
            if (folder is not null)
            {
                BenchReport.Save(folder, scenario, result, call.CommandLine, Invocation.Version);
            }
        }
        finally
        {
            // The checks are shown even if the disk has filled up during the test.
            Print(call, scenario, result);
        }

        return result.IsStopped ? ExitStatus.Interrupted : result.HasPassed ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static BenchResult Test(Invocation call, List<Port> ports, Network network, RunOptions run, BenchOptions options)
    {
        try
        {
            if (call.Terminal.IsInteractive)
            {
                call.Terminal.Note($"Testing {string.Join(", ", ports.Select(port => port.Name))}...");
            }

            return HilSession.Run(ports, network, run, options, call.Stop);
        }
        finally
        {
            ports.ForEach(port => port.Dispose());
        }
    }

    private void CheckDevices(Invocation call, List<Port> ports, int virtualCount, BoardSettings link)
    {
        string? fault =
            ports.Count + virtualCount == 0
                ? "There is no device to test. Give --port PORT for a board, or --virtual 2 to try it without one."
            : ports.Count + virtualCount > Limits.Ports
                ? $"That is {ports.Count + virtualCount} devices; the limit is {Limits.Ports}."
            : ports.CountBy(port => port.Name).FirstOrDefault(each => each.Value > 1).Key is string twice
                ? $"--port {twice} is given twice."
            : virtualCount > 0 && link.Modem.IsRadio ? "Virtual handsets have no modem. Leave out --virtual or --modem."
            : virtualCount == 0 && call.Get(_attenuator) ? "--attenuator is for --virtual. A board tells its own range."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    private void Print(Invocation call, Scenario scenario, BenchResult result)
    {
        if (!call.Get(_json))
        {
            BenchScreen.Show(call.Terminal, scenario, result);
        }
        else
        {
            call.Terminal.Json(result.ToJson());
        }

        // Failures also go to standard error, since a log may keep nothing else.
        foreach (TestSlot slot in call.Get(_json) || !call.Terminal.IsInteractive ? result.Slots : [])
        {
            foreach (Check check in slot.Checks.Where(each => each.Outcome == Outcome.Failed))
            {
                call.Terminal.Error($"{slot.Port}: {check.Name}: {check.Detail}");
            }
        }
    }
}
