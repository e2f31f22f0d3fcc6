using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using NanoMpa.Bench.Ports;
using NanoMpa.Bench.Radio;
using NanoMpa.Bench.Recordings;
using NanoMpa.Board;
using NanoMpa.Cli;
using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Tests.Board;

namespace NanoMpa.Tests.Flashing;

/// <summary>From a site file, through `flash` and whole boards, to what `collect` prints.</summary>
[TestClass]
public sealed class FleetTests : IDisposable
{
    private static readonly string Guide = File.ReadAllText(Repository.PathOf("docs/guides/sensor-network.md"));

    private readonly Scratch _scratch = new();

    public FleetTests()
    {
        _scratch.Write("site.toml", Regex.Match(Guide, "(?s)```toml site.toml(.*?)```").Groups[1].Value);
        _scratch.Write("network.key", Tool.Run("key").Output);
    }

    private string Site => _scratch.PathOf("site.toml");

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [OSCondition(OperatingSystems.Linux, IgnoreMessage = "The ports are Linux pseudo-terminals.")]
    public void The_guides_boards_give_collect_each_line_once_through_restarts_and_damaged_bytes()
    {
        var random = new SeededRandom(1, 0);
        var air = new Air((from, to) => -118 - ((from.Index + to.Index) % 3)) { FadingDb = 2.5 };
        List<(string Name, FakePort Port, RadioBoard Board)> fleet = [];
        foreach (Match line in Regex.Matches(Guide, @"(?m)^    nanompa (flash .* (\w+))$"))
        {
            (Role role, BoardSettings settings) = Flash(line.Groups[1].Value);
            var port = new FakePort();
            fleet.Add((line.Groups[2].Value, port, new RadioBoard(air, role, settings, random, port)));
        }

        RadioBoard[] boards = [.. fleet.Select(each => each.Board)];
        HashSet<string> given = [];
        for (int frame = 0; frame < 40; frame++)
        {
            foreach ((string name, FakePort port, _) in fleet[3..])
            {
                given.Add($"{name} {name[0]}={frame}");
                port.Give(Encoding.ASCII.GetBytes($"{name[0]}={frame}\r\n"));
            }

            RadioBoard.Run(air, boards, 30000);
            if (frame is 12 or 15 or 25 or 28)
            {
                boards[frame % 6].SwitchOn();
            }
        }

        PseudoTerminal[] lines = [.. fleet[..3].Select(_ => PseudoTerminal.Create())];
        using var collect = new Collecting(["--site", Site, .. lines.SelectMany(line => new[] { "--port", line.Name })]);
        SipHash key = new(boards[0].Settings.Key);
        HashSet<string> whole = [];
        foreach ((PseudoTerminal line, FakePort port) in lines.Zip(fleet.Select(each => each.Port)))
        {
            foreach (byte[][] frames in port.Written.Chunk(40))
            {
                collect.AwaitMark(key, bytes => line.Write(bytes, bytes.Length));
                foreach (byte[] frame in frames)
                {
                    byte[] damaged = [.. frame.Select(it => random.Chance(0.01) ? (byte)(it ^ (1 + random.Below(255))) : it)];
                    line.Write(damaged, damaged.Length);
                    string data = Regex.Match(Encoding.Latin1.GetString(frame[..^10]), @"\w=\d+$").Value;
                    whole.Add(damaged.SequenceEqual(frame) ? data : "");
                }
            }

            collect.AwaitMark(key, bytes => line.Write(bytes, bytes.Length));
        }

        string[] printed = [.. collect.Stop().Select(line =>
            $"{line["sensor"]} {Encoding.ASCII.GetString(Convert.FromBase64String((string)line["data"]))}")];
        Array.ForEach<IDisposable>([.. lines, .. boards], each => each.Dispose());
        CollectionAssert.AreEquivalent(given.Where(reading => whole.Contains(reading.Split(' ')[1])).ToArray(), printed);
        Assert.IsGreaterThan(0.6 * given.Count, printed.Length);
    }

    [TestMethod]
    public void Collect_goes_on_when_a_port_is_unplugged_and_comes_back()
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        using var collect = new Collecting(["--port", $"tcp://{server.LocalEndpoint}"]);

        for (int plugs = 0; plugs < 2; plugs++)
        {
            using Socket client = server.AcceptSocket();
            collect.AwaitMark(null, bytes => client.Send(bytes));

            // It is pulled out in the middle of a frame.
            client.Send([0xA5, 100, 155, 1]);
        }

