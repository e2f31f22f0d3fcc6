using NanoMpa.Sim;
using NanoMpa.Sim.Tables;

namespace NanoMpa.Tests.Tables;

/// <summary>Small files as field equipment writes them: other data beside the levels, changing powers, damage.</summary>
[TestClass]
public sealed class FieldFileTests
{
    private const string Garbled = "--trace --log-columns 1,7,10 --tx-dbm 14";

    private const string Collected = """
        {"time":"2027-01-05T10:00:02.120Z","sensor":"well","count":41,"data":"AAECAw==","power_dbm":3,"offset_ms":12,@
        "bases":[{"base":"barn","rssi_dbm":-108.5,"snr_db":4.25},{"base":"mast","rssi_dbm":-118,"snr_db":-5}]}
        {"time":"2027-01-05T10:00:04.300Z","sensor":7,"count":9,"data":"","power_dbm":-9,"offset_ms":null,@
        "bases":[{"base":"mast","rssi_dbm":-99,"snr_db":9}]}
        {"time":"2027-01-05T10:00:32.120Z","sensor":"well","count":42,"data":"AAECAw==","power_dbm":14,"offset_ms":null,@
        "bases":[{"base":"barn","rssi_dbm":-97.5,"snr_db":9}]}
        """;

    [TestMethod]
    [DataRow("", "6 mobiles")]
    [DataRow("--trace", "6 rounds")]
    public void A_survey_of_one_gateway_has_one_base(string flags, string rows)
    {
        string advised = Refusal("one-gateway-survey.csv", flags).Split("Read it with ")[1].TrimEnd('.');
        GainTable table = Of("one-gateway-survey.csv", $"{flags} {advised} --tx-dbm 14");

        Assert.StartsWith($"Read {rows} and 1 base ", table.Summary);
        Assert.AreEqual(-115, table.GainDb(0, 0));
        Assert.IsEmpty(table.Warnings);
    }

    [TestMethod]
    public void A_flight_log_gets_a_list_and_is_read_from_its_uplink()
    {
        Assert.Contains("levels: 3-4,8 ('1RSS(dB)', '2RSS(dB)', 'TRSS(dB)')", Listing("changing-power.csv", "--trace"));
        Assert.AreEqual(
            "1RSS(dB) 2RSS(dB) / 1: -80 -82 / 2: -80 -83 / 3: -80 -81 / 4: -80 -83",
            Of("changing-power.csv", "--trace --columns 3-4 --tx-column 7").Text());
    }

    [TestMethod]
    public void A_changing_power_is_named_until_it_is_used()
    {
        string warning = Assert.ContainsSingle(Of("changing-power.csv", "--trace --columns 3 --tx-dbm 10").Warnings);
        GainTable table = Of("changing-power.csv", "--trace --columns 3 --tx-column 7");

        Assert.Contains("('TPWR(mW)')", warning);
        Assert.Contains("replace --tx-dbm with --tx-column 7", warning);
        Assert.AreEqual("1RSS(dB) / 1: -80 / 2: -80 / 3: -80 / 4: -80", table.Text());
        Assert.IsEmpty(table.Warnings);
    }

    [TestMethod]
    [DataRow("changing-power.csv", "--trace --tx-column 7 --columns Thr", "'Thr'")]
    [DataRow("one-gateway-survey.csv", "--path-loss --columns Pixel_X", "'Pixel_X'")]
    [DataRow("one-gateway-survey.csv", "--tx-dbm 30 --columns Longitude", "'Longitude'")]
    [DataRow("one-gateway-survey.csv", "--tx-dbm 14 --columns rssi,esp", "'esp'")]
    [DataRow("one-gateway-survey.csv", "--tx-dbm 14 --long Pixel_X,Pixel_Y,rssi", "'Pixel_Y'")]
    [DataRow("snr-only-range-test.csv", "--trace --log-columns 2,9,8 --tx-dbm 30 --log-round-ms 30000", "'rx elevation'")]
    public void A_column_that_cannot_be_a_base_gets_a_warning_although_it_was_named(string file, string flags, string name) =>
        Assert.Contains(name, string.Concat(Of(file, flags).Warnings));

    // The gaps are 30.2, 29.9, 30.2 and 29.7 s.
    [TestMethod]
    [DataRow("1,2,3")]
    [DataRow("1,3")]
    public void A_heading_gives_the_unit_of_time(string columns)
    {
        GainTable table = Of("millis-log.csv", $"--trace --log-columns {columns} --tx-dbm 14");

        Assert.StartsWith("Read 5 packets as 5 rounds of 29900 ms and 1 base", table.Summary);
        Assert.AreEqual(-62, table.GainDb(0, 0));
        Assert.IsEmpty(table.Warnings);
    }

