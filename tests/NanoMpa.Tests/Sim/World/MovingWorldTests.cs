using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Sim.Comparing;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Scenarios;
using NanoMpa.Sim.World;
using static NanoMpa.Tests.Networks;

namespace NanoMpa.Tests.World;

[TestClass]
public class MovingWorldTests
{
    private const string TwoBases = """
        base = [{ name = "a" }, { name = "b" }]

        """;

    [TestMethod]
    public void The_fast_cosine_is_that_of_the_runtime()
    {
        foreach (double turns in Enumerable.Range(-2000, 4000).Select(n => n * 0.00125).Append(1e6 + 0.25))
        {
            Assert.AreEqual(double.CosPi(2 * turns), Turns.Cos(new System.Numerics.Vector<double>(turns))[0], 1e-11);
        }
    }

    [TestMethod]
    public void A_profile_does_the_same_beside_others_as_alone()
    {
        string[] command = ["compare", "campus", "--mobiles", "20", "--rounds", "80", "--seeds", "1", "--loss", "0.1"];

        Assert.AreEqual(
            Tool.Json([.. command, "--profiles", "field"]).GetProperty("profiles")[0].GetRawText(),
            Tool.Json([.. command, "--profiles", "lte,field"]).GetProperty("profiles")[1].GetRawText());
    }

    // 30 m/s at 900 MHz is 90 Hz.
    [TestMethod]
    [DataRow(30, 10, true)]
    [DataRow(30, 80, false)]
    [DataRow(0, 10, false)]
    public void A_Doppler_shift_that_does_not_suit_the_speed_draws_a_warning(int speedMps, int dopplerHz, bool warns)
    {
        string text = $$"""
            ring = { bases = 2, spacing_m = 500, mobiles = 2 }
            channel = { model = "free-space", frequency_mhz = 900 }
            motion.speed_mps = {{speedMps}}
            fading.doppler_hz = {{dopplerHz}}
            """;

        Assert.AreEqual(warns, ScenarioReader.Read(text, "s").Warnings.Any(warning => warning.Contains("gives 90.06 Hz")));
    }

    [TestMethod]
    public void Random_calls_carry_the_traffic_of_Littles_law()
    {
        var calls = new CallSchedule(100, 0, new Traffic(CallsPerS: 2, HoldingS: 10), roundMs: 1000, seed: 1);

        double meanCalls = Enumerable.Range(0, 5000).Average(round =>
        {
            calls.MoveTo(round);
            return Enumerable.Range(0, 100).Count(calls.Wants);
        });

        // A call is seen in whole rounds, which adds half a round to each.
        Assert.AreEqual(2 * 10.5, meanCalls, 0.7);
        Assert.AreEqual(0, calls.Unplaced);
    }

    [TestMethod]
    public void Calls_in_order_arrive_on_time()
    {
        RunResult run = Emulator.Run(
            Of(new Mobile(""), -100, [-60], [-60], [-60]), new RunOptions { ArriveEveryRounds = 40, Rounds = 79 });

        Assert.AreEqual(1, run.History.Rounds[40].OnAir);
        Assert.AreEqual(MobileState.Joining, run.History.Rounds[40].Mobiles[1].State);
        Assert.AreEqual(2, run.History.Rounds[41].OnAir);
        Assert.AreEqual(MobileState.Idle, run.Point.Mobiles[2].State);
    }

    [TestMethod]
    [DataRow("paper")]
    [DataRow("field")]
    public void A_mobile_leaves_a_base_that_fails_and_goes_back_when_it_returns(string profile)
    {
        RunResult run = Run(Toml(TwoBases + $$"""
            run.profile = "{{profile}}"
            mobile = [{ gains_db = [-60, -70] }]
            outage = [{ base = "a", from_round = 100, until_round = 200 }]
            """));

        Assert.AreEqual((0, 1, 1), (At(run, 99).Base, At(run, 100).Base, At(run, 199).Base));
        Assert.AreEqual(-43, At(run, 100).PowerDbm, 0.005);
        Assert.AreEqual(0, run.Point.Mobiles[0].Base);
        Assert.AreEqual(2, run.Handoffs);
    }

