using System.Globalization;
using System.IO.Enumeration;

namespace NanoMpa.Sim.Tables;

/// <summary>The lists that --rows and --columns take, such as "1-40,55,100-" and "rssi_*,gate,7".</summary>
internal sealed class Selection
{
    private const int Open = int.MaxValue;
    private readonly (int First, int Last)[] _ranges;

    /// <summary>A choice of rows; all of them when the list is null.</summary>
    public Selection(string? rows) => _ranges = rows is null
        ? [(1, Open)]
        : [.. Items(rows).Select(item => Range(item) is { First: > 0 } range && range.First <= range.Last
            ? range
            : throw new InputException($"--rows takes rising ranges counted from 1, as in 1-40,55,100-; "
                + $"not {Cell.Quote(item)}."))];

    /// <summary>The columns that a list names, in the file's order.</summary>
    public static int[] Columns(string list, string[] names, ReadContext context, string noun = "column") =>
        [.. (Range(list) is null && names.Contains(list.Trim(), StringComparer.OrdinalIgnoreCase) ? [list.Trim()] : Items(list))
            .SelectMany(item => Match(item, "--columns", names, context, noun)).Distinct().Order()];

    public static int Column(string item, string flag, Table table) =>
        Match(item.Trim(), flag, table.Names, table.Context, "column") is [int column]
            ? column
            : throw table.Context.At().Error($"{flag} needs one column, but {Cell.Quote(item)} is several.");

    /// <summary>One column, or several that are joined as in "x+y".</summary>
    public static int[] Joined(string item, string flag, Table table) =>
        [.. (table.Names.Contains(item.Trim()) ? [item] : item.Split('+')).Select(part => Column(part, flag, table))];

    /// <summary>The bases of a long table or a log that --columns chooses.</summary>
    public static string[] Among(string[] names, string noun, ReadContext context) =>
        context.Options.Columns is string list ? [.. Columns(list, names, context, noun).Select(index => names[index])] : names;

    /// <summary>Groups of joined columns as a flag takes them. A name is used only if it is safe to paste into a shell.</summary>
    public static string Argument(Table table, params int[][] groups)
    {
        string Item(int column) => table.Names[column] is [char first, ..] name && char.IsAsciiLetter(first) && name.Length <= 30
            && name.All(c => char.IsAsciiLetterOrDigit(c) || " _()".Contains(c)) && table.Names.Count(name.Equals) == 1
                ? name
                : $"{column + 1}";
        string list = string.Join(',', groups.Select(group => string.Join('+', group.Select(Item))));
        return list.AsSpan().ContainsAny(" ()") ? $"'{list}'" : list;
    }

    /// <summary>Indexes as a list: 0, 1, 2 and 5 are "1-3,6".</summary>
    public static string Ranges(IEnumerable<int> indexes) => string.Join(',', indexes.Index()
        .GroupBy(each => each.Item - each.Index, each => each.Item + 1)
        .Select(run => run.Count() > 1 ? $"{run.First()}-{run.Last()}" : $"{run.First()}"));

    // A loop, because this is asked for every row and a lambda would allocate each time.
    public bool Contains(int row)
    {
        foreach ((int first, int last) in _ranges)
        {
            if (row >= first && row <= last)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Refuses a list that asks for more rows than there are.</summary>
    public void CheckWithin(int count, string noun, ReadContext context)
    {
        int needed = _ranges.Max(range => range.Last == Open ? range.First : range.Last);
        if (needed > count)
        {
            throw context.At().Error($"--rows asks for {noun} {needed}, but there are only {Count.Of(count, noun)}.");
        }
    }

    private static string[] Items(string list) => list.Split(',', StringSplitOptions.TrimEntries);

    private static (int First, int Last)? Range(string item) =>
        item.Replace('\u2013', '-').Split('-', StringSplitOptions.TrimEntries) switch
        {
            [string only] when Whole(only) is int number => (number, number),
            [string first, ""] when Whole(first) is int number => (number, Open),
            [string first, string last] when Whole(first) is int from && Whole(last) is int to => (from, to),
            _ => null,
        };

    private static int? Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number < Open ? number : null;

    // A number is a position if the table is that wide, and otherwise a name. "007" is tried as a name first.
    private static int[] Match(string item, string flag, string[] names, ReadContext context, string noun)
    {
        int[] Named(Func<string, bool> test) =>
            [.. Enumerable.Range(0, names.Length).Where(k => names[k].Length > 0 && test(names[k]))];
        int[] exact = Named(name => name == item);
        (int First, int Last)? range = Range(item);
        if (range is (int first, int last) && first > 0 && (exact.Length == 0 || item[0] != '0')
            && first <= Math.Min(last, names.Length) && (last <= names.Length || last == Open))
        {
            if (exact is [int other, ..] && other != first - 1)
            {
                context.At().Warn($"{flag} took {item} for a position.",
                    $"The {noun} named {Cell.Quote(item)} is at position {other + 1}.");
            }

            return [.. Enumerable.Range(first - 1, Math.Min(last, names.Length) - first + 1)];
        }

        int[] matches = exact.Length > 0
            ? exact
            : Named(name => item.Length > 0 && FileSystemName.MatchesSimpleExpression(item, name));
        string[] known = [.. names.Where(name => name.Length > 0)];
        string advice =
            range is not null ? $" Positions run from 1 to {names.Length}."
            : known.Length == 0 ? " No header was found: give positions, or set --header-line."
            : Spelling.Suggest(item, known.Where(name => name.Length < 100)) is [_, ..] near ? near
            : $" There are {string.Join(", ", known.Take(12).Select(Cell.Quote))}{(known.Length > 12 ? " and more" : "")}.";
        return matches.Length > 0
            ? matches
            : throw context.At().Error($"{flag} {Cell.Quote(item)} matches no {noun}.{advice}");
    }
}
