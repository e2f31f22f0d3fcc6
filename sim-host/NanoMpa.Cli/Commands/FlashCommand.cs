using System.Text.RegularExpressions;
using NanoMpa.Bench.Boards;
using NanoMpa.Bench.Flashing;
using NanoMpa.Bench.Ports;
using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Cli;

internal sealed partial class FlashCommand : ToolCommand
{
    private readonly Argument<string?> _role = new Argument<string?>("program")
    {
        Description = "Which program to put on the board. A site file tells that by itself.",
        Arity = ArgumentArity.ZeroOrOne,
    }.AcceptOnlyFromAmong("handset", "base");
    private readonly SiteFlags _site = new("Take all settings from this site file. A flag still wins.");
    private readonly Option<string?> _port = Flag.Parsed<string?>(
        "--port",
        "PORT",
        "The board's USB serial port, such as /dev/ttyUSB0 or COM5.",
        text => text is [not '-', ..] ? text : null,
        text => $"takes a serial port, not '{text}'");
    private readonly Option<string?> _target = Flag.Parsed<string?>(
        "--target",
        "NAME",
        "nanoff's name for the runtime's build. Default: the one for the chip that is detected.",
        text => TargetName().IsMatch(text) ? text : null,
        text => $"takes one of nanoff's ESP32 targets, such as ESP32_REV0, not '{text}'"
            + (double.TryParse(text, out _) ? "; the target CIR is --target-db" : ""));
    private readonly Option<string?> _image =
        Flag.Text(
            "--image",
            "FILE",
            $"The image, which may be a program of your own. Default: the tool's, or what '{FirmwareImage.BuildCommand}' made.");
    private readonly Option<string?> _runtime = Flag.Parsed<string?>(
        "--runtime",
        "VERSION",
        "The nanoFramework runtime to install. Default: one known to suit the chip, or else the newest.",
        text => Version.TryParse(text, out Version? version) && version.Revision >= 0 ? version.ToString() : null,
        text => $"takes a version such as {FlashPlan.NightlyRuntime}, not '{text}'");
    private readonly Option<bool> _keepRuntime =
        Flag.Switch("--keep-runtime", "Keep the runtime that is on the board, which is quicker.");
    private readonly Option<int?> _baud = Flag.Whole(
        "--flash-baud",
        "N",
        $"The speed at which the runtime is written. Default {FlashPlan.DefaultBaud}; 460800 is quicker, if it works.",
        9600,
        3_000_000);
    private readonly Option<bool> _massErase =
        Flag.Switch("--mass-erase", "Erase all that the board holds first, for one that hangs or has a USB link.");
    private readonly Option<string?> _nanoff = Flag.Text("--nanoff", "FILE", "The nanoff program, if it is not on the PATH.");
    private readonly Option<bool> _dryRun =
        Flag.Switch("--dry-run", "Print the settings and the nanoff commands, and run nothing.");
    private readonly WiringFlags _wiring = new();
    private readonly BoardFlags _settings = new();

    public FlashCommand()
        : base(
            "flash",
            "Put the runtime, a program and its settings on an ESP32, with nanoff.",
            "nanompa flash --port /dev/ttyUSB0 --site site.toml --name well",
            "nanompa flash handset --port /dev/ttyUSB0 --address 2 --max-dbm -10",
            "nanompa flash handset --port /dev/ttyUSB0 --board esp32-s3-devkitc --pin StatusLed=4 --usb-link",
            "nanompa flash base --port COM5 --modem rylr998 --region eu868",
            "nanompa flash base --port /dev/ttyUSB0 --board heltec-v3 --max-dbm 14 --key-file network.key",
            "nanompa flash handset --dry-run")
    {
        Arguments.Add(_role);
        Array.ForEach<Option>([_port, _site.File, _site.Name, _site.Set], Options.Add);
        Array.ForEach<Option>([_target, _image, _runtime, _keepRuntime, _baud, _massErase, _nanoff, _dryRun], Options.Add);
        _wiring.AddTo(this);
        _settings.AddTo(this);
    }

