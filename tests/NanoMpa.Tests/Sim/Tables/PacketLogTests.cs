namespace NanoMpa.Tests.Tables;

[TestClass]
public sealed class PacketLogTests
{
    private const string Log = "--trace --log-columns 1,2,3 ";

    [TestMethod]
    public void Packets_in_a_round_are_averaged_as_powers()
    {
        // (1e-6 + 1e-7) / 2 mW is -62.596 dBm; the mean of the dBm values would be -65.
        var table = Reading.Of("10.0,a,-60\n10.9,a,-70\n11.0,a,-80", Log + "--tx-dbm 4");

        Assert.AreEqual("a / 1: -66.596 / 2: -84", table.Text());
        Assert.AreEqual(1000, table.Levels.RoundMs);
        Assert.StartsWith("Read 3 packets as 2 rounds of 1000 ms and 1 base", table.Summary);
    }

    [TestMethod]
    [DataRow("", "a b / 1: -60 x / 2: -60 -70 / 3: -60 -70 / 4: -60 -70 / 5: x -75")]
    [DataRow("--log-hold-ms 1500", "a b / 1: -60 x / 2: -60 -70 / 3: x -70 / 4: x -70 / 5: x -75")]
    [DataRow("--log-hold-ms 0", "a b / 1: -60 x / 2: x -70 / 3: x x / 4: x x / 5: x -75")]
    [DataRow("--log-round-ms 4000", "a b / 1: -60 -70 / 2: x -75")]
    [DataRow("--columns b --rows 4-5", "b / 4: -70 / 5: -75")]
    public void A_level_is_held_for_the_rounds_that_start_within_the_hold(string flags, string expected) =>
        Assert.AreEqual(expected, Reading.Of("1.6,b,-70\n0,a,-60\n4.2,b,-75", Log + flags).Text());

    [TestMethod]
    [DataRow("1581251155.3", "1581251155.6", "")]
    [DataRow("\"0,1\"", "\"0,4\"", "")]
    [DataRow("1581251155300", "1581251155600", "--log-time-unit ms")]
    [DataRow("1.5812511553e+18", "1581251155600000000", "--log-time-unit ns")]
    [DataRow("2024-05-31 23:59:59.9", "2024-06-01 00:00:00.2", "")]
    [DataRow("2024-05-31T12:00:00Z", "2024-05-31T14:00:00.3+02:00", "")]
    [DataRow("31.05.2024 10:00:00.9", "31.05.2024 10:00:01.2", "")]
    [DataRow("5/31/2024 11:59:59.9 AM", "5/31/2024 12:00:00.2 PM", "")]
    [DataRow("2024.05.31_23.59.59.9", "2024.06.01_00.00.00.2", "")]
    [DataRow("2024-5-31T23:59:59.900000001Z", "2024-06-01 02:00:00.2+02", "")]
    [DataRow("2024-05-31 23:59:59.7 UTC", "2024-06-01 00:00", "")]
    [DataRow("31/05/2024 23:59:59.9", "01/06/2024 00:00:00.2", "")]
    [DataRow("5/31/2024 11:59:59.9 PM", "6/1/2024 12:00:00.2 AM", "")]
    [DataRow("23:59:59.9", "0:00:00.2", "")]
    public void Times_300_ms_apart_are_three_rounds_of_100_apart(string first, string second, string flags) => Assert.AreEqual(
        "a / 1: -60 / 2: -60 / 3: -60 / 4: -70",
        Reading.Of($"{first},a,-60\n{second},a,-70", $"{Log}--log-round-ms 100 {flags}").Text());

    [TestMethod]
    public void Receivers_that_look_like_numbers_keep_their_names()
    {
        const string Text = "0.1,000102,-60\n0.2,b827eb,-70\n0.3,1e5,-80\n0.4,102,-90";

        Assert.AreEqual("000102 102 1e5 b827eb / 1: -60 -90 -80 -70", Reading.Of(Text, Log).Text());
        Assert.AreEqual("000102 / 1: -60", Reading.Of(Text, Log + "--columns 000102").Text());
    }

