using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Sim.Emulation;
using static NanoMpa.Tests.Networks;

namespace NanoMpa.Tests.Field;

[TestClass]
public class HandoffTests
{
    [TestMethod]
    public void On_a_noisy_walk_field_has_a_fifth_of_the_handoffs_for_two_dB_at_most()
    {
        // Back and forth along four bases 5 m apart, with the 4 dB of scatter that measured tracks show, and no ties.
        var random = new SeededRandom(1, 0);
        double[][] rows = [.. Enumerable.Range(0, 700).Select(round => Enumerable.Range(0, 4)
            .Select(k => Math.Abs((5 * k) - Math.Abs((round / 12.0 % 30) - 15)))
            .Select(apartM => -50 - (20 * Math.Log10(2 + apartM)) + (4 * random.Normal()))
            .Select((db, k) => Math.Round(db, 1) + (k / 50.0)).ToArray())];
        Network network = Of(new Mobile("") { Trace = new Trace(rows.Length, (round, k) => rows[round][k]) }, -100, rows[0]);
        int[] strongest = [.. rows.Select(row => Array.IndexOf(row, row.Max()))];

        RunResult paper = Emulator.Run(network, new RunOptions());
        RunResult field = Emulator.Run(network, new RunOptions { Profile = Profile.Field, OutageTarget = 0 });

        Assert.AreEqual(strongest.Zip(strongest.Skip(1)).Count(pair => pair.First != pair.Second), paper.Handoffs);
        Assert.IsInRange(9, paper.Handoffs / 5, field.Handoffs);
        Assert.IsLessThanOrEqualTo(paper.MeanPowerDbm + 2, field.MeanPowerDbm);
    }

    [TestMethod]
    [DataRow(Profile.Field)]
    [DataRow(Profile.A3)]
    public void When_its_base_is_gone_it_changes_in_the_same_round(Profile profile)
    {
        var handset = new LoneHandset(new HandsetSettings { Profile = profile, DwellRounds = 500, WaitsForGrant = true })
            .Join(-60, -80, -75);

        handset.Run(1, Unheard, -80, -75);

        Assert.AreEqual(3, handset.Controller.BaseId);
        Assert.AreEqual(-38, handset.PowerDbm, 0.005);
    }

    [TestMethod]
    public void A_large_saving_is_taken_soon_and_a_small_one_later()
    {
        static int RoundsToHandOff(double savingDb, Aids aids = Aids.None)
        {
            var handset = new LoneHandset(new HandsetSettings { Aids = aids }).Join(-70, -71);
            return Enumerable.Range(1, 1000).FirstOrDefault(_ => handset.Run(1, -70, -70 + savingDb).Controller.BaseId == 2);
        }

        // The price is 24 dB-rounds, and the first dB of a saving does not count.
        Assert.IsInRange(3, 5, RoundsToHandOff(12));
        Assert.IsInRange(24, 27, RoundsToHandOff(2));
        Assert.AreEqual(0, RoundsToHandOff(0.9));

        // On a still channel the adaptive price is 0.75 dB-rounds, and no round pays more than a quarter of it.
        Assert.AreEqual(4, RoundsToHandOff(12, new HandsetSettings().Aids));
        Assert.IsInRange(15, 22, RoundsToHandOff(0.05, new HandsetSettings().Aids));
    }

    [TestMethod]
    public void At_a_full_base_even_a_tenth_of_a_dB_is_taken()
    {
        var handset = new LoneHandset().Join(-70, -71);
        handset.LoadMarginMdb = 5000;

        Assert.AreEqual(2, handset.Run(100, -70, -69.9).Controller.BaseId);
    }

    [TestMethod]
    public void It_never_changes_to_a_base_that_it_has_just_measured_to_be_worse()
    {
        var random = new SeededRandom(2, 0);
        var handset = new LoneHandset().Join(-70, -70, -70);
        for (int round = 0; round < 5000; round++)
        {
            double[] gainsDb = [.. Enumerable.Range(0, 3).Select(_ => -70 + (20 * (random.Uniform() - 0.5)))];
            int before = handset.Controller.BaseId;
            int after = handset.Run(1, gainsDb).Controller.BaseId;
            Assert.IsGreaterThanOrEqualTo(gainsDb[before - 1], gainsDb[after - 1]);
        }

        Assert.IsGreaterThan(20, handset.Count(Counter.Handoffs));
    }

    [TestMethod]
    public void It_stays_for_the_dwell_after_a_handoff()
    {
        var handset = new LoneHandset(new HandsetSettings { DwellRounds = 50 }).Join(-60, -75);
        while (handset.Run(1, -75, -60).Controller.BaseId == 1)
        {
        }

        Assert.AreEqual(2, handset.Run(49, -60, -75).Controller.BaseId);
        Assert.AreEqual(1, handset.Run(1, -60, -75).Controller.BaseId);
    }

    [TestMethod]
    public void Its_own_signal_at_a_high_target_does_not_drive_it_from_its_base()
    {
        // Its own base receives 10 dB more than the other, but only because of it.
        var handset = new LoneHandset(new HandsetSettings { TargetMdb = 20000 }).Run(500, -70, -80);

        Assert.AreEqual(HandsetState.Served, handset.Controller.State);
        Assert.AreEqual(0, handset.Count(Counter.Handoffs));
    }

    [TestMethod]
    public void A3_needs_more_than_the_hysteresis_for_the_time_to_trigger()
    {
        var handset = new LoneHandset(new HandsetSettings { Profile = Profile.A3 }).Join(-70, -71);

        Assert.AreEqual(1, handset.Run(500, -70, -67.1).Controller.BaseId);
        Assert.AreEqual(1, handset.Run(2, -70, -60).Controller.BaseId);
        Assert.AreEqual(2, handset.Run(1, -70, -60).Controller.BaseId);
    }

    [TestMethod]
    [DataRow(Profile.Paper, 1)]
    [DataRow(Profile.A3, 0)]
    public void A3_ignores_the_load_that_the_paper_steers_by(Profile profile, int expectedBase)
    {
        var network = new Network(
            [new Mobile("m")], [new BaseStation("near") { NoiseDbm = -80 }, new BaseStation("far")], (_, k) => -60 - (5 * k));

        Assert.AreEqual(expectedBase, Emulator.Run(network, new RunOptions { Profile = profile }).Point.Mobiles[0].Base);
    }
}
