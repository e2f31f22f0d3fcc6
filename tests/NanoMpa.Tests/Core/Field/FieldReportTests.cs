using NanoMpa.Core;
using NanoMpa.Sim;

namespace NanoMpa.Tests.Field;

/// <summary>Faults that users of other power-control systems have reported. docs/concepts/field.md lists the sources.</summary>
[TestClass]
public class FieldReportTests
{
    // What a gain of -60 dB needs, at the default target and noise.
    private const double NeedDbm = -53;

    [TestMethod]
    public void A_saturated_reading_costs_power_but_does_not_run_away()
    {
        var handset = new LoneHandset { Reading = db => Math.Min(db, -60) }.Join(-60).Run(200, -54);

        // p = g (R / h' - p), where R holds the true signal, four times what the handset thinks.
        double g = Db.ToLinear(-13);
        Assert.AreEqual(NeedDbm - Db.FromLinear(1 - (g * (Db.ToLinear(6) - 1))), handset.PowerDbm, 0.01);
    }

    [TestMethod]
    public void A_reading_so_saturated_that_the_loop_runs_away_ends_with_the_transmitter_off()
    {
        var handset = new LoneHandset(new HandsetSettings { MaxMdbm = 0, RetryRounds = 0 }) { Reading = db => Math.Min(db, -60) };

        handset.Join(-60).Run(200, -40);

        Assert.AreEqual(HandsetState.Blocked, handset.Controller.State);
        Assert.AreEqual(Level.Off, handset.Controller.PowerMdbm);
    }

    [TestMethod]
    public void A_level_that_wraps_to_a_positive_number_is_never_believed()
    {
        var handset = new LoneHandset { Reading = db => (sbyte)(int)db }.Join(-60, -127);

        handset.Run(50, -60, -132);

        Assert.AreEqual(1, handset.Controller.BaseId);
        Assert.AreEqual(NeedDbm, handset.PowerDbm, 0.005);
        Assert.AreEqual(50, handset.Count(Counter.Implausible));
    }

    [TestMethod]
    public void A_reading_that_rolls_over_for_a_moment_moves_nothing()
    {
        var handset = new LoneHandset().Join(-60, -75);
        handset.Reading = db => db > -70 ? -128 : db;

        handset.Run(2, -60, -75);

        Assert.AreEqual(1, handset.Controller.BaseId);
        Assert.AreEqual(NeedDbm, handset.PowerDbm, 0.005);
    }

    [TestMethod]
    public void A_jump_that_lasts_is_believed_and_followed_six_dB_a_round()
    {
        var handset = new LoneHandset().Join(-60).Run(2, -90);

        Assert.AreEqual(NeedDbm + 6, handset.Run(1, -90).PowerDbm, 0.005);
        Assert.AreEqual(NeedDbm + 30, handset.Run(5, -90).PowerDbm, 0.005);
        Assert.AreEqual(NeedDbm + 24, handset.Run(3, -60).PowerDbm, 0.005);
    }

    [TestMethod]
    [DataRow(-70.0)]
    [DataRow(-50.0)]
    public void Smoothing_leaves_no_bias_from_either_side(double fromDb) =>
        Assert.AreEqual(NeedDbm, new LoneHandset().Join(fromDb).Run(60, -60).PowerDbm, 0.002);

    [TestMethod]
    public void Smoothing_beats_a_fixed_half_weight_on_noise_and_does_not_lag_a_steady_slope()
    {
        var random = new SeededRandom(1, 0);
        var handset = new LoneHandset(new HandsetSettings { Aids = Aids.None }) { Reading = db => db + random.Normal() };
        handset.Join(-60);
        double meanSquare = Enumerable.Range(0, 2000).Average(_ => Math.Pow(handset.Run(1, -60).PowerDbm - NeedDbm, 2));

        // A fixed weight w leaves w / (2 - w) of the variance, and lags a slope by (1 - w) / w rounds.
        Assert.IsLessThan(1.0 / 3, meanSquare);

        handset.Reading = db => db;
        double lagDb = Enumerable.Range(1, 30).Select(db => NeedDbm + db - handset.Run(1, -60 - db).PowerDbm).ToArray()[^1];
        Assert.AreEqual(0, lagDb, 0.005);
    }

    [TestMethod]
    [DataRow(Profile.Paper, 199)]
    [DataRow(Profile.Field, 0)]
    public void A_need_on_the_edge_between_two_levels_does_not_bounce(Profile profile, int changes)
    {
        var handset = new LoneHandset(new HandsetSettings { Profile = profile }, new PowerRange(-93000, -3000, 2000)).Join(-60.4);

        double[] powersDbm = [.. Enumerable.Range(0, 200).Select(n => handset.Run(1, n % 2 == 0 ? -60.4 : -59.6).PowerDbm)];

        Assert.AreEqual(changes, powersDbm.Zip(powersDbm.Skip(1)).Count(pair => pair.First != pair.Second));
    }

