using NanoMpa.Sim.Output;
using NanoMpa.Sim.Reports;
using NanoMpa.Sim.Sweeps;

namespace NanoMpa.Cli;

/// <summary>How `sweep` and `merge` end: the files, then JSON or one screen.</summary>
internal static class SweepScreen
{
    public static void Finish(Invocation call, SweepResult result, OutputFolder? folder, bool asJson)
    {
        var report = new SweepReport(result);
        try
        {
            if (folder is not null)
            {
                report.Save(folder, call.CommandLine, Invocation.Version);
            }
        }
        finally
        {
            // A disk that has filled up meanwhile must not cost hours of work.
            if (asJson)
            {
                call.Terminal.Json(result.ToJson());
            }
            else
            {
                Show(call.Terminal, report, result);
            }
        }

        if (folder is not null && !asJson)
        {
            call.Terminal.Line();
            call.Terminal.Line($"The report is {Path.Combine(folder.Path, ReportPage.FileName)}");
        }
    }

    private static void Show(Terminal terminal, SweepReport report, SweepResult result)
    {
        Verdict verdict = report.Conclude();
        terminal.Verdict(verdict.IsGood, verdict.Headline);
        foreach ((string label, string text) in verdict.Facts.Append(("Speed", $"{result.TrialsPerSecond:#,0} trials a second")))
        {
            terminal.Line($"  {label,-10}{Printable.Short(text, Printable.SentenceChars)}");
        }

        foreach (ReportTable table in report.Tables())
        {
            terminal.Line();
            terminal.Line($"{table.Title}:");
            terminal.Table(table.Header, table.Rows, table.TextColumns);
            if (table.Note.Length > 0)
            {
                terminal.Line(table.Note);
            }
        }
    }
}
