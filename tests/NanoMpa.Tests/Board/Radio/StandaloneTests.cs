using System.Globalization;
using NanoMpa.Bench.Radio;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim;

namespace NanoMpa.Tests.Radio;

/// <summary>Boards with no host: the firmware from its pins up, on virtual modems and a simulated clock.</summary>
[TestClass]
public sealed class StandaloneTests
{
    private const int ShortLayouts = 8, GoalDb = 2;

    public static IEnumerable<object[]> RecordedWithNoise => [[Modems.Rylr998, 1, 2.43], [Modems.Sx1262, 8, 3.12]];

    public TestContext TestContext { get; set; }

    [TestMethod]
    [DynamicData(nameof(NoHostTests.Radios), typeof(NoHostTests))]
    public void Two_bases_and_four_handsets_settle_with_every_packet_within_2_dB_of_the_optimum(object modem) =>
        Assert.IsLessThanOrEqualTo(GoalDb, Survey((Modem)modem, rssiNoiseDb: 0).PacketDb.Max());

    /// <summary>The first layouts must meet the goal. A few of 1,000 do not, and may get no worse.</summary>
    [TestMethod]
    [DynamicData(nameof(RecordedWithNoise))]
    public void With_1_dB_of_noise_on_each_rssi_every_handsets_mean_power_is_within_2_dB_of_the_optimum(
        object modem, int recordedMisses, double recordedWorstDb)
    {
        double[] errorsDb = Survey((Modem)modem, rssiNoiseDb: 1).MeanDb;
        int misses = errorsDb.Count(errorDb => errorDb > GoalDb);

        TestContext.WriteLine(
            $"Goal: no layout over {GoalDb} dB. Over it: {misses}, by at most {Math.Max(0, errorsDb.Max() - GoalDb):0.00} dB. "
            + $"Recorded for 1,000 layouts: {recordedMisses}, by {recordedWorstDb - GoalDb:0.00} dB.");
        Assert.IsLessThanOrEqualTo(GoalDb, errorsDb.Take(ShortLayouts).Max());
        Assert.IsLessThanOrEqualTo(recordedMisses, misses);
        Assert.IsLessThanOrEqualTo(recordedWorstDb, Math.Round(errorsDb.Max(), 2));
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void A_handset_hands_off_when_its_path_fades_and_stays_on_air(int seed)
    {
        using var field = new RadioField(Corridor(), seed);
        field.Run(90);
        CollectionAssert.AreEqual(new[] { 0, 0, 0, 1 }, field.Bases);

        field.Fade(2, 4, byDb: 20);
        for (int second = 0; second < 90; second++)
        {
            field.Run(1);
            CollectionAssert.DoesNotContain(field.Bases, -1);
        }

        CollectionAssert.AreEqual(new[] { 0, 0, 1, 1 }, field.Bases);
        Assert.IsLessThanOrEqualTo(2, field.Errors(30).PacketDb);
    }

    [TestMethod]
    public void When_a_base_dies_its_handset_moves_and_when_both_have_died_the_air_falls_silent()
    {
        double[,] gainsDb = Corridor();
        using var field = new RadioField(gainsDb, seed: 1);
        field.Boards[0].IsRunning = field.Boards[1].IsRunning = false;
        field.Run(60);
        field.Boards[4].IsRunning = false;
        field.Run(30);
        CollectionAssert.AreEqual(new[] { -1, -1, 1, 1 }, field.Bases);

        field.Boards[5].IsRunning = false;
        field.Run(2);
        int sent = field.Bursts.Count;
        field.Run(18);

        Assert.HasCount(sent, field.Bursts);
        CollectionAssert.AreEqual(new[] { -1, -1, -1, -1 }, field.Bases);
    }

