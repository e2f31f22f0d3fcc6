using NanoMpa.Bench.Ports;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Bench.Hil;

/// <summary>
/// One run of `hil`: it identifies each device, runs the network with them, runs their own checks, and turns them off.
/// </summary>
internal sealed class HilSession
{
    // The wait for a port to open is short, because the usual cause is a mistyped name and not a booting device.
    private const int OpenMs = 2000;

    // All devices boot at the same time, so after a dead port has used up --wait, the next needs only this much more.
    private const int MinHandshakeMs = 1000;

    // The time limit of the network run if --rounds is not given. It leaves half a minute for the other checks.
    private const int RunBudgetMs = 30_000;

    private readonly TestSlot[] _slots;
    private readonly BenchOptions _options;
    private readonly CancellationToken _stop;
    private RunResult? _run;

    private HilSession(IEnumerable<Port> ports, BenchOptions options, CancellationToken stop)
    {
        (_options, _stop) = (options, stop);
        long startStamp = options.Clock.GetTimestamp();
        _slots = [.. ports.Select((port, n) =>
            new TestSlot(new HostLink(port, n + 1, options, startStamp) { Stop = stop }, options.Selection))];
    }

    private long NowUs => _slots[0].Link.NowUs;

    private bool HasAllDevices => !_slots.Any(slot => slot.IsLost);

    /// <summary>
    /// Runs to the end, or until it is stopped. However it ends, every device is told to turn its transmitter off.
    /// </summary>
    /// <exception cref="InputException">The network has no place for a device.</exception>
    public static BenchResult Run(
        IEnumerable<Port> ports, Network network, RunOptions run, BenchOptions options, CancellationToken stop = default)
    {
        run.Check();
        var session = new HilSession(ports, options, stop);
        bool isStopped = false;
        try
        {
            session.RunHandshake();
            bool runsNetwork = options.Selection.Includes(Check.Reference) || options.Selection.Includes(Check.Convergence);
            Network? played = runsNetwork && session.HasAllDevices ? session.AssignRoles(network, run) : null;
            session.CheckEach(device => new BootCheck(device, options).Trials());
            if (played is not null && session.HasAllDevices)
            {
                session.RunNetwork(played, run);
            }

            session.CheckEach(
                device => ScriptedChecks.For(device).Trials(), device => new RuleChecks(device, options, run.Seed).Trials());
        }
        catch (Exception error) when (stop.IsCancellationRequested && error.GetBaseException() is OperationCanceledException)
        {
            isStopped = true;
        }
        finally
        {
            session.Close(0, isStopped ? "stopped first" : "another device was missing");
        }

        return new BenchResult(session._slots, isStopped ? null : session._run, isStopped);
    }

    private void CheckEach(params Func<Device, IEnumerable<Trial>>[] groups)
    {
        void CheckOne(TestSlot slot) => Array.ForEach(groups, group => slot.Run(() => group(slot.Device!)));
        if (!_options.IsParallel)
        {
            Array.ForEach(_slots, CheckOne);
            return;
        }

        Task Start(TestSlot slot) => Task.Factory.StartNew(() => CheckOne(slot), TaskCreationOptions.LongRunning);
        Task.WhenAll(_slots.Select(Start)).GetAwaiter().GetResult();
    }

    // Every device is turned off, even if turning off an earlier one throws.
    private void Close(int from, string whyUnfinished)
    {
        try
        {
            _slots[from].Close(whyUnfinished);
        }
        finally
        {
            if (from + 1 < _slots.Length)
            {
                Close(from + 1, whyUnfinished);
            }
        }
    }

    private void RunHandshake()
    {
        long startUs = NowUs;
        Array.ForEach(_slots, slot => slot.Link.Port.TryOpen());
        Array.ForEach(_slots, slot => slot.Run(() => [new Trial(Check.Handshake, () => Greet(slot, startUs))]));

        // Each has a link of its own here, so they can still be tested.
        ILookup<string?, string> portsByName = _slots.ToLookup(slot => slot.Device?.Identity.Name, slot => slot.Port);
        foreach (IGrouping<string?, string> ports in portsByName.Where(each => each.Key is not null && each.Count() > 1))
        {
            _options.Note($"{string.Join(" and ", ports)} are each {ports.Key}. To work together, each needs its own --address.");
        }
    }

    private string Greet(TestSlot slot, long startUs)
    {
        HostLink link = slot.Link;
        while (!link.Port.TryOpen() && NowUs < startUs + (1000L * OpenMs))
        {
            link.Next(link.After(100));
        }

        long untilUs = Math.Max(startUs + (1000L * _options.WaitMs), link.After(Math.Max(MinHandshakeMs, 3 * link.ExchangeMs)));
        slot.Device = new Device(link, _options, link.Port.IsOpen ? untilUs : NowUs);
        return slot.Device.Identity.ToString();
    }

