using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace NanoMpa.Sim.Tables;

/// <summary>The rows of a text file, split at a separator or at runs of spaces.</summary>
internal sealed partial class TextRows : RowSource
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const string Spaces = " ";

    /// <summary>The separator for aligned columns whose names hold single spaces: a tab, or two spaces or more.</summary>
    public const string Gaps = "  ";

    private static readonly char[] Margins = [' ', '\r', '\n', '\uFEFF'];

    private readonly TextFile _file;
    private readonly bool _declaresSeparator;
    private readonly string _separator;

    public TextRows(TextFile file, string separator)
        : base(file.Context) =>
        (_file, _separator, MostRows, _declaresSeparator) = (file, separator, file.MostLines, Declared(file) is not null);

    public override bool IsSpaced => _separator is Spaces or Gaps;

    protected override string NoNumbersAdvice => " Give it a line for each reading, with commas between the values.";

    /// <summary>The separator that a first line such as "sep=;" names, as Excel allows.</summary>
    public static string? Declared(TextFile file) =>
        SepLine().Match(file.Lines().FirstOrDefault().Text ?? "") is { Success: true } sep ? sep.Groups[1].Value : null;

    public override Row Uncommented(Row row, int columns)
    {
        // A header that was typed behind a # need not be aligned as the numbers are.
        if (row.Comment is string text && IsSpaced)
        {
            (string[] words, string[] aligned) = (SpacedCells.AtSpaces(text), SpacedCells.AtGaps(text));
            bool isAligned = words.Length != columns && (aligned.Length == columns || _separator == Gaps);
            return new Row(row.Line, isAligned ? aligned : words);
        }

        // The # hid the opening quote from the parser.
        if (row.Comment?.TrimStart(' ') is ['"', ..] quoted)
        {
            using CsvParser parser = Parser(new StringReader(quoted), () => { });
            parser.Read();
            return new Row(row.Line, Cells(parser));
        }

        return base.Uncommented(row, columns);
    }

    public override IEnumerable<Row> Rows()
    {
        // Below the last quote a line is simply a row, and needs no parser.
        int firstPlain = _separator is [not ' ' and <= '~'] ? _file.FirstPlainLine : int.MaxValue;
        IEnumerable<Row> rows = firstPlain > 1 ? ParsedRows(firstPlain) : [];
        if (firstPlain < int.MaxValue)
        {
            rows = rows.Concat(_file.PlainLines().Select(each =>
                new Row(each.Line, each.Text, _separator[0]) { Comment = CommentIn(each.Text) }));
        }

        foreach (Row row in rows)
        {
            if (row.Count > Limits.TableColumns)
            {
                throw Context.At(row.Line).Error(
                    $"{Count.Of(row.Count, "column")}; the limit is {Count.Of(Limits.TableColumns)}.");
            }

            if (row.Line > 1 || !_declaresSeparator)
            {
                yield return row;
            }
        }
    }

    private IEnumerable<Row> ParsedRows(int endLine)
    {
        bool isMisquoted = false;
        using var text = new TextFile.BoundedReader(_file);
        using CsvParser parser = Parser(text, () => isMisquoted = true);
        for (int line = 1; line < endLine && parser.Read(); line = parser.RawRow + 1, isMisquoted = false, text.StartRow(line))
        {
            string[] cells = Cells(parser);

            // A quote left open would swallow the rows below it.
            if (parser.RawRow > line && (isMisquoted || parser.RawRecord.AsSpan().Count('"') % 2 == 1))
            {
                throw Context.At(line).Error("a quote opens here and is not closed at the end of a cell.");
            }

            string raw = cells is [""] or [['#', ..], ..] ? parser.RawRecord.Trim(Margins) : "";
            yield return new Row(line, cells) { Comment = CommentIn(raw), IsQuotedEmpty = raw == "\"\"" };
        }
    }

    [GeneratedRegex("^\"?sep=([^\\w\"\\0])\"?[,;\\s]*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SepLine();

    private static string? CommentIn(string line) =>
        line.AsSpan().TrimStart(Margins) is ['#', ..] ? line.Trim(Margins).TrimStart('#') : null;

    private CsvParser Parser(TextReader text, Action onMisquote) =>
        new(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = _separator == Gaps ? "\t" : _separator,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = IsSpaced ? [] : [' '],
            BadDataFound = _ => onMisquote(),
        });

    // The parser knows only single separators, so between spaces it just finds where the row ends.
    private string[] Cells(CsvParser parser) => _separator switch
    {
        Gaps => SpacedCells.AtGaps(parser.RawRecord),
        Spaces => SpacedCells.AtSpaces(parser.RawRecord),
        _ => Array.ConvertAll(parser.Record!, Cell.Trim),
    };
}
