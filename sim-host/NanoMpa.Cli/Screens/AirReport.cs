using System.Text.Json.Nodes;
using NanoMpa.Bench.Boards;

namespace NanoMpa.Cli;

/// <summary>What `run --radio` adds to a report: airtime, collisions and duty cycles.</summary>
internal static class AirReport
{
    private const int MaxRows = 12;

    public static NetworkReport With(this NetworkReport report, BoardPlan plan, BoardNetwork boards)
    {
        (string Name, string Role, AirUse Use)[] all =
        [
            .. plan.Network.Mobiles.Select((mobile, i) => (mobile.Name, "handset", boards.Uses[i])),
            .. plan.Network.Bases.Select((station, k) => (station.Name, "base", boards.Uses[boards.MobileCount + k])),
        ];
        double Duty(AirUse use) => use.AirtimeMs / boards.NowMs;
        JsonObject Figures(params AirUse[] uses) => new()
        {
            ["packets"] = uses.Sum(use => use.Packets),
            ["airtime_s"] = Math.Round(uses.Sum(use => use.AirtimeMs) / 1000, 3),
            ["collisions"] = uses.Sum(use => use.Collisions),
            ["duty_cycle"] = Math.Round(uses.Max(Duty), 6),
            ["peak_duty_cycle"] = Math.Round(uses.Max(use => use.PeakDuty), 6),
            ["peak_power_dbm"] = Json.Level(uses.Max(use => use.PeakDbm)),
        };

        JsonObject radio = Figures(boards.Uses);
        radio.Insert(0, "kind", plan.Modem.Name);
        radio.Insert(1, "seconds", boards.NowMs / 1000.0);
        radio.Insert(2, "beacon_ms", plan.PeriodMs);
        radio["boards"] = Json.Array(all.Select(each =>
        {
            JsonObject board = Figures(each.Use);
            board.Insert(0, "id", each.Name);
            board.Insert(1, "role", each.Role);
            return board;
        }));
        report.Json["radio"] = radio;

        IReadOnlyList<Mobile> mobiles = plan.Network.Mobiles;
        (string, string)[] facts =
        [
            ("Radio", $"{plan.Modem.Name} for {boards.NowMs / 1000.0:#,0.###} s, a beacon every {plan.PeriodMs:N0} ms, "
                + $"powers from {mobiles.Min(each => each.MinDbm):0.#} to {mobiles.Max(each => each.MaxDbm):0.#} dBm"),
            ("Air", $"{Count.Of(all.Sum(each => each.Use.Packets), "packet")}, "
                + $"{all.Sum(each => each.Use.Collisions):N0} in collisions; "
                + $"in use {100 * boards.Uses.Sum(Duty):0.0}% of the time"),
        ];
        var table = new ReportTable(
            "Air",
            ["Board", "Role", "Packets", "Collisions", "Airtime s", "Duty %", "Peak duty %"],
            [.. all.OrderByDescending(each => all.Length > MaxRows ? each.Use.AirtimeMs : 0).Take(MaxRows).Select(each => new[]
            {
                each.Name, each.Role, $"{each.Use.Packets:N0}", $"{each.Use.Collisions:N0}", $"{each.Use.AirtimeMs / 1000:0.0}",
                $"{100 * Duty(each.Use):0.00}", $"{100 * each.Use.PeakDuty:0.00}",
            })],
            TextColumns: 2)
        {
            Note = all.Length > MaxRows ? $"The {MaxRows} boards of {all.Length} with the most airtime." : "",
        };
        return report with { Summary = report.Summary with { Facts = [.. report.Summary.Facts, .. facts] }, Tables = [table] };
    }
}
