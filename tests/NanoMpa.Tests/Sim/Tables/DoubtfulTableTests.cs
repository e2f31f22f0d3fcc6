using System.Text;

namespace NanoMpa.Tests.Tables;

[TestClass]
public sealed class DoubtfulTableTests
{
    [TestMethod]
    [DataRow("A,B\n-70,-1O5.2", "", "survey.csv, line 2, column 2 ('B')", "'-1O5.2' is not a number", "--missing")]
    [DataRow("-1O5.2,-80\n-90,-60", "", "line 1, column 1", "not a number", "--missing")]
    [DataRow("m,-1O5.2\nn,-80", "", "line 1, column 2", "not a number", "--missing")]
    [DataRow("A,B\nx,-80\n-90,-60", "", "line 2, column 1", "not a number", "--missing 'x'")]
    [DataRow("A,B\n#REF!,-80\n-90,-60", "", "line 2, column 1", "not a number", "--missing")]
    [DataRow("A,B\n(70),80-\n(90),60-", "", "line 2, column 1", "not a number", "--missing")]
    [DataRow("A,B\n7O,80\n90,60", "--path-loss", "line 2, column 1", "not a number", "--missing")]
    [DataRow("A,B\n-70,100\n-90,-60", "--tx-dbm 0", "line 2, column 2", "more than was sent", "--missing '100'")]
    [DataRow("100,100\n-90,-60", "", "line 1, column 1", "above 0 dB", "--missing '100'")]
    [DataRow("A,B\n-70,-999", "", "line 2, column 2", "more than 300 dB", "--missing '-999'")]
    [DataRow("A,B\n-70,1e999", "", "line 2, column 2", "not a number", "--missing")]
    [DataRow("A,B\n-70,inf", "", "line 2, column 2", "not a number", "--missing")]
    [DataRow("A,B\n70,80\n90,60", "", "line 2, column 1", "no cell is negative", "--path-loss")]
    [DataRow("70,80\n90,60", "", "line 1, column 1", "no cell is negative", "--path-loss")]
    [DataRow("A,B\n-70,-80", "--path-loss", "line 2, column 1", "negative path loss", "drop --path-loss")]
    [DataRow("1,0.02\n0.02,1", "", "line 1, column 1", "linear gain", "dB")]
    public void A_cell_that_is_no_level_is_refused(string text, string flags, string place, string cause, string flag) =>
        Reading.AssertRefused(() => Reading.Of(text, flags), place, cause, flag);

    [TestMethod]
    [DataRow("time,A,B\n0.0,-70,-80\n0.5,-90,-60", "", "line 1, column 1 ('time')", "--columns 2-3")]
    [DataRow("A,B,Lon\n-70,-80,-73.98", "", "line 1, column 3", "--columns 1-2")]
    [DataRow("x,A\n-1.5,-70\n-2.5,-80", "", "line 2, column 1", "--columns 2")]
    [DataRow("-70\t-80\t1\n-90\t-60\t2", "--tx-dbm 0", "line 1, column 3", "levels: 1-2")]
    [DataRow("-70\t-80\t1\n-90\t-60\t1", "--tx-dbm 20", "line 1, column 3", "levels: 1-2")]
    [DataRow("70,80,3\n90,60,4", "--path-loss", "line 1, column 3", "levels: 1-2")]
    [DataRow("0.0,70\n30.5,80\n61.0,75", "--path-loss", "line 1, column 1", "levels: 2")]
    [DataRow("who,seen,A\nm,May 3,-70\nn,May 4,-80", "", "line 2, column 2", "--columns 3")]
    [DataRow("101,-70\n102,-80", "", "line 1, column 1", "--name-column")]
    [DataRow("0.1,a,-70\n0.2,b,-80", "--trace", "line 1, column 1", "--log-columns")]
    [DataRow("x,y,A,B\n35,48,70,80\n31,44,90,60", "--path-loss", "line 1, column 1 ('x')", "--columns 3-4")]
    [DataRow("x,y,A\n-35,-48,-70", "--trace --tx-dbm 0", "line 1, column 1 ('x')", "--columns 3")]
    [DataRow("N,E,S,W,X,Y\n70,80,66,77,35,45", "--path-loss", "line 1, column 5 ('X')", "--columns 1-4")]
    [DataRow("x_m,A\n35,70", "--path-loss", "line 1, column 1 ('x_m')", "--columns 2")]
    [DataRow("X (m),Y (m),A\n35,48,70", "--path-loss", "line 1, column 1 ('X (m)')", "--columns 3")]
    [DataRow("A,B,Average\n-70,-80,-75", "", "line 1, column 3 ('Average')", "--columns 1-2")]
    [DataRow("A,B,max\n-70,-80,-70", "", "line 1, column 3 ('max')", "--columns 1-2")]
    [DataRow("best_rssi,A,B\n-70,-70,-80", "", "line 1, column 1", "--columns 2-3")]
    [DataRow("70 101\n81 101\n66 101\n90 102\n75 102\n62 102\n88 103\n71 103\n69 103", "--path-loss", "column 2", "levels: 1")]
    public void A_column_of_something_else_is_refused(string text, string flags, string place, string flag) =>
        Reading.AssertRefused(() => Reading.Of(text, flags), place, flag);

