using System.Diagnostics;
using NanoMpa.Board;

namespace NanoMpa.Tests.Flashing;

[TestClass]
[OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = FakeBoard.Unix)]
public sealed class FlashTests : IDisposable
{
    private readonly FakeBoard _board = new();

    public void Dispose() => _board.Dispose();

    [TestMethod]
    public void A_board_gets_the_runtime_the_settings_of_the_flags_and_the_image_and_is_then_read_back()
    {
        Tool run = _board.Flash(
            "--address 300 --network 7 --target-db -6 --max-dbm -3 --noise-dbm -95 --rssi-offset-db 2.1 --modem rylr998 "
            + "--baud 57600 --silence-ms 90000 --beacon-ms 9000 --frequency-mhz 869.525 --spreading-factor 8 "
            + "--bandwidth-khz 250 --modem-dbm 5 --duty-percent 5 --target ESP32_REV0");

        Assert.Contains("is handset 300 of network 7", run.Output);
        CollectionAssert.AreEqual(
            File.ReadAllBytes(Repository.Sample("board-settings-1.cfg")), File.ReadAllBytes(_board.PathOf("cfg")));
        Assert.HasCount(4, _board.Commands);
        Assert.AreEqual("ESP32_REV0 1.17.0.339", _board.Runtime);
        Assert.StartsWith($"--nanodevice --deploy --image {_board.ImagePath}", _board.Commands[2]);
        Assert.IsFalse(File.Exists(_board.Commands[1].Split(' ')[1]), "The temporary files must be gone.");
    }

    [TestMethod]
    public void With_no_flags_the_board_is_a_wired_handset_although_only_NET_10_is_installed()
    {
        Tool run = _board.Flash();

        BoardSettings settings = _board.Boot();
        Assert.AreEqual((1, Modem.Wire, -1300, 3000), (settings.Address, settings.Modem, settings.MaxMdbm, settings.TimeoutMs));
        Assert.Contains("its RXD to GPIO26, its TXD to GPIO27", run.Output);
    }

    [TestMethod]
    [DataRow("ESP32 (ESP32-D0WDQ6 (revision v1.0))", "40", "", "ESP32_REV0", 26)]
    [DataRow("ESP32 (ESP32-D0WD-V3 (revision v3.1))", "40", "--board esp32-devkitc", "ESP32_REV3", 26)]
    [DataRow("ESP32 (ESP32-D0WDQ6 (revision v1.0))", "26", "", "ESP32_PSRAM_XTAL26_REV0", 26)]
    [DataRow(FakeBoard.S3, "40", "", "ESP32_S3_OCTAL", 17)]
    [DataRow(FakeBoard.S3, "40", "--target ESP32_S3_QUAD", "ESP32_S3_QUAD", 17)]
    [DataRow(FakeBoard.C3, "40", "", "ESP32_C3", 0)]
    [DataRow(FakeBoard.C3, "40", "--board esp32-c3-devkitm --pin SerialTx=8", "ESP32_C3", 8)]
    public void A_chip_gets_its_own_runtime_and_pins(string chip, string crystal, string flags, string target, int serialTx)
    {
        _board.Set("chip", chip);
        _board.Set("crystal", crystal);
        Tool run = _board.Flash(flags);

        string version = chip is FakeBoard.S3 or FakeBoard.C3 ? "1.18.0.30" : "1.17.0.339";
        Assert.AreEqual(($"{target} {version}", serialTx), (_board.Runtime, _board.Boot().Pins[Pin.SerialTx]));
        Assert.AreEqual(crystal == "26", run.Errors.Contains("Heltec V2", StringComparison.Ordinal));
    }

    [TestMethod]
    public void A_Heltec_gets_its_own_runtime_its_radio_and_the_key_which_is_neither_shown_nor_an_argument()
    {
        const string Key = "000102030405060708090a0b0c0d0e0f";
        _board.Set("chip", FakeBoard.S3);
        _board.Set("key", Key);
        Tool run = _board.Flash(
            "--board heltec-v3 --address 2 --target-db -6 --max-dbm 14 --tcxo-volts 2.4 --look-ahead false --outage-target 0.05 "
            + $"--key-file {_board.PathOf("key")}");

        Assert.AreEqual(("ESP32_S3_QUAD 1.18.0.30", 4), (_board.Runtime, _board.Commands.Length));
        CollectionAssert.AreEqual(
            File.ReadAllBytes(Repository.Sample("board-settings-3.cfg")), File.ReadAllBytes(_board.PathOf("cfg")));
        Assert.DoesNotContain(
            Key[8..16], run.Output + run.Errors + string.Concat(_board.Commands), StringComparison.OrdinalIgnoreCase);
    }

