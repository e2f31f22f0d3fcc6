using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>Checks the state at boot. It has no model, since a device may boot with any settings.</summary>
internal sealed class BootCheck(Device device, BenchOptions options)
{
    public const string Name = "L16";
    public const string Title = "the state at boot";

    private const int MaxTries = 2;
    private const int NoRound = 0xFFFF;

    private readonly Script _frames = new(device.Identity, new Rule(Name, Title, _ => { }), new SeededRandom(0, 0), 0);
    private readonly List<string> _evidence = [];

    public IEnumerable<Trial> Trials() => [new(Name, () => Trial.Retry(MaxTries, _ => Play(), Skip))];

    private static VerdictException Skip(string why) => new(Outcome.Skipped, why);

    private string Play()
    {
        if (device.Link.HasModem)
        {
            throw Skip("this needs a wire");
        }

        if (options.Reset is null && (device.Round != NoRound || device.LatestCounters.Count(Counter.Rounds) > 0))
        {
            throw Skip("it has run rounds since it booted, so give --reset-command");
        }

        _evidence.Clear();
        return (Reboot() ?? FirstOrders()) is string fault
            ? throw new VerdictException(Outcome.Failed, $"{Title}: {fault}", string.Join('\n', _evidence))
            : Title;
    }

    private string? Reboot()
    {
        if (options.Reset is null)
        {
            return null;
        }

        // It is put on air first, so that there is something to forget.
        _frames.Steps.Clear();
        _frames.Start();
        _frames.Steps.ForEach(step => Order(step.Frame!, (device.Round + Device.RoundJump) % NoRound));
        _evidence.Clear();
        if (device.Reset() is string fault)
        {
            return $"--reset-command: {fault}";
        }

        if (device.Identity.MayRunAlone && device.Round != NoRound)
        {
            throw Skip("this base runs on its own clock from the moment that it boots");
        }

        _evidence.Add($"device:  {device.LatestCounters}");
        return device.Round != NoRound ? $"its last round is {device.Round}, not {NoRound}"
            : device.LatestCounters.Count(Counter.Rounds) > 0 ? "its counters did not start again"
            : null;
    }

    private string? FirstOrders()
    {
        if (device.Identity.IsBase)
        {
            return Order(_frames.Input(), NoRound).AsBeacon() is { PilotMdbm: not Level.Off, AttachedCount: 0 }
                ? null
                : "its first order must be new whatever the round, and find an empty table";
        }

        // No frame asks a handset for its power before its first round, but the control law tells. If nothing was on air, the
        // power wanted is R - h plus the target at any R - h. Otherwise that fails for an R - h under the power on air.
        int lowMdbm = device.Identity.Hello.MinMdbm - 10000, highMdbm = device.Identity.Hello.MaxMdbm + 45000;
        Report? first = Order(_frames.Hearing(Script.Costing(1, lowMdbm, age: 0)), NoRound).AsReport();
        Report? second = Order(_frames.Hearing(Script.Costing(2, highMdbm, age: 1)), 0).AsReport();
        return first is null || first.State == HandsetState.Off ? "its first order must be new whatever the round"
            : first.IsConfigured ? "it says that it is configured before any Configure"
            : (first.BaseId, second?.BaseId) == (1, 2) && Math.Abs(first.WantedMdbm - lowMdbm - (second!.WantedMdbm - highMdbm))
                > 1 + (2 * options.ToleranceMdb) ? "the powers that it wants show that it was on air before its first round"
            : null;
    }

    private WireFrame Order(WireFrame frame, int round)
    {
        device.Round = round;
        WireFrame answer = device.Await(device.Addressed(frame));
        _evidence.AddRange([$"input:   {device.Addressed(frame)}", $"device:  {answer}"]);
        return answer;
    }
}
