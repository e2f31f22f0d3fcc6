using System.Reflection;

namespace NanoMpa.Cli;

/// <summary>What the user typed, where to answer, and whether they have pressed Ctrl-C.</summary>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal, string[] Arguments, CancellationToken Stop)
{
    public static string Version { get; } =
        typeof(Invocation).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The command, quoted so that a POSIX shell reads it back as the same words.</summary>
    public string CommandLine => string.Join(' ', Arguments.Prepend("nanompa").Select(Quote));

    /// <summary>Ends the loop of a command that prints without end: at Ctrl-C, or when nobody reads any more.</summary>
    public bool IsOver => Stop.IsCancellationRequested || Terminal.IsOutputClosed;

    /// <summary>Response files are turned off, so that a file name may start with @.</summary>
    public static ParseResult Parse(Command root, string[] arguments) =>
        root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });

    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./:,=+".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public T? Get<T>(Option<T> option) => Parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => Parsed.GetValue(argument);

    /// <summary>Whether it was given. A plain switch that is given as false was not.</summary>
    public bool Has(Option option) => option is Option<bool> plain ? Get(plain) : Parsed.GetResult(option) is { Implicit: false };

    public bool Has(string name) => Parsed.CommandResult.Command.Options.Any(each => each.Name == name && Has(each));
}