    [TestMethod]
    [DataRow("time_ms", "5000", "")]
    [DataRow("timeMs", "5000", "")]
    [DataRow("millis", "5000", "")]
    [DataRow("t [µs]", "5e6", "")]
    [DataRow("TimeUS", "5e6", "")]
    [DataRow("TIME_NS", "5e9", "")]
    [DataRow("items", "5", "")]
    [DataRow("time_ms", "5", "--log-time-unit s")]
    public void Five_seconds_are_five_seconds(string heading, string time, string flags) =>
        Assert.Contains(
            "of 5000 ms", Reading.Of($"{heading},rssi\n0,-60\n{time},-61", $"--trace --log-columns 1,2 {flags}").Summary);

    [TestMethod]
    public void Damaged_lines_are_refused_or_counted()
    {
        GainTable table = Of("garbled-serial.csv", $"{Garbled} --skip-bad-lines");

        Assert.Contains("--skip-bad-lines", Refusal("garbled-serial.csv", Garbled));
        Assert.StartsWith("Read 10 packets", table.Summary);
        Assert.Contains("2 lines skipped as damaged, from line 4", table.Summary);
        Assert.AreEqual(-94, table.GainDb(0, 0));
        Assert.IsEmpty(table.Warnings);
    }

    [TestMethod]
    [DataRow("who,A,B\nm,-60,-70\nn,-61,-7?\no,-62,-72", "", "A B / m: -60 -70 / o: -62 -72")]
    [DataRow("A,B\n-60,-70\n-62,-72\n-61,-\0\0", "", "A B / 1: -60 -70 / 2: -62 -72")]
    [DataRow("m,a,-60\nn,b,-6?\no,a,-62", "--long 1,2,3", "a / m: -60 / o: -62")]
    [DataRow("m,a,-60,4\nn,b,-61,?\no,a,-62,8", "--long 1,2,3 --tx-column 4", "a / m: -64 / o: -70")]
    [DataRow("0,a,-60\n0.?,b,-61\n1,a,-62", "--trace --log-columns 1,2,3", "a / 1: -60 / 2: -62")]
    public void Nothing_of_a_skipped_line_is_kept(string text, string flags, string expected)
    {
        GainTable table = Reading.Of(text, $"{flags} --skip-bad-lines");

        Reading.AssertRefused(() => Reading.Of(text, flags), "line ");
        Assert.AreEqual(expected, table.Text());
        Assert.Contains("1 line skipped", table.Summary);
    }

    [TestMethod]
    [DataRow("A,B\n-60,-70\n-61,100\n-62,100", "--skip-bad-lines", "--missing '100'")]
    [DataRow("A,p\n-60,14", "--tx-column p --tx-dbm 14", "contradict")]
    [DataRow("A,p\n60,14", "--tx-column p --path-loss", "contradict")]
    [DataRow("A,p\n-60,14", "--tx-column p --transpose", "does not apply")]
    [DataRow("A,p\n-60,14", "--tx-column p --columns 1-2", "cannot hold both")]
    [DataRow("A,p_mW\n-60,0", "--tx-column 2", "line 2, column 2 ('p_mW'): '0' is not a transmit power")]
    [DataRow("A,p\n-6,-9", "--tx-column p", "more than was sent")]
    public void A_flag_that_does_not_fit_the_file_is_refused(string text, string flags, string cause) =>
        Reading.AssertRefused(() => Reading.Of(text, flags), cause);

    [TestMethod]
    [DataRow("tx_power", "20")]
    [DataRow("Power [mW]", "100")]
    [DataRow("txPowerMw", "100")]
    [DataRow("P (W)", "0.1")]
    public void A_power_has_the_unit_of_its_heading(string heading, string power) =>
        Assert.AreEqual("A / m: -80", Reading.Of($"who,{heading},A\nm,{power},-60", "--tx-column 2").Text());

    [TestMethod]
    public void A_power_that_only_repeats_the_flag_gets_no_warning() =>
        Assert.IsEmpty(Reading.Of("A,tx_mW\n-60,25\n-70,25", "--columns A --tx-dbm 14").Warnings);

    [TestMethod]
    [DataRow("snr-only-range-test.csv", "", "has an SNR or the like, in column 10 ('rx snr'), and no level")]
    [DataRow("ttn-v2.json", "--tx-dbm 14", "ChirpStack v3 or v4, The Things Stack v3 or 'nanompa collect'")]
    [DataRow("console-log.txt", "--trace", "this is not a table")]
    public void A_file_without_readable_levels_is_refused_with_no_advice(string file, string flags, string cause)
    {
        string message = Refusal(file, flags);

        Assert.Contains(cause, message);
        Assert.DoesNotContain(" --", message);
        Assert.DoesNotContain("jq", message);
    }

