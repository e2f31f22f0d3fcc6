using NanoMpa.Bench.Devices;
using NanoMpa.Bench.Hil;
using NanoMpa.Core;
using NanoMpa.Reports;
using NanoMpa.Sim;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.World;

namespace NanoMpa.Tests.Hil;

[TestClass]
public sealed class GoodDeviceTests
{
    private readonly Rig _rig = new();

    [TestMethod]
    public void Boards_with_one_address_pass_on_wires_of_their_own_but_are_named()
    {
        _rig.Run(new BenchBoard(_rig), new BenchBoard(_rig, Role.Base), new BenchBoard(_rig)).PassesAll();

        Assert.StartsWith("/dev/bench and /dev/bench are each handset 1 of network 1.", _rig.Notes.Single());
    }

    [TestMethod]
    public void A_handset_and_a_base_with_their_own_addresses_pass_and_are_left_off_air()
    {
        BenchBoard handset = new(_rig) { Settings = { Address = 900, NetworkId = 7 } };
        BenchBoard station = new(_rig, Role.Base) { Settings = { Address = 3, NetworkId = 200 } };

        BenchResult result = _rig.Run(handset, station).PassesAll();

        Assert.IsLessThan(0.02, result.Run.PowerErrorDb);
        CollectionAssert.AreEqual(new[] { "m1", "b1" }, result.Slots.Select(slot => slot.Plays).ToArray());
        Assert.AreEqual((Level.Off, Level.Off), (handset.OnAirMdbm, station.OnAirMdbm));
    }

    [TestMethod]
    public void A_lone_handset_ends_at_the_power_worked_out_by_hand()
    {
        // The target of -13 dB over a noise of -100 dBm, through a gain of -90 dB.
        var network = new Network([new Mobile("a")], [new BaseStation("b") { NoiseDbm = -100 }], (_, _) => -90);

        BenchResult result = _rig.Run(network, new RunOptions(), new BenchBoard(_rig)).PassesAll();

        Assert.AreEqual(-23, result.Run.Point.Mobiles[0].PowerDbm, 0.011);
    }

    [TestMethod]
    [DataRow(Profile.Paper, Mode.Mpa, 0.0, 0)]
    [DataRow(Profile.Paper, Mode.Ampa, 0.95, 2)]
    [DataRow(Profile.Field, Mode.Ampa, 0.2, 2)]
    [DataRow(Profile.A3, Mode.Mpa, 0.1, 1)]
    public void Devices_on_a_bad_cable_give_just_the_result_of_the_emulation(
        Profile profile, Mode mode, double loss, int handoffRounds)
    {
        var world = new WorldOptions
        {
            HandoffRounds = handoffRounds,
            Fading = new FadingOptions(0.2, double.NegativeInfinity, IsReciprocal: true),
            Traffic = new Traffic(CallsPerS: 2, HoldingS: 8),
            Outages = [new Outage(0, 100, 150)],
        };
        var run = new RunOptions { Rounds = 200, Profile = profile, Mode = mode, Loss = loss, World = world };
        var random = new SeededRandom(3, 0);
        BenchBoard Board(Role role, int address) => new(_rig, role)
        {
            Range = new PowerRange(-150_000, 30_000, 1),
            Settings = { Address = address, LinkTimeoutMs = 60_000 },
            Noise = new Noise(address),

            // Now and then an answer comes after its frame has been sent again.
            LatencyMs = () => random.Chance(0.1) ? 90 : 2,
        };

        BenchResult result = _rig.Run(Rig.Cells(8), run, Board(Role.Handset, 1), Board(Role.Handset, 2), Board(Role.Base, 3));

        Assert.IsTrue(result.HasPassed, result.Told());
        Assert.IsGreaterThan(0, result.Slots.Min(slot => slot.Link.Retries));
        Assert.AreEqual(Json.Text(ResultJson.Of(Emulator.Run(Rig.Cells(8), run))), Json.Text(ResultJson.Of(result.Run)));
    }

