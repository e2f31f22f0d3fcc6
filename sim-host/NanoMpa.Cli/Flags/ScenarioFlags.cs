using NanoMpa.Sim.Scenarios;
using NanoMpa.Sim.Tables;

namespace NanoMpa.Cli;

/// <summary>The scenario argument, and the flags that set a value for all of its mobiles or bases.</summary>
internal sealed class ScenarioFlags
{
    private const string Default = "ring";

    private readonly Argument<string?> _name = new("scenario")
    {
        Description = $"A TOML file or a built-in name: {string.Join(", ", Scenario.BuiltInNames)}. The default is {Default}.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<double?> _targetDb = Flag.Number(
        "--target-db", "X", "The CIR that every mobile needs. For a table: -13.", Limits.MinTargetDb, Limits.MaxTargetDb);

    private readonly Option<double?> _noiseDbm = Level("--noise-dbm", "The noise at every base. For a table: -100.");
    private readonly Option<double?> _minDbm = Level("--min-dbm", "The least that a mobile can transmit. For a table: -150.");
    private readonly Option<double?> _maxDbm = Level("--max-dbm", "Every mobile's ceiling. For a table: 30.");
    private readonly Option<string[]> _set = Flag.Set();

    public void AddTo(Command command)
    {
        command.Arguments.Add(_name);
        Array.ForEach<Option>([_targetDb, _noiseDbm, _minDbm, _maxDbm, _set], command.Options.Add);
    }

    public string? Given(Invocation call) => call.Get(_name);

    /// <summary>The scenario that was named, or one made from a table, with the flags in force.</summary>
    public Scenario Read(Invocation call, Scenario? table = null)
    {
        string[] overrides = call.Get(_set)!;
        if (table is not null && overrides is [string stray, ..])
        {
            throw new InputException($"{stray}: a table has no keys. Use flags, or put the table in a scenario.");
        }

        Scenario scenario = (table ?? Scenario.Load(Given(call) ?? Default, overrides))
            .Override(call.Get(_targetDb), call.Get(_noiseDbm), call.Get(_minDbm), call.Get(_maxDbm));
        IEnumerable<Mobile> mobiles = scenario.Listed.Select(listed => listed.Mobile);
        mobiles = scenario.PlacedCount > 0 ? mobiles.Append(scenario.Placed) : mobiles;
        if (mobiles.FirstOrDefault(each => each.MinDbm > each.MaxDbm) is Mobile crossed)
        {
            throw new InputException(
                $"The minimum power, {crossed.MinDbm} dBm, is above the maximum, {crossed.MaxDbm} dBm. "
                + "See --min-dbm and --max-dbm.");
        }

        foreach (string warning in scenario.Warnings)
        {
            call.Terminal.Warning(warning);
        }

        IReadOnlyList<MobileFacts> own = scenario.Survey?.Levels.Facts ?? [];
        WarnOfOverride(call, _targetDb, own.Any(mobile => mobile.TargetDb is not null));
        WarnOfOverride(call, _minDbm, own.Any(mobile => mobile.MinDbm is not null));
        WarnOfOverride(call, _maxDbm, own.Any(mobile => mobile.MaxDbm is not null));
        return scenario;
    }

    private static void WarnOfOverride(Invocation call, Option flag, bool hasColumn)
    {
        if (hasColumn && call.Has(flag))
        {
            call.Terminal.Warning($"{flag.Name} replaces each mobile's own value from the table. Drop the flag to use those.");
        }
    }

    private static Option<double?> Level(string name, string description) =>
        Flag.Number(name, "X", description, -Limits.LevelDb, Limits.LevelDb);
}