    [TestMethod]
    [DataRow(100, 1.2)]
    [DataRow(10, 6.0)]
    public void Every_board_gets_its_turns_within_the_duty_cycle_and_the_ceiling(int dutyPermille, double periodS)
    {
        using var field = new RadioField(Corridor(), seed: 1, dutyPermille: dutyPermille);
        field.Run((int)(100 * periodS));

        foreach (RadioBoard board in field.Boards)
        {
            Burst[] sent = [.. field.Bursts.Where(burst => burst.Sender == board.Modem)];
            Assert.IsInRange(70, 110, sent.Length);
            Assert.IsTrue(sent.Zip(sent[1..]).All(pair =>
                pair.First.EndMs - pair.First.StartMs <= (pair.Second.StartMs - pair.First.StartMs) * dutyPermille / 1000));
            Assert.IsTrue(sent.All(burst => burst.PeakDbm == burst.PowerDbm && burst.PeakDbm <= RadioField.CeilingDbm));
            Assert.AreEqual((0, 2), (board.Station.Loop.Faults, board.Modem.Writes));
        }
    }

    [TestMethod]
    [DataRow(40, -20.8)]
    [DataRow(46, -14.8)]
    public void The_cabled_bench_settles_where_the_hardware_guide_says(int padsDb, double powerDbm)
    {
        var air = new Air((_, _) => -padsDb);
        var random = new SeededRandom(1, 0);
        using RadioBoard station = new(air, Role.Base, new BoardSettings { NoiseMdbm = -55000 }, random);
        using RadioBoard handset = new(air, Role.Handset, new BoardSettings { TargetMdb = -6000 }, random);
        double lastDbm = double.NaN;
        air.Carried += burst => lastDbm = burst.Sender == handset.Modem ? burst.PowerDbm : lastDbm;
        RadioBoard.Run(air, [station, handset], 60000);

        Assert.AreEqual(powerDbm, lastDbm, 0.51);
    }

    // Each of NANOMPA_RADIO_LAYOUTS layouts, in the minute after the first two. The spread goes to the test's output.
    private (double[] PacketDb, double[] MeanDb) Survey(Modem modem, double rssiNoiseDb)
    {
        int layouts = int.Parse(
            Environment.GetEnvironmentVariable("NANOMPA_RADIO_LAYOUTS") ?? $"{ShortLayouts}", CultureInfo.InvariantCulture);
        (double PacketDb, double MeanDb)[] errors = [.. Enumerable.Range(1, layouts).Select(seed =>
        {
            using var field = new RadioField(RadioField.Layout(seed), seed, rssiNoiseDb, modem: modem);
            field.Run(120);
            return field.Errors(60);
        })];
        return (
            Shown("packet", [.. errors.Select(each => each.PacketDb)]), Shown("mean", [.. errors.Select(each => each.MeanDb)]));

        double[] Shown(string what, double[] errorsDb)
        {
            double[] sorted = [.. errorsDb.Order()];
            int[] missed = [.. Enumerable.Range(1, layouts).Where(seed => errorsDb[seed - 1] > GoalDb)];
            TestContext.WriteLine(
                $"Furthest {what}, over {layouts} layouts: median {sorted[layouts / 2]:0.00} dB, "
                + $"95% {sorted[layouts * 95 / 100]:0.00}, most {sorted[^1]:0.00}; "
                + $"{missed.Length} over 2 dB, first seeds: {string.Join(' ', missed.Take(8))}");
            return errorsDb;
        }
    }

    // Handsets 0 and 1 are near the first base, 3 is near the second, and 2 stands between them.
    private static double[,] Corridor()
    {
        double[][] toBases = [[-85, -112], [-88, -112], [-84, -92], [-112, -86]];
        var gainsDb = new double[6, 6];
        for (int a = 0; a < 6; a++)
        {
            for (int b = 0; b < a; b++)
            {
                gainsDb[a, b] = gainsDb[b, a] = a >= RadioField.Handsets && b < RadioField.Handsets ? toBases[b][a - 4] : -100;
            }
        }

        return gainsDb;
    }
}
