using NanoMpa.Sim.Scenarios;
using NanoMpa.Sim.Tables;

namespace NanoMpa.Cli;

/// <summary>The flags that choose a network, from a scenario or a table, and those that override its values.</summary>
internal sealed class NetworkFlags
{
    private readonly ScenarioFlags _scenario = new();
    private readonly SettingFlags<TableOptions> _table = new();
    private readonly Option<string?> _gains = Flag.Text(
        "--gains", "FILE", "A table of gains in dB: a row a mobile, a column a base.");
    private readonly Option<string?> _trace = Flag.Text(
        "--trace", "FILE", "The same table as one moving mobile, a row a round; or a packet log.");
    private readonly Option<int?> _mobiles = Flag.Whole(
        "--mobiles", "N", "How many mobiles the scenario places at random.", 0, Limits.Mobiles);
    private readonly Option<int?> _placement = Flag.Whole(
        "--placement", "SEED", "Other random places and shadowing.", 0, int.MaxValue);

    public void AddTo(Command command, bool takesTrace)
    {
        _scenario.AddTo(command);
        Option[] sources = takesTrace ? [_gains, _trace] : [_gains];
        Array.ForEach([_mobiles, _placement, .. sources, .. _table.All], command.Options.Add);
    }

    /// <summary>Builds the network, and warns of the mobiles that hear no base.</summary>
    public static Network Build(Scenario scenario, Invocation call, bool isEmulated)
    {
        if (isEmulated)
        {
            Limits.CheckWire((long)scenario.Listed.Count + scenario.PlacedCount, scenario.Bases.Count);
        }

        Network network = scenario.Build(call.Stop);
        bool IsUnreachable(Mobile mobile, int i) => mobile.Trace is null && !network.UsableGains(i).IsHeard;
        string[] unreachable = [.. network.Mobiles.Where(IsUnreachable).Select(mobile => mobile.Name)];
        if (unreachable.Length == network.Mobiles.Count)
        {
            throw new InputException($"{scenario.Name}: no mobile hears a base that it may use.");
        }

        if (unreachable.Length > 0)
        {
            string count = Count.Of(unreachable.Length, "mobile");
            call.Terminal.Warning(
                $"{count} unreachable, and left out of feasibility and headroom: {Words.Some(unreachable)}.");
        }

        return network;
    }

    // Reading a large table or a silent pipe cannot be interrupted, so Ctrl-C leaves it behind.
    public Scenario Read(Invocation call) => Task.Factory
        .StartNew(() => ReadNow(call), TaskCreationOptions.LongRunning).WaitAsync(call.Stop).GetAwaiter().GetResult();

    private Scenario ReadNow(Invocation call)
    {
        (string? gains, string? trace) = (call.Get(_gains), call.Get(_trace));
        if (new[] { _scenario.Given(call), gains, trace }.OfType<string>().ToArray() is [string one, string other, ..])
        {
            throw new InputException(
                $"'{one}' and '{other}' are two networks. Give a scenario, --gains or --trace; a scenario can hold a trace.");
        }

        if ((gains ?? trace) is null && _table.All.FirstOrDefault(call.Has) is Option stray)
        {
            throw new InputException($"{stray.Name} says how to read a table, and there is none. Add --gains FILE.");
        }

        Scenario scenario = _scenario.Read(
            call,
            gains is not null ? Scenario.OfSurvey(gains, GainTable.Read(gains, _table.ReadInto(call, new())))
            : trace is not null ? Scenario.OfTrace(trace, GainTable.ReadTrace(trace, _table.ReadInto(call, new())))
            : null);
        if (scenario.Site is null && new[] { _mobiles, _placement }.FirstOrDefault(call.Has) is Option placing)
        {
            throw new InputException(
                $"{placing.Name} needs a scenario that places its mobiles, and {scenario.Name} gives its gains outright.");
        }

        return scenario with
        {
            PlacedCount = call.Get(_mobiles) ?? scenario.PlacedCount,
            Seed = call.Get(_placement) ?? scenario.Seed,
        };
    }
}
