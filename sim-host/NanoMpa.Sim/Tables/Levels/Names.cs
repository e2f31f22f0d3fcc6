using System.Text.RegularExpressions;

namespace NanoMpa.Sim.Tables;

/// <summary>Numbers the mobiles or the bases of a table with a row for each reading, in the order in which they appear.</summary>
/// <remarks>With no columns to name them, there is just one, whose name is "1".</remarks>
internal sealed partial class Names(Table table, int[] columns, string noun, int limit, StringComparer comparer)
{
    private readonly Dictionary<string, int> _numbers = new(comparer);

    public int Count => _numbers.Count;

    public IEnumerable<string> All => _numbers.Keys;

    /// <summary>Sorted so that "ap2" comes before "ap10". The order of the file's rows then makes no difference.</summary>
    public string[] Sorted() => [.. All
        .OrderBy(name => Digits().Replace(name, digits => digits.Value.PadLeft(20, '0')), StringComparer.OrdinalIgnoreCase)
        .ThenBy(name => name, StringComparer.Ordinal)];

    public int Number(Row row)
    {
        ReadOnlySpan<char> name = columns is [int only] ? row.Text(only) : columns is [] ? "1" : Joined(row);
        if (_numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int number))
        {
            return number;
        }

        string advice = $"or check that this column names the {noun}s.";
        return IsBlank(row) ? throw table.At(row.Line, columns[0]).BadLine($"this reading has no {noun}. Correct it, {advice}")
            : Count < limit ? _numbers[new string(name)] = Count
            : throw table.At(row.Line, columns[0]).Error(
                $"over the limit of {Sim.Count.Of(limit, noun)}. Take fewer with --log-only, {advice}");
    }

    /// <summary>For each number, its place among these names, or -1 if it is not one of them.</summary>
    public int[] PlacesIn(string[] names)
    {
        Dictionary<int, int> places = names.Index().ToDictionary(each => _numbers[each.Item], each => each.Index);
        return [.. Enumerable.Range(0, Count).Select(number => places.GetValueOrDefault(number, -1))];
    }

    /// <summary>"AA:01" and "aa-01" may be one, and so may two names that differ in how accents or widths are stored.</summary>
    public void WarnOfSimilar()
    {
        static string Narrow(string name) =>
            string.Concat(name.Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - '\uFF01' + '!') : c));

        // The places of the digits are kept too, so that room 1-12 is not like room 11-2, nor 1.5 like 15.
        static string Bare(string name) => Cell.IsNumber(name) ? name : AccentsAndPunctuation()
            .Replace(Digits().Replace(Narrow(name), digits => $"{digits.Value}x"), "").ToUpperInvariant();
        if (columns.Length == 1
            && All.GroupBy(Bare).FirstOrDefault(alike => alike.Key.Length > 1 && alike.Count() > 1) is { } names)
        {
            table.Context.At().Warn(
                $"{Cell.Quote(names.First())} and {Cell.Quote(names.Last())} were read as two {noun}s.",
                "If they are one, spell them alike.");
        }
    }

    private string Joined(Row row) => string.Join('+', columns.Select(column => row[column]));

    private bool IsBlank(Row row) => columns.Length > 0 && columns.All(column => row.Text(column).IsEmpty);

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@".\p{M}+|[\u00C0-\u024F]|[^\p{L}\p{N}]")]
    private static partial Regex AccentsAndPunctuation();
}