    [TestMethod]
    [DataRow(Role.Handset)]
    [DataRow(Role.Base)]
    public void No_check_is_upset_by_a_cable_that_drops_and_flips_a_thousandth_of_the_bytes(object role)
    {
        for (int seed = 0; seed < 15; seed++)
        {
            var noise = new Noise(seed);

            _rig.Run(Rig.Cells(6), new RunOptions(), new BenchBoard(_rig, (Role)role) { Noise = noise }).PassesAll();

            Assert.IsGreaterThan(0, noise.Damaged);
        }
    }

    [TestMethod]
    [DataRow(-32_800, -1_300, 500, "")]
    [DataRow(-70_000, -60_000, 3000, "(its ceiling)")]
    [DataRow(-10_000, -10_000, 500, "(its floor)")]
    public void The_checks_and_the_optimum_allow_for_the_devices_own_levels(int minMdbm, int maxMdbm, int stepMdb, string limit)
    {
        BenchResult result = _rig.Run(new BenchBoard(_rig) { Range = new PowerRange(minMdbm, maxMdbm, stepMdb) }).PassesAll();

        Mobile played = result.Run.Optimum.Point.Network.Mobiles[0];
        Assert.AreEqual((maxMdbm / 1000.0, stepMdb / 1000.0), (played.MaxDbm, played.StepDb));
        Assert.Contains(limit, result.Named(Check.Convergence).Detail);
    }

    [TestMethod]
    [DataRow(0.93)]
    [DataRow(1.07)]
    public void A_clock_that_is_some_percent_out_passes(double rate)
    {
        long Clock(long ms) => (long)(ms * rate);

        _rig.Run(new BenchBoard(_rig) { Clock = Clock }, new BenchBoard(_rig, Role.Base) { Clock = Clock }).PassesAll();
    }

    [TestMethod]
    [DataRow(Profile.Paper)]
    [DataRow(Profile.Field)]
    public void A_second_host_can_follow_the_first_at_once(Profile profile)
    {
        var board = new BenchBoard(_rig);
        for (int host = 0; host < 2; host++)
        {
            BenchResult result = _rig.Run(Rig.Cells(), new RunOptions { Profile = profile, Rounds = 100, Seed = host }, board);

            Assert.IsTrue(result.HasPassed, result.Told());
        }
    }

    [TestMethod]
    [DataRow(Role.Handset)]
    [DataRow(Role.Base)]
    public void A_slow_board_that_reboots_when_the_port_opens_is_tested_within_a_minute(object role)
    {
        var board = new BenchBoard(_rig, (Role)role) { LatencyMs = () => 60, Range = IdealStage.Attenuator };
        board.Reboot(bootMs: 5000);
        var moving = new RunOptions { World = new WorldOptions { PilotErrorDb = 1 } };

        BenchResult result = _rig.Run(Rig.Cells(), moving, board);

        Assert.IsTrue(result.HasPassed, result.Told());
        Assert.IsLessThan(60_000, _rig.NowMs);
        Assert.Contains("cut short", _rig.Notes.Single());
        Assert.AreEqual(60, result.Slots[0].Link.Latency.WithinMs(0.5));
    }

    [TestMethod]
    public void A_run_too_short_to_converge_skips_that_check_and_says_why()
    {
        BenchResult result = _rig.Run(Rig.Cells(), new RunOptions { Rounds = 1 }, new BenchBoard(_rig));

        Assert.IsTrue(result.HasPassed);
        Assert.AreEqual(Outcome.Skipped, result.Named(Check.Convergence).Outcome);
        Assert.Contains("the same run with no device", result.Named(Check.Convergence).Detail);
    }

    [TestMethod]
    public void A_device_that_the_network_has_no_place_for_is_bad_input()
    {
        Network quiet = Rig.Cells().With(Rig.Cells().Mobiles.Select(mobile => mobile with { MaxDbm = -50 }));

        Assert.Contains("no mobile left", Refusal(Rig.Cells(1), new(_rig), new(_rig)));
        Assert.Contains(
            "cannot meet those of mobile 'm1'", Refusal(quiet, new BenchBoard(_rig) { Range = IdealStage.Attenuator }));

        string Refusal(Network network, params BenchBoard[] boards) =>
            Assert.Throws<InputException>(() => _rig.Run(network, new RunOptions(), boards)).Message;
    }
}