    [TestMethod]
    [DataRow("--board esp32-devkitc --modem sx1262", "give --pin for RadioSelect, RadioClock")]
    [DataRow("--board heltec-v3 --pin AttenuatorData=3", "is for a board without --modem sx1262")]
    [DataRow("--pin RadioBusy=4", "is for a board with --modem sx1262")]
    [DataRow("--board heltec-v3 --max-dbm -9.5", "at most 31 dB under the full power")]
    [DataRow("--board heltec-v3 --modem-dbm 5", "--modem-dbm does not go with --modem sx1262")]
    [DataRow("--board heltec-v3 --tcxo-volts 2", "the TCXO's supply must be")]
    public void Flags_that_do_not_suit_the_radio_are_refused(string flags, string message) =>
        Assert.Contains(message, Tool.Refusal(["flash", "handset", "--dry-run", .. flags.Split(' ')]));

    [TestMethod]
    public void A_runtime_that_is_kept_tells_the_chip()
    {
        _board.Set("chip", FakeBoard.C3);
        _board.Set("runtime", "ESP32_C3 1.17.0.334");
        _board.Flash("--keep-runtime");

        Assert.AreEqual(("ESP32_C3 1.17.0.334", Chip.Esp32C3), (_board.Runtime, _board.Boot().Pins.Chip));
    }

    [TestMethod]
    [DataRow(FakeBoard.C3, "--board esp32-s3-devkitc", "does not have the chip that ESP32_C3 is for")]
    [DataRow(FakeBoard.S3, "--pin StatusLed=27", "on the ESP32-S3, GPIO27 goes to the flash memory")]
    [DataRow("ESP32 (ESP32-PICO-V3 (revision v3.0))", "", "GPIO23 is not available on a PICO-V3")]
    [DataRow("ESP32-C6 (ESP32-C6 (QFN40) (revision v0.1))", "", "does not know the pins of ESP32_C6_THREAD")]
    public void Pins_that_do_not_suit_the_detected_chip_are_refused_before_anything_is_written(
        string chip, string flags, string complaint)
    {
        _board.Set("chip", chip);

        Assert.Contains(complaint, _board.Flash(flags, status: 2).Errors);
        Assert.IsFalse(_board.WasWritten);
    }

    [TestMethod]
    public void The_images_of_the_two_releases_are_refused_only_for_settings_that_they_would_not_use()
    {
        _board.Set("details", FakeBoard.Details.Replace("0.2.0.0", "0.1.0.0"));
        File.WriteAllBytes(_board.ImagePath, FakeBoard.Image(minor: 1, ", and this firmware reads version 1"));

        Assert.Contains("too old", _board.Flash("--pin StatusLed=4", status: 2).Errors);
        Assert.IsFalse(_board.WasWritten);
        _board.Flash();

        File.WriteAllBytes(_board.ImagePath, FakeBoard.Image(minor: 1, ", and this firmware reads up to version 3"));
        _board.Flash("--look-ahead");
    }

    [TestMethod]
    public void The_other_programs_image_is_refused_before_the_board_is_touched()
    {
        Tool run = _board.Nanompa("flash", "base", "--port", _board.Port, "--image", _board.ImagePath).Run();

        Assert.AreEqual(2, run.Status);
        Assert.Contains("does not hold NanoMpa.BaseStation", run.Errors);
        Assert.IsEmpty(_board.Commands);
    }

    [TestMethod]
    public void The_request_for_the_BOOT_button_is_shown_while_nanoff_still_waits()
    {
        _board.Set("button");
        using Process flash = _board.StartFlash();
        while (flash.StandardError.ReadLine() is string line)
        {
            if (line.Contains("Hold down the BOOT", StringComparison.Ordinal))
            {
                _board.Set("pressed");
            }
        }

        flash.WaitForExit();
        Assert.AreEqual((0, true), (flash.ExitCode, _board.Has("pressed")));
    }

    [TestMethod]
    public void The_default_speed_suits_the_slowest_bridge_and_a_speed_that_fails_is_named()
    {
        _board.Set("bridge", "115200");

        _board.Flash();
        Assert.Contains("leave out --flash-baud", _board.Flash("--flash-baud 460800", status: 1).Errors);
        _board.Set("bridge", "460800");
        _board.Flash("--flash-baud 460800");
        Assert.Contains("--baud 460800", _board.Commands.Last(each => each.StartsWith("--update", StringComparison.Ordinal)));
    }

