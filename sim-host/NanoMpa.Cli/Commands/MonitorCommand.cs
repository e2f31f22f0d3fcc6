using System.Text;
using NanoMpa.Bench.Monitoring;
using NanoMpa.Bench.Ports;
using NanoMpa.Bench.Recordings;
using NanoMpa.Board;

namespace NanoMpa.Cli;

internal sealed class MonitorCommand : ToolCommand
{
    private const double RedrawS = 0.5;

    private readonly Option<string?> _port =
        Flag.Text("--port", "PORT", "A serial port or tcp://HOST:PORT: a modem, or the serial pins of a board with an SX1262.");
    private readonly Option<double?> _seconds =
        Flag.Number("--seconds", "N", "Stop after this long. Default: at Ctrl-C.", 0, 1e9);
    private readonly Option<string?> _out = Flag.Text("--out", "DIR", $"Record all that is heard in DIR/{Recorder.FileName}.");
    private readonly LinkFlags _link = new();
    private readonly KeyFlag _key = new("The network's key. Frames without it are not shown.");

    public MonitorCommand()
        : base(
            "monitor",
            "Listen to a running network, and show each base and handset. It sends no frame.",
            "nanompa monitor --port /dev/ttyUSB0",
            "nanompa monitor --port /dev/ttyUSB0 --modem rylr998 --key-file network.key --out heard")
    {
        Array.ForEach<Option>([_port, _seconds, _out, _key.File, .. _link.All], Options.Add);
    }

    public override ExitStatus Run(Invocation call)
    {
        BoardSettings settings = _link.ReadForHost(call);
        settings.Key = _key.Read(call);
        using Port port = PortNames.Parse(
            call.Get(_port) ?? throw new InputException("Name the port to listen on with --port. 'nanompa ports' lists them."),
            settings.Baud);
        if (!port.TryOpen())
        {
            call.Terminal.Error($"{port.Name}: the port cannot be opened. {port.LastError}");
            return ExitStatus.Failed;
        }

        using Recorder? recorder = call.Get(_out) is string folder ? OpenRecorder(folder) : null;
        recorder?.Write(new Entry(0, 1, EntryKind.Port, Encoding.UTF8.GetBytes(port.Name)));
        long start = TimeProvider.System.GetTimestamp();
        double NowS() => TimeProvider.System.GetElapsedTime(start).TotalSeconds;
        var listener = new Listener(port, settings);
        listener.Received += bytes => recorder?.Write(new Entry((long)(1e6 * NowS()), 1, EntryKind.Received, bytes));

        Terminal terminal = call.Terminal;
        var view = new NetworkView();
        string? told = null;
        for (double drawnS = -RedrawS; !call.IsOver && !(NowS() >= call.Get(_seconds));)
        {
            foreach ((WireFrame frame, int levelMdbm) in listener.Listen(TimeProvider.System))
            {
                if (view.Note(frame, levelMdbm, NowS()) is Sighting sighting && terminal.Height == 0)
                {
                    terminal.Line($"{sighting}");
                    terminal.Output.Flush();
                }
            }

            if (terminal.Height > 0 && NowS() >= drawnS + RedrawS)
            {
                drawnS = NowS();
                MonitorScreen.Draw(terminal, terminal.Height, $"Listening on {port.Name}", view, drawnS, listener.Problem);
            }
            else if (terminal.Height == 0 && listener.Problem != told && (told = listener.Problem) is not null)
            {
                terminal.Warning(told);
            }
        }

        if (!view.Latest.Any())
        {
            terminal.Error("No beacon or report was heard. Check the port, its speed, the radio settings and the key.");
        }

        return view.Latest.Any() ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static Recorder OpenRecorder(string folder)
    {
        try
        {
            return new Recorder(Directory.CreateDirectory(folder).FullName);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw InputException.CannotWrite(folder, error);
        }
    }
}
