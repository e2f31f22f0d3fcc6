#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    [TestClass]
    public sealed class BaseTests
    {
        private const int Id = BaseRig.Id;

        [TestMethod]
        public void Each_measurement_draws_a_beacon_at_the_highest_level_under_the_ceiling()
        {
            var rig = new BaseRig();
            Assert.AreEqual(Level.Off, rig.Base.PowerMdbm);

            Beacon beacon = rig.Measure(-87654);
            Assert.AreEqual(-87654, beacon.ReceivedMdbm);
            Assert.AreEqual(10000, beacon.PilotMdbm);
            Assert.AreEqual(10000, rig.Base.PowerMdbm);
        }

        [TestMethod]
        public void A_repeat_draws_the_same_beacon_and_an_old_round_none()
        {
            var rig = new BaseRig { Round = 65535 };
            rig.Measure(-87654);

            Assert.AreEqual(-87654, rig.Measure(-50000, 0).ReceivedMdbm);
            rig.Send(ShortFrames.WriteLevel(rig.Out, FrameType.Measure, -50000, Rig.Network, rig.Device.Address, 65535));
            Assert.AreEqual(0, rig.Replies);
            Assert.AreEqual(-87654, rig.Base.ReceivedMdbm);
        }

        [TestMethod]
        public void A_handset_attaches_once_and_leaves_by_naming_another_base()
        {
            var rig = new BaseRig();

            Assert.AreEqual((int)Grant.Accepted, rig.Ask(20, Id));
            Assert.AreEqual((int)Grant.Accepted, rig.Ask(20, Id));
            Assert.AreEqual(1, rig.Measure().AttachedCount);
            Assert.AreEqual((int)Grant.Released, rig.Ask(20, 6));
            Assert.AreEqual(0, rig.Measure().AttachedCount);
            Assert.AreEqual(1, rig.Count(Counter.Attaches));
            Assert.AreEqual(1, rig.Count(Counter.Handoffs));
        }

        [TestMethod]
        public void A_request_holds_a_place_but_does_not_attach()
        {
            var rig = new BaseRig(capacity: 1);

            Assert.AreEqual((int)Grant.Accepted, rig.Ask(20, 6, Id));
            Assert.AreEqual(0, rig.Measure().AttachedCount);
            Assert.AreEqual((int)Grant.Refused, rig.Ask(21, Id));
            Assert.AreEqual((int)Grant.Accepted, rig.Ask(20, Id));
            Assert.AreEqual(1, rig.Measure().AttachedCount);
        }

        [TestMethod]
        public void A_full_roster_refuses_until_one_leaves()
        {
            var rig = new BaseRig(capacity: 4);
            int[] handsets = { 30, 10, 61439, 20 };
            foreach (int handset in handsets)
            {
                rig.Ask(handset, Id);
            }

            Assert.AreEqual((int)Grant.Refused, rig.Ask(15, Id));
            rig.Ask(10, 0);
            handsets[1] = 25;
            foreach (int handset in handsets)
            {
                Assert.AreEqual((int)Grant.Accepted, rig.Ask(handset, Id));
            }

            Assert.AreEqual(4, rig.Measure().AttachedCount);
            Assert.AreEqual(5, rig.Count(Counter.Attaches));
            Assert.AreEqual(1, rig.Count(Counter.Refusals));
        }

        [TestMethod]
        public void A_quiet_handset_expires_after_20_rounds_lost_ones_too()
        {
            var rig = new BaseRig();
            rig.Measure();
            rig.Ask(20, Id);
            rig.Measure();
            rig.Ask(21, Id);

            Assert.AreEqual(2, rig.Measure(roundsOn: 19).AttachedCount);
            Assert.AreEqual(1, rig.Measure().AttachedCount);
            Assert.AreEqual(1, rig.Count(Counter.Expiries));
        }

        [TestMethod]
        public void An_old_report_does_not_undo_a_newer()
        {
            var rig = new BaseRig { Round = 9 };
            rig.Ask(20, Id);
            rig.Round = 8;
            rig.Send(rig.WriteReport(20, 6, 0, rig.Device.Address));

            Assert.AreEqual(0, rig.Replies);
            Assert.AreEqual(1, rig.Measure().AttachedCount);
        }

        [TestMethod]
        public void A_report_to_all_is_answered_only_for_a_request_or_a_refusal()
        {
            var rig = new BaseRig(capacity: 2);
            rig.Overhear(20, Id, -90000);
            Assert.AreEqual(0, rig.Replies);

            rig.Overhear(21, 6, -90000, Id);
            rig.AssertReply(FrameType.Grant, 21, 0);
            rig.Overhear(22, Id, -90000);
            Assert.AreEqual((int)Grant.Refused, (int)ShortFrames.ReadGrant(rig.Reply));
        }

        [TestMethod]
        public void A_caller_takes_the_place_of_the_faintest_stranger_but_of_no_other_caller()
        {
            var rig = new BaseRig(capacity: 3, beaconPeriodMs: 500);
            rig.Wait(0);
            rig.Overhear(20, 6, -100000);
            rig.Overhear(21, 6, -110000);
            rig.Overhear(22, 6, -120000, Id);

            rig.Overhear(23, Id, -100000);
            Assert.AreEqual(0, rig.Replies);
            rig.Wait(500);

            // The noise and two levels like it, and a hundredth of it: 10 log10(3.01).
            Assert.AreEqual(-95214, rig.LatestBeacon(1).ReceivedMdbm);

            rig.Overhear(24, Id, -100000);
            Assert.AreEqual(0, rig.Replies);
            rig.Overhear(25, Id, -100000);
            Assert.AreEqual((int)Grant.Refused, (int)ShortFrames.ReadGrant(rig.Reply));
        }

        [TestMethod]
        [DataRow((int)FrameType.Stop)]
        [DataRow((int)FrameType.ConfigureBase)]
        public void A_stop_or_a_configuration_turns_it_off_and_empties_it(int type)
        {
            var rig = new BaseRig();
            rig.Measure();
            rig.Ask(20, Id);

            Assert.AreEqual(Level.Off, rig.Order((FrameType)type, -110000).ReceivedMdbm);
            Assert.AreEqual(Level.Off, rig.Base.PowerMdbm);
            Assert.AreEqual(0, rig.Measure().AttachedCount);
        }

        [TestMethod]
        public void It_goes_off_when_its_host_falls_silent()
        {
            var rig = new BaseRig();
            rig.Measure();
            rig.Wait(3000);

            Assert.AreEqual(Level.Off, rig.Base.PowerMdbm);
            Assert.AreEqual(Controller.NoDeadline, rig.Base.MsUntilDeadline(rig.NowMs));
        }

        [TestMethod]
        public void Its_counters_come_in_a_frame()
        {
            var rig = new BaseRig();
            rig.Measure();
            rig.Send(ShortFrames.WriteLevel(rig.Out, FrameType.Measure, Level.Off, Rig.Network, rig.Device.Address, 2));
            rig.Send(rig.WriteReport(Addresses.Host, Id, 0, rig.Device.Address));
            rig.Send(new Beacon().Write(rig.Out, Rig.Network, rig.Device.Address, 2));
            rig.SendEmpty(FrameType.CountersQuery, 0);

            rig.AssertReply(FrameType.Counters, Addresses.Host, 1);
            Assert.AreEqual(5, ShortFrames.ReadCounter(rig.Reply, Counter.Frames));
            Assert.AreEqual(1, ShortFrames.ReadCounter(rig.Reply, Counter.Rounds));
            Assert.AreEqual(2, ShortFrames.ReadCounter(rig.Reply, Counter.Malformed));
            Assert.AreEqual(1, ShortFrames.ReadCounter(rig.Reply, Counter.Ignored));
        }

        [TestMethod]
        public void With_no_host_it_beacons_on_its_own_clock_through_the_wrap()
        {
            var rig = new BaseRig(beaconPeriodMs: 500) { NowMs = int.MaxValue - 100 };
            rig.Wait(0);
            Assert.AreEqual(-100000, rig.LatestBeacon(0).ReceivedMdbm);

            rig.Wait(499);
            Assert.AreEqual(0, rig.Replies);
            Assert.AreEqual(1, rig.Base.MsUntilDeadline(rig.NowMs));
            rig.Wait(1);
            rig.LatestBeacon(1);
        }

        [TestMethod]
        public void With_no_host_it_sums_the_noise_and_the_latest_level_of_every_handset()
        {
            var rig = new BaseRig(beaconPeriodMs: 500);
            rig.Wait(0);
            rig.Overhear(20, Id, -60000);
            rig.Overhear(20, Id, -100000);
            rig.Overhear(21, 6, -96990);
            rig.Wait(500);

            // 1 + 1 + 2 times the noise.
            Assert.AreEqual(-93980, rig.LatestBeacon(1).ReceivedMdbm);
            Assert.AreEqual(1, rig.Base.AttachedCount);
        }

        [TestMethod]
        public void After_a_fault_it_is_off_until_its_next_beacon_is_due()
        {
            var rig = new BaseRig(beaconPeriodMs: 500);
            rig.Wait(0);
            rig.Base.Fault();
            rig.Wait(499);
            Assert.AreEqual(Level.Off, rig.Base.PowerMdbm);

            rig.Wait(1);
            Assert.AreEqual(10000, rig.LatestBeacon(1).PilotMdbm);
        }

        [TestMethod]
        public void A_host_overrides_its_own_clock_until_the_silence()
        {
            var rig = new BaseRig(beaconPeriodMs: 500) { Round = -1 };
            rig.Wait(0);
            Assert.AreEqual(-80000, rig.Measure(-80000).ReceivedMdbm);

            rig.Wait(2999);
            Assert.AreEqual(0, rig.Replies);
            rig.Wait(1);
            Assert.AreEqual(-100000, rig.LatestBeacon(1).ReceivedMdbm);
        }
    }
}
