#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>
    /// Each message comes back as it went, at the ends of its ranges.
    /// The bytes themselves are in docs/reference/protocol/README.md.
    /// </summary>
    [TestClass]
    public sealed class FrameTests
    {
        [TestMethod]
        public void The_header_holds_its_largest_values()
        {
            var bytes = new byte[Frame.MaxLength];
            FrameParser frame = Parse(bytes, Frame.Seal(bytes, (FrameType)255, 106, 255, 0xFFFE, 0xFFFF, 0x1FFFD));

            Assert.AreEqual(1, frame.Version);
            Assert.AreEqual(255, (int)frame.Type);
            Assert.AreEqual(255, frame.Network);
            Assert.AreEqual(0xFFFE, frame.Source);
            Assert.AreEqual(0xFFFF, frame.Destination);
            Assert.AreEqual(0xFFFD, frame.Round);
            Assert.AreEqual(106, frame.PayloadLength);
        }

        [TestMethod]
        [DataRow(0)]
        [DataRow(1)]
        [DataRow(8)]
        [DataRow(9)]
        public void Twelve_pilots_come_back_whatever_trails_them(int trailing)
        {
            var pilots = new Pilots { Count = 12 };
            for (int i = 0; i < 12; i++)
            {
                pilots.List[i].Set(4094 - i, (i - 6) * 100001, (5 - i) * 100001, i * 2, 23750 - (2750 * i), i % 2 == 0);
            }

            var bytes = new byte[Frame.MaxLength];
            int payloadLength = pilots.Write(bytes, 1, 1, 1) - Frame.MinLength + trailing;
            var read = new Pilots();

            Assert.IsTrue(read.Read(Parse(bytes, Frame.Seal(bytes, FrameType.Pilots, payloadLength, 1, 0, 1, 1))));
            Assert.AreEqual(12, read.Count);
            for (int i = 0; i < 12; i++)
            {
                Assert.AreEqual(4094 - i, read.List[i].BaseId);
                Assert.AreEqual(Level.Clamp((i - 6) * 100001, -500000, 500000), read.List[i].ReceivedMdbm);
                Assert.AreEqual(Level.Clamp((5 - i) * 100001, -500000, 500000), read.List[i].GainMdb);
                Assert.AreEqual(i < 8 ? i * 2 : 15, read.List[i].AgeRounds);
                Assert.AreEqual(23750 - (2750 * i), read.List[i].LoadMarginMdb);
                Assert.AreEqual(i % 2 == 0, read.List[i].WarnsOfOverload);
            }
        }

        [TestMethod]
        [DataRow(0, 0)]
        [DataRow(2, 16)]
        [DataRow(13, 105)]
        public void Pilots_that_are_cut_short_or_too_many_are_refused(int count, int payloadLength)
        {
            var bytes = new byte[Frame.MaxLength];
            bytes[Frame.PayloadAt] = (byte)count;

            Assert.IsFalse(new Pilots().Read(Parse(bytes, Frame.Seal(bytes, FrameType.Pilots, payloadLength, 1, 0, 1, 1))));
        }

        [TestMethod]
        [DataRow(Level.Off, Level.Max)]
        [DataRow(-1, -Level.Max)]
        public void A_report_comes_back(int powerMdbm, int wantedMdbm)
        {
            var bytes = new byte[Frame.MaxLength];
            var sent = new Report
            {
                BaseId = 4094,
                RequestedBaseId = 2049,
                PowerMdbm = powerMdbm,
                WantedMdbm = wantedMdbm,
                State = HandsetState.Joining,
                IsConfigured = true,
                IsManaged = true,
                PowerHeadroomMdb = -1250,
            };
            var read = new Report();

            Assert.IsTrue(read.Read(Parse(bytes, sent.Write(bytes, 1, 1, 0, 1))));
            CollectionAssert.AreEqual(
                new[] { 4094, 2049, powerMdbm, wantedMdbm, 5, -1250 },
                new[]
                {
                    read.BaseId, read.RequestedBaseId, read.PowerMdbm, read.WantedMdbm, (int)read.State, read.PowerHeadroomMdb,
                });
            Assert.IsTrue(read.IsConfigured && read.IsManaged);
        }

        [TestMethod]
        public void A_beacon_comes_back_with_its_levels_in_range()
        {
            var bytes = new byte[Frame.MaxLength];
            var sent = new Beacon { ReceivedMdbm = int.MinValue, PilotMdbm = int.MaxValue, AttachedCount = 65535 };
            sent.LoadMarginMdb = 10000;
            sent.WarnsOfOverload = true;
            var read = new Beacon();

            Assert.IsTrue(read.Read(Parse(bytes, sent.Write(bytes, 1, 0xF001, 1))));
            CollectionAssert.AreEqual(
                new[] { Level.Off, Level.Max, 10000, 65535 },
                new[] { read.ReceivedMdbm, read.PilotMdbm, read.LoadMarginMdb, read.AttachedCount });
            Assert.IsTrue(read.WarnsOfOverload);
        }

        [TestMethod]
        public void The_longest_configuration_comes_back()
        {
            var sent = new HandsetSettings
            {
                TargetMdb = -60000,
                MinMdbm = -2,
                MaxMdbm = -1,
                StartMdbm = -3,
                SilenceMs = 3600000,
                StepMdb = 30000,
                HysteresisMdb = 29999,
                DwellRounds = 65535,
                RetryRounds = 65534,
                Profile = Profile.A3,
                UpdateEveryRounds = 255,
                WaitsForGrant = true,
                AllowedBases = new int[32],
            };
            for (int i = 0; i < 32; i++)
            {
                sent.AllowedBases[i] = 4094 - i;
            }

            var bytes = new byte[Frame.MaxLength];
            var read = new HandsetSettings { AllowedBases = new int[32] };

            Assert.IsTrue(Configure.Read(Parse(bytes, Configure.Write(bytes, sent, 1)), read));
            CollectionAssert.AreEqual(sent.AllowedBases, read.AllowedBases);
            CollectionAssert.AreEqual(
                new[] { -60000, -2, -1, -3, 3600000, 30000, 29999, 65535, 65534, 2, 255, 1 },
                new[]
                {
                    read.TargetMdb, read.MinMdbm, read.MaxMdbm, read.StartMdbm, read.SilenceMs, read.StepMdb, read.HysteresisMdb,
                    read.DwellRounds, read.RetryRounds, (int)read.Profile, read.UpdateEveryRounds, read.WaitsForGrant ? 1 : 0,
                });
        }

        [TestMethod]
        public void A_counter_that_an_older_device_lacks_reads_as_zero()
        {
            var bytes = new byte[Frame.MaxLength];
            FrameParser frame = Parse(bytes, ShortFrames.WriteCounters(bytes, new[] { int.MaxValue, -1 }, 1, 1, 1));

            Assert.AreEqual(int.MaxValue, ShortFrames.ReadCounter(frame, Counter.Frames));
            Assert.AreEqual(-1, ShortFrames.ReadCounter(frame, Counter.BadCrc));
            Assert.AreEqual(0, ShortFrames.ReadCounter(frame, Counter.SkippedBytes));
        }

        [TestMethod]
        [DataRow(-Level.Max, -Level.Max)]
        [DataRow(-Level.Max - 1, Level.Off)]
        [DataRow(Level.Max + 1, Level.Off)]
        public void A_measured_level_must_be_in_range(int sentMdbm, int readMdbm)
        {
            var bytes = new byte[Frame.MaxLength];
            int length = ShortFrames.WriteLevel(bytes, FrameType.Measure, sentMdbm, 1, 0xF001, 1);

            Assert.AreEqual(readMdbm, ShortFrames.ReadLevelMdbm(Parse(bytes, length)));
        }

        [TestMethod]
        public void No_message_is_read_from_a_payload_one_byte_short()
        {
            Assert.IsFalse(new Report().Read(Zeros(9)));
            Assert.IsFalse(new Beacon().Read(Zeros(10)));
            Assert.IsFalse(new Hello().Read(Zeros(23)));
            Assert.IsFalse(Configure.Read(Zeros(31), new HandsetSettings { AllowedBases = new int[32] }));
            Assert.AreEqual(Level.Off, ShortFrames.ReadLevelMdbm(Zeros(3)));
        }

        [TestMethod]
        public void A_short_hello_promises_only_the_paper_profile()
        {
            var hello = new Hello { Role = Role.Handset, ProfileBits = 6, Features = (Features)0x81 };
            var bytes = new byte[Frame.MaxLength];

            Assert.IsTrue(hello.Read(Parse(bytes, hello.Write(bytes, 1, 1, 0))));
            Assert.IsTrue(!hello.Has(Profile.Paper) && hello.Has(Profile.A3) && hello.Has((Features)0x81));
            Assert.IsTrue(hello.Read(Parse(bytes, Frame.Seal(bytes, FrameType.Hello, Hello.ShortLength, 1, 1, 0, 0))));
            Assert.IsTrue(hello.Has(Profile.Paper) && !hello.Has(Profile.A3) && !hello.Has(Features.Standalone));
        }

        private static FrameParser Zeros(int payloadLength)
        {
            var bytes = new byte[Frame.MaxLength];
            return Parse(bytes, Frame.Seal(bytes, 0, payloadLength, 1, 0, 1, 1));
        }

        private static FrameParser Parse(byte[] bytes, int length)
        {
            var parser = new FrameParser();
            parser.Add(bytes, 0, length);
            Assert.IsTrue(parser.Next());
            return parser;
        }
    }
}