    // Handsets play the first mobiles that hear a base, using their own power levels. Bases play the first bases.
    private Network AssignRoles(Network network, RunOptions run)
    {
        Mobile[] mobiles = [.. network.Mobiles];
        Queue<int> freeMobiles =
            new(Enumerable.Range(0, mobiles.Length).Where(i => mobiles[i].Trace is not null || network.StrongestBase(i) >= 0));
        Queue<int> freeBases = new(Enumerable.Range(0, network.Bases.Count));
        foreach (TestSlot slot in _slots)
        {
            Identity identity = slot.Device!.Identity;
            if (!(identity.IsBase ? freeBases : freeMobiles).TryDequeue(out int at))
            {
                throw new InputException(
                    $"{slot.Port}: the network has no {(identity.IsBase ? "base" : "mobile")} left for this device to play.");
            }

            if (!identity.IsBase && !identity.HasShortHello && !identity.Hello.Has(run.Profile))
            {
                throw new InputException(
                    $"{slot.Port}: the device's hello says that it has no {Json.Name(run.Profile)} profile.");
            }

            slot.Endpoint = new DeviceEndpoint(slot.Device, at, run.RoundMs);
            slot.Plays = identity.IsBase ? network.Bases[at].Name : mobiles[at].Name;
            if (!identity.IsBase)
            {
                mobiles[at] = Within(identity.Range, mobiles[at], slot.Port);
            }
        }

        return network.With(mobiles);
    }

    private static Mobile Within(PowerRange own, Mobile mobile, string port)
    {
        PowerRange range = own.Within(Db.ToMdb(mobile.MinDbm), Db.ToMdb(mobile.MaxDbm), Db.ToMdb(mobile.StepDb));
        if (range.Top == Level.Off || range.Step > HandsetSettings.MaxStepMdb)
        {
            throw new InputException(
                $"{port}: the device's levels, from {Words.Dbm(Db.FromMdb(own.Bottom))} in steps of {Db.FromMdb(own.Step)} dB, "
                + $"cannot meet those of mobile '{mobile.Name}', which go up to {Words.Dbm(mobile.MaxDbm)}.");
        }

        double stepDb = range.Step > 1 ? Db.FromMdb(range.Step) : 0;
        return mobile with { MinDbm = Db.FromMdb(range.Bottom), MaxDbm = Db.FromMdb(range.Top), StepDb = stepDb };
    }

    private void RunNetwork(Network network, RunOptions options)
    {
        Dictionary<int, IEndpoint> Endpoints(bool isBase) => _slots
            .Where(slot => slot.Device!.Identity.IsBase == isBase)
            .ToDictionary(slot => slot.Endpoint!.Position, IEndpoint (slot) => slot.Endpoint!);

        long startUs = NowUs;
        Runner? runner = null;
        try
        {
            var emulated = new EmulatedNetwork(network, options, Endpoints(isBase: false), Endpoints(isBase: true));
            runner = new Runner(network, options, emulated, _stop);
            do
            {
                runner.Step();
            }
            while (!runner.IsDone && (options.Rounds is not null || HasTime(startUs, runner.Emulated.Round)));
        }
        catch (DeviceLostException)
        {
            TestSlot slot = _slots.Single(each => each.Endpoint!.Loss is not null);
            slot.MarkLost($"in round {runner?.Emulated.Round ?? 0}, {slot.Endpoint!.Loss}");
            _run = runner?.Result();
            return;
        }

        _run = runner.Result();
        var convergence = new Convergence(network, options, _run, _stop);
        Array.ForEach(_slots, slot => slot.Add(convergence.Of(slot.Endpoint!) with { Seconds = (NowUs - startUs) / 1e6 }));
    }

    private bool HasTime(long startUs, int round)
    {
        // A base's link timeout cannot be shortened by a frame, so the fail-safe check will take that long.
        int timeoutsMs = _slots.Sum(slot => slot.Device!.Identity is { IsBase: true } station ? station.Hello.LinkTimeoutMs : 0);
        long spentUs = NowUs - startUs - _slots.Sum(slot => slot.Device!.DowntimeUs);
        bool hasTime = spentUs < 1000L * Math.Max(RunBudgetMs - timeoutsMs, RunBudgetMs / 3);
        if (!hasTime)
        {
            _options.Note($"The run is cut short after {Count.Of(round, "round")}, to save time. Give --rounds for more.");
        }

        return hasTime;
    }
}
