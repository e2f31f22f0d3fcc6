using System.Text.RegularExpressions;
using NanoMpa.Bench.Ports;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Tests.Board;

namespace NanoMpa.Tests.Flashing;

/// <summary>
/// Types the manual's commands at a desk where /dev/ttyUSB0 is a DevKitC's own port, and /dev/ttyUSB1 an adapter on its GPIO26
/// and GPIO27. After each flash, the whole firmware starts from the uploaded settings, on the port that its pins lead to.
/// </summary>
[TestClass]
[OSCondition(OperatingSystems.Linux, IgnoreMessage = "The ports are Linux pseudo-terminals.")]
public sealed class FirstBoardTests
{
    [TestMethod]
    [DataRow("README.md", 1)]
    [DataRow("hardware/first-board.md", 2)]
    public void The_commands_of_a_page_lead_through_flash_to_a_passing_hil(string page, int tests)
    {
        using var board = new FakeBoard();
        using PseudoTerminal usb = PseudoTerminal.Create(), adapter = PseudoTerminal.Create();
        board.Set("NanoMpa.sln");
        Directory.CreateDirectory(board.PathOf("artifacts/firmware"));
        File.Move(board.ImagePath, board.PathOf("artifacts/firmware/handset.bin"));

        string text = File.ReadAllText(Repository.PathOf(page));
        int passed = 0;
        foreach (Match line in Regex.Matches(text, @"(?m)^    nanompa (.*/dev/ttyUSB[^#\n]*)"))
        {
            string[] words = line.Groups[1].Value.Replace("/dev/ttyUSB0", usb.Name).Replace("/dev/ttyUSB1", adapter.Name)
                .Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (words[0] == "flash")
            {
                board.Nanompa(words).Output();
                continue;
            }

            Assert.IsTrue(board.Has("image"), $"'{line}' comes before the board is flashed.");
            BoardSettings settings = board.Boot();
            PseudoTerminal link = (settings.Pins[Pin.SerialTx], settings.Pins[Pin.SerialRx]) switch
            {
                (26, 27) => adapter,
                (1, 3) => usb,
                _ => throw new InvalidOperationException("Nothing is wired to the link."),
            };
            Assert.Contains($"handset {settings.Address}", WhileRunning(settings, link, board.Nanompa(words).Output));
            passed++;
        }

        Assert.AreEqual(tests, passed);
    }

    private static string WhileRunning(BoardSettings settings, Port link, Func<string> command)
    {
        using var pins = new WiredPins(settings.Pins);
        var station = new Station(Role.Handset, settings, true, pins.Controller, link, bootCount: 1);
        Task<string> run = Task.Factory.StartNew(command, TaskCreationOptions.LongRunning);
        while (!run.IsCompleted)
        {
            link.Wait(station.Step((int)Environment.TickCount64) == 0 ? 0 : 10);
        }

        string output = run.GetAwaiter().GetResult();
        Assert.AreEqual(0, station.Loop.Faults);
        Assert.IsGreaterThan(0, pins.Edges(Pin.TransmitEnable));
        return output;
    }
}
