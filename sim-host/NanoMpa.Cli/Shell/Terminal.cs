using System.Text.Json.Nodes;
using NanoMpa.Bench.Ports;
using Spectre.Console;

namespace NanoMpa.Cli;

/// <summary>
/// Results go to standard output, everything else to standard error. All text is printed as text:
/// a name from a user's file can carry neither markup nor an escape sequence.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter errors)
{
    private const int Unwrapped = 100_000;

    public TextWriter Output { get; } = output;

    public TextWriter Errors { get; } = errors;

    /// <summary>Whether a person is watching standard error, so that a line may be redrawn.</summary>
    public bool IsInteractive { get; private init; }

    /// <summary>The lines of the window that shows standard output, or 0 if that is a file or a pipe.</summary>
    public int Height => IsOutputShown ? Console.WindowHeight : 0;

    /// <summary>Whether the reader of standard output has gone, as `head` does. .NET hides that from a writer.</summary>
    public bool IsOutputClosed => IsConsole && !OperatingSystem.IsWindows()
        && (Descriptor.Await(file: 1, Descriptor.Writable, waitMs: 0) & (Descriptor.Failed | Descriptor.HungUp)) != 0;

    private bool IsConsole { get; init; }

    private bool IsOutputShown { get; init; }

    private bool HasColour { get; init; }

    public static Terminal OfConsole() => new(Console.Out, Console.Error)
    {
        IsConsole = true,
        IsInteractive = !Console.IsErrorRedirected,
        IsOutputShown = !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
        HasColour = !Console.IsOutputRedirected && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
    };

    /// <summary>Writes to standard error. If that is full or closed the work goes on, as there is nowhere to say so.</summary>
    public static void Tell(TextWriter errors, string text)
    {
        try
        {
            errors.Write(text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    public void Line(string text = "") => Output.WriteLine(Printable.Text(text));

    /// <summary>A line that says how something ended: green when it is good, else red.</summary>
    public void Status(bool isGood, string text)
    {
        Screen().Write(new Text(Printable.Text(text), new Style(isGood ? Color.Green : Color.Red, decoration: Decoration.Bold)));
        Output.WriteLine();
    }

    /// <summary>A table whose first <paramref name="textColumns"/> columns are aligned left, and the rest right.</summary>
    public void Table(string[] header, IEnumerable<string[]> rows, int textColumns = 1)
    {
        Table table = new Table().NoBorder();
        foreach ((int index, string title) in header.Index())
        {
            var column = new TableColumn(new Text(Printable.Text(title), new Style(decoration: Decoration.Bold)));
            table.AddColumn(column.Alignment(index < textColumns ? Justify.Left : Justify.Right).PadRight(3));
        }

        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable.Text(cell))));
        }

        Screen().Write(table);
    }

    public void Table(ReportTable table)
    {
        Table(table.Header, table.Rows, table.TextColumns);
        if (table.Note.Length > 0)
        {
            Line(table.Note);
        }
    }

    public void Summary(ResultSummary summary, int labelWidth)
    {
        Status(summary.IsGood, summary.Headline);
        foreach ((string label, string text) in summary.Facts)
        {
            Line($"  {label.PadRight(labelWidth)}{Printable.Short(text, Printable.SentenceChars)}");
        }
    }

    public void Json(JsonNode result) => Output.Write(Sim.Json.Text(result));

    public void Note(string text) =>
        Tell(Errors, string.Concat(text.Split('\n').Select(line => Printable.Text(line) + Errors.NewLine)));

    public void Warning(string text) => Note($"warning: {text}");

    public void Error(string text) => Note($"error: {text}");

    private IAnsiConsole Screen()
    {
        IAnsiConsole screen = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Output),
            Ansi = HasColour ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = HasColour ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        screen.Profile.Width = Unwrapped;
        return screen;
    }
}
