using NanoMpa.Sim.Comparing;

namespace NanoMpa.Cli;

/// <summary>--vary, which reads the whole command again for each value, so that it reaches any flag and any key.</summary>
internal sealed class VaryFlag
{
    // The value that leaves a key or a flag as it is.
    private const string Unset = "default";

    // These say what is run and where it goes, which all points must share.
    private static readonly string[] Shared = ["vary", "set", "seeds", "profile", "profiles", "shard", "out", "json", "help"];

    public Option<string[]> Option { get; } = Flag.Texts(
        "--vary", "KEY=LIST", "Run for each value of a key or a flag: motion.speed_mps=1,5 or p0-dbm=-104,-96. May repeat.");

    public Varied[] Read(Invocation call)
    {
        Varied[] all = [.. call.Get(Option)!.Select(text =>
            text.Split('=', 2) is [[not '-', ..] key, string list]
            && list.Split(',', StringSplitOptions.TrimEntries) is var values && !values.Contains("")
                ? new Varied(key, values)
                : throw new InputException($"--vary takes KEY=LIST, as in loss=0,0.1, with no dash in front; not '{text}'."))];
        bool IsGiven(string key) => all.Count(each => each.Key == key) > 1
            || call.Parsed.CommandResult.Command.Options.Any(option => option.Name == $"--{key}" && call.Has(option));
        string? fault =
            Array.Find(all, each => Shared.Contains(each.Key)) is Varied shared ? $"cannot change --{shared.Key}"
            : Array.Find(all, each => IsGiven(each.Key)) is Varied twice ? $"sets {twice.Key}, which is given twice"
            : all.Aggregate(1.0, (count, each) => count * each.Values.Length) > Limits.Points ? $"has over {Limits.Points} points"
            : null;
        return fault is null ? all : throw new InputException($"--vary {fault}.");
    }

    /// <summary>Reads every point before any is run. A warning that they share is given once.</summary>
    public static T[] ReadPoints<T>(Invocation call, Varied[] varied, Func<Invocation, T> read)
    {
        using var warnings = new StringWriter { NewLine = "\n" };
        T[] points = [.. Varied.Combine(varied).Select(values =>
        {
            // Keys come last, so that they win over --set. Nothing that follows "--" is a flag.
            string[] flags = [.. call.Arguments.TakeWhile(word => word != "--")];
            ParseResult parsed = Invocation.Parse(call.Parsed.RootCommandResult.Command,
            [
                .. flags,
                .. varied.Select(each => each.Key).Zip(values, (key, value) => (key, value)).Where(each => each.value != Unset)
                    .Select(each => $"--{(each.key.Contains('.') ? "set=" : "")}{each.key}={each.value}"),
                .. call.Arguments[flags.Length..],
            ]);
            UsageErrors.Check(parsed);
            return read(call with { Parsed = parsed, Terminal = new Terminal(TextWriter.Null, warnings) });
        })];
        warnings.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Distinct().ToList().ForEach(call.Terminal.Note);
        return points;
    }
}