    [TestMethod]
    [DataRow("0,a,-60\n5,a,-61\n0,a,-62", "line 3: this receiver's time steps back")]
    [DataRow("45443.41667,a,-60\n45443.41668,a,-61", "one round")]
    [DataRow("0,AA:01,-60\n1,aa-01,-61", "two receivers")]
    [DataRow("0,Caf\u00E9,-60\n1,Cafe\u0301,-61", "two receivers")]
    public void A_doubtful_clock_or_receiver_gets_a_warning(string text, string warning) =>
        Assert.Contains(warning, Assert.ContainsSingle(Reading.Of(text, Log).Warnings));

    [TestMethod]
    [DataRow("4,a,-60\n2,a,-61\n0,a,-62")]
    [DataRow("0,a,-60\n4,a,-61\n0,b,-62\n4,b,-63")]
    public void A_log_sorted_another_way_gets_none(string text) => Assert.IsEmpty(Reading.Of(text, Log).Warnings);

    [TestMethod]
    public void Each_sender_is_a_mobile_whose_level_is_held_for_three_of_its_own_spacings()
    {
        // p sends every 10 s until 20 s, and q every 60 s.
        var table = Reading.Of("0,a,-60,p\n10,a,-61,p\n20,a,-62,p\n0,a,-80,q\n60,a,-81,q", Log + "--log-sender 4");
        string Track(int sender) => string.Join(' ', table.RowNames.Select((_, round) => table.GainDb(round, 0, sender)));

        Assert.AreEqual("p q", string.Join(' ', table.SenderNames));
        Assert.AreEqual(10_000, table.Levels.RoundMs);
        Assert.AreEqual("-60 -61 -62 -62 -62 -62 -Infinity", Track(0));
        Assert.AreEqual("-80 -80 -80 -80 -80 -80 -81", Track(1));
    }

    [TestMethod]
    public void One_transmitter_can_be_taken_from_several()
    {
        const string Text = "rssi;tag;gateway;time\n-60;p;a;0\n-90;q;a;0,1\n-61;p;a;1\n-91;q;a;1,1";
        const string Flags = "--trace --log-columns time,gateway,rssi";

        Reading.AssertRefused(() => Reading.Of(Text, Flags), "--log-sender tag", "--log-only '2=p'", "--log-sender none");
        Assert.Contains("--log-only '2=p'", Assert.ContainsSingle(Reading.Of(Text.Replace("tag", "who"), Flags).Warnings));
        Assert.IsEmpty(Reading.Of(Text, Flags + " --log-sender none").Warnings);
        Assert.AreEqual("a / 1: -90 / 2: -91", Reading.Of(Text, Flags + " --log-only tag=q").Text());
    }

    [TestMethod]
    [DataRow("0,a,-60\nnoon,a,-70", "", "line 2, column 1", "not a time")]
    [DataRow("01/02/2024 10:00:00,a,-60\n02/02/2024 10:00:00,a,-60", "", "line 2, column 1", "another day")]
    [DataRow("0,a,-60\n10:00:00,a,-70", "", "line 2, column 1", "like the first")]
    [DataRow("1581251155300,a,-60", "", "line 1, column 1", "--log-time-unit ms")]
    [DataRow("0,a,-60\n1,a,-60\n500,a,-70", "", "line 3, column 1", "--log-time-unit")]
    [DataRow("1581251155,a,-60\n0,a,-70", "--log-round-ms 500", "from line 2", "over the limit")]
    [DataRow("0,a,-60\n,a,-70", "", "line 2, column 1", "no time")]
    [DataRow("0,a,-60\n1,,-70", "", "line 2, column 2", "no receiver")]
    [DataRow("0,a,-60\n1,a,127", "", "line 2, column 3", "--missing '127'")]
    [DataRow("0,a,-60\n1,a,-61\n2,a", "", "line 3", "2 cells")]
    [DataRow("0,a,-60", "--log-only 2=b", "column 2", "no packet has 'b'")]
    [DataRow("0,a,-60", "--rows 2", "only 1 round", "--rows")]
    public void A_doubtful_log_is_refused(string text, string flags, string place, string cause) =>
        Reading.AssertRefused(() => Reading.Of(text, Log + flags), place, cause);
}
