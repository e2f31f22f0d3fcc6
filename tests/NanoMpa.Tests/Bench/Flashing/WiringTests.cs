namespace NanoMpa.Tests.Flashing;

[TestClass]
public sealed class WiringTests
{
    private const string AllMoved = "--pin SerialTx=1 --pin SerialRx=2 --pin AttenuatorData=3 --pin AttenuatorClock=4 "
        + "--pin AttenuatorLatch=5 --pin TransmitEnable=6 --pin StatusLed=7 --pin Watchdog=8";

    // The pins that ESP-IDF's GPIO tables list with no restriction, less those of the serial console.
    [TestMethod]
    [DataRow("esp32-devkitc", "4 13 14 18 19 21 22 23 25 26 27 32 33", "0 2 5 12 15 16 17")]
    [DataRow("esp32-s3-devkitc", "1 2 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 21 38 39 40 41 42 47 48", "0 3 19 20 45 46")]
    [DataRow("esp32-c3-devkitm", "0 1 3 4 5 6 7 10", "2 8 9 18 19")]
    public void Of_all_numbers_only_the_chips_outputs_are_taken_and_the_risky_ones_draw_a_warning(
        string board, string free, string risky)
    {
        ILookup<string, int> verdicts = Enumerable.Range(0, 70).ToLookup(gpio => Move(gpio) switch
        {
            { Status: 0 } run => run.Errors.Contains("warning: Watchdog", StringComparison.Ordinal) ? "risky" : "free",
            { Status: 2 } run => run.Errors.Contains("is given to", StringComparison.Ordinal) ? "free" : "refused",
            Tool run => throw new InvalidOperationException(run.Errors),
        });

        Assert.AreEqual((free, risky), (string.Join(' ', verdicts["free"]), string.Join(' ', verdicts["risky"])));
        Assert.DoesNotMatchRegex("warning.*GPIO", DryRun($"--board {board}").Errors);

        Tool Move(int gpio) => DryRun($"--board {board} --pin Watchdog={gpio}");
    }

    [TestMethod]
    [DataRow("--pin StatusLed=6", "flash memory. Choose another with --pin StatusLed=GPIO. Free: 4, 13, 14, 19,")]
    [DataRow("--pin StatusLed=24", "GPIO24 does not exist")]
    [DataRow("--pin SerialTx=34", "can only be an input")]
    [DataRow("--pin StatusLed=26", "GPIO26 is given to SerialTx and StatusLed")]
    [DataRow("--pin SerialRx=3", "only --usb-link")]
    [DataRow("--pin StatusLed=1 --usb-link", "only --usb-link")]
    [DataRow("--pin SerialTx=4 --usb-link", "goes with neither")]
    [DataRow("--modem rylr998 --usb-link", "goes with neither")]
    [DataRow("--pin StatusLed=4 --pin statusled=13", "given twice")]
    [DataRow("--pin StatusLad=4", "Did you mean")]
    [DataRow("--pin 3=4", "no pin '3'")]
    [DataRow("--pin StatusLed", "as in StatusLed=4")]
    [DataRow("--pin StatusLed=-1", "as in StatusLed=4")]
    [DataRow("--board uno", "esp32-s3-devkitc")]
    [DataRow("--board esp32-devkitc --target ESP32_C3", "does not have the chip")]
    [DataRow("--target ESP32_PICO --pin StatusLed=16", "goes to the flash memory")]
    [DataRow("--target FEATHER_S2", "Give each of these with --pin")]
    public void Wiring_that_cannot_work_is_refused(string flags, string complaint) =>
        Assert.Contains(complaint, Tool.Refusal(["flash", "handset", "--dry-run", .. flags.Split(' ')]));

    [TestMethod]
    [DataRow("--pin SerialRx=34", "SerialRx +34")]
    [DataRow("--pin serialtx=27 --pin SerialRx=gpio26", "SerialTx +27")]
    [DataRow("--usb-link --pin StatusLed=26", "StatusLed +26")]
    [DataRow("--target ESP32_S3_QUAD --pin StatusLed=35", "StatusLed +35")]
    [DataRow($"--target FEATHER_S2 {AllMoved}", "Watchdog +8")]
    [DataRow("--board ESP32-C3-DevKitM", "--update --target ESP32_C3 ")]
    public void Wiring_that_can_work_is_shown(string flags, string pattern) => Assert.MatchesRegex(pattern, DryRun(flags).Output);

    private static Tool DryRun(string flags) => Tool.Run(["flash", "handset", "--dry-run", .. flags.Split(' ')]);
}
