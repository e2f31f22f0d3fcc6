using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using NanoMpa.Sim.Sweeps;

namespace NanoMpa.Cli;

/// <summary>All that decides a shard's figures, in words. A file stands for its bytes, as its path may differ.</summary>
internal static class ShardTraits
{
    // A word after > is an output.
    private const string Word = """(>\s*\S+)|"(?<word>[^"]*)"|'(?<word>[^']*)'|(?<word>[^\s"';|&<>]+)""";

    /// <summary>What was typed, but for the flags of this one shard, and <see cref="InputFile.Fingerprints"/>.</summary>
    public static string[] Of(Invocation call, Slice slice, params Option[] ofThisShard)
    {
        Dictionary<string, string> read = new(InputFile.Fingerprints.Value!);
        string Content(Token word) =>
            read.TryGetValue(word.Value, out string? hash) ? $"a file with the fingerprint {hash}" : word.Value;
        return
        [
            $"{slice.Count} shards in all", $"nanompa {Invocation.Version}",
            .. from result in call.Parsed.CommandResult.Children
               let option = (result as OptionResult)?.Option
               where option is null ? result.Tokens.Count > 0 : call.Has(option) && !ofThisShard.Contains(option)
               select string.Join(' ', result.Tokens.Select(Content).Prepend(option?.Name ?? "the scenario")),
            .. read.ExceptBy(call.Parsed.Tokens.Select(word => word.Value), file => file.Key)
                .Select((file, n) => $"{Path.GetFileName(file.Key)}, input {n + 1}, with the fingerprint {file.Value}"),
            .. call.Parsed.CommandResult.Children.OfType<OptionResult>().Where(result => result.Option.Name == "--policy")
                .SelectMany(result => result.Tokens).SelectMany(command => Scripts(call, command.Value)),
        ];
    }

    // What a policy reads cannot be seen from here, so the files that its command names must do. A pipe has no length.
    private static string[] Scripts(Invocation call, string command)
    {
        string[] found =
        [
            .. from word in Regex.Matches(command, Word).Select(each => each.Groups["word"].Value)
               where File.Exists(word)
               where (File.ResolveLinkTarget(word, true) ?? new FileInfo(word)) is FileInfo { Exists: true, Length: > 0 }
               select $"{word} with the fingerprint {InputFile.Fingerprint(InputFile.Read(word, Limits.TableBytes))}",
        ];
        if (found.Length == 0)
        {
            call.Terminal.Warning($"'{command}' names no file, so merge cannot tell if that policy changes between shards.");
        }

        return found;
    }
}
