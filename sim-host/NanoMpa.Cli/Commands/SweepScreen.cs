using NanoMpa.Sim.Output;
using NanoMpa.Sim.Sweeps;

namespace NanoMpa.Cli;

/// <summary>How `sweep` and `merge` give their result.</summary>
internal static class SweepScreen
{
    public static void Show(Invocation call, SweepResult result, OutputFolder? folder, bool asJson)
    {
        if (folder is not null)
        {
            SweepReport.Write(folder, result);
            folder.Commit();
        }

        if (asJson)
        {
            call.Terminal.Json(result.ToJson());
        }
        else
        {
            ShowTables(call.Terminal, result);
        }
    }

    private static void ShowTables(Terminal terminal, SweepResult result)
    {
        (SweepPlan plan, Verdict verdict) = (result.Plan, result.Verdict());
        terminal.Verdict(verdict.IsGood, verdict.Headline);
        foreach ((string label, string text) in verdict.Facts)
        {
            terminal.Line($"  {label,-10}{text}");
        }

        terminal.Line();
        terminal.Line("The fraction of mobiles more than 1 dB under target, with the wider side of its 95% interval:");
        terminal.Table(
            ["Mobiles", .. plan.Rounds.Select(rounds => Verdict.Count(rounds, "round"))],
            plan.Mobiles.Select((mobiles, n) => (string[])[$"{mobiles}", .. plan.Rounds.Select((_, k) => result.Unacceptable(n, k).ToString())]),
            textColumns: 0);
        if (plan.Capacity)
        {
            terminal.Line();
            terminal.Line("The share of placements that are feasible:");
            terminal.Table(
                ["Mobiles", "MPA", "Strongest base"],
                plan.Mobiles.Select((mobiles, n) => (string[])
                    [$"{mobiles}", $"{result.Feasible(n, onStrongest: false)}", $"{result.Feasible(n, onStrongest: true)}"]),
                textColumns: 0);
        }
    }
}
