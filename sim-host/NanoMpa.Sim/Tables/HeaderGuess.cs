namespace NanoMpa.Sim.Tables;

/// <summary>
/// Tells a table's header from the titles above it and the data below. Only the columns that hold levels are evidence:
/// a header has words there, or numbers that cannot be levels. Where two readings are possible, it refuses.
/// </summary>
internal sealed class HeaderGuess
{
    private const string Flag = "Say which line is the header with --header-line N, or 0 for none.";

    // Numbers this far from every level below them are not from the same survey.
    private const double ApartDb = 20;

    private readonly TableFile _file;
    private readonly LevelScale _scale;
    private readonly List<Row> _rows;
    private readonly int[] _levelColumns;
    private readonly int _usualCount;
    private readonly int _left;

    private HeaderGuess(TableFile file, LevelScale scale, List<Row> rows)
    {
        (_file, _scale, _rows) = (file, scale, rows);
        List<Row> numeric =
            rows.FindAll(row => !row.IsComment && row.Cells.Any(cell => IsValue(cell) || Cell.LooksNegative(cell)));
        _usualCount = Row.UsualCount(Enumerable.Reverse(numeric.Count > 0 ? numeric : rows));
        List<Row> usual = numeric.FindAll(row => row.Cells.Length == _usualCount);
        int[] Holding(Func<string, bool> test) =>
            [.. Enumerable.Range(0, _usualCount).Where(k => usual.Exists(row => test(row[k])))];
        _left = Holding(cell => cell.Length > 0).FirstOrDefault();

        // Negative numbers mark levels best. Failing those, any numbers; failing those, all but a column of names.
        _levelColumns = Holding(Cell.LooksNegative) is [_, ..] negative && !scale.IsLoss ? negative
            : Holding(IsValue) is [_, ..] numbers ? numbers
            : [.. Enumerable.Range(0, _usualCount).Skip(_usualCount > 1 ? 1 : 0)];
    }

    /// <summary>The header, if there is one, and the last line that is not data.</summary>
    public static (Row? Header, int LastLine) Find(TableFile file, List<Row> sample, LevelScale scale, TableOptions options)
    {
        if (options.HeaderLine is > 0 and int line)
        {
            return sample[0].Line == line
                ? (sample[0].Uncommented(file.IsSpaced), line)
                : throw file.Refusal(line, "--header-line names this line, but it is empty.");
        }

        var guess = new HeaderGuess(file, scale, sample);
        Row? header = options.HeaderLine == 0 ? null : guess.Header(isLog: options.LogColumns is not null);
        return (header, header?.Line ?? sample.TakeWhile(guess.IsTitle).LastOrDefault()?.Line ?? 0);
    }

    private Row? Header(bool isLog)
    {
        int start = AfterSettings();
        List<Row> above = [.. _rows.Skip(start).TakeWhile(row => row.IsComment || !HasValues(row))];
        Row? first = _rows.ElementAtOrDefault(start + above.Count);
        Row? worded = BestWorded(above);
        bool isSure = worded is not null && Words(worded) == _levelColumns.Length && above.Contains(worded);
        return first is not null && !isLog && !isSure && IsNumbered(first) ? first : worded ?? NumberedComment(above);
    }

    // "# 101,102", as numpy saves numbered bases.
    private Row? NumberedComment(List<Row> above)
    {
        Row? row = above.LastOrDefault() is { IsComment: true } last ? last.Uncommented(_file.IsSpaced) : null;
        return row?.Cells.Length == _usualCount && _levelColumns.All(k => Cell.IsDigits(row[k]) && !_scale.IsLevel(row[k]))
            ? row
            : null;
    }

    // Instruments write "Noise,-100" and the like above the header. Only a whole row of names below shows that it is not data.
    private int AfterSettings()
    {
        bool IsSetting(Row row) => row.Width <= 3 && IsWord(row[0]) && !IsValue(row[2]);
        int count = _rows
            .TakeWhile(row => row.IsComment || (HasValues(row) ? IsSetting(row) : Words(row) < _levelColumns.Length))
            .Count();
        Row? setting = _rows.Take(count).LastOrDefault(row => !row.IsComment && HasValues(row));
        if (setting is null || count + 1 >= _rows.Count || HasValues(_rows[count]) || Words(_rows[count]) < 2)
        {
            return 0;
        }

        _file.Warn(
            setting.Line, $"{Cell.Quote(setting[0])} stands above the header of line {_rows[count].Line}, and was left out.");
        return count;
    }

    // The row that fits the table and names the most level columns. Of two as good, the upper must be a comment or set apart.
    private Row? BestWorded(List<Row> above)
    {
        Row? best = null;
        (bool Fits, int Words) bestMerit = default;
        bool isBestFirm = false;
        foreach (Row line in above)
        {
            Row row = line.Uncommented(_file.IsSpaced);
            (bool Fits, int Words) merit = (Fits(row), Words(row));
            bool isPartial = !merit.Fits || merit.Words * 2 <= _levelColumns.Length;
            bool isRemark = line.IsComment && (isPartial || row.Cells.Any(Cell.LooksNegative) || IsProse(row));
            bool isTitle = IsLoneCell(row)
                || (isPartial && IsSetApart(row) && (_file.IsSpaced || Math.Abs(row.Width - _usualCount) > 1));
            if (merit.Words == 0 || isRemark || isTitle || (best is not null && Table.IsUnderline(row)))
            {
                continue;
            }

            if (isBestFirm && merit == bestMerit && merit.Fits && !row.Cells.SequenceEqual(best!.Cells))
            {
                throw _file.Refusal(
                    row.Line, $"this line and line {best.Line} could each be the header, as {Cell.Quote(row[_levelColumns[0]])} "
                    + $"is not a number. {Flag}");
            }

            if (best is null || merit.CompareTo(bestMerit) >= 0)
            {
                (best, bestMerit, isBestFirm) = (row, merit, !line.IsComment && !IsSetApart(row));
            }
        }

        return best;
    }

