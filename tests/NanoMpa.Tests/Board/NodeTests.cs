using System.Text;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Tests.Board;

/// <summary>A sensor's two ways to get readings: a program of the user's own, and lines on its serial port.</summary>
[TestClass]
public sealed class NodeTests
{
    private const int KeyedSlots = BoardPair.Kinds - 1;

    [TestMethod]
    public void A_program_that_sleeps_as_long_as_it_may_has_every_reading_heard_and_sleeps_through_most_of_each_frame()
    {
        var board = new Desk(KeyedSlots);
        var node = new Node(board);
        List<int> sleepsMs = [];

        for (int n = 1; n <= 40; n++)
        {
            Assert.AreEqual((n, false), (node.Send([(byte)n, 0xFF]), node.WasHeard));
            for (sleepsMs.Clear(); !node.WasHeard && sleepsMs.Count < 2000; board.Sleep(sleepsMs[^1]))
            {
                sleepsMs.Add(node.Poll());
            }

            Assert.AreEqual($"Delivered {n}: {n:X2}-FF", board.Deliveries[^1]);
        }

        Assert.AreEqual((16, 2000, 40), (node.MaxBytes, node.EveryMs, board.Deliveries.Length));
        Assert.IsInRange(1800, 2000, sleepsMs.Where(ms => ms > 10).Sum());
        Assert.ThrowsExactly<ArgumentException>(() => node.Send(new byte[17]));
    }

    [TestMethod]
    public void A_program_that_polls_only_once_in_the_spread_misses_no_slot()
    {
        var board = new Desk(KeyedSlots);
        var node = new Node(board);

        for (int ms = 0; ms < 100 * node.EveryMs; ms += 30, board.Sleep(30))
        {
            _ = ms % node.EveryMs < 30 ? node.Send([1]) : 0;
            node.Poll();
        }

        Assert.IsInRange(97, 100, board.Deliveries.Length);
    }

    [TestMethod]
    public void A_node_does_not_start_on_a_board_that_is_not_in_slots() =>
        Assert.Contains("--site", Assert.ThrowsExactly<InvalidOperationException>(() => new Node(new Desk(kind: 2))).Message);

    [TestMethod]
    [DataRow("21.5\n", "21.5", false)]
    [DataRow("a\r\n\r\nb\n", "a|b", false)]
    [DataRow("0123456789abcdef\r\nunfinished", "0123456789abcdef", false)]
    [DataRow("\0\u00FF\r \n", "\0\u00FF\r ", false)]
    [DataRow("0123456789abcdefg\nnext\n", "next", true)]
    [DataRow("0123456789abcdef\r0123456789\r\nnext\n", "next", true)]
    [DataRow("", "", false)]
    public void The_stock_image_sends_each_line_that_fits_and_keeps_its_slot(string sent, string readings, bool isTooLong)
    {
        var port = new FakePort();
        var board = new Desk(KeyedSlots) { Port = port };
        var firmware = new Firmware(board, Role.Handset, takesPort: true);
        Run(firmware, board, 10);

        foreach (byte[] chunk in Encoding.Latin1.GetBytes(sent).Chunk(5))
        {
            port.Give(chunk);
            firmware.Step();
        }

        Run(firmware, board, 50);

        Assert.AreEqual(readings, string.Join('|', board.Deliveries.Select(line =>
            Encoding.Latin1.GetString(Convert.FromHexString(line.Split(": ")[1].Replace("-", ""))))));
        Assert.AreEqual(isTooLong, board.Lines.Exists(line => line.Contains("longer than the site's bytes")));
        Assert.IsTrue(firmware.Station.Loop.IsOnAir);
    }

    [TestMethod]
    public void A_board_tells_its_free_heap_and_its_slowest_step_in_each_minute()
    {
        var board = new Desk(KeyedSlots);
        int uses = 0;
        board.Port = new FakePort { OnUse = () => board.Sleep(++uses == 100 ? 40 : 0) };
        var firmware = new Firmware(board, Role.Handset, takesPort: true);

        Run(firmware, board, 121);

        Assert.AreEqual(
            "Free heap 12345 bytes, slowest step 40 ms|Free heap 12345 bytes, slowest step 0 ms",
            string.Join('|', board.Lines[1..]));
    }

    private static void Run(Firmware firmware, Desk board, int seconds)
    {
        for (int ticks = 100 * seconds; ticks > 0; ticks--, board.Sleep(10))
        {
            firmware.Step();
        }
    }

    private sealed class Desk(int kind) : BarePlatform(kind, Role.Handset)
    {
        public List<string> Lines { get; } = [];

        public string[] Deliveries => [.. Lines.Where(line => line.StartsWith("Delivered", StringComparison.Ordinal))];

        public override void Print(string line) => Lines.Add(line);
    }
}
