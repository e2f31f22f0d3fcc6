using System.Globalization;
using System.Text.Json;
using NanoMpa.Tests.Reports;

namespace NanoMpa.Tests.Commands;

[TestClass]
public sealed class StudyTests : IDisposable
{
    private const string Road = "compare road --mobiles 5 --rounds 30 --seeds 3 --profiles field,open-loop";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("--set ring.mobiles=7 --set defaults.target_db=-9", "--mobiles 7 --target-db -9")]
    [DataRow("--mobiles 7 --set run.mode=ampa --set seed=5", "--mobiles 7 --mode ampa --placement 5")]
    public void A_key_that_is_set_acts_as_its_flag_does(string keys, string flags) =>
        Assert.AreEqual(Json($"run ring {flags}").GetRawText(), Json($"run ring {keys}").GetRawText());

    [TestMethod]
    public void One_of_several_tables_is_set_by_its_name_or_its_number()
    {
        JsonElement mobiles =
            Json("solve two-cells --set mobile.a.target_db=-7 --set mobile.2.target_db=-8").GetProperty("mobiles");

        Assert.AreEqual("-7 -8", string.Join(' ', mobiles.EnumerateArray().Select(each => each.GetProperty("target_db"))));
    }

    [TestMethod]
    [DataRow("solve walk --set fading.reciprical=false", "fading.reciprical=false: unknown key 'reciprical' in 'fading'")]
    [DataRow("sweep walk --set fading.reciprocal=no", "fading.reciprocal=no: 'reciprocal' must be true or false")]
    [DataRow("plan ring --set fading.reciprocal=false", "'fading' needs the key 'doppler_hz'")]
    [DataRow("run ring --set ring.mobiles", "ring.mobiles: write TABLE.KEY=VALUE")]
    [DataRow("run two-cells --set mobile.target_db=1", "say which, as in mobile.1.target_db")]
    [DataRow("run two-cells --set mobile.z.target_db=1", "there is no mobile 'z'")]
    [DataRow("flash --site farm --name x --dry-run --set radio.bytes=0", "radio.bytes=0: 'bytes' is 0, outside")]
    [DataRow("collect capture.bin --set radio.bytes=8", "--set changes a site file")]
    [DataRow("run road --warm-up-s 10", "The warm-up takes 1,000 rounds, and the run has 1,000")]
    [DataRow("run --policy a --policy b", "To run several, use compare")]
    [DataRow("compare --vary loss", "--vary takes KEY=LIST")]
    [DataRow("compare --vary loss=0,2", "--loss takes a number from 0 to 1, not '2'")]
    [DataRow("compare --vary los=0,1", "Did you mean")]
    [DataRow("compare --vary loss=0,1 --loss 0", "sets loss, which is given twice")]
    [DataRow("compare --vary seeds=1,2", "cannot change --seeds")]
    public void A_mistake_is_refused_before_anything_runs(string command, string message) =>
        Assert.Contains(message, Tool.Refusal(command.Split(' ')));

    [TestMethod]
    public void Each_point_is_what_its_own_command_gives()
    {
        JsonElement points = Json($"{Road} --vary fading.reciprocal=true,false --vary p0-dbm=-110,default").GetProperty("points");

        Assert.AreEqual(4, points.GetArrayLength());
        Assert.AreEqual("[false,-110]", JsonSerializer.Serialize(points[2].GetProperty("value")));
        Assert.IsTrue(JsonElement.DeepEquals(
            Json($"{Road} --set fading.reciprocal=false --p0-dbm -110").GetProperty("profiles"),
            points[2].GetProperty("profiles")));
        Assert.IsTrue(JsonElement.DeepEquals(Json(Road).GetProperty("profiles"), points[1].GetProperty("profiles")));
        Assert.Contains("changed no figure", Tool.Run($"{Road} --vary ring.mobiles=1,2".Split(' ')).Errors);
    }

    [TestMethod]
    public void The_folder_has_a_row_for_each_seed_and_shards_give_the_same_folder()
    {
        string[] command = $"{Road} --vary motion.speed_mps=5,30".Split(' ');
        using var merged = new Scratch();
        Array.ForEach(["2/2", "1/2"], slice => Tool.Json([.. command, "--shard", slice, "--out", merged.PathOf("shards")]));

        Written whole = Written.By(_scratch, command), joined = Written.By(merged, "merge", merged.PathOf("shards"));

        string[][] rows = [.. File.ReadLines(whole.PathOf("seeds.csv")).Select(line => line.Split(','))];
        Assert.HasCount(1 + (2 * 2 * 3), rows);
        Assert.AreEqual("motion.speed_mps profile seed service", string.Join(' ', rows[0][..4]));
        Assert.AreEqual(
            Mean(JsonElement.Parse(whole.Text("result.json")).GetProperty("points")[1], 0, "service"),
            rows.Where(row => row is ["30", "field", ..]).Average(row => double.Parse(row[3], CultureInfo.InvariantCulture)),
            0.0002);
        Assert.AreEqual(
            "against-mean_power_dbm against-mean_power_mw blocking cir-distribution handoffs_per_100_rounds mean_power_dbm "
                + "mean_power_mw outage power-distribution service",
            whole.Plots);
        foreach (string name in whole.Names.Except(["report.html", ".nanompa-files"]))
        {
            Assert.AreEqual(whole.Text(name), joined.Text(name), name);
        }
    }

    [TestMethod]
    public void A_site_in_slots_is_varied_and_drawn_too()
    {
        Written study = Written.By(
            _scratch, "compare yard --profiles full-power --seeds 1 --seconds 200 --vary radio.every_s=10,20".Split(' '));

        Assert.AreEqual("against-charge_mc charge_mc delivered worst_delivered", study.Plots);
        Assert.Contains("20,full-power,1,", study.Text("seeds.csv"));
    }

    [TestMethod]
    public void A_warm_up_is_left_out_and_the_mean_of_the_powers_is_not_that_of_their_levels()
    {
        // The open loop sends 0 dBm for two rounds of 100 ms, and then 10 dBm and 20 dBm.
        string trace = _scratch.Write("t.csv", "a\n-80\n-80\n-90\n-100\n");
        JsonElement Run(string seconds) => Tool.Json(
            "run", "--trace", trace, "--profile", "open-loop", "--p0-dbm", "-80", "--warm-up-s", seconds);

        Assert.AreEqual(7.5, Run("0").GetProperty("mean_power_dbm").GetDouble());
        Assert.AreEqual(28, Run("0").GetProperty("mean_power_mw").GetDouble());
        Assert.AreEqual(55, Run("0.2").GetProperty("mean_power_mw").GetDouble());
        Assert.AreEqual(1, Run("0.2").GetProperty("calls").GetProperty("offered").GetInt32());
    }

    [TestMethod]
    public void No_interval_of_a_share_passes_0_or_1()
    {
        JsonElement[] shares = [.. Json("compare road --mobiles 5 --rounds 30 --seeds 2").GetProperty("profiles").EnumerateArray()
            .SelectMany(profile => new[] { profile.GetProperty("service"), profile.GetProperty("outage") })];
        double[] All(string key) => [.. shares.Select(share => share.GetProperty(key).GetDouble())];

        Assert.IsTrue(All("mean").Zip(All("margin_95")).Any(each => each.First + each.Second > 1), "No interval needed a cut.");
        Assert.AreEqual((0, 1), (All("low_95").Min(), All("high_95").Max()));
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = "The programs are for a POSIX shell.")]
    public void Several_policies_are_compared_in_the_order_given()
    {
        static string Sending(int dbm) => $$"""while read q; do echo '{"mobiles":[{"base":"a","power_dbm":{{dbm}}}]}'; done""";

        JsonElement study = Tool.Json(
            "compare", "--gains", _scratch.Write("t.csv", "a\n-60\n"), "--rounds", "3", "--seeds", "1", "--profiles", "paper",
            "--policy", Sending(-5), "--policy", Sending(-9));

        Assert.AreEqual("policy-2", study.GetProperty("profiles")[2].GetProperty("profile").GetString());
        Assert.AreEqual((-5, -9), (Mean(study, 1, "mean_power_dbm"), Mean(study, 2, "mean_power_dbm")));
    }

    private static JsonElement Json(string command) => Tool.Json(command.Split(' '));

    private static double Mean(JsonElement point, int profile, string figure) =>
        point.GetProperty("profiles")[profile].GetProperty(figure).GetProperty("mean").GetDouble();
}
