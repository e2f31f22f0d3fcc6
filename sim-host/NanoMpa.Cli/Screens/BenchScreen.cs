using NanoMpa.Bench.Hil;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

/// <summary>The final screen of `hil`: two lines on the network, the checks of each device, and the overall result.</summary>
internal static class BenchScreen
{
    public static void Show(Terminal terminal, Scenario scenario, BenchResult result)
    {
        if (result.Run is not null)
        {
            NetworkReport report = NetworkReport.Of(scenario, result.Run);
            terminal.Line(report.Title);
            terminal.Line(report.Summary.Headline);
            terminal.Line();
        }

        foreach (TestSlot slot in result.Slots)
        {
            terminal.Line(slot.Title);
            foreach (Check check in slot.Device is null ? slot.Checks.Take(1) : Gathered(slot.Checks))
            {
                Show(terminal, check);
            }

            terminal.Line();
        }

        terminal.Status(result.HasPassed, result.Headline);
    }

    // There are too many rules for a line each. Those that passed share one, and so do those skipped for one reason.
    private static IEnumerable<Check> Gathered(IEnumerable<Check> checks) => checks
        .Where(check => check.Detail != Selection.LeftOut)
        .GroupBy(check => RuleBook.GroupOf(check.Name) != RuleBook.Rules || check.Outcome == Outcome.Failed ? check.Name
            : check.Outcome == Outcome.Skipped ? check.Detail
            : RuleBook.Rules)
        .Select(group => group.Key == group.First().Name ? group.First() : new Check(
            RuleBook.Rules,
            group.First().Outcome,
            RuleBook.Spans(group.Select(check => check.Name)) + (group.Key == RuleBook.Rules ? "" : $": {group.Key}")));

    private static void Show(Terminal terminal, Check check)
    {
        if (check.Outcome != Outcome.Failed)
        {
            terminal.Line($"  {(check.Outcome == Outcome.Passed ? "pass" : "skip")}  {check.Name,-12} {check.Detail}");
            return;
        }

        terminal.Status(isGood: false, $"  FAIL  {check.Name,-12} {check.Detail}");
        foreach (string line in check.EvidenceLines)
        {
            terminal.Line($"{"",8}{line}");
        }
    }
}