    [TestMethod]
    [DataRow("stuck")]
    [DataRow("starting")]
    public void Files_that_cannot_be_backed_up_or_a_slow_start_do_not_stop_it(string state)
    {
        _board.Set(state);
        _board.Flash();

        Assert.AreEqual(1, _board.Boot().Address);
    }

    [TestMethod]
    [DataRow("ESP32 (ESP32-D0WD-V3 (revision v3.1))", 1, 3)]
    [DataRow(FakeBoard.S3, 43, 44)]
    [DataRow(FakeBoard.C3, 21, 20)]
    public void A_board_with_a_usb_link_is_flashed_again_as_the_tool_says(string chip, int tx, int rx)
    {
        _board.Set("chip", chip);

        Assert.Contains("give --usb-link or --mass-erase", _board.Flash("--usb-link").Output);
        PinMap pins = _board.Boot().Pins;
        Assert.AreEqual((tx, rx, true), (pins[Pin.SerialTx], pins[Pin.SerialRx], _board.Has("taken")));
        _board.Flash("--usb-link --address 2");
        Assert.AreEqual(2, _board.Boot().Address);
        Assert.Contains("flash again with --mass-erase", _board.Flash(status: 1).Errors);
        _board.Flash("--mass-erase");
        Assert.IsFalse(_board.Has("taken"));
    }

    [TestMethod]
    [DataRow("2.5.157", "", "nanoff --version 2.5.162")]
    [DataRow("2.5.162", "--target ESP32_C3 --runtime 1.17.0.257", "to runtime 1.17.0.257")]
    [DataRow("2.5.157", "--target ESP32_C3", "nanoff --version 2.5.162")]
    [DataRow("2.5.162", "--keep-runtime", "to runtime 1.16.0.563")]
    [DataRow("2.5.162", "--runtime 2.0.0.400", "needs a 1.x runtime")]
    [DataRow("3.0.0-preview.1", "", "needs nanoff 2.5")]
    [DataRow("unknown", "", "does not give its version")]
    public void Versions_that_do_not_go_together_are_refused_before_any_write(string nanoff, string flags, string advice)
    {
        _board.Set("version", nanoff);
        _board.Set("runtime", "ESP32_REV0 1.16.0.563");
        Tool run = _board.Flash(flags, status: 1);

        Assert.IsFalse(_board.WasWritten);
        Assert.Contains(advice, run.Errors);
    }

    [TestMethod]
    [DataRow("2.5.157", "ESP32-C3", "1.17.0.257", "")]
    [DataRow("2.5.158", "ESP32-C3", "1.17.0.258", "")]
    [DataRow("2.5.157", "ESP32", "1.17.0.300", "301")]
    [DataRow("2.5.158", "ESP32", "1.17.0.200", "200")]
    public void Versions_that_go_together_are_taken_whichever_nightly_build_changed_the_upload(
        string nanoff, string chip, string runtime, string changed)
    {
        _board.Set("version", nanoff);
        _board.Set("chip", chip);
        _board.Set("offered", runtime);
        _board.Set("changed", changed);
        _board.Flash($"--runtime {runtime}");

        Assert.AreEqual(1, _board.Boot().Address);
    }

    [TestMethod]
    public void Shorter_settings_leave_nothing_of_those_that_a_release_uploaded()
    {
        Assert.DoesNotContain("Error", _board.Flash().Errors);
        byte[] onNewBoard = File.ReadAllBytes(_board.PathOf("cfg"));
        File.Copy(Repository.Sample("board-settings-3.cfg"), _board.PathOf("cfg"), overwrite: true);
        _board.Flash("--keep-runtime");

        Assert.IsNull(_board.Boot().Key);
        CollectionAssert.AreEqual(onNewBoard, File.ReadAllBytes(_board.PathOf("cfg")));
    }

