using System.Globalization;

namespace NanoMpa.Cli;

/// <summary>Flags whose values are checked the same way everywhere. Each is null when it is not given.</summary>
internal static class Flag
{
    public static Option<bool> Json() => Switch("--json", "Print one JSON object and nothing else.");

    public static Option<string?> Out() =>
        Text("--out", "DIR", "Write the result to this folder: JSON, CSV and a report with plots.");

    public static Option<string[]> Set() =>
        Texts("--set", "TABLE.KEY=VALUE", "Override a key of the scenario, as in fading.reciprocal=false. May repeat.");

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    /// <summary>A switch whose false overrides a default or a scenario.</summary>
    public static Option<bool?> OnOrOff(string name, string description) => new(name) { Description = description };

    public static Option<string?> Text(string name, string valueName, string description) =>
        Parsed<string?>(name, valueName, description, text => text.Length > 0 ? text : null, _ => "needs a value");

    /// <summary>A flag that may repeat. It is empty when it is not given.</summary>
    public static Option<string[]> Texts(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName, Arity = ArgumentArity.OneOrMore };

    public static Option<double?> Number(string name, string valueName, string description, double min, double max) =>
        Parsed<double?>(
            name,
            valueName,
            description,
            text => double.TryParse(Plain(text), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && value >= min && value <= max ? value : null,
            text => $"takes a number from {min} to {max}, not '{text}'"
                + (text.Contains(',') ? "; write decimals with a point" : ""));

    public static Option<int?> Whole(string name, string valueName, string description, int min, int max) =>
        Parsed<int?>(
            name,
            valueName,
            description,
            text => int.TryParse(Plain(text), NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
                && value >= min && value <= max ? value : null,
            text => $"takes a whole number from {min:N0} to {max:N0}, not '{text}'");

    /// <summary>One of an enum's names, in lower case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        Dictionary<string, T?> choices = Words.Choices<T>();
        return Parsed(name, string.Join('|', choices.Keys), description, choices.GetValueOrDefault, Refusal(choices.Keys));
    }

    public static Option<string?> Choice(string name, string description, IReadOnlyList<string> choices) =>
        Parsed(name, string.Join('|', choices), description, text => Find(choices, text), Refusal(choices));

    /// <summary>Some of the choices, with commas between them.</summary>
    public static Option<string[]?> Choices(string name, string description, IReadOnlyList<string> choices) => Parsed<string[]?>(
        name,
        "LIST",
        description,
        text => text.Split(',', StringSplitOptions.TrimEntries).Select(word => Find(choices, word)).ToArray() is var found
            && found.All(word => word is not null) ? [.. found.OfType<string>().Distinct()] : null,
        text => $"takes some of {string.Join(", ", choices)}, with commas between them, not '{text}'");

    /// <summary>A flag with its own parser, which returns null for a value that it refuses.</summary>
    public static Option<T> Parsed<T>(
        string name, string valueName, string description, Func<string, T> parse, Func<string, string> failure) =>
        new(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                T value = parse(text);
                if (value is null)
                {
                    result.AddError($"{name} {failure(text)}.");
                }

                return value;
            },
        };

    private static string? Find(IEnumerable<string> choices, string text) =>
        choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase));

    private static Func<string, string> Refusal(IEnumerable<string> choices) =>
        text => $"takes {string.Join(" or ", choices)}, not '{text}'";

    // A number pasted from a document often carries a typographic minus.
    private static string Plain(string text) => text.Replace('\u2212', '-');
}
