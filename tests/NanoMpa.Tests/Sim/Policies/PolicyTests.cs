using System.Text.Json;
using NanoMpa.Sim;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Policies;
using NanoMpa.Sim.World;
using static NanoMpa.Tests.Networks;

namespace NanoMpa.Tests.Policies;

[TestClass]
public class PolicyTests
{
    private const string NeedsShell = "The programs are for a POSIX shell.";

    [TestMethod]
    public void A_policy_sees_what_a_mobile_and_its_base_know_and_gets_its_limits_and_steps()
    {
        var policy = new Scripted(round => new Choice("2", round == 1 ? -21.4 : 50));
        Network network = Of(new Mobile("") { MinDbm = -40, MaxDbm = 0, StepDb = 2 }, -100, [-60, -70]);

        RunResult run = Emulator.Run(network, new RunOptions { Rounds = 2, NewPolicy = () => policy });

        Assert.AreEqual(("1", -13, null, null, null), Head(policy.Seen[0]));
        Assert.AreEqual(("1", -13, "2", -20, 10), Head(policy.Seen[1]));
        CollectionAssert.AreEqual(
            new PilotReading[] { new("1", -60, -79.957) { NoiseDbm = -100 }, new("2", -70, -89.586) { NoiseDbm = -100 } },
            policy.Seen[1].Pilots.ToArray());
        Assert.AreEqual((-40, 0, 2), (policy.Seen[0].MinDbm, policy.Seen[0].MaxDbm, policy.Seen[0].StepDb));
        Assert.AreEqual((0, MobileState.Limited), (run.Point.Mobiles[0].PowerDbm, run.Point.Mobiles[0].State));
        Assert.IsTrue(policy.IsDisposed);

        static (string, double, string, double?, double?) Head(MobileView view) =>
            (view.Id, view.TargetDb, view.Base, view.PowerDbm, view.CirDb);
    }

    [TestMethod]
    public void A_policy_waits_for_a_handoff_as_the_firmware_does()
    {
        var policy = new Scripted(round => new Choice(round == 1 ? "1" : "2", -20));
        var options = new RunOptions { Rounds = 7, NewPolicy = () => policy, World = new WorldOptions { HandoffRounds = 3 } };

        Emulator.Run(Of(new Mobile(""), -100, [-60, -70]), options);

        Assert.AreEqual("111122", string.Concat(policy.Seen.Select(view => view.Base)));
    }

    // The first two are ns-3's check values for P0 = -90 dBm and 25 resource blocks, in free space at 100 m and 1 km.
    [TestMethod]
    [DataRow(-78.9745, "-76.0206", "1", 2.9539)]
    [DataRow(-98.9745, "-76.0206", "1", 22.9539)]
    [DataRow(-100, "-75", "0.8", 5)]
    public void The_open_loop_is_P0_plus_alpha_times_the_path_loss(double gainDb, string p0, string alpha, double powerDbm)
    {
        using var scratch = new Scratch();
        string table = scratch.Write("t.csv", $"north\n{gainDb}\n");

        JsonElement run = Tool.Json("run", "--gains", table, "--profile", "open-loop", "--p0-dbm", p0, "--alpha", alpha);

        Assert.AreEqual("open-loop", run.GetProperty("profile").GetString());
        Assert.AreEqual(powerDbm, run.GetProperty("mobiles")[0].GetProperty("power_dbm").GetDouble(), 0.001);
    }

