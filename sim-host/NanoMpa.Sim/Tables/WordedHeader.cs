namespace NanoMpa.Sim.Tables;

/// <summary>Picks the header among the lines of words above a table's numbers: by their shape, then by their wording.</summary>
internal sealed class WordedHeader(Layout layout)
{
    /// <summary>The line that fits the table and names the most columns of levels, without its # if it has one.</summary>
    public Row? Best(List<Row> above)
    {
        List<Candidate> all = [];
        foreach (Row line in above)
        {
            Row row = layout.Uncommented(line);
            var candidate = new Candidate(row, line.IsComment, Fits(row), layout.Words(row), Wording.Likeness(row, layout));
            if (candidate.Words > 0 && !IsTitleOrRemark(candidate, line) && !(all.Count > 0 && Table.IsUnderline(row)))
            {
                all.Add(candidate);
            }
        }

        if (all.Count == 0)
        {
            return null;
        }

        (bool Fits, int Words) most = all.Max(each => (each.Fits, each.Words));
        List<Candidate> best = all.FindAll(each => (each.Fits, each.Words) == most);
        if (!most.Fits)
        {
            return best[^1].Row;
        }

        Candidate? plain = best.FindLast(each => !each.IsComment);
        List<Candidate> comments = best.FindAll(each => each.IsComment && each.Line > (plain?.Line ?? 0));
        return (plain is null ? BestComment(comments) : Choose(plain, best, comments)).Row;
    }

    private Candidate Choose(Candidate plain, List<Candidate> best, List<Candidate> comments)
    {
        // Comments change no level, whichever is taken, but a plain line that is passed over may have been data.
        CheckAbove(plain, best);
        if (comments.Count == 0)
        {
            return plain;
        }

        Candidate comment = comments.MaxBy(each => each.Likeness)!;
        if (comment.Likeness > plain.Likeness || (comment.Likeness == plain.Likeness && layout.IsSetApart(plain.Row)))
        {
            return BestComment(comments);
        }

        if (comment.Likeness == plain.Likeness && !comment.Repeats(plain))
        {
            if (plain.Likeness != 0)
            {
                throw Ambiguity(comment, plain, "");
            }

            WarnOfRival(plain, comment);
        }

        return plain;
    }

    // The lower of two plain lines may be a mobile with words for not heard, as in "m,lost,gone".
    private void CheckAbove(Candidate header, List<Candidate> best)
    {
        List<Candidate> rivals = best.FindAll(each => !each.IsComment && each.Line < header.Line && !each.Repeats(header));
        int blank = LastSetApart(header);
        rivals.RemoveAll(each => layout.IsSetApart(each.Row) || (each.Line < blank && each.Likeness <= header.Likeness));
        if (rivals.MaxBy(each => each.Likeness) is not Candidate rival)
        {
            return;
        }

        string corner = header.Row[layout.Left];
        bool mayBeMobile = layout.LevelColumns[0] > layout.Left && layout.IsWord(corner) && !Heading.OfNames.IsMatch(corner);
        if (rival.Likeness >= header.Likeness || (rival.Likeness >= 0 && mayBeMobile))
        {
            Candidate lower = best.Find(each => !each.IsComment && each.Line > rival.Line && !each.Repeats(rival))!;
            throw Ambiguity(lower, rival, $", as {Cell.Quote(lower.Row[layout.LevelColumns[0]])} is not a number");
        }

        if (rival.Likeness >= 0 || header.Likeness <= 0)
        {
            WarnOfRival(header, rival);
        }
    }

    private Candidate BestComment(List<Candidate> comments)
    {
        int most = comments.Max(each => each.Likeness);
        Candidate last = comments.FindLast(each => each.Likeness == most)!;
        int blank = LastSetApart(last);
        return comments.Find(each => each.Likeness == most && each.Line > blank && !each.Repeats(last)) is Candidate rival
            ? throw Ambiguity(last, rival, "")
            : last;
    }

    // A blank line sets apart the whole block above it.
    private int LastSetApart(Candidate below) =>
        layout.Rows.FindLast(row => row.Line < below.Line && layout.IsSetApart(row))?.Line ?? 0;

    private InputException Ambiguity(Candidate lower, Candidate upper, string reason) => layout.File.Refusal(
        lower.Line,
        layout.LevelColumns[0],
        $"this line and line {upper.Line} could each be the header{reason}. {HeaderGuess.Flag}");

    private void WarnOfRival(Candidate header, Candidate rival) => layout.File.Warn(
        header.Line, $"this line was taken for the header. If line {rival.Line} is, add --header-line {rival.Line}.");

    private bool IsTitleOrRemark(Candidate candidate, Row line)
    {
        Row row = candidate.Row;
        bool isPartial = !candidate.Fits || candidate.Words * 2 <= layout.LevelColumns.Length;
        bool isOtherWidth = layout.File.IsSpaced || Math.Abs(row.Width - layout.UsualCount) > 1;
        return layout.IsLoneCell(row)
            || (isPartial && isOtherWidth && layout.IsSetApart(row))
            || (line.IsComment && (isPartial || row.Cells.Any(Cell.LooksNegative) || IsProse(candidate, line)));
    }

    // Split at its spaces, "# measured on Monday" would fit three columns, and unsplit it would fit one.
    private bool IsProse(Candidate candidate, Row line)
    {
        string[] cells = candidate.Row.Cells;
        bool isQuoted = line.Comment?.Contains('"') == true;
        return (layout.File.IsSpaced && cells.Any(Wording.IsLinkWord))
            || (!isQuoted && layout.UsualCount == 1 && cells[0].Contains(' ') && candidate.Likeness <= 0)
            || (!isQuoted && candidate.Likeness < 0 && cells.Any(Wording.HasTitleWord));
    }

    private bool Fits(Row row) =>
        row.Width <= layout.UsualCount && row.Cells.Length + (layout.File.IsSpaced ? 1 : 0) > layout.LevelColumns[^1];

    private sealed record Candidate(Row Row, bool IsComment, bool Fits, int Words, int Likeness)
    {
        public int Line => Row.Line;

        public bool Repeats(Candidate other) => Row.Cells.SequenceEqual(other.Row.Cells);
    }
}
