using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace NanoMpa.Sim;

internal static class Json
{
    /// <summary>The "schema" of every result. Later releases may add keys under the same number.</summary>
    public const int Schema = 1;

    private static readonly JsonSerializerOptions Options = new() { WriteIndented = true, NewLine = "\n" };

    public static string Text(JsonNode node) => node.ToJsonString(Options) + "\n";

    public static JsonArray Array(IEnumerable<JsonNode?> items) => [.. items];

    /// <summary>An enum's value as users write and read it.</summary>
    public static string Name(Enum value) => value.ToString().ToLowerInvariant();

    /// <summary>A level for JSON or CSV: four decimals, and null where there is none.</summary>
    public static double? Level(double db) => double.IsFinite(db) ? Math.Round(db, 4) + 0.0 : null;

    /// <summary>A linear power, which may be of any size: five digits, and null where there is none.</summary>
    public static double? Linear(double mw) => double.IsFinite(mw)
        ? double.Parse(mw.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        : null;
}
