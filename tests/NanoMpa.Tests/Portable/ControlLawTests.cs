#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>By hand, in milliwatts, with g = 0.1: p' = g (R / h - p), or R / h / 11 where p is not known.</summary>
    [TestClass]
    public sealed class ControlLawTests
    {
        [TestMethod]
        public void Equation_19_takes_the_own_power_off()
        {
            var rig = new HandsetRig();

            // 0.1 (1 - 0), 0.1 (1 - 0.1), 0.1 (1 - 0.09), which is -10409.5.
            Assert.AreEqual(-10000, rig.Hears(1, 3000).Hears(2, 0).Hears(3, 1).Play());
            Assert.AreEqual(-10458, rig.Hears(2, 0).Play());
            Assert.AreEqual(-10409, rig.Hears(2, 0).Play());
            rig.AssertState(HandsetState.Served, 2);
        }

        // The powers on air were off, then 0.1 and 0.09.
        [TestMethod]
        [DataRow(0, 1, -10409)]
        [DataRow(1, 1, -10458)]
        [DataRow(2, 1, -10000)]
        [DataRow(14, 1, -10000)]
        [DataRow(15, 1, -10414)]
        [DataRow(2, 3, -10409)]
        [DataRow(3, 3, -10458)]
        [DataRow(4, 3, -10000)]
        [DataRow(14, 500, -10409)]
        public void An_old_value_loses_the_power_that_was_on_air_then(int ageRounds, int roundsOn, int powerMdbm)
        {
            var rig = new HandsetRig();
            rig.Hears(1, 0).Play();
            rig.Hears(1, 0).Play();

            Assert.AreEqual(powerMdbm, rig.Hears(1, 0, ageRounds).Play(roundsOn));
        }

        [TestMethod]
        public void A_base_that_hears_less_than_the_own_signal_gets_the_second_form()
        {
            var rig = new HandsetRig();
            rig.Hears(1, 0).Play();

            Assert.AreEqual(-30414, rig.Hears(1, -20000).Play());
        }

        [TestMethod]
        [DataRow(0)]
        [DataRow(1)]
        [DataRow(2)]
        public void With_mixed_ages_the_least_need_wins_in_any_order(int first)
        {
            // With 0.1 on air, the needs are 0.0099 / 11, 0.1 (0.101 - 0.1) and 0.1 (0.05 - 0).
            int[] costs = { -20044, -9957, -13010 };
            var rig = new HandsetRig();
            rig.Hears(1, 0).Play();
            for (int i = first; i < first + 3; i++)
            {
                rig.Hears(1 + (i % 3), costs[i % 3], i % 3 / 2);
            }

            rig.Play();
            rig.AssertState(HandsetState.Served, 2);
        }

        [TestMethod]
        [DataRow(0)]
        [DataRow(1)]
        public void Ties_keep_the_present_base_then_take_the_lowest_id(int farAge)
        {
            var rig = new HandsetRig();
            rig.Hears(9, 0).Hears(4, 0).Hears(7, 0).Hears(1, 9000, farAge).Play();
            Assert.AreEqual(4, rig.Handset.BaseId);

            rig.Hears(2, 0).Hears(4, 0).Hears(3, 0).Hears(1, 9000, farAge).Play();
            Assert.AreEqual(4, rig.Handset.BaseId);

            rig.Hears(2, 0).Hears(4, 1).Hears(3, 0).Hears(1, 9000, farAge).Play();
            Assert.AreEqual(2, rig.Handset.BaseId);
            Assert.AreEqual(1, rig.Count(Counter.Attaches));
            Assert.AreEqual(1, rig.Count(Counter.Handoffs));
        }

        [TestMethod]
        public void It_updates_only_at_its_own_times_and_lost_rounds_count()
        {
            HandsetSettings settings = HandsetRig.Settings();
            settings.UpdateEveryRounds = 3;
            var rig = new HandsetRig(settings);

            Assert.AreEqual(-10000, rig.Hears(1, 0).Play());
            Assert.AreEqual(-10000, rig.Hears(1, 0).Play());
            Assert.AreEqual(-10000, rig.Hears(1, 0).Play());
            Assert.AreEqual(-10458, rig.Hears(1, 0).Play());
            Assert.AreEqual(-10409, rig.Hears(1, 0).Play(3));
        }

        [TestMethod]
        public void It_uses_only_the_bases_that_it_is_allowed()
        {
            HandsetSettings settings = HandsetRig.Settings();
            settings.AllowedBases = new[] { 8, 3 };
            var rig = new HandsetRig(settings);

            Assert.AreEqual(-5000, rig.Hears(1, 0).Hears(3, 5000).Hears(8, 6000).Hears(2, 0).Play());
            rig.AssertState(HandsetState.Served, 3);
            rig.Hears(1, 0).Play();
            rig.AssertState(HandsetState.Unreachable, 0);
        }

        [TestMethod]
        public void With_no_base_it_is_off_until_one_comes()
        {
            var rig = new HandsetRig();
            rig.Hears(1, 0).Play();
            rig.Play();
            rig.AssertState(HandsetState.Unreachable, 0);

            Assert.AreEqual(-10000, rig.Hears(1, 0).Play());
        }

        [TestMethod]
        public void A_step_rounds_up_and_the_next_update_starts_from_it()
        {
            HandsetSettings settings = HandsetRig.Settings();
            settings.StepMdb = 10000;
            var rig = new HandsetRig(settings);

            Assert.AreEqual(-10000, rig.Hears(1, -9999).Play());
            Assert.AreEqual(-19999, rig.Report.WantedMdbm);
            rig.Hears(1, 0).Play();
            Assert.AreEqual(-10458, rig.Report.WantedMdbm);
        }

        [TestMethod]
        public void The_next_update_starts_from_the_power_really_applied()
        {
            var rig = new HandsetRig();
            rig.Hears(1, 0).Play();
            rig.Handset.ConfirmPower(-20000);

            // 0.1 (1 - 0.01).
            Assert.AreEqual(-10044, rig.Hears(1, 0).Play());
            rig.Handset.ConfirmPower(Level.Off);
            Assert.AreEqual(Level.Off, rig.Handset.PowerMdbm);
        }

        [TestMethod]
        [DataRow(30000, 20000, (int)HandsetState.Served)]
        [DataRow(30001, 20000, (int)HandsetState.Limited)]
        [DataRow(400000, 20000, (int)HandsetState.Limited)]
        [DataRow(-400000, -60000, (int)HandsetState.Served)]
        public void The_power_stays_within_its_limits(int costMdbm, int powerMdbm, int state)
        {
            var rig = new HandsetRig();

            Assert.AreEqual(powerMdbm, rig.Hears(1, costMdbm).Play());
            Assert.AreEqual(costMdbm - 10000, rig.Report.WantedMdbm);
            Assert.AreEqual(state, (int)rig.Report.State);
        }

        [TestMethod]
        [DataRow(Level.Max, 20000)]
        [DataRow(-Level.Max, -60000)]
        public void The_widest_levels_do_not_overflow(int receivedMdbm, int powerMdbm)
        {
            var rig = new HandsetRig();
            var pilots = new Pilots();
            pilots.Add(1, receivedMdbm, -receivedMdbm, 0);
            rig.Send(pilots.Write(rig.Out, Rig.Network, HandsetRig.Address, 1));

            Assert.IsTrue(rig.Report.Read(rig.Reply));
            Assert.AreEqual(powerMdbm, rig.Report.PowerMdbm);
            Assert.AreEqual(receivedMdbm, rig.Report.WantedMdbm);
        }
    }
}