        Assert.IsEmpty(collect.Stop());
        Assert.Contains("the port is lost", collect.Errors.ToString());
    }

    [TestMethod]
    public void Collect_prints_from_captures_what_run_counted_and_nothing_without_the_key()
    {
        int delivered = Tool.Json("run", Site, "--seconds", "900", "--out", _scratch.PathOf("out"))
            .GetProperty("radio").GetProperty("readings").GetProperty("delivered").GetInt32();
        string[] command = ["collect", .. Directory.GetFiles(_scratch.PathOf("out"), "serial-*.bin")];

        JsonNode[] lines =
            [.. Tool.Run([.. command, "--site", Site]).Output.Split('\n')[..^1].Select(line => JsonNode.Parse(line))];
        Tool wrong = Tool.Run([.. command, "--key-file", _scratch.Write("other.key", Tool.Run("key").Output)]);
        Tool none = Tool.Run(command);

        Assert.IsInRange(75, 81, delivered);
        Assert.HasCount(delivered, lines.DistinctBy(line => $"{line["sensor"]} {line["count"]}"));
        Assert.HasCount(delivered, lines);
        Assert.Contains(line => line["bases"].AsArray().Count == 2, lines);
        Assert.AreEqual("barn", (string)lines.Last(line => (string)line["sensor"] == "well")["bases"][0]["base"]);
        Assert.AreEqual((1, "", 1, ""), (wrong.Status, wrong.Output, none.Status, none.Output));
        Assert.Contains("has another key", wrong.Errors);
        Assert.Contains("Give --key-file", none.Errors);
    }

    [TestMethod]
    public void An_address_follows_from_the_name_alone_and_none_is_given_twice()
    {
        string Address(string name) =>
            Regex.Match(DryRun("--site", Site, "--name", name).Output, @"--address +(\d+)").Groups[1].Value;
        string text = File.ReadAllText(Site), before = Address("pond");

        File.WriteAllText(
            Site, text.Replace("name = \"well\"", "name = \"a\"\nx_m = 1\n[[mobile]]\nname = \"well\"\naddress = 7"));

        // FNV-1a gives 0xE40C292C for "a".
        Assert.AreEqual((before, "7", $"{1 + (0xE40C292C % 61439)}"), (Address("pond"), Address("well"), Address("a")));
        File.WriteAllText(Site, text.Replace("name = \"gate\"", $"name = \"gate\"\naddress = {before}"));
        Assert.MatchesRegex($@"line \d+: 'gate' and 'pond' both have address {before}", Tool.Refusal("run", Site));
        Assert.Contains("both have address", DryRun("--site", Site, "--name", "barn").Errors);
    }

    [TestMethod]
    [DataRow("--name gate", 0, @"(?s)868\.3.*125.*--duty-percent +1\n.*--max-dbm +14.*every_s +30.*--key-file +given")]
    [DataRow("--name gate --max-dbm 5 --min-dbm 0", 0, @"--min-dbm +0\n--max-dbm +5\n")]
    [DataRow("--name gate --target-db 3", 0, "--target-db has no effect")]
    [DataRow("--name barn", 0, "SerialTx +43")]
    [DataRow("--name gate --max-dbm 15", 2, "allows 14 dBm, not 15 .ERC Recommendation 70-03")]
    [DataRow("--name gat", 2, "no base or mobile named 'gat'.*gate")]
    [DataRow("base --name gate", 2, "no base named 'gate'")]
    [DataRow("handset", 2, "--site and --name together")]
    public void Flash_takes_all_from_the_site_and_a_flag_still_wins(string flags, int status, string said)
    {
        Tool run = DryRun(["--site", Site, .. flags.Split(' ')]);

        Assert.AreEqual(status, run.Status, run.Errors);
        Assert.MatchesRegex(said, run.Output.ReplaceLineEndings("\n") + run.Errors);
    }

    [TestMethod]
    [DataRow("base --region eu868", 0, @"(?s)--noise-dbm +-117\n.*--max-dbm +14\n")]
    [DataRow("base --region us915", 0, @"(?s)--noise-dbm +-111\n.*--max-dbm +22\n")]
    [DataRow("base --region eu868 --duty-percent 10", 2, "allows a duty cycle of 1%, not 10%")]
    [DataRow("base --region eu868 --frequency-mhz 869.525 --duty-percent 10 --max-dbm 22", 0, @"--max-dbm +22\n")]
    [DataRow("base --region eu868 --bandwidth-khz 500 --frequency-mhz 869.525", 2, "does not lie within")]
    [DataRow("base --region us915 --bandwidth-khz 125", 2, "at least 500 kHz, not 125 .47 CFR 15.247")]
    [DataRow("base --frequency-mhz 868.3 --bandwidth-khz 125 --duty-percent 1", 0, "warning: in eu868, .* allows 14 dBm, not 22")]
    [DataRow("handset --target-db -8", 0, "warning: .* a base decodes no packet under -118.5 dBm")]
    public void A_region_gives_lawful_defaults_and_refuses_the_rest(string flags, int status, string said)
    {
        Tool run = DryRun([.. flags.Split(' '), "--board", "heltec-v3"]);

        Assert.AreEqual(status, run.Status, run.Errors);
        Assert.MatchesRegex(said, run.Output.ReplaceLineEndings("\n") + run.Errors);
        Assert.AreEqual(said.Contains("warning"), run.Errors.Contains("warning"));
    }

    [TestMethod]
    public void A_handset_is_too_large_for_a_c3_and_flash_says_so() =>
        Assert.Contains("too little memory", DryRun("handset", "--board", "esp32-c3-devkitm").Errors);

    [TestMethod]
    public void Run_takes_its_own_default_beacon_period_for_a_hundred_boards_at_one_percent() => Assert.AreEqual(
        0, Tool.Run("run ring --mobiles 90 --radio rylr998 --duty-percent 1 --bandwidth-khz 125 --seconds 1".Split(' ')).Status);

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = FakeBoard.Unix)]
    [DataRow("gate", 0)]
    [DataRow("barn", 2)]
    public void A_program_of_the_users_own_goes_on_a_sensor_and_on_nothing_else(string name, int status)
    {
        using var board = new FakeBoard();
        File.WriteAllBytes(board.ImagePath, FakeBoard.Image(program: "PinSensor"));
        board.Set("chip", FakeBoard.S3);

        Tool run = board.Nanompa("flash", "--port", board.Port, "--image", board.ImagePath, "--site", Site, "--name", name).Run();

        Assert.AreEqual((status, status == 0), (run.Status, board.WasWritten), run.Errors);
    }

    private static Tool DryRun(params string[] flags) => Tool.Run(["flash", "--dry-run", .. flags]);

    private (Role Role, BoardSettings Settings) Flash(string command)
    {
        using var board = new FakeBoard();
        board.Set("chip", FakeBoard.S3);
        board.Set("NanoMpa.sln");
        board.Set(
            "details",
            FakeBoard.Details.Replace("Assemblies:\n  NanoMpa", "Assemblies:\n  NanoMpa.BaseStation, 0.2.0.0\n  NanoMpa"));
        Directory.CreateDirectory(board.PathOf("artifacts/firmware"));
        File.Move(board.ImagePath, board.PathOf("artifacts/firmware/handset.bin"));
        File.WriteAllBytes(board.PathOf("artifacts/firmware/base.bin"), FakeBoard.Image(program: "NanoMpa.BaseStation"));

        string said = board.Nanompa([.. command.Split(' ')
            .Select(word => word switch { "/dev/ttyUSB0" => board.Port, "site.toml" => Site, _ => word })]).Output();

        Role role = said.Contains(", base ") ? Role.Base : Role.Handset;
        return (role, board.Boot(role));
    }

    /// <summary>`collect` on a thread of its own.</summary>
    private sealed class Collecting : StringWriter
    {
        private const int MarkSensor = 60000;

        private readonly CancellationTokenSource _stop = new();
        private readonly ConcurrentQueue<JsonNode> _lines = [];
        private readonly Task<int> _run;
        private int _marks;

        public Collecting(string[] flags) => _run = Task.Factory.StartNew(
            () => App.Run(["collect", .. flags], new Terminal(this, Errors), _stop.Token), TaskCreationOptions.LongRunning);

        public StringWriter Errors { get; } = new();

        public override void WriteLine(string value) => _lines.Enqueue(JsonNode.Parse(value));

        /// <summary>Sends a reading of its own until it is printed, which shows that all before it has been read.</summary>
        public void AwaitMark(SipHash key, Action<byte[]> send)
        {
            var mark = new Delivery { Sensor = MarkSensor, Reading = { Count = ++_marks, Bytes = [1], DataLength = 1 } };
            while (!_lines.Any(line => IsMark(line) && (int)line["count"] == _marks))
            {
                send(WireFrame.Of(bytes => mark.Write(bytes, key, 1, Addresses.OfBase(1))).Bytes);
                Assert.IsFalse(_run.Wait(100), Errors.ToString());
            }
        }

        public JsonNode[] Stop()
        {
            _stop.Cancel();
            Assert.AreEqual(0, _run.Result, Errors.ToString());
            Assert.HasCount(_marks, _lines.Where(IsMark));
            return [.. _lines.Where(line => !IsMark(line))];
        }

        protected override void Dispose(bool disposing)
        {
            _stop.Cancel();
            _stop.Dispose();
            base.Dispose(disposing);
        }

        private static bool IsMark(JsonNode line) => (string)line["sensor"] == $"{MarkSensor}";
    }
}
