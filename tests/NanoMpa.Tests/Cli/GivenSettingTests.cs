using System.Text.Json;
using NanoMpa.Core;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Tests.Cli;

/// <summary>A setting that is given as false, as 0 or as its default is not the same as one that is left out.</summary>
[TestClass]
public sealed class GivenSettingTests : IDisposable
{
    private const string Cell = """
        [[base]]
        [[mobile]]
        gains_db = [-102]
        target_db = -3
        [[mobile]]
        gains_db = [-100]
        target_db = -3

        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("true", "--look-ahead false", false)]
    [DataRow("false", "--look-ahead", true)]
    [DataRow("true", "", true)]
    [DataRow("false", "--aids look-ahead", true)]
    [DataRow("true", "--aids none", false)]
    [DataRow("true", "--aids look-ahead --look-ahead false", false)]
    public void A_flag_overrides_the_look_ahead_of_a_scenario(string key, string flags, bool isOn)
    {
        string off = Result("", "--rounds 8"), on = Result("", "--rounds 8 --look-ahead");

        Assert.AreNotEqual(off, on);
        Assert.AreEqual(isOn ? on : off, Result($"[run]\nlook_ahead = {key}", $"--rounds 8 {flags}"));
    }

    [TestMethod]
    public void A_list_of_aids_overrides_the_outage_target_of_a_scenario()
    {
        const string Noisy = "[pilots]\nerror_db = 2\n", Margin = Noisy + "[run]\noutage_target = 0.1", Flags = "--rounds 40";

        Assert.AreNotEqual(Result(Noisy, Flags), Result(Margin, Flags));
        Assert.AreEqual(Result(Noisy, Flags), Result(Margin, $"{Flags} --aids none"));
        Assert.AreEqual(Result(Margin, Flags), Result(Margin, $"{Flags} --aids outer-loop"));
    }

    [TestMethod]
    public void Boards_leave_look_ahead_off_if_the_scenario_does()
    {
        const string Boards = "--radio sx1262 --seconds 40";
        string off = Result("", $"{Boards} --look-ahead false");

        Assert.AreNotEqual(off, Result("", Boards));
        Assert.AreEqual(off, Result("[run]\nlook_ahead = false", Boards));
    }

    [TestMethod]
    public void Calls_that_arrive_0_rounds_apart_take_the_place_of_random_ones() => Assert.AreEqual(
        Result("", "--rounds 8"), Result("[calls]\nrate_per_s = 0.1\nholding_s = 10", "--rounds 8 --arrive-every 0"));

    // An RYLR998 gives 22 dBm at most and 0 by default, and the attenuator loses 1.3 dB. A base sends at the ceiling.
    [TestMethod]
    [DataRow("", "", -1.3)]
    [DataRow("", "--max-dbm 30", 20.7)]
    [DataRow("[defaults]\nmax_dbm = 30", "", 20.7)]
    public void A_ceiling_of_30_dBm_reaches_a_board_although_it_is_the_default(string tables, string flags, double expectedDbm)
    {
        JsonElement json = JsonElement.Parse(Result(tables, $"--radio rylr998 --seconds 10 {flags}"));

        Assert.AreEqual(expectedDbm, json.GetProperty("radio").GetProperty("peak_power_dbm").GetDouble(), 1e-9);
    }

    [TestMethod]
    public void A_plain_switch_that_is_false_conflicts_with_nothing()
    {
        string[] flash = ["flash", "handset", "--port", "COM3", "--dry-run", "--keep-runtime"];

        Assert.Contains("--mass-erase", Tool.Refusal([.. flash, "--mass-erase"]));
        Assert.AreEqual(Tool.Run(flash), Tool.Run([.. flash, "--mass-erase", "false"]));
    }

    [TestMethod]
    public void A_hysteresis_from_a_program_holds_for_the_rival_of_a_scenario()
    {
        Scenario scenario = Scenario.Load("road");
        RunOptions lte = scenario.Run.WithProfile("lte") with { Rounds = 100 };
        long Handoffs(RunOptions options) => Emulator.Run(scenario.Build(), options).Handoffs;

        Assert.IsLessThan(Handoffs(lte), Handoffs(lte with { HysteresisDb = 30 }));
    }

    [TestMethod]
    public void With_no_host_a_handset_keeps_a_margin_only_if_it_is_given_an_outage_target()
    {
        double withoutDbm = MeanPowerInFadingDbm(new HandsetSettings { OutageTargetPpm = 0 });

        Assert.AreEqual(withoutDbm, MeanPowerInFadingDbm(new HandsetSettings()));

        // The margin is at most 8 dB.
        Assert.IsInRange(1, 8, MeanPowerInFadingDbm(new HandsetSettings { OutageTargetPpm = 20000 }) - withoutDbm);
    }

    private static double MeanPowerInFadingDbm(HandsetSettings settings)
    {
        var handset = new HandsetController(settings, EmulatedNetwork.IdealStage);
        var beacon = new Beacon { ReceivedMdbm = -100000, PilotMdbm = 0, LoadMarginMdb = Load.MaxMarginMdb };
        var frame = new byte[Frame.MaxLength];
        return Enumerable.Range(0, 400).Select(round =>
        {
            int length = beacon.Write(frame, settings.NetworkId, Addresses.OfBase(1), round);
            handset.ReceivePacket(frame, length, -80000 + (int)(5000 * Math.Sin(round / 2.0)));
            handset.Poll(100 * round);
            return handset.PowerMdbm / 1000.0;
        }).ToArray()[200..].Average();
    }

    private string Result(string tables, string flags) => Tool.Json(
        ["run", _scratch.Write("cell.toml", Cell + tables), .. flags.Trim().Split(' ')]).ToString();
}
