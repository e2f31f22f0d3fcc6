#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    [TestClass]
    public sealed class FailSafeTests
    {
        [TestMethod]
        public void A_handset_boots_off_and_silent()
        {
            HandsetSettings settings = HandsetRig.Settings();
            settings.StartMdbm = 0;
            var rig = new HandsetRig(settings);
            rig.Wait(100000);

            rig.AssertState(HandsetState.Off, 0);
            Assert.AreEqual(0, rig.Replies);
            Assert.AreEqual(Controller.NoDeadline, rig.Handset.MsUntilDeadline(rig.NowMs));
        }

        [TestMethod]
        [DataRow(0)]
        [DataRow(-1000)]
        [DataRow(int.MaxValue - 1000)]
        public void It_goes_off_after_its_silence_wherever_the_clock_stands(int startMs)
        {
            var rig = new HandsetRig { NowMs = startMs };
            rig.Hears(1, 0).Play();
            rig.Wait(2999);
            rig.AssertState(HandsetState.Served, 1);
            Assert.AreEqual(1, rig.Handset.MsUntilDeadline(rig.NowMs));

            rig.Wait(1);
            rig.AssertState(HandsetState.Off, 0);
            Assert.AreEqual(1, rig.Count(Counter.FailSafes));
            Assert.AreEqual(-10000, rig.Hears(1, 0).Play());
        }

        [TestMethod]
        public void A_clock_that_runs_backwards_turns_it_off()
        {
            var rig = new HandsetRig();
            rig.Hears(1, 0).Play();

            Assert.AreEqual(0, rig.Handset.MsUntilDeadline(-1));
            rig.Wait(-1);
            rig.AssertState(HandsetState.Off, 0);
        }

        [TestMethod]
        public void Only_a_new_round_keeps_it_on_air()
        {
            var rig = new HandsetRig();
            rig.Hears(1, 0).Play();
            rig.Wait(2999);
            rig.Hears(1, 0).Play(0);
            rig.Send(rig.Hears(1, 0).Write(-1));
            rig.SendEmpty(FrameType.Probe, 9);
            rig.SendEmpty(FrameType.CountersQuery, 9);
            rig.Grant(1, Grant.Accepted);
            rig.Wait(1);

            rig.AssertState(HandsetState.Off, 0);
        }

        [TestMethod]
        public void After_a_fault_a_repeat_does_not_turn_it_on_but_a_new_round_does()
        {
            var rig = new HandsetRig();
            rig.Hears(1, 0).Play();
            rig.Handset.Fault();

            Assert.AreEqual(Level.Off, rig.Hears(1, 0).Play(0));
            Assert.AreEqual(-10000, rig.Hears(1, 0).Play());
            Assert.AreEqual(1, rig.Count(Counter.Faults));
        }

        [TestMethod]
        public void A_stage_above_the_ceiling_is_a_fault()
        {
            var rig = new HandsetRig();
            rig.Hears(1, 0).Play();
            rig.Handset.ConfirmPower(20001);

            rig.AssertState(HandsetState.Off, 0);
            Assert.AreEqual(1, rig.Count(Counter.Faults));
        }

        [TestMethod]
        public void A_stop_turns_it_off_and_is_answered()
        {
            var rig = new HandsetRig();
            rig.Hears(1, 0).Play();
            rig.SendEmpty(FrameType.Stop, 2);

            rig.AssertReply(FrameType.Report, Addresses.Host, 2);
            rig.AssertState(HandsetState.Off, 0);
        }

        [TestMethod]
        public void No_frame_raises_the_ceiling_or_lengthens_the_silence()
        {
            HandsetSettings own = HandsetRig.Settings();
            own.MaxMdbm = 5000;
            var rig = new HandsetRig(own);
            HandsetSettings greedy = HandsetRig.Settings();
            greedy.MinMdbm = greedy.StartMdbm = Level.Max;
            greedy.SilenceMs = 3600000;

            Assert.AreEqual(5000, rig.Configure(greedy));
            Assert.AreEqual(5000, rig.Hears(1, 90000).Play());
            rig.Wait(3000);
            rig.AssertState(HandsetState.Off, 0);
        }

        [TestMethod]
        public void A_frame_can_lower_them_and_a_later_one_restore_them()
        {
            var rig = new HandsetRig();
            HandsetSettings modest = HandsetRig.Settings();
            modest.MaxMdbm = -1000;
            modest.SilenceMs = 50;
            rig.Configure(modest);

            Assert.AreEqual(-1000, rig.Hears(1, 90000).Play());
            Assert.AreEqual(50, rig.Handset.MsUntilDeadline(rig.NowMs));
            rig.Configure(HandsetRig.Settings());
            Assert.AreEqual(20000, rig.Hears(1, 90000).Play());
            Assert.AreEqual(3000, rig.Handset.MsUntilDeadline(rig.NowMs));
        }

        [TestMethod]
        public void A_ceiling_under_every_level_keeps_it_off()
        {
            var rig = new HandsetRig();
            HandsetSettings settings = HandsetRig.Settings();
            settings.MaxMdbm = -60001;
            rig.Configure(settings);

            Assert.AreEqual(Level.Off, rig.Hears(1, 0).Play());
            Assert.AreEqual((int)HandsetState.Limited, (int)rig.Report.State);
        }
    }
}
