using NanoMpa.Sim.Hil;
using NanoMpa.Sim.Reports;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

/// <summary>The screen that `hil` ends with: the network in two lines, a line a check, and the verdict last.</summary>
internal static class BenchScreen
{
    public static void Show(Terminal terminal, Scenario scenario, BenchResult result)
    {
        if (result.Run is not null)
        {
            NetworkReport report = NetworkReport.Of(scenario, result.Run);
            terminal.Line(report.Title);
            terminal.Line(report.Verdict.Headline);
            terminal.Line();
        }

        foreach (Seat seat in result.Seats)
        {
            terminal.Line(seat.Title);
            foreach (Check check in seat.Checks.Where(each => seat.Device is not null || each.Name == Check.Handshake))
            {
                Show(terminal, check);
            }

            terminal.Line();
        }

        terminal.Verdict(result.HasPassed, result.Headline);
    }

    private static void Show(Terminal terminal, Check check)
    {
        if (check.Outcome != Outcome.Failed)
        {
            terminal.Line($"  {(check.Outcome == Outcome.Passed ? "pass" : "skip")}  {check.Name,-13}{check.Detail}");
            return;
        }

        terminal.Verdict(isGood: false, $"  FAIL  {check.Name,-13}{check.Detail}");
        foreach (string line in check.EvidenceLines)
        {
            terminal.Line($"{"",8}{line}");
        }
    }
}
