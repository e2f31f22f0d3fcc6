using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace NanoMpa.Tests.Cli;

/// <summary>`run` and `compare` on a site in slots: whole boards, judged by what comes out of the bases.</summary>
[TestClass]
public sealed class SiteCommandTests : IDisposable
{
    private const string Slots = "\n[radio]\nkind = \"sx1262\"\naccess = \"slots\"\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("estate", 2.5, 0.97)]
    [DataRow("yard", 1.8, 0.93)]
    [DataRow("farm", 30, 0.98)]
    public void A_built_in_site_delivers_its_readings_once_it_has_settled(string site, double everyS, double least)
    {
        JsonElement readings = Readings("run", site, "--warm-up-s", $"{80 * everyS:0}", "--seconds", $"{130 * everyS:0}");

        Assert.IsGreaterThanOrEqualTo(least, readings.GetProperty("share").GetDouble());
        Assert.IsGreaterThan(0.5, readings.GetProperty("worst_share").GetDouble());
    }

    [TestMethod]
    [DataRow("unheard", "bandwidth_khz = 125")]
    [DataRow("one-way", "")]
    [DataRow("noisy-site", "")]
    [DataRow("near-far", "")]
    [DataRow("ten-sensors", "")]
    public void Every_sensor_delivers_where_random_access_fails(string name, string more)
    {
        JsonElement readings = Readings("run", Case(name, $"every_s = 5\n{more}"), "--warm-up-s", "60");

        Assert.IsGreaterThanOrEqualTo(0.95, readings.GetProperty("worst_share").GetDouble());
    }

    [TestMethod]
    [DataRow("unheard", "125")]
    [DataRow("one-way", "500")]
    [DataRow("noisy-site", "500")]
    public void Under_random_access_a_handset_that_no_base_hears_is_neither_served_nor_settled(string name, string khz)
    {
        JsonElement json =
            Tool.Json("run", Repository.Sample($"boards/{name}.toml"), "--radio", "sx1262", "--bandwidth-khz", khz);

        Assert.IsFalse(json.GetProperty("settled").GetBoolean());
        Assert.AreEqual("unreachable", json.GetProperty("mobiles")[0].GetProperty("state").GetString());
    }

    [TestMethod]
    public void The_packets_on_air_and_the_bases_serial_bytes_agree_with_the_figures()
    {
        string[] command = ["run", "farm", "--seconds", "900"];

        JsonElement readings = Readings([.. command, "--out", _scratch.PathOf("out")]);

        JsonElement[] deliveries =
        [
            .. from name in (string[])["barn", "house", "silo"]
               from frame in Tool.Json("decode", _scratch.PathOf($"out/serial-{name}.bin")).GetProperty("frames").EnumerateArray()
               where frame.GetProperty("type").GetString() == "delivery"
               select frame.GetProperty("fields"),
        ];
        string[][] packets = [.. File.ReadLines(_scratch.PathOf("out/packets.csv")).Skip(1).Select(line => line.Split(','))];
        int delivered = readings.GetProperty("delivered").GetInt32();
        Assert.AreEqual(40 * 27, readings.GetProperty("offered").GetInt32());
        Assert.HasCount(delivered, deliveries.Select(each => each.GetProperty("data").GetString()).Distinct());
        Assert.IsInRange(delivered, delivered + 10, packets.Count(cells => cells[3] == "reading" && cells[5] != ""));
        Assert.AreEqual(14, packets.Max(cells => double.Parse(cells[4], CultureInfo.InvariantCulture)));
        Assert.AreEqual(12, deliveries.Max(each => each.GetProperty("snr_db").GetDouble()));

        // Packets start up to 30 ms late, and so does the beacon that a sensor sets its clock by.
        int[] offsetsMs = [.. deliveries.Select(each => each.GetProperty("offset_ms"))
            .Where(offset => offset.ValueKind == JsonValueKind.Number).Select(offset => offset.GetInt32()).Order()];
        Assert.IsInRange(-3, 8, offsetsMs[offsetsMs.Length / 10]);
        Assert.IsInRange(24, 35, offsetsMs[^(offsetsMs.Length / 10)]);
        Assert.AreEqual(readings.ToString(), Readings(command).ToString());
    }

    [TestMethod]
    public void A_sensors_radio_sleeps_between_its_packet_and_the_beacon()
    {
        // A packet of 18 ms at 1 dBm takes 0.8 mC. Listening throughout would take 138 mC in each frame, and 100 ms takes 0.46.
        JsonElement readings = Readings("run", Case("ten-sensors", ""), "--warm-up-s", "300");

        Assert.IsInRange(0.8, 1.6, readings.GetProperty("charge_mc").GetDouble());
    }

    [TestMethod]
    [DataRow("every_s = 0.3", "is the nearest for 10 sensors")]
    [DataRow("every_s = 2\nregion = \"eu868\"", "duty cycle of 1%")]
    public void A_site_that_cannot_fit_is_told_the_shortest_period_that_would(string keys, string cause)
    {
        string refusal = Tool.Refusal("run", Case("ten-sensors", keys));

        decimal shortestS = decimal.Parse(
            Regex.Match(refusal, @"fits is every_s = ([\d.]+\d|\d)").Groups[1].Value, CultureInfo.InvariantCulture);
        string With(decimal everyS) =>
            Case("ten-sensors", Regex.Replace(keys, "^.*", FormattableString.Invariant($"every_s = {everyS}")));
        Assert.Contains(cause, refusal);
        Assert.Contains("fits is", Tool.Refusal("run", With(shortestS - 0.1m)));
        Assert.IsGreaterThan(
            0.95, Readings("run", With(shortestS), "--warm-up-s", $"{100 * shortestS:0}").GetProperty("share").GetDouble());
    }

    [TestMethod]
    public void Random_access_loses_what_alohas_formula_says_and_slots_lose_less()
    {
        // Ten equal packets of 16.7 ms in each second, with no capture: one gets through with a chance of (1 - 2 * 0.0167)^9.
        // The duty cycle of 3% leaves no time for a repeat.
        JsonElement json = Tool.Json(
            "compare", Case("ten-sensors", "every_s = 1\nduty_percent = 3"),
            "--seeds", "2", "--seconds", "200", "--warm-up-s", "50");

        Dictionary<string, double> delivered = json.GetProperty("profiles").EnumerateArray().ToDictionary(
            each => each.GetProperty("profile").GetString(),
            each => each.GetProperty("delivered").GetProperty("mean").GetDouble());
        Assert.AreEqual("slots slots-fixed adr full-power", string.Join(' ', delivered.Keys));
        Assert.AreEqual(0.737, delivered["full-power"], 0.03);
        Assert.IsGreaterThan(0.99, delivered["slots"]);
    }

    private static JsonElement Readings(params string[] command) =>
        Tool.Json(command).GetProperty("radio").GetProperty("readings");

    private string Case(string name, string keys) =>
        _scratch.Write($"{name}.toml", File.ReadAllText(Repository.Sample($"boards/{name}.toml")) + Slots + keys + "\n");
}
