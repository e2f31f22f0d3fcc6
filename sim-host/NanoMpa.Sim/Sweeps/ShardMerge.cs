namespace NanoMpa.Sim.Sweeps;

/// <summary>Adds up shards, after making sure that they are all of one sweep, each once.</summary>
internal static class ShardMerge
{
    private const int MaxFaults = 10;

    /// <param name="paths">Folders of shards, or shard files.</param>
    /// <param name="stop">Ends it with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">A shard is missing, repeated, damaged or from another experiment.</exception>
    public static SweepResult Merge(IEnumerable<string> paths, CancellationToken stop)
    {
        // Each experiment's counts are added up as they are read, so that memory does not grow with the shards.
        OrderedDictionary<string, ShardSet> sets = [];
        foreach (string file in paths.SelectMany(SweepFilesAt))
        {
            stop.ThrowIfCancellationRequested();
            Shard shard = Shard.Read(file);
            string experiment = string.Join('\n', shard.Traits());
            ShardSet set = sets.TryGetValue(experiment, out ShardSet? before)
                ? before with { Sum = Add(before.Sum, shard) }
                : new ShardSet(shard, []);
            set.Files.Add((shard.Slice.Index, file));
            sets[experiment] = set;
        }

        ShardSet main = sets.Values.MaxBy(set => set.Files.Count)!;
        Refuse([.. Gaps(main.Sum.Slice.Count, main.Files), .. Strangers(main, sets.Values)]);
        return main.Sum.Result() with { Slice = Slice.Whole, MergedFrom = main.Sum.Command };
    }

    /// <exception cref="InputException">There is a fault.</exception>
    public static void Refuse(string[] faults)
    {
        if (faults.Length > 0)
        {
            throw new InputException(string.Join('\n', faults.Take(MaxFaults))
                + (faults.Length > MaxFaults ? $"\nAnd {faults.Length - MaxFaults:N0} more faults." : ""));
        }
    }

    private static Shard Add(Shard sum, Shard next) =>
        sum with { Counts = Counts.Total([sum.Counts, next.Counts]), Seconds = sum.Seconds + next.Seconds };

    /// <summary>The shards that are missing or repeated, in words.</summary>
    public static IEnumerable<string> Gaps(int count, IReadOnlyList<(int Index, string Path)> files)
    {
        int[] missing = [.. Enumerable.Range(1, count).Except(files.Select(file => file.Index))];
        if (missing.Length > 0)
        {
            string names = Words.Some([.. missing.Select(index => $"{index}/{count}")]);
            yield return (missing.Length > 1 ? $"Shards {names} are" : $"Shard {names} is")
                + " missing. Run the same command again with each --shard; finished ones are skipped.";
        }

        foreach (var copies in files.GroupBy(file => file.Index, file => file.Path).Where(copies => copies.Count() > 1))
        {
            yield return $"Shard {copies.Key}/{count} is repeated: {Words.Some([.. copies])}.";
        }
    }

    private static IEnumerable<string> Strangers(ShardSet main, IEnumerable<ShardSet> all) =>
        from other in all
        where !ReferenceEquals(other, main)
        from file in other.Files
        select $"{file.Path} is from another experiment than {main.Files[0].Path}: {other.Sum.DifferenceFrom(main.Sum)}.";

    private static string[] SweepFilesAt(string path) => FilesAt(path, Shard.FilePattern) is [_, ..] files
        ? files
        : throw new InputException($"{path}: there is no shard here. 'nanompa sweep --shard I/N --out DIR' writes one.");

    /// <summary>A file itself, or those in a folder whose names match.</summary>
    public static string[] FilesAt(string path, string pattern)
    {
        if (!Directory.Exists(path))
        {
            return Path.Exists(path) ? [path] : throw new InputException($"{path}: no such folder or file.");
        }

        try
        {
            return [.. Directory.GetFiles(path, pattern).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read. {error.Message}");
        }
    }

    private sealed record ShardSet(Shard Sum, List<(int Index, string Path)> Files);
}
