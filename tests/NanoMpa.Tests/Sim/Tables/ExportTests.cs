using System.Text.Json;
using System.Text.RegularExpressions;

namespace NanoMpa.Tests.Tables;

/// <summary>Small files in the shapes of public exports. Where the tool gives advice, these tests follow it.</summary>
[TestClass]
public sealed class ExportTests
{
    private const string Solve = "solve --tx-dbm 0 --gains ", Log = "run --tx-dbm 0 --trace ";

    [TestMethod]
    [DataRow(Solve + "long-survey-wide.csv", "", "3 mobiles, 2 bases", "12.99 dB of headroom")]
    [DataRow(Solve + "long-survey.csv", "--long", "3 mobiles, 2 bases", "12.99 dB of headroom")]
    [DataRow(Log + "drive-test.csv", "--log-columns", "1 mobile, 2 bases", "4 rounds of 1000 ms")]
    [DataRow("run --trace two-senders.csv --log-columns Time,CellId,gain", "--log-sender", "2 mobiles, 1 base", "3 rounds")]
    [DataRow("solve --tx-dbm 14 --gains snr-column.csv", "", "Left out: column 4 ('snr')", "18.42 dBm in total")]
    [DataRow(Solve + "row-per-base.csv", "--transpose", "3 mobiles, 2 bases", "p2 hall served")]
    [DataRow(Log + "slow-log.csv --log-columns 1,2,3", "", "4 rounds of 10000 ms", "outage 0.0%")]
    [DataRow(Log + "minutes-dmy.csv --log-columns 1,2,3", "", "3 packets as 2 rounds of 86400000 ms", "2 bases")]
    [DataRow(Log + "minutes-dmy.csv --log-columns 1,2,3 --log-round-ms 3600000", "", "3 packets as 25 rounds", "2 bases")]
    [DataRow(Solve + "uplinks.jsonl", "", "2 mobiles, 2 bases", "aa02 mast served")]
    [DataRow(Log + "json-preamble.k7 --log-columns datetime,dst,mean_rssi --log-only src=0 --log-only channel=11", "",
        "Read 2 packets", "2 bases")]
    [DataRow(Log + "log-typo.csv --log-columns time,gateway,rssi", "--missing", "Read 2 packets", "2 bases")]
    [DataRow(Log + "footer.csv --log-columns time,gateway_id,rssi", "", "Read 3 packets", "2 bases")]
    [DataRow(Log + "lora-steady.csv", "", "36 rounds", "1 base")]
    [DataRow(Solve + "two-sheets.xlsx", "", "the sheet 'floor2'", "--sheet")]
    [DataRow(Solve + "two-sheets.xlsx --sheet floor2", "", "Read 3 mobiles", "sheet 'floor2'.")]
    [DataRow("solve --gains gains.npy", "", "2 mobiles, 2 bases", "2 served")]
    // Alone, the last mobile reaches 30 - 128 + 100 = 2 dB at the default ceiling, and so is a hole only under a lower one.
    [DataRow(Solve + "overload.csv --target-db -3", "", "Holes none", "3 of 6 calls together")]
    [DataRow(Solve + "overload.csv --target-db -3 --max-dbm 20", "", "1, under target even alone: hole", "3 of 6 calls together")]
    public void An_export_is_read_rightly_and_without_a_warning(string command, string advisedFlag, string one, string other)
    {
        Tool run = Tool.Run(advisedFlag == "" ? Words(command) : Follow(Words(command), advisedFlag));

        Assert.AreEqual("", run.Errors);
        Assert.Contains(one, Regex.Replace(run.Output, " +", " "));
        Assert.Contains(other, Regex.Replace(run.Output, " +", " "));
    }

    [TestMethod]
    public void A_drive_test_takes_its_levels_from_RSRP()
    {
        string[] command = Follow(Words(Solve + "drive-test.csv"), "--long");

        Assert.AreEqual("Longitude+Latitude,CellID,RSRP", command[^1]);
        Assert.AreEqual("7 9", Column(Tool.Json(command), "bases", "id"));
        Assert.AreEqual("Timestamp,CellID,RSRP", Follow(Words(Log + "drive-test.csv"), "--log-columns")[^1]);
    }

    [TestMethod]
    public void The_far_one_of_two_senders_needs_its_own_power()
    {
        // In the last round it needs noise + target - gain, which is -100 - 13 + 120.7.
        JsonElement far = Tool.Json(Words("run --trace two-senders.csv --log-columns Time,CellId,gain --log-only IMSI=2"));

        Assert.AreEqual(7.70, far.GetProperty("optimum_total_power_dbm").GetDouble(), 0.005);
    }

