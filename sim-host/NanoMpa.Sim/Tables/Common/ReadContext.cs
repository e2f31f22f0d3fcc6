namespace NanoMpa.Sim.Tables;

/// <summary>What every stage shares while one file is read: what the user asked for, and the warnings so far.</summary>
internal sealed record ReadContext(string Path, TableOptions Options, bool IsTrace)
{
    public LevelScale Scale { get; } = new(Options);

    public List<string> Warnings { get; } = [];

    /// <summary>The lines that --skip-bad-lines has passed over, each with its fault.</summary>
    public SortedDictionary<int, string> BadLines { get; } = [];

    /// <summary>Passes over a damaged line if the user allows it, and otherwise refuses it.</summary>
    public void Skip(int line, string fault) => BadLines[line] = Options.SkipBadLines
        ? fault
        : throw new InputException($"{fault} To pass over damaged lines, add --skip-bad-lines.");

    /// <summary>The file as a whole, or a line of it, or a cell. Lines count from 1 and columns from 0.</summary>
    public Place At(int? line = null, int? column = null) =>
        new(this, Path + (line is null ? "" : $", line {line}") + (column is null ? "" : $", column {column + 1}"));
}

/// <summary>A fault of one line alone. It never leaves the reader, which skips the line or refuses the file.</summary>
internal sealed class BadLineException(string message) : Exception(message);

/// <summary>A place in the file, as errors and warnings name it.</summary>
internal sealed record Place(ReadContext Context, string Text)
{
    public InputException Error(string cause) => new($"{Text}: {cause}");

    public BadLineException BadLine(string cause) => new($"{Text}: {cause}");

    /// <summary>Tells the user of a guess that may be wrong: the place, the doubt and the way out.</summary>
    public void Warn(string doubt, string advice = "") => Context.Warnings.Add($"{Text}: {doubt} {advice}".TrimEnd(' '));
}
