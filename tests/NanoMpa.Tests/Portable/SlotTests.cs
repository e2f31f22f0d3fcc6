using System;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    [TestClass]
    public sealed class SlotTests
    {
        internal const int Frames = 150;

        /// <summary>On nanoCLR it also prints a digest of each frame, which NanoClrTests compares with desktop .NET's.</summary>
        [TestMethod]
        [DataRow(0)]
        [DataRow(1)]
        public void After_losses_and_restarts_every_sensor_has_a_slot_and_is_heard(int keys)
        {
            var rig = new SlotRig(8, keys > 0);
            for (int frame = 0; frame < Frames; frame++)
            {
#if NANOFRAMEWORK_1_0
                Console.WriteLine(Mark(keys) + Step(rig, frame));
#else
                Step(rig, frame);
#endif
            }

            for (int n = SlotRig.Bases; n < rig.Nodes.Length; n++)
            {
                var sensor = (SlotSensor)rig.Nodes[n];
                int latest = sensor.Outbox.Add(new byte[1], 1) - 1;
                Assert.IsTrue(sensor.IsOnAir);
                Assert.IsTrue(latest - rig.LatestCounts[n] <= 1);
                Assert.IsTrue(latest - sensor.Outbox.HeardCount <= 3);
            }
        }

        /// <summary>In milliwatts the level is 1.585 N + 15.85 (X - N), for noise N and noise with interference X.</summary>
        [TestMethod]
        [DataRow(0, 2000)]
        [DataRow(3000, 2000)]
        [DataRow(4000, 14073)]
        [DataRow(6000, 16887)]
        [DataRow(20000, 31961)]
        public void The_level_answers_noise_and_interference_each_by_its_own_target(int riseMdb, int overNoiseMdb)
        {
            int errorMdb = new SlotLaw(7).LevelMdbm(-111000, riseMdb) + 111000 - overNoiseMdb;

            Assert.IsFalse(Level.Outside(errorMdb, -5, 5));
        }

        [TestMethod]
        public void A_lost_reading_is_sent_again_until_it_is_heard_or_there_is_a_newer()
        {
            var outbox = new Outbox(2);
            outbox.Add(new byte[] { 1, 2 }, 2);
            Assert.AreEqual("1:01-02", Next(outbox));
            Assert.AreEqual("1:01-02", Next(outbox));
            outbox.Add(new byte[] { 3 }, 1);
            Assert.AreEqual("2:03", Next(outbox));
            Assert.AreEqual(-1, outbox.HeardCount);
            outbox.OnHeard();
            Assert.AreEqual("2:", Next(outbox));
            Assert.AreEqual(2, outbox.HeardCount);
        }

        [TestMethod]
        public void Only_the_two_newest_readings_wait_also_as_the_count_wraps()
        {
            var outbox = new Outbox(1);
            var data = new byte[1];
            for (int count = 1; count <= 0x10000; count++)
            {
                data[0] = (byte)count;
                outbox.Add(data, 1);
            }

            Assert.AreEqual("65535:FF", Next(outbox));
            Assert.AreEqual("0:00", Next(outbox));
        }

        internal static string Mark(int keys) => "Slots with " + keys + " keys,";

        // A third of all packets are lost for a while, and boards restart meanwhile.
        internal static string Step(SlotRig rig, int frame)
        {
            rig.LossPercent = frame > 20 && frame < 100 ? 33 : 0;
            if (rig.LossPercent > 0 && frame % 11 == 0)
            {
                rig.Boot(frame % rig.Nodes.Length);
                rig.Boot(frame % 3);
            }

            rig.RunFrame();
            return rig.Deliveries + "," + rig.Digest;
        }

        private static string Next(Outbox outbox)
        {
            var reading = new Reading();
            outbox.Fill(reading);
            return reading.Count + ":"
                + (reading.DataLength == 0 ? "" : BitConverter.ToString(reading.Bytes, reading.DataAt, reading.DataLength));
        }
    }
}
