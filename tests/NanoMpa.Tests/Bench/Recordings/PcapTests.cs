using System.Globalization;
using System.Text.Json.Nodes;

namespace NanoMpa.Tests.Hil;

[TestClass]
public sealed class PcapTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("field")]
    [DataRow("base")]
    [DataRow("slots")]
    public void Wireshark_shows_every_number_that_decode_does(string name)
    {
        string recording = name == "slots"
            ? _scratch.Write("slots.hex", SlotPageTests.Worked)
            : Repository.Sample($"release-0.1.0/recording-{name}.txt");
        JsonArray frames = JsonNode.Parse(Tool.Run("decode", recording, "--json").Output)["frames"].AsArray();
        string[] keys = [.. frames.SelectMany(frame => Numbers(frame["fields"])).Select(number => number.Key).Distinct()];

        string[][] rows = Dissected(recording, ["frame.time_epoch", "nanompa.round", .. keys.Select(key => $"nanompa.{key}")]);

        Assert.HasCount(frames.Count, rows);
        Assert.IsGreaterThan(name == "slots" ? 14 : 25, keys.Length);
        foreach ((JsonNode frame, string[] row) in frames.Zip(rows))
        {
            ILookup<string, double> numbers = Numbers(frame["fields"]).ToLookup(number => number.Key, number => number.Value);
            double[] expected =
                [(double?)frame["time_s"] ?? 0, (double)frame["round"], .. keys.SelectMany(key => numbers[key])];
            CollectionAssert.AreEqual(
                expected,
                row.SelectMany(cell => cell.Split(',', StringSplitOptions.RemoveEmptyEntries))
                    .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray(),
                frame.ToJsonString());
        }
    }

    [TestMethod]
    public void Wireshark_names_the_parties_and_the_state_and_marks_a_short_payload()
    {
        // The report of round 4 on the protocol page, and then a Measure with no payload.
        string dump = _scratch.Write("frames.hex", "A518E701050101000000040007 80D3FC00A0B9FC11006D64".Replace(" ", "")
            + Convert.ToHexString(Bench.Recordings.WireFrame.Empty(Core.FrameType.Measure).Bytes));

        string[][] rows =
            Dissected(dump, ["_ws.col.Source", "_ws.col.Info", "nanompa.state", "nanompa.power_dbm", "nanompa.short"]);

        Assert.AreEqual("handset 1|Report, round 4|1|-13|", string.Join('|', rows[0]));
        Assert.AreEqual("host|Measure, round 0|||1", string.Join('|', rows[1]));
    }

    [TestMethod]
    public void A_pcap_replaces_an_earlier_one_but_no_other_file()
    {
        string recording = _scratch.Write("bench.txt", File.ReadAllText(Repository.Sample("recording-1.txt")));

        Assert.AreEqual(0, Tool.Run("decode", recording, "--pcap", _scratch.PathOf("a.pcapng")).Status);
        Assert.MatchesRegex(@"^\d+ frames, ", Tool.Run("decode", recording, "--pcap", _scratch.PathOf("a.pcapng")).Output);
        Assert.Contains("is in the way", Tool.Refusal("decode", recording, "--pcap", recording));
        Assert.Contains("needs a file", Tool.Refusal("decode", recording, "--pcap", _scratch.Folder));
    }

    private static IEnumerable<KeyValuePair<string, double>> Numbers(JsonNode node, string key = "") => node switch
    {
        JsonObject fields => fields.SelectMany(field => Numbers(field.Value, field.Key)),
        JsonArray items => items.SelectMany(item => Numbers(item, key)),
        JsonValue value when value.TryGetValue(out double number) => [new(key, number)],
        JsonValue value when value.TryGetValue(out bool isTrue) => [new(key, isTrue ? 1 : 0)],
        _ => [],
    };

    private string[][] Dissected(string capture, string[] fields)
    {
        Subprocess.Require("tshark");
        Assert.AreEqual(0, Tool.Run("decode", capture, "--pcap", _scratch.PathOf("frames.pcapng")).Status);
        string output = new Subprocess("tshark",
        [
            "-n", "-r", _scratch.PathOf("frames.pcapng"),
            "-X", $"lua_script:{Repository.PathOf("examples/wireshark/nanompa.lua")}",
            "-T", "fields", .. fields.SelectMany(field => new[] { "-e", field }),
        ]).Output();
        return [.. output.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('\t'))];
    }
}