    [TestMethod]
    public void The_dead_band_keeps_the_power_high_by_a_step_and_a_half_at_most()
    {
        var handset = new LoneHandset(stage: new PowerRange(-93000, -3000, 3000)).Join(-90);
        for (double db = -90; db < -60; db += 0.1)
        {
            Assert.IsInRange(-0.005, 4.505, handset.Run(20, db).PowerDbm - (-113 - db));
        }
    }

    [TestMethod]
    public void The_next_update_starts_from_the_power_applied_not_the_power_asked_for()
    {
        // At +10 dB the handset's own signal is nearly all that its base receives, so a wrong p would be far out.
        var handset =
            new LoneHandset(new HandsetSettings { Profile = Profile.Paper, TargetMdb = 10000 }) { Stage = mdbm => mdbm + 2000 };

        Assert.AreEqual(-30 + 2, handset.Run(50, -60).PowerDbm, 0.05);
    }

    [TestMethod]
    public void A_stage_with_uneven_levels_settles_on_the_first_that_serves()
    {
        int[] levelsDbm = [2, 5, 7, 8, 11, 13, 14, 15, 16, 18, 20];
        var handset = new LoneHandset(stage: new PowerRange(2000, 20000, 250))
        {
            Stage = mdbm => 1000 * levelsDbm.First(dbm => 1000 * dbm >= mdbm),
        };

        handset.Join(-122);

        Assert.IsTrue(Enumerable.Range(0, 50).All(_ => handset.Run(1, -122).PowerDbm == 11));
    }

    [TestMethod]
    public void An_amplifier_that_takes_the_power_past_the_ceiling_is_a_fault()
    {
        var handset = new LoneHandset(new HandsetSettings { MaxMdbm = -50000 }).Join(-60);
        handset.Stage = mdbm => mdbm + 20000;

        Assert.AreEqual(Level.Off, handset.Run(1, -60).Controller.PowerMdbm);
        Assert.AreEqual(1, handset.Count(Counter.Faults));
    }

    [TestMethod]
    [DataRow(Profile.Paper)]
    [DataRow(Profile.Field)]
    [DataRow(Profile.A3)]
    public void From_the_first_packet_on_no_order_lies_outside_the_stage_or_the_cap(Profile profile)
    {
        var random = new SeededRandom(3, 0);
        var handset = new LoneHandset(new HandsetSettings { Profile = profile, MaxMdbm = 10000 }, new PowerRange(0, 22000, 1000));
        var seen = new HashSet<double>();
        for (int n = 0; n < 100; n++)
        {
            double gainDb = n == 0 ? -160 : -140 + (40 * random.Uniform());
            seen.UnionWith(Enumerable.Range(0, 40).Select(_ => handset.Run(1, gainDb).PowerDbm).Where(double.IsFinite));
        }

        Assert.AreEqual((0, 10), (seen.Min(), seen.Max()));
    }

    [TestMethod]
    [DataRow(Profile.Paper, 1, false)]
    [DataRow(Profile.Field, 1, true)]
    [DataRow(Profile.Field, 255, false)]
    [DataRow(Profile.A3, 3, true)]
    public void The_fail_safe_hangs_on_no_other_setting(Profile profile, int updateEveryRounds, bool waitsForGrant)
    {
        var handset = new LoneHandset(
            new HandsetSettings { Profile = profile, UpdateEveryRounds = updateEveryRounds, WaitsForGrant = waitsForGrant });
        Assert.AreNotEqual(Level.Off, handset.Run(1, -60).Controller.PowerMdbm);

        handset.Endpoint.StaysLive(nowMs: 3001);

        Assert.AreEqual(Level.Off, handset.Controller.PowerMdbm);
    }

    [TestMethod]
    public void Repeats_do_not_move_a_ramp_or_a_filter()
    {
        LoneHandset once = new(), repeated = new();
        for (int round = 0; round < 100; round++)
        {
            double gainDb = -60 - (round % 7);
            repeated.Run(1, gainDb, -63).Repeat();
            Assert.AreEqual(once.Run(1, gainDb, -63).PowerDbm, repeated.PowerDbm);
        }
    }

    [TestMethod]
    public void A_host_learns_the_real_range_and_is_told_of_a_power_that_was_refused()
    {
        var settings = new HandsetSettings { Profile = Profile.Paper, MaxMdbm = 14500 };
        var handset = new LoneHandset(settings, new PowerRange(0, 22000, 1000)).Run(5, -130);
        var frame = new byte[Frame.MaxLength];
        Hello hello = new();
        Report report = new();

        Assert.IsTrue(hello.Read(handset.Endpoint.Exchange(frame, ShortFrames.WriteEmpty(frame, FrameType.Probe, 1, 1, 0), 5)!));
        Assert.IsTrue(report.Read(handset.Endpoint.Exchange(frame, new Pilots().Write(frame, 1, 1, 5), 5)!));

        Assert.AreEqual((0, 14000, 1000), (hello.MinMdbm, hello.MaxMdbm, hello.StepMdb));
        Assert.AreEqual((14000, HandsetState.Limited), (report.PowerMdbm, report.State));
        Assert.AreEqual(17000, report.WantedMdbm, 5);
    }
}
