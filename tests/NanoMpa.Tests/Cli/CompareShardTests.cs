namespace NanoMpa.Tests.Commands;

[TestClass]
public sealed class CompareShardTests : IDisposable
{
    private static readonly string[] Compare = ["compare", "road", "--mobiles", "5", "--rounds", "30", "--seeds", "5"];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("0")]
    [DataRow("1")] // Nothing goes on air, so there is no mean power.
    public void Merged_shards_equal_one_run(string loss)
    {
        Array.ForEach(["3/3", "1/3", "2/3"], slice => Assert.AreEqual(0, Shard(slice, "--loss", loss).Status));

        Assert.AreEqual(Tool.Run([.. Compare, "--loss", loss]).Output, Tool.Run("merge", _scratch.Folder).Output);
        Assert.AreEqual(0, Tool.Run("merge", _scratch.Folder, "--out", _scratch.PathOf("all")).Status);
        Assert.AreEqual(
            Tool.Run([.. Compare, "--loss", loss, "--json"]).Output, File.ReadAllText(_scratch.PathOf("all/result.json")));
    }

    [TestMethod]
    public void A_finished_shard_is_skipped_and_one_of_another_comparison_is_refused()
    {
        Shard("1/2");
        Assert.Contains("already done", Shard("1/2").Errors);
        Assert.Contains("it lacks --loss 0.1", Shard("1/2", "--loss", "0.1").Errors);
        Assert.Contains("Shard 2/2 is missing", Tool.Refusal("merge", _scratch.Folder));

        Shard("2/2", "--profiles", "field");
        Assert.Contains("it has --profiles field", Tool.Refusal("merge", _scratch.Folder));
        Assert.Contains("more shards than there are seeds", Shard("1/6").Errors);
    }

    [TestMethod]
    public void Shards_are_not_merged_if_the_scenarios_trace_changed_between_them()
    {
        string scenario = _scratch.Write("hall.toml", """
            base = [{ name = "north" }, { name = "south" }]
            mobile = [{ name = "anna", trace = { file = "walk.csv", tx_dbm = 0 } }]
            """);
        foreach ((string slice, int lastDbm) in new[] { ("1/2", -64), ("2/2", -65) })
        {
            _scratch.Write("walk.csv", $"north,south\n-62,-80\n-68,-71\n-79,{lastDbm}\n");
            Assert.AreEqual(0, Tool.Run("compare", scenario, "--seeds", "2", "--shard", slice, "--out", _scratch.Folder).Status);
        }

        Assert.Contains("it has walk.csv", Tool.Refusal("merge", _scratch.Folder));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux, IgnoreMessage = "This needs a POSIX shell and a named pipe.")]
    [DataRow(-60, "", null)]
    [DataRow(-61, "", "it has --gains a file with the fingerprint")]
    [DataRow(-60, "# edited", "my policy.sh with the fingerprint")]
    public void Shards_merge_only_if_a_piped_table_and_the_policys_script_are_alike(int gainDb, string edit, string difference)
    {
        string pipe = _scratch.PathOf("pipe"), answer = """{"mobiles":[{"base":"north","power_dbm":0}]}""";
        new Subprocess("mkfifo", pipe).Output();
        foreach ((string slice, int db, string more) in new[] { ("1/2", -60, ""), ("2/2", gainDb, edit) })
        {
            string script = _scratch.Write("my policy.sh", $"while read q; do echo '{answer}'; done; echo $$ >&2 {more}");
            new Thread(() => File.WriteAllText(pipe, $"north\n{db}\n")) { IsBackground = true }.Start();
            Tool shard = Tool.Run(
                "compare", "--gains", pipe, "--rounds", "3", "--seeds", "2", "--shard", slice, "--out", _scratch.Folder,
                "--policy", $"sh '{script}' 2> {_scratch.PathOf("log")}");
            Assert.AreEqual(0, shard.Status, shard.Errors);
        }

        Tool merge = Tool.Run("merge", _scratch.Folder);

        Assert.AreEqual(difference is null ? 0 : 2, merge.Status, merge.Errors);
        Assert.Contains(difference ?? "", merge.Errors);
    }

    [TestMethod]
    public void A_file_that_is_named_like_a_value_is_no_part_of_a_shard()
    {
        Shard("1/2");
        _scratch.Write("30", "Not the number of rounds.");
        string[] second = [Subprocess.Built("nanompa"), .. Compare, "--shard", "2/2", "--out", "."];
        new Subprocess(Subprocess.Dotnet, second) { Info = { WorkingDirectory = _scratch.Folder } }.Output();

        Assert.AreEqual(5, Tool.Json("merge", _scratch.Folder).GetProperty("seeds").GetInt32());
    }

    [TestMethod]
    public void A_stored_shard_merges_and_a_damaged_one_is_refused()
    {
        string text = File.ReadAllText(Repository.Sample("compare-1-of-1.json"));

        Assert.AreEqual(2, Tool.Json("merge", Repository.Sample("compare-1-of-1.json")).GetProperty("seeds").GetInt32());
        string damaged = text.Replace("\"service\": 0.", "\"service\": 0.1");
        Assert.Contains("checksum", Tool.Refusal("merge", _scratch.Write("compare-1-of-1.json", damaged)));
        Assert.Contains("cut short", Tool.Refusal("merge", _scratch.Write("compare-1-of-1.json", text[..200])));
    }

    private Tool Shard(string slice, params string[] more) =>
        Tool.Run([.. Compare, .. more, "--shard", slice, "--out", _scratch.Folder]);
}
