using System.Text.Json;
using MathNet.Numerics.Distributions;
using NanoMpa.Sim;
using NanoMpa.Sim.Planning;
using NanoMpa.Tests.Solving;

namespace NanoMpa.Tests.Planning;

[TestClass]
public sealed class PlanTests
{
    private const string TwoRooms = "mobile,x,y,a,b\nleft,0,0,-60,\nright,9,2,,-60\n<b>cellar,4,5,-150,\nvault,5,5,,\n";

    [TestMethod]
    public void The_interval_of_a_capacity_lies_between_the_ranks_of_the_binomial_distribution()
    {
        // Of 1,000 draws with a chance of 5%, at most 36 fail 2.1% of the time, and 65 or more 2.1% of the time.
        Assert.AreEqual((37, 65), new CapacityCurve(Enumerable.Range(1, 1000)).Interval);

        // Even the worst of 20 draws lies over the 5% point 36% of the time, so it is no lower bound.
        Assert.AreEqual(0, new CapacityCurve(Enumerable.Range(1, 20)).Interval.Low);
    }

    [TestMethod]
    [DataRow("a,b\n-60,-70\n-70,-60", "any of the bases a, b, which leaves about 20 calls and opens no hole")]
    [DataRow("a,b\n-60,-60\n-60,-60\n,-60", "base b, which leaves 20 calls and opens 1 hole")]
    public void Bases_that_tie_are_named_together_and_a_hole_breaks_a_tie(string table, string worst)
    {
        using var scratch = new Scratch();

        Assert.Contains(worst, Tool.Run("plan", "--gains", scratch.Write("t.csv", table), "--trials", "100").Output);
    }

    [TestMethod]
    public void Solve_blames_no_base_for_a_hole()
    {
        using var scratch = new Scratch();
        string table = scratch.Write("t.csv", "a\n-60\n-60\n-150");

        Assert.DoesNotContain("Bottleneck", Tool.Run("solve", "--gains", table).Output);
        Assert.Contains("Bottleneck", Tool.Run("solve", "--gains", table, "--target-db", "3").Output);
    }

    [TestMethod]
    public void Two_separate_cells_carry_what_the_binomial_distribution_says()
    {
        // A lone base carries n calls while (n - 1) g < 1, so 20 at -13 dB. Each call is in either room with even odds.
        static double Feasible(int calls) => Binomial.CDF(0.5, calls, 20) - Binomial.CDF(0.5, calls, calls - 21);
        using var scratch = new Scratch();

        JsonElement plan = Tool.Json("plan", "--gains", scratch.Write("rooms.csv", TwoRooms), "--columns", "a,b");

        Assert.AreEqual(Enumerable.Range(21, 20).Last(n => Feasible(n) >= 0.95), plan.GetProperty("capacity").GetInt32(), 1.0);
        Assert.AreEqual(plan.GetProperty("capacity").GetInt32(), plan.GetProperty("strongest_base_capacity").GetInt32());
        Assert.AreEqual("<b>cellar vault", string.Join(' ', plan.GetProperty("holes").EnumerateArray()));
        Assert.AreEqual(20, plan.GetProperty("bases")[0].GetProperty("capacity_without").GetInt32());
        Assert.AreEqual(1, plan.GetProperty("bases")[0].GetProperty("new_holes_without").GetInt32());
        foreach (JsonElement point in plan.GetProperty("curve").EnumerateArray().Skip(1))
        {
            Assert.AreEqual(Feasible(point.GetProperty("calls").GetInt32()), point.GetProperty("feasible").GetDouble(), 0.05);
        }
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void The_capacities_agree_with_brute_force(int seed)
    {
        Network site = Networks.Random(new(seed, 0), 12, 2, 8, mobile => mobile with { TargetDb = -5, MaxDbm = 0 });
        var random = new SeededRandom(seed, 1);
        int Capacity(Network network) => Enumerable.Range(1, 20).TakeWhile(calls => Enumerable.Range(0, 200).Count(_ =>
        {
            int[] places = [.. Enumerable.Range(0, calls).Select(_ => random.Below(network.Mobiles.Count))];
            var drawn = new Network(
                [.. places.Select(i => network.Mobiles[i])], network.Bases, (i, k) => network.GainDb(places[i], k));
            return BruteForce.Optimum(drawn) is not null;
        }) >= 190).Count();

        SitePlan plan = Plan(site, 400);

        Assert.AreEqual(Capacity(site), plan.Mpa.Capacity, 1.0);
        Assert.AreEqual(Capacity(site.OnStrongestBases()), plan.Strongest.Capacity, 1.0);
    }

    [TestMethod]
    [DataRow(40, 3, -15, true)]
    [DataRow(10, 8, 30, false)]
    public void The_capacity_without_a_base_is_that_of_the_site_without_it(int places, int bases, double maxDbm, bool opensHoles)
    {
        Network site = Networks.Random(new(1, 0), places, bases, 30, mobile => mobile with { TargetDb = -4, MaxDbm = maxDbm });

        SitePlan plan = Plan(site, 100);

        Assert.AreEqual(opensHoles, plan.Losses.Any(loss => loss.NewHoles > 0));
        foreach ((int lost, BaseLoss loss) in plan.Losses.Index())
        {
            SitePlan rest = Plan(new(site.Mobiles, site.Bases, (i, k) => k == lost ? Networks.Unheard : site.GainDb(i, k)), 100);
            Assert.AreEqual(new BaseLoss(rest.Mpa.Capacity, rest.Coverage.Holes.Length - plan.Coverage.Holes.Length), loss);
        }
    }

    [TestMethod]
    public void Progress_rises_to_the_end()
    {
        List<double> shares = [];

        new Planner(Networks.Of(new(""), -100, [-60, -70]), 20, 1, (share, _) => shares.Add(share), default).Run();

        CollectionAssert.AreEqual(shares.Order().ToArray(), shares);
        Assert.AreEqual(1, shares[^1]);
    }

    [TestMethod]
    [DataRow(TwoRooms, "a,b", "2 of 4 places: &lt;b&gt;cellar, vault", true)]
    [DataRow("lon,lat,a\n10.1,50.1,-60\n10.2,50.2,-70\n0,0,-80", "a", "not shown: 1", true)]
    [DataRow("a\n-60", "a", "The site carries 20 calls", false)]
    [DataRow("x,y,a\n1,1,-170", "a", "every place is a hole", true)]
    public void The_page_has_the_curve_and_a_map_if_there_are_coordinates(string text, string bases, string words, bool hasMap)
    {
        using var scratch = new Scratch();
        string[] command = ["plan", "--gains", scratch.Write("site.csv", text), "--columns", bases, "--trials", "40"];

        JsonElement plan = Tool.Json([.. command, "--out", scratch.PathOf("out")]);

        string page = File.ReadAllText(scratch.PathOf("out/report.html"));
        Assert.Contains(words, page);
        Assert.Contains("Feasibility against calls", page);
        Assert.AreEqual(hasMap, File.Exists(scratch.PathOf("out/map.svg")));
        Assert.AreEqual(plan.ToString(), Tool.Json(command).ToString());
    }

    private static SitePlan Plan(Network network, int trials) => new Planner(network, trials, 1, (_, _) => { }, default).Run();
}