    [TestMethod]
    public void A_slow_handoff_keeps_the_power_under_control_at_the_old_base()
    {
        // From round 11 on, base b is the better, and the path to a loses a dB a round.
        var trace = new Trace(30, (round, k) => k == 0 ? -60 - Math.Max(0, round - 9) : round < 10 ? -70 : -55);
        Network network = Of(new Mobile("") { Trace = trace }, -100, [-60, -70]);

        RunResult run = Emulator.Run(network, new RunOptions { World = new WorldOptions { HandoffRounds = 5 } });

        Assert.AreEqual((0, 1), (At(run, 15).Base, At(run, 16).Base));
        Assert.AreEqual(-53 + 5, At(run, 15).PowerDbm, 0.005);
        Assert.AreEqual(-58, At(run, 16).PowerDbm, 0.005);
    }

    [TestMethod]
    public void A_mobile_that_goes_round_a_ring_visits_each_base()
    {
        RunResult run = Run(Toml("""
            ring = { bases = 5, spacing_m = 100 }
            channel.shadowing_db = 0
            motion.speed_mps = 10
            run.rounds = 500
            mobile = [{ x_m = 0 }]
            """));

        Assert.AreEqual(5, run.Handoffs);
        Assert.HasCount(5, run.History.Rounds.Skip(1).Select(round => round.Mobiles[0].Base).Distinct());
    }

    [TestMethod]
    public void A_scenario_puts_a_trace_among_other_mobiles()
    {
        using var scratch = new Scratch();
        scratch.Write("walk.csv", "b,a\n-80,-60\n-70,-70.5\n-50,\n");
        RunResult run = Run(Scenario.Load(scratch.Write("site.toml", TwoBases + """
            mobile = [{ gains_db = { b = -75 } }, { name = "walker", trace = { file = "walk.csv", tx_dbm = 10 } }]
            """)));

        Assert.AreEqual(3, run.Rounds);
        CollectionAssert.AreEqual(new[] { -1, 0, 1, 1 }, run.History.Rounds.Select(round => round.Mobiles[1].Base).ToArray());
        Assert.AreEqual(-100 + 70 - 13, run.History.Rounds[1].Mobiles[1].PowerDbm, 0.005);
    }

    [TestMethod]
    public void The_statistics_of_a_short_trace_match_those_worked_by_hand()
    {
        // Each power meets the next row's gain, so the fall of 4 dB is a dip of 4 dB for one round.
        double[] gainsDb = [-60, -60, -64, -64];
        RunResult run = Emulator.Run(
            Of(new Mobile("") { Trace = new Trace(4, (round, _) => gainsDb[round]) }, -100, [-60]), new RunOptions());

        Assert.AreEqual(-51, run.MeanPowerDbm, 0.005);
        Assert.AreEqual(4, run.WorstDipDb, 0.005);
        Assert.AreEqual(0.25, run.Statistics.Outage);
        Assert.AreEqual(0.75, run.Statistics.Service);
    }

    [TestMethod]
    public void Every_profile_is_offered_the_same_calls()
    {
        Scenario campus = Scenario.Load("campus") with { PlacedCount = 30 };
        (long, long) Offered(Profile profile) =>
            Emulator.Run(campus.Build(), campus.Run with { Rounds = 60, Profile = profile }).Statistics is var calls
                ? (calls.Offered, calls.CallRounds)
                : default;

        Assert.IsGreaterThan(5, Offered(Profile.Paper).Item1);
        Assert.AreEqual(Offered(Profile.Paper), Offered(Profile.Field));
    }

    [TestMethod]
    public void An_interval_over_seeds_follows_Students_t()
    {
        // The standard error of 1, 2, 3 is 0.577, and t for 2 degrees of freedom is 4.303.
        Estimate estimate = Estimate.Of([1, 2, 3]);

        Assert.AreEqual(2, estimate.Mean, 1e-12);
        Assert.AreEqual(2.484, estimate.Margin, 0.001);
    }

    private static RunResult Run(Scenario scenario) => Emulator.Run(scenario.Build(), scenario.Run);

    private static MobileSample At(RunResult run, int round) => run.History.Rounds[round].Mobiles[0];
}