    [TestMethod]
    public void A_scan_in_two_parts_gets_a_list_and_can_be_read()
    {
        Assert.Contains("levels: 9 ('Power')", Listing("two-part-scan.csv", "--tx-dbm 20"));
        Assert.EndsWith(
            "/ Power: -61 -83 -97",
            Of("two-part-scan.csv", "--tx-dbm 20 --header-line 2 --transpose --name-column 1 --columns Power --rows 1-3").Text());
    }

    [TestMethod]
    [DataRow("time,device_id,sf,rssi\n1,a,7,-60\n2,b,8,-70\n3,a,7,-61", "")]
    [DataRow("time,device_id,sf,rssi\n1,a,7,-60\n2,b,8,-70\n3,a,7,-61", "--trace")]
    [DataRow("LAT;SNR;RSSI;kind\n16.1;9;-58;p\n16.2;10;-59;q\n16.1;9;-60;p", "")]
    [DataRow("Time,node RSSI,gateway RSSI\n0,-85,-94\n8,-93,-93", "--trace")]
    [DataRow("name,time,rssi1,rssi2\np,1,-90,-80\nq,2,-70,-60\np,3,-91,-81", "--trace")]
    [DataRow("m,a,-60\nm,b,-70\nn,a,-80\nn,b,-65", "")]
    [DataRow("1,1,-60\n1,2,-70\n2,1,-80\n2,2,-65\n3,1,-70", "")]
    [DataRow("Ort;Sender;Pegel\nk;a;-60,5\nk;b;-70\nl;a;-80\nl;b;-65", "")]
    [DataRow("who,mast,low,high\nm,a,-61,-60\nm,b,-71,-70\nn,a,-81,-80\nn,b,-66,-65", "")]
    [DataRow("Wigle,release=2,model=X,board=c\nMAC,SSID,RSSI,CurrentLatitude,CurrentLongitude\na,x,-89,3,-9\nb,y,-79,3,-9", "")]
    [DataRow("time,mac,rssi\n1,p,-60\n2,q,-70\n3,p,-61", "--trace")]
    public void Where_the_headings_leave_a_doubt_no_flag_is_advised(string text, string flags) =>
        Reading.AssertRefused(() => Reading.Of(text, flags), "The columns seem to hold:", "--columns chooses");

    [TestMethod]
    public void A_time_may_stand_before_an_uplink()
    {
        Assert.AreEqual(
            "00000000000000b1 / 00000000000000a1: -105 / 00000000000000a2: -111",
            Of("stamped-uplinks.jsonl", "--tx-dbm 14").Text());
        Assert.HasCount(4, Of("stamped-uplinks.jsonl", "--trace --tx-dbm 14 --log-round-ms 10000").RowNames);
    }

    [TestMethod]
    public void The_lines_of_collect_bring_their_own_powers()
    {
        string text = Collected.ReplaceLineEndings("\n").Replace("@\n", "");
        GainTable survey = Reading.Of(text), trace = Reading.Of(text, "--trace");
        using var scratch = new Scratch();

        Assert.AreEqual("barn mast / 7: x -90 / well: -111.5 -121", survey.Text());
        Assert.AreEqual(30_000, trace.Levels.RoundMs);
        Assert.AreEqual(-111.5, trace.GainDb(1, 0, sender: 1));
        Assert.IsEmpty(survey.Warnings.Concat(trace.Warnings));
        Assert.Contains("'power_dbm'", Assert.ContainsSingle(Reading.Of(text, "--tx-dbm 14").Warnings));
        Assert.EndsWith("Left out: 1 line skipped as damaged, from line 3.", Reading.Of(text[..^9], "--skip-bad-lines").Summary);
        Assert.Contains("2 places, 2 bases", Tool.Run("plan", "--gains", scratch.Write("r.jsonl", text), "--trials", "5").Output);
    }

    [TestMethod]
    public void A_folder_is_refused_with_the_way_to_join_its_logs()
    {
        using var scratch = new Scratch();

        Assert.Contains($"awk 1 '{scratch.Folder}'/* > all.csv", Tool.Refusal("run", "--trace", scratch.Folder));
    }

    private static GainTable Of(string file, string flags) =>
        Reading.Of(File.ReadAllBytes(Repository.Sample($"tables/{file}")), flags);

    private static string Refusal(string file, string flags) =>
        Assert.ThrowsExactly<InputException>(() => Of(file, flags)).Message;

    private static string Listing(string file, string flags)
    {
        string message = Refusal(file, flags);
        Assert.DoesNotMatchRegex("--[a-z-]+ ['0-9]", message);
        return message;
    }
}
