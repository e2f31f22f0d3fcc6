using NanoMpa.Sim.Channel;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Tables;

namespace NanoMpa.Sim.Scenarios;

/// <summary>The description of a network and of how to run it. docs/reference/scenarios.md gives the file format.</summary>
public sealed record Scenario
{
    private const string ResourcePrefix = "scenarios/";

    internal Scenario()
    {
    }

    /// <summary>The names that <see cref="Load(string)"/> knows without a file.</summary>
    public static IReadOnlyList<string> BuiltInNames { get; } =
    [
        .. typeof(Scenario).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .Select(name => name[ResourcePrefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The built-in name or the path that it came from.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>How the scenario asks to be run.</summary>
    public RunOptions Run { get; internal init; } = new();

    /// <summary>Warnings about input that was accepted but may be a mistake.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal string Description { get; init; } = "";

    /// <summary>Decides the random places and the shadowing.</summary>
    internal int Seed { get; init; } = 1;

    /// <summary>Its [radio] table, if it is a site file.</summary>
    internal RadioOptions? Radio { get; init; }

    internal Site? Site { get; init; }

    /// <summary>The table of --gains, if the scenario was made from one.</summary>
    internal GainTable? Survey { get; init; }

    internal Propagation Propagation { get; init; } = new();

    internal IReadOnlyList<BaseStation> Bases { get; init; } = [];

    internal IReadOnlyList<ListedMobile> Listed { get; init; } = [];

    /// <summary>How many mobiles are placed at random over the site, after the listed ones.</summary>
    internal int PlacedCount { get; init; }

    /// <summary>The settings of each placed mobile.</summary>
    internal Mobile Placed { get; init; } = new("");

    /// <summary>Reads a TOML file, or takes a built-in scenario by name.</summary>
    /// <exception cref="InputException">There is no such scenario, or it has a fault.</exception>
    public static Scenario Load(string nameOrPath) => Load(nameOrPath, []);

    /// <summary>The same with some keys overridden, each as TABLE.KEY=VALUE.</summary>
    internal static Scenario Load(string nameOrPath, string[] overrides)
    {
        bool isBareName = !File.Exists(nameOrPath) && Path.GetFileNameWithoutExtension(nameOrPath) == nameOrPath;
        if (isBareName || BuiltInNames.Contains(nameOrPath))
        {
            return ScenarioReader.Read(BuiltInText(nameOrPath), nameOrPath, overrides);
        }

        return Path.GetExtension(nameOrPath).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx" or ".gz" or ".npy" or ".jsonl"
            ? throw new InputException($"{nameOrPath}: a scenario is a TOML file. For a table, use --gains {nameOrPath}.")
            : ScenarioReader.Read(
                TextDecoder.Decode(InputFile.Read(nameOrPath, Limits.ScenarioBytes), nameOrPath), nameOrPath, overrides);
    }

    /// <summary>Places the mobiles and works out every gain.</summary>
    /// <exception cref="InputException">The network is too large, or its settings contradict each other.</exception>
    public Network Build() => Build(CancellationToken.None);

    internal Network Build(CancellationToken stop)
    {
        Limits.CheckSize(Name, (long)Listed.Count + PlacedCount, Bases.Count, isSparse: Survey is not null);
        var places = new SeededRandom(Seed, Streams.Places);
        HashSet<string> taken = [.. Listed.Select(listed => listed.Mobile.Name)];
        Mobile[] mobiles =
        [
            .. Listed.Select(listed => listed.Mobile),
            .. Enumerable.Range(Listed.Count + 1, Listed.Count + PlacedCount).Select(n => $"{n}")
                .Where(name => !taken.Contains(name))
                .Take(PlacedCount).Select(name => Placed with { Name = name, Position = Site?.RandomPoint(places) }),
        ];
        if (Survey is not null)
        {
            NetworkRules.Check(mobiles, Bases);
            return new Network(mobiles, Bases, [.. Enumerable.Range(0, Survey.RowNames.Count).Select(Survey.Levels.Gains!)]);
        }

        Terrain? terrain = Site is null
            ? null
            : new Terrain(
                Site, Propagation, Bases.Select(station => station.Position!.Value), new SeededRandom(Seed, Streams.Shadowing));
        return new Network(mobiles, Bases, GainDb) { Site = Site, Terrain = terrain };

        double GainDb(int i, int k) => stop.IsCancellationRequested ? throw new OperationCanceledException(stop)
            : mobiles[i].Position is Point position ? terrain!.GainDb(position, k) : Listed[i].GainDb!(k);
    }

    internal static string BuiltInText(string name)
    {
        using var reader = new StreamReader(
            typeof(Scenario).Assembly.GetManifestResourceStream(ResourcePrefix + name)
            ?? throw new InputException(
                $"{name}: no such file or built-in scenario.{Spelling.Suggest(name, BuiltInNames)} "
                + $"Built in: {string.Join(", ", BuiltInNames)}."));
        return reader.ReadToEnd();
    }

    /// <summary>A scenario from a table with one row for each mobile.</summary>
    internal static Scenario OfSurvey(string path, GainTable table)
    {
        ListedMobile Listed(string name, int row)
        {
            MobileFacts? own = table.Levels.Facts.ElementAtOrDefault(row);
            return new ListedMobile(new Mobile(name).With(own?.TargetDb, own?.MinDbm, own?.MaxDbm), k => table.GainDb(row, k));
        }

        return OfTable(path, table, table.RowNames.Select(Listed)) with { Survey = table };
    }

    /// <summary>A scenario with a moving mobile for each sender, from a table with one row for each round.</summary>
    internal static Scenario OfTrace(string path, GainTable table) =>
        OfTable(path, table, table.SenderNames.Select((name, sender) => ListedMobile.Along(
            new Mobile(name), new Trace(table.RowNames.Count, (round, k) => table.GainDb(round, k, sender))))) with
        {
            Run = RunOptions.ForTrace(table.Levels.RoundMs),
        };

    /// <summary>The same scenario with these values, where given, for every mobile and base.</summary>
    internal Scenario Override(double? targetDb, double? noiseDbm, double? minDbm, double? maxDbm) => this with
    {
        Bases = [.. Bases.Select(station => station with { NoiseDbm = noiseDbm ?? station.NoiseDbm })],
        Listed = [.. Listed.Select(listed => listed with { Mobile = listed.Mobile.With(targetDb, minDbm, maxDbm) })],
        Placed = Placed.With(targetDb, minDbm, maxDbm),
    };

    private static Scenario OfTable(string path, GainTable table, IEnumerable<ListedMobile> mobiles) => new()
    {
        Name = path,
        Description = table.Summary,
        Warnings = table.Warnings,
        Bases = [.. table.BaseNames.Select(name => new BaseStation(name))],
        Listed = [.. mobiles],
    };
}

/// <summary>A mobile with a position, or else with its gain to each base.</summary>
internal sealed record ListedMobile(Mobile Mobile, Func<int, double>? GainDb)
{
    public static ListedMobile Along(Mobile mobile, Trace trace) => new(mobile with { Trace = trace }, k => trace.GainDb(0, k));
}
