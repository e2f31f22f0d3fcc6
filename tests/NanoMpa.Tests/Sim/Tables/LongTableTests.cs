using System.Text;
using NanoMpa.Sim;
using NanoMpa.Sim.Tables;

namespace NanoMpa.Tests.Tables;

[TestClass]
public sealed class LongTableTests
{
    [TestMethod]
    public void A_long_table_equals_its_wide_twin_in_any_order_encoding_and_separator()
    {
        Encoding[] encodings =
            [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1];
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new SeededRandom(seed, 0);
            string[] Names(string stem) =>
                [.. Enumerable.Range(1, 2 + random.Below(11)).Select(n => seed % 3 == 0 ? $"{n}" : $"{stem}{n}")];
            string[] mobiles = Names("Büro"), bases = Names("ap");
            string Level() => random.Chance(0.2) ? "NaN" : $"-{40 + random.Below(50)}.{random.Below(10)}";
            string[][] cells = [.. mobiles.Select(_ => bases.Select(_ => Level()).ToArray())];
            string wide = string.Join('\n', mobiles.Select((mobile, i) => string.Join(',', cells[i].Prepend(mobile)))
                .Prepend(string.Join(',', bases.Prepend("mobile"))));
            char separator = ",;\t| "[random.Below(5)];
            IEnumerable<string> readings = mobiles
                .SelectMany((mobile, i) => bases.Select((station, k) => $"{station},{cells[i][k]},{mobile}"))
                .SelectMany(line => Enumerable.Repeat(line, 1 + random.Below(2))).OrderBy(_ => random.Next());
            string text = string.Join("\r\n", readings.Prepend("ap,rssi,spot")).Replace(',', separator);
            Encoding encoding = encodings[random.Below(encodings.Length)];

            GainTable table = Reading.Of(
                [.. encoding.GetPreamble(), .. encoding.GetBytes(separator == ';' ? text.Replace('.', ',') : text)],
                "--long spot,ap,rssi");

            Assert.AreEqual(Reading.Of(wide).Text(), table.Text(), $"seed {seed}");
            Assert.IsEmpty(table.Warnings, $"seed {seed}");
        }
    }

    // (1e-6 + 1e-7) / 2 is -62.596 dB.
    [TestMethod]
    [DataRow("m,a,-60\nm,a,-70", "1,2,3", "a / m: -62.596")]
    [DataRow("1,2,a,-60\n1,3,a,-70", "1+2,3,4 --tx-dbm 4", "a / 1+2: -64 / 1+3: -74")]
    [DataRow("m,a,-60\nn,,\no,b,NaN", "1,2,3", "a b / m: -60 x / n: x x / o: x x")]
    [DataRow("1,7,60\n1,9,70\n2,7,80", "1,2,3 --path-loss", "7 9 / 1: -60 -70 / 2: -80 x")]
    [DataRow("m,a,-60\nm,b,-70\nn,a,-80", "1,2,3 --columns a --rows 2-", "a / m: x / n: -80")]
    [DataRow("m,a,-60,1,p\nm,a,-70,6,p\nn,a,-80,11,p\no,a,-50,1,q", "1,2,3 --log-only 4=1 --log-only 4=11 --log-only 5=p",
        "a / m: -60 / n: -80")]
    [DataRow("% time\tcellId\tIMSI\trsrp\n0.2\t1\t4\t1e-12\n0.2\t2\t5\t1e-9", "IMSI,cellId,rsrp --linear",
        "1 2 / 4: -120 x / 5: x -90")]
    [DataRow("spot,ap,rssi\nm,a,-60\n\n(1 row),,", "spot,ap,rssi", "a / m: -60")]
    public void Readings_become_mobiles_and_bases(string text, string flags, string expected)
    {
        GainTable table = Reading.Of(text, $"--long {flags}");

        Assert.AreEqual(expected, table.Text());
        Assert.IsEmpty(table.Warnings);
    }

    [TestMethod]
    [DataRow("ue,enb,dB\n101,31,80\n101,32,95", "--path-loss", "--long ue,enb,dB")]
    [DataRow("from,to,pl\n101,31,80\n101,32,95", "--path-loss", "--long from,to,pl")]
    [DataRow("0.1,a,-60\n0.2,b,-70\n0.3,a,-61", "--trace", "--log-columns TIME,[RECEIVER,]LEVEL")]
    [DataRow("m,a,-60", "--long 1,2", "three different columns")]
    [DataRow("m,a,-60", "--long 1,1,3", "three different columns")]
    [DataRow("m,a,-60\n,a,-70", "--long 1,2,3", "line 2, column 1: this reading has no mobile")]
    [DataRow("m,a,-60\nm,,-70", "--long 1,2,3", "line 2, column 2: this reading has no base")]
    [DataRow("m,a,60\nm,b,70", "--long 1,2,3", "add --path-loss")]
    [DataRow("m,a,-60\nn,b,-70", "--long 1,2,3 --log-only 1=m --log-only 2=b", "every --log-only at once")]
    [DataRow("m,a,-60\n\ncut\nn,a,-70", "--long 1,2,3", "line 3: 1 cell")]
    [DataRow("m,a,-60", "--long 1,2,3 --trace", "use --log-columns")]
    [DataRow("m,a,-60", "--long 1,2,3 --transpose", "--transpose does not apply")]
    [DataRow("m,-60", "--log-only 1=m", "needs --long")]
    [DataRow("m,b,l,target_db\nm,a,-60,-6\nm,b,-70,-7", "--long m,b,l", "line 3, column 4 ('target_db'): '-7' differs")]
    [DataRow("A,target_db\n-60,99", "", "not a number from -60 to 30")]
    [DataRow("A,min_dbm,max_dbm\n-60,5,0", "", "above the mobile's maximum")]
    [DataRow("base,p,q\na,-60,-70\nsnr,-5,-7", "--transpose", "--rows 1")]
    [DataRow("A,B\n1e-6,-3", "--linear", "negative power ratio")]
    public void A_table_that_cannot_be_right_is_refused(string text, string flags, string cause) =>
        Reading.AssertRefused(() => Reading.Of(text, flags), cause);

    [TestMethod]
    [DataRow("spot,ap,rssi\nm,a,-60\nm,b,-70", "--columns rssi", "replace --columns with --long spot,ap,rssi")]
    [DataRow("spot,ap,snr\nm,a,-6\nm,b,-7", "--long 1,2,3", "a quality and not a level")]
    [DataRow("m,AA:01,-60\nn,aa-01,-70", "--long 1,2,3", "two bases")]
    [DataRow("m,ap1,-60\nn,\uFF41\uFF50\uFF11,-70", "--long 1,2,3", "two bases")]
    [DataRow("A,RSRQ\n-90,-11", "--columns 1-2", "holds no levels")]
    [DataRow("A,Q\n-90,-11\n-95,-13", "", "or an SNR")]
    [DataRow("A,B\n1e-6,1e-7\n1e-8,1e-5", "--tx-dbm 20 --columns 1-2", "add --linear")]
    [DataRow("A,B,max_dbm\n-60,-70,-60\n-80,-65,-65", "", "repeats a level of each row")]
    public void A_doubt_is_spoken(string text, string flags, string warning) =>
        Assert.Contains(warning, Assert.ContainsSingle(Reading.Of(text, flags).Warnings));

    [TestMethod]
    public void A_mobiles_settings_and_place_follow_it_through_the_sorting()
    {
        GainTable table = Reading.Of("spot,ap,rssi,x,y,max_dbm\nn,a,-60,3,4,\nm,a,-70,1,2,10\nn,b,-80,3,4,20", "--long 1,2,3");

        CollectionAssert.AreEqual(
            new MobileFacts[] { new(null, null, 10, 1, 2), new(null, null, 20, 3, 4) }, table.Levels.Facts.ToArray());
    }
}