    [TestMethod]
    [DataRow(-121.0, new double[] { -61, -58, -55, -54, -53, -53 })]
    [DataRow(-110.0, new double[] { -50, -51, -52, -53, -53, -53 })]
    public void The_closed_loop_of_lte_steps_to_the_target(double p0Dbm, double[] powersDbm)
    {
        var options = new RunOptions { Rival = Rival.Lte, P0Dbm = p0Dbm, OutageTarget = 0, Rounds = 6 };

        RunResult run = Emulator.Run(Of(new Mobile(""), -100, [-60]), options);

        CollectionAssert.AreEqual(powersDbm, run.History.Rounds.Skip(1).Select(round => round.Mobiles[0].PowerDbm).ToArray());
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = NeedsShell)]
    public void The_Python_example_reaches_the_exact_optimum()
    {
        Subprocess.Require("python3");

        JsonElement run = Tool.Json("run", "office", "--policy", $"python3 '{Repository.PathOf("examples/policy.py")}'");

        Assert.AreEqual("policy", run.GetProperty("profile").GetString());
        Assert.IsLessThan(0.02, run.GetProperty("power_error_db").GetDouble());
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = NeedsShell)]
    [DataRow("exit 3", "the program ended with status 3")]
    [DataRow("echo hello", "its answer is not of the form")]
    [DataRow("echo null", "It wrote 'null'")]
    [DataRow("""echo '{"mobiles":[]}'""", "it answered for 0 mobiles, but was asked about 1")]
    [DataRow("""echo '{"mobiles":[null]}'""", "its answer for mobile 1 is null")]
    [DataRow("""echo '{"mobiles":[{"base":"north"}]}'""", "at mobiles[0]")]
    [DataRow("""echo '{"mobiles":[{"base":"north","power_dbm":"low"}]}'""", "at mobiles[0].power_dbm")]
    [DataRow("""echo '{"mobiles":[{"base":"east","power_dbm":0}]}'""", "the base 'east', which is not among")]
    [DataRow("cat /dev/zero", "its line is over the limit of 32 MiB")]
    [DataRow("printf half", "It wrote 'half'")]
    [DataRow("sleep 100", "it gave no answer within 2 s")]
    public void A_program_that_fails_gets_a_message_with_the_round_and_the_cause(string second, string cause)
    {
        using var scratch = new Scratch();
        string program = $$"""read a; echo '{"mobiles":[{"base":"north","power_dbm":0}]}'; read a; {{second}}""";

        string message = Tool.Refusal(
            "run", "--gains", scratch.Write("t.csv", "north\n-60\n"), "--policy", program, "--policy-timeout-s",
            second.StartsWith("sleep", StringComparison.Ordinal) ? "2" : "60");

        Assert.Contains("The policy failed in round 2: ", message);
        Assert.Contains(cause, message);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = NeedsShell)]
    [DataRow("""while read q; do printf '%s\n%s\n' "$a" "$a"; done""", 2)]
    [DataRow("""while read q; do echo "$a"; done; echo "$a" """, 2)]
    [DataRow("""while read q; do printf '%s\r\n' "$a"; done; echo Goodbye""", 0)]
    public void An_answer_too_many_fails_the_run_whenever_it_comes(string program, int status)
    {
        using var scratch = new Scratch();

        Tool run = Tool.Run(
            "run", "--gains", scratch.Write("t.csv", "north\n-60\n"), "--rounds", "5",
            "--policy", $$"""a='{"mobiles":[{"base":"north","power_dbm":0}]}'; {{program}}""");

        Assert.AreEqual((status, status == 2), (run.Status, run.Errors.Contains("more lines than it was asked for")), run.Errors);
    }

    [TestMethod]
    [DataRow("run --alpha 0.8", "belong to the profiles lte and open-loop")]
    [DataRow("run --profile field --policy true", "takes the place of --profile")]
    [DataRow("compare --profiles field,wcdma", "takes some of paper, field, a3, lte, open-loop")]
    [DataRow("run --aids predicter", "takes some of none, outer-loop, predictor")]
    [DataRow("hil --virtual 1 --profile lte", "takes paper or field or a3")]
    public void Flags_that_do_not_go_together_are_refused(string command, string message) =>
        Assert.Contains(message, Tool.Refusal(command.Split(' ')));

    private sealed class Scripted(Func<int, Choice> choose) : IPolicy, IDisposable
    {
        public List<MobileView> Seen { get; } = [];

        public bool IsDisposed { get; private set; }

        public IReadOnlyList<Choice> Decide(int round, IReadOnlyList<MobileView> mobiles)
        {
            Seen.AddRange(mobiles);
            return [choose(round)];
        }

        public void Dispose() => IsDisposed = true;
    }
}
