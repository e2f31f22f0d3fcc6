using System.Text.Json.Nodes;
using NanoMpa.Bench.Boards;
using NanoMpa.Bench.Sites;
using NanoMpa.Core;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

/// <summary>What `run` says of a site in slots: the readings that came out of its bases.</summary>
internal sealed class SiteReport
{
    // Under this, a site or a sensor is marked as trouble.
    private const double GoodShare = 0.9;
    private const string FramesName = "frames.csv";

    private readonly Scenario _scenario;
    private readonly SlotSite _site;
    private readonly Network _network;
    private readonly Tally _tally;
    private readonly SlotPlan _plan;
    private readonly AirReport _air;

    /// <summary>Make it before the site runs, so that it can keep every packet and serial byte for a folder.</summary>
    public SiteReport(Scenario scenario, SlotSite site, bool keepsAll)
    {
        (_scenario, _site, _network, _tally) = (scenario, site, site.Trial.Boards.Network, site.Tally);
        _plan = site.ControllerOf(0).Plan;
        _air = new AirReport(site.Trial.Boards, site.Log, site.Trial.LengthMs);
        site.Log.Packets = keepsAll ? [] : null;
        Array.ForEach(site.Ports, port => port.Copy = keepsAll ? new MemoryStream() : null);
    }

    private string Title =>
        $"{_scenario.Name}: {Count.Of(_site.Sensors, "sensor")}, {Count.Of(_network.Bases.Count, "base")}, in slots";

    private double PerS => 1000.0 * _tally.Delivered.Sum() / (_site.Trial.LastOfferMs - _site.Trial.WarmUpMs);

    public static OutputFolder OpenFolder(string path, Trial trial, CancellationToken stop) => OutputFolder.ForResult(
        path,
        [
            ReportPage.FileName, AirReport.PacketsName, FramesName, "delivery.svg",
            .. trial.Boards.Network.Bases.Select(SerialName),
        ],
        stop);

    public void Finish(Invocation call, OutputFolder? folder, bool asJson)
    {
        JsonObject json = ToJson();
        CommandOutput.Print(call, folder, Save, asJson ? json : null, () =>
        {
            NetworkScreen.Heading(call.Terminal, Title, _scenario.Description);
            call.Terminal.Summary(Summary(), labelWidth: 17);
            call.Terminal.Line();
            call.Terminal.Table(Sensors(AirReport.MaxRows));
        });

        void Save(OutputFolder files, string command, string version)
        {
            files.WriteText(OutputFolder.ResultName, Json.Text(json));
            _air.WritePackets(files, call.Terminal);
            files.WriteCsv(
                FramesName, ["frame", "offered", "delivered"],
                _tally.Frames.Select((frame, n) => new object?[] { n + 1, frame.Offered, frame.Delivered }));
            foreach ((BaseStation station, BasePort port) in _network.Bases.Zip(_site.Ports))
            {
                files.Write(SerialName(station), ((MemoryStream)port.Copy!).WriteTo);
            }

            string seeds = $"{_site.Trial.Options.Seed} for the run, {_scenario.Seed} for places and shadowing";
            var page = new ReportPage(Title, _scenario.Description, Summary(), new Provenance(command, seeds, version));
            page.Add(DeliveryPlot.Of([.. _tally.Frames.Select(frame => (double)frame.Delivered / frame.Offered)]));
            page.Add(Sensors(BoardPlan.MaxBoards));
            page.WriteTo(files);
            files.Commit();
        }
    }

    // A name may hold anything, and must not lead out of the folder.
    private static string SerialName(BaseStation station) => $"serial-{Uri.EscapeDataString(station.Name)}.bin";

    private double ShareOf(int sensor) => (double)_tally.Delivered[sensor] / _tally.Offered[sensor];

    private JsonObject ToJson()
    {
        JsonObject radio = _air.ToJson(_plan.FrameMs);
        radio.Insert(1, "access", Json.Name(Access.Slots));
        radio.Insert(4, "slots", _plan.Count);
        radio.Insert(5, "slot_ms", _plan.SlotMs);
        radio.Insert(6, "readings", new JsonObject
        {
            ["offered"] = _tally.Offered.Sum(),
            ["delivered"] = _tally.Delivered.Sum(),
            ["share"] = Json.Level(_tally.Share),
            ["worst_share"] = Json.Level(_tally.WorstShare),
            ["per_s"] = Json.Level(PerS),
            ["charge_mc"] = Json.Level(_site.ChargePerReadingMc),
        });
        foreach ((int n, JsonNode? board) in radio["boards"]!.AsArray().Index())
        {
            board!["offered"] = _tally.Offered.ElementAtOrDefault(n);
            board["delivered"] = _tally.Delivered.ElementAtOrDefault(n);
        }

        return new JsonObject { ["schema"] = Json.Schema, ["radio"] = radio };
    }

    private ResultSummary Summary()
    {
        Trial trial = _site.Trial;
        (double fromS, double toS) = (trial.WarmUpMs / 1000.0, trial.LastOfferMs / 1000.0);
        return new ResultSummary(
            _tally.Share >= GoodShare && _tally.WorstShare > 0,
            _tally.Offered.Sum() == 0
                ? "No sensor was switched on, so there was no reading."
                : $"{100 * _tally.Share:0.0}% of {Count.Of(_tally.Offered.Sum(), "reading")} arrived, "
                    + $"and {100 * _tally.WorstShare:0.0}% from the worst sensor.",
            [
                ("Readings", $"{PerS:G3} a second, counted from {fromS:#,0.###} to {toS:#,0.###} s"),
                ("Frame", $"{_plan.FrameMs / 1000.0} s; each cell has {Count.Of(_plan.Count, "slot")} of {_plan.SlotMs:N0} ms"),
                ("Radio", $"{trial.Boards.Modem} with a {Json.Name(_site.Air.Receiver!.Value)} receiver, {_air.Powers}"),
                _air.Use,
                ("Charge", _tally.Delivered.Sum() == 0
                    ? "no reading arrived"
                    : $"{_site.ChargePerReadingMc:0.00} mC for each reading that arrived, in the sensors' radios alone"),
            ]);
    }

    private ReportTable Sensors(int rows)
    {
        int[] worst = [.. Enumerable.Range(0, _site.Sensors).Where(n => _tally.Offered[n] > 0).OrderBy(ShareOf).Take(rows)];
        return new ReportTable(
            "Sensors",
            ["Sensor", "Readings", "Arrived", "Share %", "Last power dBm"],
            [.. worst.Select(n => new[]
            {
                _network.Mobiles[n].Name, $"{_tally.Offered[n]:N0}", $"{_tally.Delivered[n]:N0}", $"{100 * ShareOf(n):0.0}",
                _site.Log.Uses[n].Latest is { } burst ? $"{burst.PowerDbm:0}" : "never sent",
            })])
        {
            Note = _site.Sensors > rows ? $"The worst {rows} sensors of {_site.Sensors}." : "",
            IsBad = row => ShareOf(worst[row]) < GoodShare,
        };
    }
}
