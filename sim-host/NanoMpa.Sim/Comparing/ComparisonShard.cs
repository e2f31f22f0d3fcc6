using System.IO.Enumeration;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using NanoMpa.Sim.Sweeps;

namespace NanoMpa.Sim.Comparing;

/// <summary>Some of the worlds of a comparison, as their file holds them.</summary>
/// <param name="Format">Tells it from other JSON.</param>
/// <param name="Version">Of the format.</param>
/// <param name="Slice">Which worlds it covers.</param>
/// <param name="Traits">All that decides the figures, in words. The shards of one comparison have the same.</param>
/// <param name="Part">The figures of its worlds, at the first point.</param>
/// <param name="Checksum">Of all the rest, so that a damaged digit cannot pass for a result.</param>
internal sealed record ComparisonShard(string Format, int Version, Slice Slice, string[] Traits, Comparison Part, string Checksum)
{
    private const string FilePattern = "compare-*-of-*.json";
    private const string FormatName = "nanompa-compare-shard";
    private const int NewestVersion = 2;

    // A profile that never went on air has a mean power of minus infinity.
    private static readonly JsonSerializerOptions Options =
        new(Shard.Options) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    /// <summary>These two are there only if something was varied.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Varied[]? Varied { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Comparison[]? LaterParts { get; init; }

    public static string FileName(Slice slice) => $"compare-{slice.Index}-of-{slice.Count}.json";

    /// <summary>The comparison shards in a folder, or the file itself if it has such a name.</summary>
    public static IEnumerable<string> FilesAt(string path) => ShardMerge.FilesAt(path, FilePattern)
        .Where(file => FileSystemName.MatchesSimpleExpression(FilePattern, Path.GetFileName(file)));

    public static ComparisonShard Of(Slice slice, string[] traits, Varied[] varied, Comparison[] parts) =>
        new(FormatName, NewestVersion, slice, traits, parts[0], "")
        {
            Varied = varied is [] ? null : varied,
            LaterParts = varied is [] ? null : parts[1..],
        };

    public string FileText() => Json.Text(JsonSerializer.SerializeToNode(this with { Checksum = Digest() }, Options)!);

    public Study ToStudy() => new(
        Part.Scenario, Comparison.Measured, Varied ?? [], [Part.Scores(), .. (LaterParts ?? []).Select(each => each.Scores())]);

    /// <exception cref="InputException">It is no such shard, a newer one, or damaged.</exception>
    public static ComparisonShard Read(string path)
    {
        ComparisonShard shard = Shard.Parse<ComparisonShard>(path, FormatName, NewestVersion, Options);
        return shard.Checksum == shard.Digest() ? shard : throw Shard.Damaged(path, "its checksum does not match");
    }

    /// <summary>The comparison that one run would have given.</summary>
    /// <exception cref="InputException">A shard is missing, repeated, damaged or from another comparison.</exception>
    public static Study Merge(IReadOnlyList<string> files)
    {
        (string Path, ComparisonShard Shard)[] all =
            [.. files.Select(file => (file, Read(file))).OrderBy(each => each.Item2.Slice.Index)];
        (string firstPath, ComparisonShard first) = all[0];
        ShardMerge.Refuse(
        [
            .. from each in all
               let difference = each.Shard.DifferenceFrom(first.Traits)
                   ?? (each.Shard.Version == first.Version ? null : "another release made it")
               where difference is not null
               select $"{each.Path} is from another experiment than {firstPath}: {difference}.",
            .. ShardMerge.Gaps(first.Slice.Count, [.. all.Select(each => (each.Shard.Slice.Index, each.Path))]),
        ]);
        return all.Select(each => each.Shard).Aggregate((sum, next) => sum with
        {
            Part = sum.Part.Plus(next.Part),
            LaterParts = sum.LaterParts?.Zip(next.LaterParts ?? [], (worlds, more) => worlds.Plus(more)).ToArray(),
        }).ToStudy();
    }

    /// <summary>The first way in which its traits are not these, or null.</summary>
    public string? DifferenceFrom(string[] traits) =>
        Traits.Except(traits).Select(trait => $"it has {trait}")
            .Concat(traits.Except(Traits).Select(trait => $"it lacks {trait}")).FirstOrDefault();

    private string Digest() => Convert.ToHexStringLower(
        SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(this with { Checksum = "" }, Options)), 0, 8);
}
