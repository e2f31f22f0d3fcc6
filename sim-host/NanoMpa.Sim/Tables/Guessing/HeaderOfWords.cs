namespace NanoMpa.Sim.Tables;

/// <summary>A line that may be the header: whether it fits the table's width, how many bases it names, and its score.</summary>
internal sealed record HeaderCandidate(Row Row, bool IsComment, bool Fits, int Words, int Score)
{
    public int Line => Row.Line;

    public bool Repeats(HeaderCandidate other) => Row.Cells.SequenceEqual(other.Row.Cells);
}

/// <summary>Picks the header among the lines of words above a table's numbers: by their shape, then by their wording.</summary>
internal sealed class HeaderOfWords(FirstRows top)
{
    /// <summary>The line that fits the table and names the most columns of levels, without its # if it has one.</summary>
    public HeaderCandidate? Best(List<Row> above)
    {
        List<HeaderCandidate> all = [];
        foreach (Row line in above)
        {
            Row row = top.Uncommented(line);
            bool fits = row.Width <= top.UsualCount && row.Cells.Length + (top.Source.IsSpaced ? 1 : 0) > top.LevelColumns[^1];
            var next = new HeaderCandidate(row, line.IsComment, fits, top.CountWords(row), TitleGuess.HeaderScore(top, row));
            bool underlines = all.Count > 0 && TitleGuess.IsUnitsOrRule(row);
            if (next.Words > 0 && !underlines && !TitleGuess.IsTitleOrRemark(top, line, next))
            {
                all.Add(next);
            }
        }

        List<HeaderCandidate> best = all.GroupBy(each => (each.Fits, each.Words)).MaxBy(tied => tied.Key)?.ToList() ?? [];
        return best is [{ Fits: true }, ..] ? BreakTie(best) : best.LastOrDefault();
    }

    // The lowest line that is not a comment wins, unless a comment below it is worded more like a header.
    private HeaderCandidate BreakTie(List<HeaderCandidate> tied)
    {
        if (tied.FindLast(each => !each.IsComment) is not HeaderCandidate line)
        {
            return BestComment(tied);
        }

        CheckLinesAbove(line, tied.FindAll(each => !each.IsComment));
        List<HeaderCandidate> comments = tied.FindAll(each => each.Line > line.Line);
        if (comments.MaxBy(each => each.Score) is not HeaderCandidate comment || comment.Score < line.Score)
        {
            return line;
        }

        if (comment.Score > line.Score || top.HasBlankBelow(line.Row))
        {
            return BestComment(comments);
        }

        return comment.Repeats(line) ? line
            : line.Score == 0 ? ChooseWithWarning(line, comment)
            : throw Ambiguity(comment, line);
    }

    // The header may really be higher up, and the lowest line a mobile with words for not heard, as in "m,lost,gone".
    private void CheckLinesAbove(HeaderCandidate header, List<HeaderCandidate> lines)
    {
        int blank = LastBlankAbove(header);
        HeaderCandidate? rival = lines
            .Where(each => !each.Repeats(header) && !top.HasBlankBelow(each.Row))
            .Where(each => each.Line >= blank || each.Score > header.Score)
            .MaxBy(each => each.Score);
        if (rival is null)
        {
            return;
        }

        string first = header.Row[top.Left];
        bool mayBeMobile = top.LevelColumns[0] > top.Left && top.Scale.IsWord(first) && !Heading.OfNames.IsMatch(first);
        if (rival.Score >= header.Score || (rival.Score >= 0 && mayBeMobile))
        {
            HeaderCandidate lower = lines.Find(each => each.Line > rival.Line && !each.Repeats(rival))!;
            throw Ambiguity(lower, rival, $", as {Cell.Quote(lower.Row[top.LevelColumns[0]])} is not a number");
        }

        if (rival.Score >= 0 || header.Score <= 0)
        {
            ChooseWithWarning(header, rival);
        }
    }

    private HeaderCandidate BestComment(List<HeaderCandidate> comments)
    {
        HeaderCandidate best = comments.MaxBy(each => (each.Score, each.Line))!;
        int blank = LastBlankAbove(best);
        return comments.Find(each => each.Score == best.Score && each.Line > blank && !each.Repeats(best)) is { } rival
            ? throw Ambiguity(best, rival)
            : best;
    }

    // A blank line cuts off the whole block above it. This gives the last line of that block.
    private int LastBlankAbove(HeaderCandidate below) =>
        top.Rows.FindLast(row => row.Line < below.Line && top.HasBlankBelow(row))?.Line ?? 0;

    private InputException Ambiguity(HeaderCandidate lower, HeaderCandidate upper, string reason = "") =>
        top.Context.At(lower.Line, top.LevelColumns[0])
            .Error($"this line and line {upper.Line} could each be the header{reason}. {HeaderGuess.Advice}");

    private HeaderCandidate ChooseWithWarning(HeaderCandidate header, HeaderCandidate rival)
    {
        top.Context.At(header.Line).Warn(
            "this line was taken for the header.", $"If line {rival.Line} is, add --header-line {rival.Line}.");
        return header;
    }
}