    [TestMethod]
    [DataRow("", "", "survey.csv: the file is empty", "")]
    [DataRow(" \n,,\n", "", "the file is empty", "")]
    [DataRow("#\n-70 -80", "--header-line 1", "line 1", "names this line, but it is empty")]
    [DataRow("A,B\n", "", "line 1", "no rows of numbers")]
    [DataRow("A,B\nNaN,NaN", "", "nothing is heard", "--missing")]
    [DataRow("A,B\n-70,-80\n-90", "", "line 3: 1 cell, where the header on line 1 has 2", "--rows")]
    [DataRow("A,B\n-70,-80\n-90,-60,-50", "", "line 3: 3 cells", "--rows")]
    [DataRow("A,B\n-70,-80,-75\n-90,-60,-50", "", "line 2: 3 cells", "--header-line")]
    [DataRow("A,B,C\n-70,-80\n-90,-60", "", "line 2: 2 cells", "--header-line")]
    [DataRow("A,B,\n-70,-80,\n-90,\n-70,-80,", "", "line 3: 2 cells", "--rows")]
    [DataRow("-70,-80\n-90\n-70,-80", "", "line 2: 1 cell, where the other rows have 2", "--rows")]
    [DataRow("-70\n-70,-80\n-90,-60", "", "line 1: 1 cell", "--rows")]
    [DataRow("who  A    B\nm    -70  -80\nn         -60", "", "line 3: 2 cells", "NaN")]
    [DataRow("A,note\n-70,\"open\n-80,shut", "--columns A", "line 2", "quote")]
    [DataRow("who,A\n\"m,-70\n\"n,-80\no,-90", "", "line 2", "quote")]
    [DataRow("-70,5\n-80,25", "", "line 1", "--separator")]
    [DataRow("101,102\n100,103", "--path-loss", "line 1", "--header-line 0")]
    [DataRow("3,7\n-70,-80", "--tx-dbm 20", "line 1", "--header-line 1")]
    [DataRow("m,8O,70\nn,90,60", "--path-loss", "line 1", "--header-line")]
    [DataRow("who,A,B\nm,lost,gone\nn,-90,-60", "", "line 2", "--header-line")]
    [DataRow("m,-70\nn,lost\no,-80", "", "line 2, column 2", "--missing")]
    [DataRow("who,A\nm,-70\nn,-80\nAverage,-75", "", "line 4", "--rows 1-2")]
    [DataRow("who,A\nnoise,-95\nm,-70\nn,-80", "", "line 2, column 1", "--rows 2-3")]
    [DataRow("who,A\nm,-70\nTx power (dBm),0\nn,-80", "", "line 3, column 1", "--rows 1,3")]
    [DataRow("who,A,B\nm,-70,-80\nn,-90,-60\nmax,-70,-60\nmin,-90,-80", "", "line 4", "--rows 1-2")]
    [DataRow("base,p,q\n,-70,-80\n,-90,-60", "", "line 1", "--transpose")]
    [DataRow("A,B\n-70,\0-80", "", "line 2", "not a text file")]
    public void A_doubtful_shape_is_refused(string text, string flags, string place, string cause) =>
        Reading.AssertRefused(() => Reading.Of(text, flags), place, cause);

    [TestMethod]
    [DataRow("--columns nort", "Did you mean 'North'?")]
    [DataRow("--columns rssi_*", "There are 'who', 'North', 'South'")]
    [DataRow("--columns 2-9", "from 1 to 3")]
    [DataRow("--columns 0", "from 1 to 3")]
    [DataRow("--columns 2,,3", "'' matches no column")]
    [DataRow("--columns 1-3", "line 2, column 1")]
    [DataRow("--columns 1-3 --name-column who", "cannot be a base too")]
    [DataRow("--rows 1-3", "only 2 data rows")]
    [DataRow("--rows 2-1", "rising ranges")]
    [DataRow("--rows 0", "counted from 1")]
    [DataRow("--header-line 9", "past the end")]
    [DataRow("--path-loss --tx-dbm 0", "contradict")]
    [DataRow("--log-columns 1,2,3", "--log-columns applies only to --trace")]
    [DataRow("--log-hold-ms 0", "--log-hold-ms applies only to --trace")]
    [DataRow("--trace --log-round-ms 5", "needs --log-columns")]
    [DataRow("--trace --name-column 1", "applies only to --gains")]
    public void A_flag_that_cannot_apply_is_refused(string flags, string cause) =>
        Reading.AssertRefused(() => Reading.Of("who,North,South\nm,-70,-80\nn,-90,-60", flags), cause);