    public override ExitStatus Run(Invocation call)
    {
        Role? given = call.Get(_role) is string program ? Enum.Parse<Role>(program, ignoreCase: true) : null;
        SiteBoard? board = _site.ReadBoard(call, given);
        Role role = given ?? board?.Role
            ?? throw new InputException("Say 'flash handset' or 'flash base', or give --site and --name.");
        BoardSettings settings = _settings.Read(call, role, _wiring.Board(call, board)?.Modem, board);
        Wiring wiring = _wiring.Read(call, settings.Modem, board);
        FlashPlan plan = ReadPlan(call, wiring);
        string? imagePath = call.Get(_image) ?? FirmwareImage.Find(role, Environment.CurrentDirectory, AppContext.BaseDirectory);
        Terminal terminal = call.Terminal;
        FoundChip? named = (plan.Target ?? wiring.Board?.Target) is string target ? new FoundChip(target) : null;
        if (call.Get(_dryRun))
        {
            settings.Pins = wiring.PinsOn(named ?? new FoundChip(KnownBoard.All[0].Target), terminal.Warning);
            ShowSettings();
            ShowCommands(terminal, plan, named, imagePath ?? $"artifacts/firmware/{FirmwareImage.FileName(role)}");
            terminal.Note(imagePath is null ? NoImage(role) : $"Image: {imagePath}");
            return ExitStatus.Done;
        }

        if (named is not null)
        {
            // What can be refused without the board is refused first. Warnings wait for the chip that is really there.
            wiring.PinsOn(named, _ => { });
        }

        try
        {
            var flasher = new Flasher(new Nanoff(call.Get(_nanoff)), plan, terminal.Note, call.Stop);
            var image = FirmwareImage.Read(imagePath ?? throw new InputException(NoImage(role)), role, settings.Radio.HasSlots);
            settings.Pins = wiring.PinsOn(flasher.Survey(), terminal.Warning);
            byte[] file = SettingsFile.Write(settings, role);
            image.CheckReads(file);
            ShowSettings();
            terminal.Line($"Image: {image.Path}");
            flasher.Flash(image, file);
            string who = $"{(board is null ? "" : $"{board.Name}, ")}{Json.Name(role)} {settings.Address}";
            terminal.Status(true, $"The board on {plan.Port} is {who} of network {settings.NetworkId}.");
            ShowLink(terminal, plan, settings);
            return ExitStatus.Done;
        }
        catch (FlashException error)
        {
            terminal.Error(error.Message);
            return ExitStatus.Failed;
        }
        catch (OperationCanceledException)
        {
            terminal.Note("The flash was cut off, which does the board no harm. Run the same command again.");
            throw;
        }

        void ShowSettings()
        {
            terminal.Table(["Setting", "Value"], _settings.Rows(settings, role));
            terminal.Line();
            BoardChecks.Memory(settings, role).ToList().ForEach(terminal.Warning);
        }
    }

    private static string NoImage(Role role) =>
        $"There is no {FirmwareImage.FileName(role)} to flash yet. In a checkout of NanoMpa, run '{FirmwareImage.BuildCommand}'. "
        + "Then flash from that folder, or name the file in its artifacts/firmware with --image.";

    private static void ShowCommands(Terminal terminal, FlashPlan plan, FoundChip? named, string imagePath)
    {
        terminal.Line("nanoff --version");
        foreach (FlashStep step in plan.Survey is FlashStep survey ? plan.Steps.Prepend(survey) : plan.Steps)
        {
            string[] arguments = (plan with { Target = named?.Target }).Arguments(step, imagePath, Flasher.ListName);
            terminal.Line(string.Join(' ', arguments.Prepend("nanoff").Select(Invocation.Quote)));
        }

        terminal.Note(
            $"Nothing was run. A real run sets {Nanoff.RollForward}=Major, "
            + $"and writes {Flasher.ListName} and the settings to a temporary folder.");
        if (plan.Survey is not null)
        {
            terminal.Note(
                "It takes the runtime's build from the board that it finds."
                + (named is null ? $" So too the pins: those above are for --board {KnownBoard.All[0].Name}." : ""));
        }
    }

    private static void ShowLink(Terminal terminal, FlashPlan plan, BoardSettings settings)
    {
        string port = Invocation.Quote(plan.Port);
        if (settings.Modem.IsRadio && !settings.Radio.HasSlots && !plan.HasUsbLink)
        {
            return;
        }

        if (!plan.HasUsbLink)
        {
            terminal.Line(
                $"This port belongs to the debugger. For {(settings.Radio.HasSlots ? "readings" : "hil")}, "
                + "wire a USB-UART adapter: "
                + $"its RXD to GPIO{settings.Pins[Pin.SerialTx]}, its TXD to GPIO{settings.Pins[Pin.SerialRx]}, and GND to GND.");
        }
        else if (PortList.Find(plan.Port) is { IsNativeUsb: true })
        {
            terminal.Warning($"{port} is the chip's own USB socket, which cannot carry the link. Use the UART socket.");
        }
        else
        {
            terminal.Line($"Its link is on {port}. To flash it again, give --usb-link or --mass-erase.");
        }
    }

    // These are the names from which nanoff infers the ESP32 platform. With any other it does nothing, and ends with 0.
    [GeneratedRegex(@"^(ESP|M5|FEATHER)\w*\z")]
    private static partial Regex TargetName();

    private FlashPlan ReadPlan(Invocation call, Wiring wiring)
    {
        if (call.Get(_keepRuntime) && new Option[] { _runtime, _baud, _massErase }.FirstOrDefault(call.Has) is Option other)
        {
            throw new InputException($"Give {other.Name} or --keep-runtime, not both.");
        }

        // A program with a USB link outlives a new runtime, and would take the port before the settings could be uploaded.
        return new FlashPlan(
            call.Get(_port)
                ?? (call.Get(_dryRun)
                    ? "PORT"
                    : throw new InputException("Name the board's serial port with --port. 'nanompa ports' lists them.")),
            call.Get(_target) ?? (wiring.Board?.Modem is null ? null : wiring.Board.Target),
            call.Get(_keepRuntime),
            call.Get(_runtime),
            call.Get(_baud) ?? FlashPlan.DefaultBaud,
            Erases: !call.Get(_keepRuntime) && (call.Get(_massErase) || wiring.HasUsbLink),
            wiring.HasUsbLink);
    }
}
