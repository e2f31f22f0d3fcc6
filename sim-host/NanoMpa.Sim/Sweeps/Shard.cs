using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Sim.Sweeps;

/// <summary>A slice of a sweep, as its file holds it.</summary>
/// <param name="Format">Tells it from other JSON.</param>
/// <param name="Version">Of the format and of the trials' meaning: it rises if a seed ever gives other counts.</param>
/// <param name="Slice">Which trials it covers.</param>
/// <param name="Plan">The whole sweep.</param>
/// <param name="Fingerprint">Of every value in the scenario that a sweep uses, wherever the file lay.</param>
/// <param name="Command">What made it, for people to read.</param>
/// <param name="Seconds">How long it took.</param>
/// <param name="Counts">By the plan's mobiles.</param>
/// <param name="Checksum">Of all that decides the rows, so that a damaged digit cannot pass for a result.</param>
internal sealed record Shard(
    string Format,
    int Version,
    Slice Slice,
    SweepPlan Plan,
    string Fingerprint,
    string Command,
    double Seconds,
    Counts[] Counts,
    string Checksum)
{
    public const string FilePattern = "shard-*.json";

    private const string FormatName = "nanompa-shard";
    private const int NewestVersion = 1;

    public static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowDuplicateProperties = false,
        Converters = { new JsonStringEnumConverter<Engine>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    /// <summary>A shard that has yet to be run.</summary>
    public static Shard Of(Scenario scenario, SweepPlan plan, Slice slice) =>
        new(FormatName, NewestVersion, slice, plan, FingerprintOf(scenario), "", 0, [], "");

    /// <exception cref="InputException">It is no shard, a newer one, or damaged.</exception>
    public static Shard Read(string path)
    {
        Shard shard = Parse<Shard>(path, FormatName, NewestVersion, Options);
        return !shard.IsPossible() ? throw Damaged(path, "its numbers do not fit together")
            : shard.Checksum != shard.Digest() ? throw Damaged(path, "its checksum does not match")
            : shard;
    }

    /// <summary>Reads any kind of shard, once its format and version have been checked.</summary>
    public static T Parse<T>(string path, string format, int newestVersion, JsonSerializerOptions options)
    {
        string text = TextDecoder.Decode(InputFile.Read(path, Limits.ShardBytes), path);
        try
        {
            Header? header = JsonSerializer.Deserialize<Header>(text, Options);
            if (header is not { Version: >= 1 } || header.Format != format)
            {
                throw new InputException($"{path}: this is not a shard. 'nanompa sweep --shard I/N --out DIR' writes one.");
            }

            if (header.Version > newestVersion)
            {
                throw new InputException($"{path}: this shard has format version {header.Version}, "
                    + $"and this release reads up to {newestVersion}. Update nanompa.");
            }

            return JsonSerializer.Deserialize<T>(text, options)!;
        }
        catch (JsonException error)
        {
            // The reader's own exception, inside, means bad syntax and not a bad value.
            string why = error.InnerException is JsonException || error.Path is null or "$"
                ? "it is cut short, or is not plain JSON"
                : $"it cannot be read at {error.Path}";
            throw Damaged($"{path}, line {error.LineNumber + 1}", why);
        }
    }

    public string FileName() => $"shard-{Slice.Index}-of-{Slice.Count}.json";

    public SweepResult Result() => new(Plan, Slice, Counts, Seconds);

    /// <summary>The text of its file, once it has been run.</summary>
    public string FileText(SweepResult result, string command)
    {
        Shard done = this with { Command = command, Seconds = result.Seconds, Counts = result.Counts };
        return Json.Text(JsonSerializer.SerializeToNode(done with { Checksum = done.Digest() }, Options)!);
    }

    /// <summary>The values that all shards of one experiment share, worded for use in messages.</summary>
    public string[] Traits() =>
    [
        $"--mobiles {string.Join(',', Plan.Mobiles)}",
        $"--rounds {string.Join(',', Plan.Rounds)}",
        $"--trials {Plan.Trials}",
        $"--seed {Plan.Seed}",
        $"--engine {Json.Name(Plan.Engine)}",
        Plan.Capacity ? "--capacity" : "no --capacity",
        $"{Slice.Count} shards in all",
        $"a scenario whose values have the fingerprint {Fingerprint}",
        $"{Plan.ListedMobiles} listed mobiles",
    ];

    /// <summary>The first way in which this shard's experiment is not the other's, or null.</summary>
    public string? DifferenceFrom(Shard other) => Traits().Zip(other.Traits())
        .Where(pair => pair.First != pair.Second).Select(pair => $"it has {pair.First}, not {pair.Second}").FirstOrDefault();

    public static InputException Damaged(string place, string why) =>
        new($"{place}: this shard is damaged: {why}. Delete it and run that shard again.");

    private static string FingerprintOf(Scenario scenario)
    {
        static double[] Place(Point? point) => point is Point at ? [at.XM, at.YM] : [];
        static double[] Loss(Channel.Propagation each) =>
        [
            each.Exponent, each.LossAt1MDb, each.HeightM, each.ShadowingDb, each.CorrelationM,
            .. each.MoreSlopes.SelectMany(slope => new[] { slope.Exponent, slope.LossAt1MDb }),
        ];
        static double[] Settings(Mobile mobile) =>
            [mobile.TargetDb, mobile.MinDbm, mobile.MaxDbm, mobile.StepDb, mobile.StartDbm, .. mobile.AllowedBases];

        (Site site, Channel.Propagation channel) = (scenario.Site!, scenario.Propagation);
        IEnumerable<double[]> lines =
        [
            [site.WidthM, site.DepthM, site.IsRing ? 1 : 0, scenario.Bases.Count],
            [channel.Exponent, channel.LossAt1MDb, channel.ShadowingDb, channel.CorrelationM],
            .. channel.IsPowerLaw ? [] : new[] { channel, channel.Sight?.Otherwise }.OfType<Channel.Propagation>().Select(Loss),
            .. site.Hex is HexLayout hex ? [[hex.Sectors, hex.Wraps ? 1 : 0]] : Array.Empty<double[]>(),
            .. scenario.Bases.Select(station => (double[])[station.NoiseDbm, .. Place(station.Position)]),
            Settings(scenario.Placed),
            .. scenario.Listed.SelectMany(listed => (double[][])
            [
                Settings(listed.Mobile),
                Place(listed.Mobile.Position),
                listed.GainDb is null ? [] : [.. scenario.Bases.Select((_, k) => listed.GainDb(k))],
            ]),
        ];
        return Hash(lines.Select(line => string.Join(' ', line.Select(value => value.ToString(CultureInfo.InvariantCulture)))));
    }

    private static string Hash(IEnumerable<string> lines) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))), 0, 8);

    private static bool Rises(int[] list, int max) =>
        list.Length is > 0 and <= Limits.SweepListLength && list[0] > 0 && list[^1] <= max
            && list.Zip(list.Skip(1)).All(pair => pair.First < pair.Second);

    // The digest covers numbers only, so that the wording of messages is free to change.
    private string Digest()
    {
        static long[] Numbers(CountSums sums) => [sums.Sum, sums.SumOfSquares];
        IEnumerable<long[]> lines =
        [
            [Slice.Index, Slice.Count, Plan.ListedMobiles, Plan.Trials, Plan.Seed, (int)Plan.Engine, Plan.Capacity ? 1 : 0],
            [.. Plan.Mobiles],
            [.. Plan.Rounds],
            .. Counts.Select(each => (long[])
                [each.FeasibleMpa, each.FeasibleStrongest, .. each.Unacceptable.SelectMany(Numbers)]),
        ];
        return Hash(lines.Select(line => string.Join(' ', line)).Append(Fingerprint));
    }

    private bool IsPossible()
    {
        bool isPlanned = Plan is { Trials: > 0, Seed: >= 0, ListedMobiles: >= 0 } && Plan.Trials <= Limits.Trials
            && Rises(Plan.Mobiles, Limits.TrialMobiles - Plan.ListedMobiles) && Rises(Plan.Rounds, Limits.Rounds)
            && Slice.Index >= 1 && Slice.Index <= Slice.Count && Slice.Count <= Math.Min(Plan.Trials, Limits.Shards)
            && Seconds is > 1e-9 and < 1e12 && Counts.Length == Plan.Mobiles.Length;
        return isPlanned && Counts.Zip(Plan.Mobiles).All(pair => IsPossible(pair.First, Plan.ListedMobiles + pair.Second));
    }

    private bool IsPossible(Counts? counts, long mobiles)
    {
        long trials = Slice.Of(Plan.Trials).Count;
        return counts is { FeasibleStrongest: >= 0 } && counts.FeasibleStrongest <= counts.FeasibleMpa
            && counts.FeasibleMpa <= trials
            && counts.Unacceptable.Length == Plan.Rounds.Length
            && counts.Unacceptable.All(sums => sums.Sum >= 0 && sums.Sum <= trials * mobiles
                && sums.SumOfSquares <= sums.Sum * mobiles
                && (Int128)sums.SumOfSquares * trials >= (Int128)sums.Sum * sums.Sum);
    }

    private sealed record Header(string? Format = null, int? Version = null);
}
