using System.Text;
using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Scenarios;
using NanoMpa.Sim.World;
using static NanoMpa.Tests.Networks;

namespace NanoMpa.Tests.Scenarios;

[TestClass]
public class ScenarioTests
{
    private const string Ring = "[ring]\nbases = 2\nspacing_m = 100\nmobiles = 1\n";
    private const string Base = "[[base]]\nname = \"north\"\n";

    [TestMethod]
    public void A_scenario_stored_in_format_1_opens_whole()
    {
        Scenario scenario = Scenario.Load(Repository.Sample("scenario-v1.toml"));
        Network network = scenario.Build();

        Assert.AreEqual(
            "1 -95, 2 -95, roof -90", string.Join(", ", network.Bases.Select(each => $"{each.Name} {each.NoiseDbm}")));
        Assert.AreEqual("gate 2 3 4 5 6", string.Join(' ', network.Mobiles.Select(each => each.Name)));
        Mobile gate = network.Mobiles[0];
        Assert.AreEqual(
            (-7, -30, 0, 0.5, -20, 4),
            (gate.TargetDb, gate.MinDbm, gate.MaxDbm, gate.StepDb, gate.StartDbm, gate.UpdateEveryRounds));
        CollectionAssert.AreEqual(new[] { 0, 2 }, gate.AllowedBases.ToArray());
        Assert.AreEqual((-10, -300, 14), (network.Mobiles[5].TargetDb, network.Mobiles[5].MinDbm, network.Mobiles[5].MaxDbm));

        // The gate stands 10 m from the first base of the grid.
        Assert.AreEqual(-60, network.GainDb(0, 0), 1e-9);
        Assert.AreEqual(Unheard, network.GainDb(1, 1));
        Assert.AreEqual(-65, network.GainDb(2, 2), 1e-9);
        Assert.AreEqual(new Outage(1, 10, 20), scenario.Run.World.Outages.Single());
        var world = new WorldOptions
        {
            Traffic = new Traffic(0.5, 20),
            SpeedMps = 1.5,
            Fading = new FadingOptions(2, 6, IsReciprocal: false),
            PilotErrorDb = 1,
            UplinkMismatchDb = 0.5,
            HandoffRounds = 2,
            Outages = scenario.Run.World.Outages,
        };
        var run = new RunOptions
        {
            Rounds = 50,
            RoundMs = 200,
            Seed = 3,
            Mode = Mode.Ampa,
            MaxAgeRounds = 2,
            Loss = 0.1,
            Profile = Profile.Field,
        };
        Assert.AreEqual(run with { HysteresisDb = 4, RetryRounds = 10, DwellRounds = 6, World = world }, scenario.Run);
    }

    [TestMethod]
    public void A_stored_seed_keeps_its_random_numbers()
    {
        // The published first outputs of SplitMix64 from a state of 0.
        var random = new SeededRandom(0, 0);

        Assert.AreEqual((0xE220A8397B1DCDAFUL, 0x6E789E6AA1B965F4UL), (random.Next(), random.Next()));
    }

