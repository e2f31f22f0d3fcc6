using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.RegularExpressions;
using NanoMpa.Bench.Monitoring;
using NanoMpa.Bench.Recordings;
using NanoMpa.Board;
using NanoMpa.Cli;
using NanoMpa.Tests.Board;
using NanoMpa.Tests.Portable;
using NanoMpa.Tests.Radio;

namespace NanoMpa.Tests.Cli;

/// <summary>`run --radio` and `monitor`.</summary>
[TestClass]
public sealed class RadioCommandTests : IDisposable
{
    private const string Corridor = """
        version = 1
        [defaults]
        target_db = -6
        max_dbm = 10
        [[base]]
        name = "west"
        [[base]]
        name = "east"
        [[mobile]]
        name = "anna"
        gains_db = { west = -102, east = -112 }

        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("rylr998", 1200)]
    [DataRow("sx1262", 680)]
    public void A_run_of_whole_boards_gives_the_files_of_run_and_the_use_of_the_air(string radio, int periodMs)
    {
        string[] command = ["run", _scratch.Write("a.toml", Corridor), "--radio", radio, "--seconds", "120"];

        JsonElement json = Tool.Json([.. command, "--out", _scratch.PathOf("out")]), air = json.GetProperty("radio");

        // Alone, it needs -100 - 6 + 102 dBm.
        Assert.AreEqual(-4, json.GetProperty("mobiles")[0].GetProperty("power_dbm").GetDouble(), 1.01);
        Assert.AreEqual((1200, true), (json.GetProperty("rounds").GetInt32(), json.GetProperty("settled").GetBoolean()));
        Assert.AreEqual(120_000.0 / periodMs, air.GetProperty("boards")[1].GetProperty("packets").GetInt32(), 6);
        Assert.IsInRange(0.02, 0.03, air.GetProperty("duty_cycle").GetDouble());
        Assert.IsInRange(1, 100, air.GetProperty("collisions").GetInt32());
        Assert.HasCount(1202, File.ReadAllLines(_scratch.PathOf("out/tracks.csv")));
        Assert.Contains("Peak duty", File.ReadAllText(_scratch.PathOf("out/report.html")));
        Assert.AreEqual(json.ToString(), Tool.Json(command).ToString());
    }

    [TestMethod]
    [DataRow("rylr998")]
    [DataRow("sx1262")]
    public void A_base_is_silent_through_its_outage_and_takes_its_handset_back_after_it(string radio)
    {
        string scenario =
            _scratch.Write("a.toml", Corridor + "[[outage]]\nbase = \"west\"\nfrom_round = 600\nuntil_round = 1200\n");

        Tool.Json("run", scenario, "--radio", radio, "--seconds", "180", "--out", _scratch.PathOf("out"));

        string[] tracks = File.ReadAllLines(_scratch.PathOf("out/tracks.csv"));
        Assert.AreEqual(
            "west east west", string.Join(' ', new[] { 590, 1190, 1790 }.Select(round => tracks[round].Split(',')[2])));
    }

    [TestMethod]
    [DataRow("--seconds 5", "Add --radio")]
    [DataRow("--radio wire", "takes rylr998 or sx1262")]
    [DataRow("--radio sx1262 --mode ampa", "--mode needs a host")]
    [DataRow("--radio sx1262 --profile paper", "runs the field profile")]
    [DataRow("--radio sx1262 --seconds 5 --rounds 5", "not both")]
    [DataRow("--radio sx1262 --seconds 1e8", "--seconds is at most 1,000,000")]
    [DataRow("--radio sx1262 --max-dbm -20", "the lowest power of this radio is -9 dBm")]
    [DataRow("--radio rylr998 --beacon-ms 100", "the duty cycle needs a beacon period")]
    public void Flags_that_boards_cannot_follow_are_refused(string flags, string message) =>
        Assert.Contains(message, Tool.Refusal(["run", "two-cells", .. flags.Split(' ')]));

    [TestMethod]
    public void Monitor_prints_a_line_for_each_packet_that_a_board_copies_records_them_and_sends_nothing()
    {
        Tool run = Monitor(Copied(key: null), "--out", _scratch.PathOf("heard"));

        Assert.AreEqual((0, ""), (run.Status, run.Errors));
        Assert.MatchesRegex(@"(?m)^[\d.]+ base 1 network=1 handsets=1 received_dbm=-9\d\.\d margin_db=", run.Output);
        Assert.MatchesRegex(@"(?m)^[\d.]+ handset 1 network=1 base=1 power_dbm=3\.0 state=served", run.Output);
        Assert.Contains("beacon", Tool.Run("decode", _scratch.PathOf("heard/recording.txt")).Output);
    }

    [TestMethod]
    [DataRow(true, "000102030405060708090a0b0c0d0e0f", 0, "")]
    [DataRow(true, null, 0, "the network has a key")]
    [DataRow(true, "100102030405060708090a0b0c0d0e0f", 1, "sealed with another key")]
    [DataRow(false, "000102030405060708090a0b0c0d0e0f", 1, "carry no key")]
    public void Monitor_shows_only_what_has_its_key_and_says_when_the_keys_differ(
        bool isKeyed, string key, int status, string warning)
    {
        Tool run =
            Monitor(Copied(isKeyed ? BoardPair.NewKey() : null), key is null ? [] : ["--key-file", _scratch.Write("key", key)]);

        Assert.AreEqual((status, status == 0), (run.Status, run.Output.Contains("state=served")));
        Assert.Contains(warning, run.Errors);
        Assert.AreEqual(warning == "", run.Errors == "");
    }

    [TestMethod]
    [DataRow('0', true)]
    [DataRow('1', false)]
    public void Monitor_shows_a_base_in_slots_and_its_sensors_to_the_holder_of_its_key(char firstDigit, bool isShown)
    {
        string key = _scratch.Write("key", Convert.ToHexString(BoardPair.NewKey()));
        Tool.Json("run", "farm", "--seconds", "300", "--key-file", key, "--out", _scratch.PathOf("out"));
        _scratch.Write("key", firstDigit + File.ReadAllText(key)[1..]);

        Tool run = Monitor(File.ReadAllBytes(_scratch.PathOf("out/serial-silo.bin")), "--key-file", key);

        Assert.AreEqual(
            isShown, Regex.IsMatch(run.Output, @"(?s)base=(\d+) power_dbm=14.0 state=heard.*base \1 network=1 handsets=[1-9]"));
        Assert.AreEqual(!isShown, run.Errors.Contains("another key"));
    }

    [TestMethod]
    public void The_live_screen_has_one_row_for_each_sender_with_its_latest_values()
    {
        var view = new NetworkView();
        new FrameStream().Add(Copied(key: null)).ToList().ForEach(frame => view.Note(frame, -90000, atS: 7));
        using var text = new StringWriter();

        MonitorScreen.Draw(new Terminal(text, text), height: 24, "Listening", view, nowS: 10, problem: null);

        Assert.MatchesRegex(@"\n1 +1 +1 +3\.0 +served +-90\.0 +3 s ago *\e\[K\n\e\[J$", text.ToString());
    }

    // What a base with an SX1262 writes to its serial pins in a minute.
    private static byte[] Copied(byte[] key)
    {
        using var network = new SmallNetwork(Modems.Sx1262, targetDb: -6, [[-85]], key: key);
        var port = new FakePort();
        network.Bases[0].SerialPort = port;
        network.Reboot(network.Bases[0], seconds: 0);
        network.Run(60);
        return [.. port.Written.SelectMany(bytes => bytes)];
    }

    private static Tool Monitor(byte[] bytes, params string[] flags)
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        using var stop = new CancellationTokenSource();
        Task<int> received = Task.Factory.StartNew(
            () =>
            {
                // The monitor closes its end when it has read everything, and so finds that ours is closed.
                using Socket client = server.AcceptSocket();
                client.Send(bytes);
                client.Shutdown(SocketShutdown.Send);
                int count = client.Receive(new byte[1]);
                stop.Cancel();
                return count;
            },
            TaskCreationOptions.LongRunning);
        using StringWriter output = new(), errors = new();

        int status =
            App.Run(["monitor", "--port", $"tcp://{server.LocalEndpoint}", .. flags], new Terminal(output, errors), stop.Token);

        Assert.AreEqual(0, received.Result, "It must send nothing.");
        string told = string.Concat(errors.ToString().Split('\n').Where(line => !line.Contains("the port is lost")));
        return new Tool(status, output.ToString(), told);
    }
}