    // A header such as "1,2,3", ",101,102" or "gate,7".
    private bool IsNumbered(Row row)
    {
        string[] cells = [.. _levelColumns.Select(k => row[k])];
        List<Row> below = _rows.FindAll(other => other.Line > row.Line && !other.IsComment);
        if (below.Count == 0 || row.Cells.Any(Cell.LooksNegative) || cells.Distinct().Count() < cells.Length
            || !cells.All(cell => IsWord(cell) || (Cell.IsDigits(cell) && _scale.Kind(cell) == CellKind.Number)))
        {
            return false;
        }

        bool labelsRows = below.TrueForAll(other => IsWord(other[_left]) || Cell.IsDigits(other[_left]));
        if (Heading.OfNames.IsMatch(row[_left]) || (Heading.OfIndex.IsMatch(row[_left]) && labelsRows))
        {
            return !IsWord(row[_left]) || !below.Exists(other => other[_left] == row[_left]);
        }

        return !cells.Any(IsWord) ? NumbersAreNames(row, cells, below)
            : !cells.Any(_scale.IsLevel) ? true
            : throw _file.Refusal(
                row.Line, $"this line mixes levels with words such as {Cell.Quote(cells.First(IsWord))}. {Flag}");
    }

    private bool NumbersAreNames(Row row, string[] cells, List<Row> below)
    {
        double[] numbers = [.. cells.Select(Cell.Number)];
        double[] others =
            [.. below.SelectMany(other => _levelColumns.Select(k => other[k])).Where(_scale.IsLevel).Select(Cell.Number)];
        bool countsUp = numbers.Length > 1 && numbers.Index().All(each => each.Item == numbers[0] + each.Index);
        bool standsApart =
            others.Length > 0 && (numbers.Min() > others.Max() + ApartDb || numbers.Max() < others.Min() - ApartDb);
        bool isPossible = numbers.All(_scale.IsPossible);
        if (others.Length == 0 || (isPossible && !countsUp && (!standsApart || numbers.Length == 1)))
        {
            return false;
        }

        if (countsUp && (!isPossible || standsApart))
        {
            return true;
        }

        // One impossible number alone is likelier a mark for not heard, such as 100.
        if (!numbers.Any(_scale.IsPossible) && numbers is [1] or [_, _, ..])
        {
            _file.Warn(row.Line, "these numbers cannot be levels, and were taken for the names of the bases.");
            return true;
        }

        throw _file.Refusal(
            row.Line,
            $"these numbers may be the names of the bases or a row of data. Add --header-line {row.Line} or --header-line 0.");
    }

    // Above a table without a header. "m1,," may be a mobile that hears nothing, so it stays unless a blank line follows.
    private bool IsTitle(Row row) =>
        row.IsComment
        || (!HasValues(row)
            && (row.Cells.Length != _usualCount || IsSetApart(row) || (IsLoneCell(row) && _levelColumns[0] == _left)));

    // Split at its spaces, "# measured on Monday" would fit three columns.
    private bool IsProse(Row row) =>
        (_file.IsSpaced || _usualCount == 1)
            && row.Cells.Any(cell => cell.Contains(' ') || cell is "of" or "on" or "in" or "at" or "the" or "by");

    private bool Fits(Row row) => row.Width <= _usualCount && row.Cells.Length + (_file.IsSpaced ? 1 : 0) > _levelColumns[^1];

    private bool IsLoneCell(Row row) =>
        _usualCount > _left + 1 && row.Width <= _left + 1 && _rows.Exists(other => other.Width > row.Width);

    // A blank line below a row says nothing in a file that has one below every row.
    private bool IsSetApart(Row row) =>
        !_rows.Exists(other => other.Line == row.Line + 1)
            && _rows.Zip(_rows.Skip(1)).Any(pair => pair.Second.Line == pair.First.Line + 1);

    private bool HasValues(Row row) => _levelColumns.Any(k => Cell.IsNumber(row[k]) || Cell.LooksNegative(row[k]))
        ? !IsSentence(row)
        : Words(row) == 0 && row.Cells.Any(IsValue);

    // Split at its spaces, "Survey of floor 3" has a number too.
    private bool IsSentence(Row row) =>
        _file.IsSpaced && row.Cells.Length != _usualCount && IsWord(row[0]) && IsWord(row[1])
            && !row.Cells.Any(Cell.LooksNegative);

    private int Words(Row row) => _levelColumns.Select(k => row[k]).Where(IsWord).Distinct().Count();

    private bool IsWord(string cell) => _scale.Kind(cell) == CellKind.Word;

    private bool IsValue(string cell) => _scale.Kind(cell) is CellKind.Number or CellKind.Unheard;
}
