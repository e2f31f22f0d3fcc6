using NanoMpa.Bench.Monitoring;
using NanoMpa.Bench.Ports;
using NanoMpa.Bench.Recordings;
using NanoMpa.Core;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

internal sealed class CollectCommand : ToolCommand
{
    private const int SliceMs = 20;
    private const int JunkBytes = 1000;

    // All bases hear a packet at once, but their ports and adapters take different times.
    private static readonly TimeSpan Gathering = TimeSpan.FromSeconds(0.5);

    // A frame that was cut short holds back those behind it, until this many bytes have followed.
    private static readonly byte[] Padding = new byte[Frame.MaxLength];

    private readonly Argument<string[]> _captures = new("CAPTURE")
    {
        Description = "In place of ports: files of what bases wrote, such as the serial-BASE.bin of run --out.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string[]> _ports = new("--port")
    {
        Description = "A base's serial port, or tcp://HOST:PORT. Repeat it for each base.",
        HelpName = "PORT",
    };
    private readonly SiteFlags _site = new("Take the boards' names and the key from this site file.");
    private readonly KeyFlag _key = new("The network's key. Readings without it are not printed.");
    private readonly Option<double?> _seconds =
        Flag.Number("--seconds", "N", "Stop after this long. Default: at Ctrl-C.", 0, 1e9);
    private readonly LinkFlags _link = new();

    public CollectCommand()
        : base(
            "collect",
            "Print each reading that the bases deliver, once, as a line of JSON.",
            "nanompa collect --site site.toml --port /dev/ttyUSB0 --port /dev/ttyUSB1",
            "nanompa collect farm/serial-barn.bin farm/serial-house.bin --site farm")
    {
        Arguments.Add(_captures);
        Array.ForEach<Option>([_ports, _site.File, _site.Set, _key.File, _seconds, _link.Baud.Option], Options.Add);
    }

    public override ExitStatus Run(Invocation call)
    {
        (string[] captures, string[] ports) = (call.Get(_captures) ?? [], call.Get(_ports) ?? []);
        if (captures.Length > 0 == ports.Length > 0)
        {
            throw new InputException("Give each base's --port, or else files of what they wrote. See 'nanompa ports'.");
        }

        if (captures.Concat(ports).CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is string twice)
        {
            throw new InputException($"{twice} is given twice.");
        }

        Scenario? site = _site.Read(call);
        byte[]? key = _key.Read(call, site?.Radio);
        Dictionary<int, string> names = site is null ? [] : NamesByAddress(site);
        var collector = new Collector(address =>
            names.GetValueOrDefault(address) ?? $"{(Addresses.IsHandset(address) ? address : Addresses.BaseId(address))}");
        bool isWell = ports.Length > 0 ? Listen(call, ports, key, collector) : ReadAll(call, captures, key, collector);
        Print(call, collector, DateTimeOffset.MaxValue);
        return isWell ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static Dictionary<int, string> NamesByAddress(Scenario site)
    {
        Network network = site.Build();
        IEnumerable<(int, string)> Named(Role role) => site.Radio!.Roster!.AddressesOf(role, SiteFlags.NamesIn(network, role))
            .Select(address => role == Role.Base ? Addresses.OfBase(address) : address).Zip(SiteFlags.NamesIn(network, role));
        return Named(Role.Handset).Concat(Named(Role.Base)).ToDictionary();
    }

    private static void Print(Invocation call, Collector collector, DateTimeOffset until)
    {
        foreach (string line in collector.Take(until).TakeWhile(_ => !call.IsOver || call.Stop.IsCancellationRequested))
        {
            call.Terminal.Output.WriteLine(line);
            call.Terminal.Output.Flush();
        }
    }

    private bool ReadAll(Invocation call, string[] captures, byte[]? key, Collector collector)
    {
        foreach (Option flag in new[] { _seconds, _link.Baud.Option }.Where(call.Has))
        {
            call.Terminal.Warning($"{flag.Name} has no effect on files.");
        }

        BaseFeed[] feeds = [.. captures.Select(_ => new BaseFeed(key))];
        foreach ((WireFrame frame, Delivery delivery, TimeSpan elapsed) in
            from file in captures.Zip(feeds, (path, feed) => (path, feed))
            from frame in Capture.Read(file.path).Items().Select(item => item.Frame).OfType<WireFrame>()
            let delivery = file.feed.Take(frame)
            where delivery is not null
            select (frame, delivery, file.feed.Elapsed) into timed
            orderby timed.Elapsed
            select timed)
        {
            call.Stop.ThrowIfCancellationRequested();
            collector.Add(frame, delivery, DateTimeOffset.UnixEpoch + elapsed);
        }

        foreach ((string path, BaseFeed feed) in captures.Zip(feeds).Where(file => file.Second.Refusal is not null))
        {
            call.Terminal.Error($"{path}: {feed.Refusal}");
        }

        return Array.TrueForAll(feeds, feed => feed.Refusal is null);
    }

    private bool Listen(Invocation call, string[] names, byte[]? key, Collector collector)
    {
        int baud = _link.Baud.Given(call) ?? new Board.BoardSettings().Baud;
        Source[] sources = [.. names.Select(name => new Source(PortNames.Parse(name, baud), new BaseFeed(key)))];
        try
        {
            // One base may be away for now, but with none at all the command is probably mistyped.
            if (!sources.Any(source => source.Port.TryOpen()))
            {
                Array.ForEach(
                    sources, each => call.Terminal.Error($"{each.Port.Name}: the port cannot be opened. {each.Port.LastError}"));
                return false;
            }

            // The wall clock may be set back, and a reading must not wait for it.
            long start = TimeProvider.System.GetTimestamp();
            DateTimeOffset latest = default;
            while (!call.IsOver && !(TimeProvider.System.GetElapsedTime(start).TotalSeconds >= call.Get(_seconds)))
            {
                Array.ForEach(sources, source => source.Serve(Math.Max(1, SliceMs / sources.Length), collector, call.Terminal));
                DateTimeOffset now = DateTimeOffset.UtcNow;
                Print(call, collector, now < latest ? latest : now - Gathering);
                latest = now;
            }

            Array.ForEach(sources, source => source.Take(Padding, collector));
            return Array.TrueForAll(sources, source => source.Feed.Refusal is null);
        }
        finally
        {
            Array.ForEach(sources, source => source.Port.Dispose());
        }
    }

    /// <summary>A base on a port, which may come and go.</summary>
    private sealed record Source(Port Port, BaseFeed Feed)
    {
        private readonly byte[] _buffer = new byte[4096];
        private readonly FrameStream _frames = new();
        private string? _told;

        public void Serve(int waitMs, Collector collector, Terminal terminal)
        {
            Port.Wait(waitMs);
            Take(_buffer[..Port.Read(_buffer)], collector);
            string? problem = !Port.IsOpen ? "the port is lost, and is tried again until it is back."
                : _frames is { Frames: 0, Bytes: > JunkBytes } ? "nothing but junk has come. Is it a base's link, at this --baud?"
                : Feed.Refusal;
            if (problem != _told && (_told = problem) is not null)
            {
                terminal.Warning($"{Port.Name}: {problem}");
                Take(Port.IsOpen ? [] : Padding, collector);
            }
        }

        public void Take(byte[] bytes, Collector collector)
        {
            foreach (WireFrame frame in _frames.Add(bytes))
            {
                if (Feed.Take(frame) is Delivery delivery)
                {
                    collector.Add(frame, delivery, DateTimeOffset.UtcNow);
                }
            }
        }
    }
}
