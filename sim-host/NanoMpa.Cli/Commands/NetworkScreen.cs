using NanoMpa.Sim;
using NanoMpa.Sim.Output;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

/// <summary>The one screen that `solve`, `run` and `hil` end with.</summary>
internal static class NetworkScreen
{
    private const int MostRows = 12;

    public static void Show(Terminal terminal, Scenario scenario, Verdict verdict, OperatingPoint point)
    {
        Network network = point.Network;
        terminal.Line($"{scenario.Name}: {Verdict.Count(network.Mobiles.Count, "mobile")}, {Verdict.Count(network.Bases.Count, "base")}");
        if (scenario.Description.Length > 0)
        {
            terminal.Line(scenario.Description);
        }

        terminal.Line();
        terminal.Verdict(verdict.IsGood, verdict.Headline);
        foreach ((string label, string text) in verdict.Facts)
        {
            terminal.Line($"  {label,-17}{text}");
        }

        terminal.Line();
        ShowBases(terminal, point);
        terminal.Line();
        if (network.Mobiles.Count + network.Bases.Count <= MostRows)
        {
            ShowMobiles(terminal, point);
        }
        else
        {
            terminal.Line("For every mobile and base, add --json or --out DIR.");
        }
    }

    private static void ShowBases(Terminal terminal, OperatingPoint point)
    {
        int[] shown = [.. Enumerable.Range(0, point.Bases.Count).OrderByDescending(k => point.Bases[k].RiseDb).Take(MostRows).Order()];
        terminal.Table(
            ["Base", "Mobiles", "Received (dBm)", "Over noise (dB)"],
            shown.Select(k => new[] { point.Network.Bases[k].Name, $"{point.Bases[k].Mobiles}", Cell(point.Bases[k].ReceivedDbm), Cell(point.Bases[k].RiseDb) }));
        if (shown.Length < point.Bases.Count)
        {
            terminal.Line($"These are the {shown.Length} most loaded of {point.Bases.Count:N0} bases.");
        }
    }

    private static void ShowMobiles(Terminal terminal, OperatingPoint point) => terminal.Table(
        ["Mobile", "Base", "State", "Power (dBm)", "CIR (dB)"],
        point.Network.Mobiles.Zip(point.Mobiles, (mobile, result) => new[]
        {
            mobile.Name, ResultJson.BaseName(point.Network, result.Base) ?? "-", Json.Name(result.State), Cell(result.PowerDbm), Cell(result.CirDb),
        }),
        textColumns: 3);

    private static string Cell(double db) => double.IsFinite(db) ? $"{db:0.00}" : "-";
}
