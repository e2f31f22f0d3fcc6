using System.Globalization;

namespace NanoMpa.Sim;

/// <summary>Counts as messages give them, the same in every locale.</summary>
internal static class Count
{
    public static string Of(double count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Of(double count, string noun) => $"{Of(count)} {noun}{(count == 1 ? "" : "s")}";
}