    [TestMethod]
    public void Each_mobile_has_its_own_target_unless_the_flag_replaces_it()
    {
        JsonElement result = Tool.Json(Words("solve --gains own-targets.csv"));

        Assert.AreEqual("a b", Column(result, "bases", "id"));
        Assert.AreEqual("-6 -10", Column(result, "mobiles", "target_db"));
        Assert.Contains("--target-db replaces", Tool.Run(Words("solve --gains own-targets.csv --target-db -3")).Errors);
    }

    [TestMethod]
    public void A_zero_is_doubted_beside_one_strong_level()
    {
        Tool run = Tool.Run(Follow(Words(Solve + "zero-filler.csv"), "--missing"));

        Assert.Contains("7 served", run.Output);
        Assert.Contains("5.22 dB of headroom", run.Output);
    }

    [TestMethod]
    public void A_constant_column_does_not_name_the_mobiles() =>
        Assert.AreEqual("1 2 3", Column(Tool.Json(Words(Solve + "userid-names.csv --columns 1-2")), "mobiles", "id"));

    [TestMethod]
    [DataRow("solve --gains gains.mat", "MATLAB file", "writematrix(")]
    [DataRow(Log + "log-typo.csv --log-columns time,gateway,rssi", "'ERR' is not a number", "--missing 'ERR'")]
    [DataRow("run --trace two-senders.csv --log-columns Time,CellId,gain", "more than one sender", "--log-sender IMSI")]
    [DataRow(Solve + "two-sheets.xlsx --sheet attic", "no sheet 'attic'", "'floor2'")]
    public void A_refusal_names_the_cause_and_the_way_out(string command, string cause, string wayOut)
    {
        Assert.Contains(cause, Tool.Refusal(Words(command)));
        Assert.Contains(wayOut, Tool.Refusal(Words(command)));
    }

    [TestMethod]
    [DataRow("x,y,BSSID,Signal (dBm)\n0,1,a,-60\n0,1,b,-70\n2,1,a,-80", "--long", "0+1 2+1", "a b")]
    [DataRow("spot,gateway,rssi [dBm]\nm,a,-60\nn,b,-70", "--long", "m n", "a b")]
    [DataRow("id,device,gateway,rssi\n1,m,a,-60\n2,m,b,-70\n3,n,a,-80", "--long", "m n", "a b")]
    [DataRow("cell,ue1,ue2\nc,-60,-70\nd,-80,-65", "--transpose", "ue1 ue2", "c d")]
    [DataRow("who,p,q\nAP1,-60,-70\nAP2,-80,-65", "--transpose", "p q", "AP1 AP2")]
    [DataRow("gateway,1,2\n7,-60,-70\n9,-80,-65", "--transpose", "1 2", "7 9")]
    [DataRow("gateway,A,B\nm,-60,-70\nn,-80,-65", "--name-column", "m n", "A B")]
    [DataRow("mobile,A,B\nm,1e-6,0\nn,2e-8,3e-7", "--linear", "m n", "A B")]
    [DataRow("A,B,target\n-60,-70,-6\n-80,-65,-9", "--columns", "1 2", "A B")]
    [DataRow("A,B,floor_id\n-60,-70,-1\n-80,-65,-2", "--columns", "1 2", "A B")]
    [DataRow("A,B\n-60,n'a\n-80,-65", "--missing", "1 2", "A B")]
    public void Advice_leads_to_the_right_mobiles_and_bases(string text, string flag, string mobiles, string bases)
    {
        using var scratch = new Scratch();
        string[] command = Follow(["solve", "--gains", scratch.Write("survey.csv", text)], flag);

        Assert.AreEqual("", Tool.Run(command).Errors);
        Assert.AreEqual(mobiles, Column(Tool.Json(command), "mobiles", "id"));
        Assert.AreEqual(bases, Column(Tool.Json(command), "bases", "id"));
    }

    private static string[] Words(string command) =>
        [.. command.Split(' ').Select(word => Regex.IsMatch(word, @"\.[a-z]") ? Repository.Sample($"tables/{word}") : word)];

    /// <summary>The command with the flag that its own error or warning advises, read as a shell would read it.</summary>
    private static string[] Follow(string[] command, string flag)
    {
        string errors = Tool.Run(command).Errors;
        string value = flag is "--transpose" or "--linear" ? "" : @" (?<value>('[^']*'|\\')+|[\w+,-]*\w)";
        Match advice = Regex.Match(errors, $"(add|with|perhaps) {flag}{value}(?=[.;,]( |\r?$))", RegexOptions.Multiline);
        Assert.IsTrue(advice.Success, errors);
        string word = Regex.Replace(advice.Groups["value"].Value, @"\\(')|'", "$1");
        return value == "" ? [.. command, flag] : [.. command, flag, word];
    }

    private static string Column(JsonElement result, string list, string key) =>
        string.Join(' ', result.GetProperty(list).EnumerateArray().Select(each => each.GetProperty(key)));
}
