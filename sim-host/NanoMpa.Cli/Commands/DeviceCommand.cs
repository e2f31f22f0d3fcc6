using System.Net;
using NanoMpa.Bench.Devices;
using NanoMpa.Bench.Hil;
using NanoMpa.Bench.Ports;
using NanoMpa.Core;

namespace NanoMpa.Cli;

internal sealed class DeviceCommand : ToolCommand
{
    private readonly Argument<string?> _role =
        new("handset|base") { Description = "Which program to run.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _pty =
        Flag.Switch("--pty", "On a new pseudo-terminal. This is the default where there are any.");
    private readonly Option<string?> _listen =
        Flag.Text("--listen", "HOST:PORT", "On a TCP address. A port alone is on loopback; 0 is any free one.");
    private readonly Option<string?> _port = Flag.Text("--port", "PORT", "On a serial port, or a connection to tcp://HOST:PORT.");
    private readonly BoardFlag _baud = new LinkFlags().Baud;
    private readonly Option<bool> _attenuator =
        Flag.Switch("--attenuator", "Take a board's range and steps, not 0.01 dB from -150 to +30 dBm.");
    private readonly Option<int?> _address =
        Flag.Whole("--address", "N", "A handset's address, or a base's id. Default 1.", 1, Addresses.MaxHandset);
    private readonly Option<int?> _network =
        Flag.Whole("--network", "N", "The network that it belongs to. Default 1.", 1, Addresses.MaxNetworkId);
    private readonly KeyFlag _key = new("The network's key. The device will obey no frame without it.");

    public DeviceCommand()
        : base(
            "device",
            "Run the firmware as a virtual board until Ctrl-C. The first line of output is the port to connect to.",
            "nanompa device handset --pty",
            "nanompa device base --listen 127.0.0.1:5000",
            "nanompa device handset --port /dev/ttyUSB1 --attenuator")
    {
        Arguments.Add(_role);
        Array.ForEach<Option>([_pty, _listen, _port, _baud.Option, _attenuator, _address, _network, _key.File], Options.Add);
    }

    public override ExitStatus Run(Invocation call)
    {
        Role role = call.Get(_role)?.ToLowerInvariant() switch
        {
            "handset" => Role.Handset,
            "base" => Role.Base,
            string other => throw new InputException(
                $"A device is a handset or a base, not '{other}'.{Spelling.Suggest(other, ["handset", "base"])}"),
            null => throw new InputException("Say which device to run: 'nanompa device handset' or 'nanompa device base'."),
        };
        if (new Option[] { _pty, _listen, _port }.Where(call.Has).ToArray() is [Option one, Option another, ..])
        {
            throw new InputException($"A device has one port. Give {one.Name} or {another.Name}, not both.");
        }

        byte[]? key = _key.Read(call);
        using Port port = Open(call);
        PowerRange range = call.Get(_attenuator) ? IdealStage.Attenuator : IdealStage.Wide;
        var device = new VirtualDevice(port, role, range, call.Get(_address) ?? 1, call.Get(_network) ?? 1, key);
        if (!port.TryOpen())
        {
            throw new InputException($"{port.Name}: the port cannot be opened. {port.LastError}");
        }

        call.Terminal.Line(port.Name);
        call.Terminal.Output.Flush();
        if (call.Terminal.IsInteractive && !call.Has(_port))
        {
            string keyFlag = call.Get(_key.File) is string file ? $" --key-file {Invocation.Quote(file)}" : "";
            call.Terminal.Note($"Test it with 'nanompa hil --port {Invocation.Quote(port.Name)}{keyFlag}'. Ctrl-C ends it.");
        }

        device.Run(call.Stop);
        return ExitStatus.Done;
    }

    private Port Open(Invocation call)
    {
        if (call.Get(_listen) is string text)
        {
            IPEndPoint address = PortNames.ParseListening(text);
            if (!IPAddress.IsLoopback(address.Address) && !call.Has(_key.File))
            {
                call.Terminal.Warning($"the link is not authenticated: anyone who can reach {address} can drive this device.");
            }

            return new ListeningPort(address);
        }

        return call.Get(_port) is string name ? PortNames.Parse(name, _baud.Given(call) ?? BenchOptions.DefaultBaud)
            : !call.Get(_pty) ? VirtualDevice.NewPort()
            : PseudoTerminal.Create()
                ?? throw new InputException("--pty needs the pseudo-terminals of Linux. Use --listen 0 here.");
    }
}
