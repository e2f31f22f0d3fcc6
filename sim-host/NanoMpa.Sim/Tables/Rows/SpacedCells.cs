using System.Text.RegularExpressions;

namespace NanoMpa.Sim.Tables;

/// <summary>Splits a line at its spaces. A run of spaces is one separator, so only "" makes an empty cell.</summary>
internal static partial class SpacedCells
{
    /// <summary>Splits at any space outside quotes.</summary>
    public static string[] AtSpaces(string line) => Cells(line.Contains('"')
        ? Word().Matches(line).Select(match => match.Value)
        : line.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Splits at a tab, or two spaces or more.</summary>
    public static string[] AtGaps(string line) => Cells(Gap().Split(line));

    private static string Unquoted(string word) =>
        Cell.Trim(word is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"") : word.Trim('"'));

    // "-70 dBm" is one cell.
    private static string[] Cells(IEnumerable<string> words)
    {
        List<string> cells = [];
        foreach (string word in words.Select(Cell.Trim).Where(word => word.Length > 0).Select(Unquoted))
        {
            if (cells is [.., { Length: > 0 } last] && word.Length <= 5 && Cell.IsUnit(word) && !Cell.IsUnit(last))
            {
                cells[^1] += $" {word}";
            }
            else
            {
                cells.Add(word);
            }
        }

        return [.. cells];
    }

    [GeneratedRegex("""("[^"]*")+|[^ \t\r\n]+""", RegexOptions.ExplicitCapture)]
    private static partial Regex Word();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex Gap();
}