    [TestMethod]
    public void The_newest_runtime_stands_in_for_a_default_that_is_not_offered_and_the_read_back_judges_it()
    {
        _board.Set("offered", "1.18.0.7 1.18.0.12");
        Directory.CreateDirectory(_board.PathOf(".nanoFramework/fw_cache/ESP32_REV3"));
        _board.Set(".nanoFramework/fw_cache/ESP32_REV3/ESP32_REV3-1.18.0.12.zip", "cut off");

        Assert.Contains("1.17.0.339 is not offered", _board.Flash().Errors);
        Assert.AreEqual(("ESP32_REV3 1.18.0.12", 1), (_board.Runtime, _board.Boot().Address));

        _board.Set("details", FakeBoard.Details.Replace("0x0798CE30", "0x12345678", StringComparison.Ordinal));
        Assert.MatchesRegex("1.18.0.12 does not match the image.*older one as --runtime", _board.Flash(status: 1).Errors);
    }

    [TestMethod]
    public void A_runtime_that_is_not_offered_and_a_port_that_is_missing_each_have_a_next_step()
    {
        Assert.MatchesRegex(
            "1.17.0.340 is not offered for ESP32_REV3.*--runtime.*--listtargets",
            _board.Flash("--runtime 1.17.0.340", status: 1).Errors);

        _board.Set("offered");
        Assert.MatchesRegex("No runtime is offered for ESP32_REV3.*--target", _board.Flash(status: 1).Errors);

        File.Delete(_board.Port);
        Assert.MatchesRegex("There is no port.*nanompa ports", _board.Flash(status: 1).Errors);
    }

    [TestMethod]
    [DataRow("identify", "4000", 1, "BOOT button")]
    [DataRow("identify", "4005", 1, "nanompa ports")]
    [DataRow("identify", "6000", 1, "nanompa ports")]
    [DataRow("identify", "6001", 1, "nanompa ports")]
    [DataRow("identify", "6002", 1, "is busy. Close")]
    [DataRow("identify", "9000", 1, "Install the nanoff")]
    [DataRow("identify", "0\nNo operation was performed", 1, "again with --target")]
    [DataRow("update", "4001", 2, "2 to 64 MB")]
    [DataRow("update", "4002", 2, "another USB cable")]
    [DataRow("update", "4003", 2, "another USB cable")]
    [DataRow("update", "4004", 2, "add --mass-erase")]
    [DataRow("update", "9006", 2, "fw_cache")]
    [DataRow("update", "9007", 2, "Check the network")]
    [DataRow("update", "134\nUnhandled exception", 2, "status 134. Flash again")]
    [DataRow("files", "0\nError deploying content file a to b", 3, "did not store its settings")]
    [DataRow("files", "2000", 4, "reset button")]
    [DataRow("files", "2003", 3, "could not send the settings")]
    [DataRow("deploy", "2002\nError E2002: Error executing operation with nano device.", 5, "nanoff: Error E2002")]
    [DataRow("details", "2001\nError E2001", 6, "nanoff: Error E2001")]
    public void A_step_that_fails_stops_the_rest_and_says_what_to_do(string step, string outcome, int commands, string advice)
    {
        _board.Set($"fail-{step}", outcome);

        Assert.Contains(advice, _board.Flash(status: 1).Errors);
        Assert.HasCount(commands, _board.Commands);
    }

    [TestMethod]
    [DataRow("0x0798CE30", "0x12345678", "1.17.0.339 does not match the image: it lacks the native code for System.IO.Ports")]
    [DataRow("NanoMpa.Handset", "Blinky", "does not list NanoMpa.Handset")]
    [DataRow("NanoMpa.Core, 0.2", "NanoMpa.Core, 0.0", "does not list NanoMpa.Core, 0.2.0.0")]
    public void A_board_that_does_not_run_the_image_fails_although_nanoff_succeeded(string good, string bad, string complaint)
    {
        _board.Set("details", FakeBoard.Details.Replace(good, bad, StringComparison.Ordinal));

        Assert.Contains(complaint, _board.Flash(status: 1).Errors);
    }

    [TestMethod]
    [DataRow("download")]
    [DataRow("update")]
    [DataRow("files")]
    [DataRow("deploy")]
    public void A_flash_that_is_stopped_halfway_through_a_step_can_be_run_again(string step)
    {
        _board.Set($"cut-{step}");
        using Process flash = _board.StartFlash();
        while (!_board.Has("halfway") && !flash.WaitForExit(10))
        {
        }

        // The tool takes this as it does Ctrl-C, whose own signal is ignored when the tests run in the background.
        new Subprocess("sh", "-c", $"kill -TERM {flash.Id}").Output();
        Assert.Contains("Run the same command again", flash.StandardError.ReadToEnd());
        flash.WaitForExit();
        Assert.AreEqual(130, flash.ExitCode);

        _board.Flash();
        Assert.AreEqual(1, _board.Boot().Address);
    }
}