    [TestMethod]
    [DataRow("version = 2\n", "line 1: this scenario has format version 2")]
    [DataRow(Ring + "[defaults]\ntarget = -3\n", "line 6: unknown key 'target' in 'defaults'. Did you mean 'target_db'?")]
    [DataRow(Ring + "[chanel]\n", "line 5: unknown key 'chanel'. Did you mean 'channel'?")]
    [DataRow(Ring + "[run]\ncolour = 1\n", "The keys here are rounds,")]
    [DataRow(Ring + "[defaults]\nmin_dbm = 5\nmax_dbm = 0\n", "line 6: the minimum power, 5 dBm, is above the maximum, 0 dBm.")]
    [DataRow(Ring + "[defaults]\ntarget_db = \"-3\"\n", "line 6: 'target_db' must be a number, without quotes.")]
    [DataRow(Ring + "[defaults]\ntarget_db = nan\n", "line 6: 'target_db' is NaN, outside -60 to 30.")]
    [DataRow(Ring + "[defaults]\ntarget_db = -3,5\n", "line 6: this is not valid TOML.")]
    [DataRow(Ring + "mobiles = 2\n", "line 5: this is not valid TOML.")]
    [DataRow(Ring + "[run]\nrounds = 1.5\n", "line 6: 'rounds' must be a whole number.")]
    [DataRow(Ring + "[run]\nrounds = 2020-01-01\n", "line 6: 'rounds' cannot be a date or a time.")]
    [DataRow(Ring + "[run]\nmode = \"fast\"\n", "line 6: 'mode' must be mpa or ampa, not 'fast'.")]
    [DataRow(Ring + "[area]\nwidth_m = 1\ndepth_m = 1\n", "line 5: choose one of")]
    [DataRow(Ring + "[calls]\nrate_per_s = 1\n", "line 5: 'calls' needs the key 'holding_s'.")]
    [DataRow(Ring + "[[outage]]\nbase = 3\nfrom_round = 1\n", "line 6: there is no base named '3'.")]
    [DataRow(Ring + "[[mobile]]\nx_m = 201\n", "line 6: 'x_m' is 201, outside 0 to 200.")]
    [DataRow("[ring]\nbases = 2\nspacing_m = 1\nmobiles = 10000000\n", "line 4: 'mobiles' is 10000000, outside 0 to 1000000.")]
    [DataRow("[base]\nname = \"a\"\n", "line 1: write [[base]], with two brackets")]
    [DataRow(Base + Base, "line 4: another base is already named 'north'.")]
    [DataRow(Base, "there is no mobile")]
    [DataRow("", "there is no base")]
    [DataRow(Base + "[[mobile]]\n", "line 3: a mobile needs exactly one of")]
    [DataRow(Base + "[[mobile]]\ngains_db = [-1, -2]\n", "line 4: 'gains_db' has 2 values for 1 bases.")]
    [DataRow(Base + "[[mobile]]\ngains_db = [\n\"x\"]\n", "line 5: 'gains_db' must be a number")]
    [DataRow(Base + "[[mobile]]\ngains_db = [80]\n", "line 4: a gain of 80 dB")]
    [DataRow(Base + "[[mobile]]\ngains_db = { nort = -1 }\n", "line 4: there is no base named 'nort'. Did you mean 'north'?")]
    [DataRow(Base + "[[mobile]]\ntrace = { file = \"none.csv\" }\n", "none.csv: no such file.")]
    public void A_fault_is_named_with_its_line(string text, string message) =>
        Assert.Contains(message, Assert.ThrowsExactly<InputException>(() => Toml(text)).Message);

    [TestMethod]
    [DataRow("a = ", "[", "]")]
    [DataRow("a = ", "{ a = ", " }")]
    [DataRow("", "a.", "")]
    public void Endless_nesting_is_refused(string start, string open, string close)
    {
        static string Many(string part) => string.Concat(Enumerable.Repeat(part, 20_000));
        string text = start + Many(open) + (close == "" ? "a = 1" : "1") + Many(close);

        string message = Assert.ThrowsExactly<InputException>(() => Toml(text)).Message;

        Assert.StartsWith("test.toml, line 1: ", message);
        Assert.Contains(close == "" ? "unknown key 'a'" : "a depth of 16", message);
    }

    [TestMethod]
    [DataRow("utf-8")]
    [DataRow("utf-16")]
    public void A_scenario_saved_on_Windows_reads_the_same(string encoding)
    {
        using var scratch = new Scratch();
        File.WriteAllText(
            scratch.PathOf("s.toml"),
            "[[base]]\r\nname = \"Büro\"\r\n[[mobile]]\r\ngains_db = [-1]\r\n",
            Encoding.GetEncoding(encoding));

        Assert.AreEqual("Büro", Scenario.Load(scratch.PathOf("s.toml")).Build().Bases[0].Name);
    }

    [TestMethod]
    public void A_damaged_scenario_is_read_or_refused_and_nothing_else()
    {
        string[] lines = File.ReadAllLines(Repository.Sample("scenario-v1.toml"));
        string[] values = ["0", "-1", "1e99", "inf", "-inf", "nan", "\"\"", "[]", "{}", "[[1]]", "true", "[{}]", "\"", "1e-320"];
        var random = new SeededRandom(1, 0);
        int read = 0;
        for (int n = 0; n < 600; n++)
        {
            string[] damaged = [.. lines];
            int at = random.Below(lines.Length);
            damaged[at] = random.Chance(0.2)
                ? lines[random.Below(lines.Length)]
                : $"{lines[at].Split('=')[0]}= {values[random.Below(values.Length)]}";
            try
            {
                Scenario scenario = Toml(string.Join('\n', damaged));
                Emulator.Run(scenario.Build(), scenario.Run with { Rounds = 3 });
                read++;
            }
            catch (InputException error)
            {
                Assert.StartsWith("test.toml, line ", error.Message);
            }
        }

        Assert.IsInRange(20, 580, read);
    }
}