    [TestMethod]
    [DataRow("A,B\n-70,-200\n-200,-200", "", "line 2, column 2 ('B'): '-200' fills 3 cells (75%)")]
    [DataRow("A,B\n-70,-100\n-100,-100\n-104,-60", "", "--missing '-100'")]
    [DataRow("A,B\n-70,0\n0,-80", "--tx-dbm 0", "--missing '0'")]
    [DataRow("A,B\n-70,-199\n-200,-60", "--missing -200", "'-199' is weaker than any receiver")]
    [DataRow("A,B\n-70 dBm,-80 dBm", "", "--tx-dbm")]
    [DataRow("A,A\n-70,-80", "", "'A (column 2)'")]
    [DataRow("A,B\nx,-70\nx,-80", "", "only one word")]
    [DataRow("A,B\n-70,-80\n,\n-90,-60", "--trace", "line 3: this empty row")]
    [DataRow("who,A\nm,-70\n#n,-80", "", "line 3: this row starts with #")]
    [DataRow("70,80\n90,60", "--path-loss", "decimal comma")]
    [DataRow("-70,1\n-90,1", "--tx-dbm 20 --columns 1-2 --separator comma", "room numbers")]
    [DataRow("badge,A\n101,70\n102,80\n103,75", "--path-loss", "column 1 ('badge')")]
    [DataRow("mobile,1,2\nm,-70,-80", "--columns 2", "at position 3")]
    [DataRow("A,B\n-70,-80\n\"\"\n-90,-60", "--trace", "line 3: this empty row")]
    [DataRow("A\n-70\n\n-60", "--trace", "line 3: this empty row")]
    [DataRow("x,A\n35,70\n48,80", "--path-loss", "column 1 ('x'): this column looks like times, coordinates")]
    [DataRow("A,B,Mittel\n-70,-80,-75\n-90,-61,-75.5\n-50,-70,-60", "", "the mean of the others")]
    [DataRow("-70,-80,-70\n-90,-61,-61\n-50,-70,-50", "", "the maximum of the others")]
    [DataRow("70 45\n81 45\n66 45\n90 31\n75 31\n62 31", "--path-loss", "column 2: this column looks like")]
    [DataRow("4 70\n35 81\n12 66\n48 89\n27 75\n9 62\n41 77\n30 68\n22 85\n38 73", "--path-loss", "column 1: this column")]
    [DataRow("who,A\nnoise,-95\nm,-70", "--rows 1-2", "'noise' looks like a row of settings")]
    public void What_may_not_be_meant_gets_one_warning(string text, string flags, string warning) =>
        Assert.Contains(warning, Assert.ContainsSingle(Reading.Of(text, flags).Warnings));

    [TestMethod]
    [DataRow("0,-17\n-17,0")]
    [DataRow("0,-17,-17\n-17,0,-17\n-17,-17,0")]
    [DataRow("who,A,B\nm,-70,\n,,\nn,-100,-60\n,,")]
    [DataRow("1,2\n-70,-80")]
    public void A_clean_table_gets_none(string text) => Assert.IsEmpty(Reading.Of(text).Warnings);

    [TestMethod]
    [DataRow("x,y,z\n70,80,60", "--path-loss", "x y z / 1: -70 -80 -60")]
    [DataRow("W,X,Y\n-70,-80,-60", "", "W X Y / 1: -70 -80 -60")]
    [DataRow("x,y,gate\n-70,-80,-60", "--columns 1-3", "x y gate / 1: -70 -80 -60")]
    [DataRow("A_mean,B_mean\n-70,-80", "", "A_mean B_mean / 1: -70 -80")]
    [DataRow("who,mean\nm,-70", "", "mean / m: -70")]
    [DataRow("who,A\nMax,-50\nm,-70\nn,-80", "", "A / Max: -50 / m: -70 / n: -80")]
    [DataRow("A\r\r\n-70\r\r\n-80\r\r\n", "", "A / 1: -70 / 2: -80")]
    [DataRow("70 80\n70 80\n70 80\n71 79\n71 79\n71 79", "--trace --path-loss",
        "1 2 / 1: -70 -80 / 2: -70 -80 / 3: -70 -80 / 4: -71 -79 / 5: -71 -79 / 6: -71 -79")]
    public void What_only_resembles_other_data_is_read_without_one(string text, string flags, string expected)
    {
        var table = Reading.Of(text, flags);

        Assert.AreEqual(expected, table.Text());
        Assert.IsEmpty(table.Warnings);
    }

    [TestMethod]
    public void Another_code_page_gets_a_warning_and_Windows_1252_none()
    {
        Assert.Contains("Windows-1252", Assert.ContainsSingle(Reading.Of([0xC1, 0xE8, 0xED, 0xE5, .. ",-70"u8]).Warnings));
        Assert.IsEmpty(Reading.Of(Encoding.Latin1.GetBytes("Größe,-70")).Warnings);
    }

    [TestMethod]
    public void Mixed_encodings_are_refused() => Reading.AssertRefused(
        () => Reading.Of([.. Encoding.UTF8.GetBytes("who,Café\nBj"), 0xF6, .. "rn,-70"u8]), "line 2", "mixes UTF-8");
}
