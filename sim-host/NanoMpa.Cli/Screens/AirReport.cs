using System.Text.Json.Nodes;
using NanoMpa.Bench.Boards;

namespace NanoMpa.Cli;

/// <summary>What a run on virtual radios says of the air: airtime, collisions, duty cycles and each packet.</summary>
internal sealed class AirReport(BoardPlan plan, AirLog log, long lengthMs)
{
    public const string PacketsName = "packets.csv";
    public const int MaxRows = 12;

    private readonly (string Name, string Role, AirUse Use)[] _boards =
    [
        .. plan.Network.Mobiles.Select((mobile, i) => (mobile.Name, "handset", log.Uses[i])),
        .. plan.Network.Bases.Select((station, k) => (station.Name, "base", log.Uses[plan.Handsets.Length + k])),
    ];

    public string Powers =>
        $"powers from {plan.Network.Mobiles.Min(it => it.MinDbm):0.#} to {plan.Network.Mobiles.Max(it => it.MaxDbm):0.#} dBm";

    public (string, string) Use => (
        "Air",
        $"{Count.Of(log.Uses.Sum(use => use.Packets), "packet")}, {log.Uses.Sum(use => use.Collisions):N0} in collisions; "
        + $"in use {100 * log.Uses.Sum(Duty):0.0}% of the time");

    public JsonObject ToJson(int beaconMs)
    {
        JsonObject radio = Figures(log.Uses);
        radio.Insert(0, "kind", plan.Modem.Name);
        radio.Insert(1, "seconds", lengthMs / 1000.0);
        radio.Insert(2, "beacon_ms", beaconMs);
        radio["boards"] = Json.Array(_boards.Select(each =>
        {
            JsonObject board = Figures(each.Use);
            board.Insert(0, "id", each.Name);
            board.Insert(1, "role", each.Role);
            return board;
        }));
        return radio;
    }

    /// <summary>For boards under random access.</summary>
    public NetworkReport AddTo(NetworkReport report)
    {
        report.Json["radio"] = ToJson(plan.PeriodMs);
        (string, string) radio =
            ("Radio", $"{plan.Modem} for {lengthMs / 1000.0:#,0.###} s, a beacon every {plan.PeriodMs:N0} ms, {Powers}");
        bool areMany = _boards.Length > MaxRows;
        var table = new ReportTable(
            "Air",
            ["Board", "Role", "Packets", "Collisions", "Airtime s", "Duty %", "Peak duty %"],
            [.. _boards.OrderByDescending(each => areMany ? each.Use.AirtimeMs : 0).Take(MaxRows).Select(each => new[]
            {
                each.Name, each.Role, $"{each.Use.Packets:N0}", $"{each.Use.Collisions:N0}", $"{each.Use.AirtimeMs / 1000:0.0}",
                $"{100 * Duty(each.Use):0.00}", $"{100 * each.Use.PeakDuty:0.00}",
            })],
            TextColumns: 2)
        {
            Note = areMany ? $"The {MaxRows} boards of {_boards.Length} with the most airtime." : "",
        };
        return report with { Summary = report.Summary with { Facts = [.. report.Summary.Facts, radio, Use] }, Tables = [table] };
    }

    public void WritePackets(OutputFolder? folder, Terminal terminal)
    {
        if (log.Packets?.Count == AirLog.MaxPackets)
        {
            terminal.Warning($"{PacketsName} holds only the first {AirLog.MaxPackets:N0} packets.");
        }

        folder?.WriteCsv(
            PacketsName,
            ["start_ms", "end_ms", "sender", "kind", "power_dbm", "heard_by"],
            log.Packets!.OrderBy(packet => packet.StartMs).Select(packet => new object?[]
            {
                Math.Round(packet.StartMs, 3), Math.Round(packet.EndMs, 3), _boards[packet.Sender].Name, packet.Kind,
                Json.Level(packet.PowerDbm), string.Join(' ', packet.HeardBy.Select(board => _boards[board].Name)),
            }));
    }

    private double Duty(AirUse use) => use.AirtimeMs / lengthMs;

    private JsonObject Figures(params AirUse[] uses) => new()
    {
        ["packets"] = uses.Sum(use => use.Packets),
        ["airtime_s"] = Math.Round(uses.Sum(use => use.AirtimeMs) / 1000, 3),
        ["collisions"] = uses.Sum(use => use.Collisions),
        ["duty_cycle"] = Math.Round(uses.Max(Duty), 6),
        ["peak_duty_cycle"] = Math.Round(uses.Max(use => use.PeakDuty), 6),
        ["peak_power_dbm"] = Json.Level(uses.Max(use => use.PeakDbm)),
    };
}
