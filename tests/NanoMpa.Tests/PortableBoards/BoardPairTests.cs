using System;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif
using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    [TestClass]
    public sealed class BoardPairTests
    {
        internal const int Ticks = 30000;

        /// <summary>On nanoCLR it also prints each packet, which NanoClrTests compares with those of desktop .NET.</summary>
        [TestMethod]
        [DataRow(0)]
        [DataRow(1)]
        [DataRow(2)]
        [DataRow(3)]
        [DataRow(4)]
        [DataRow(5)]
        public void Two_boards_carry_a_call_or_readings_for_five_minutes(int kind)
        {
            var pair = new BoardPair(kind);
            int packets = 0;
            for (int tick = 0; tick < Ticks; tick++)
            {
                if (Step(pair) is string line)
                {
                    packets++;
#if NANOFRAMEWORK_1_0
                    Console.WriteLine(Mark(kind) + line);
#endif
                }
            }

            if (kind >= BoardPair.FirstInSlots)
            {
                Assert.AreEqual(150, pair.Readings);
                Assert.IsTrue(pair.HeardCount >= 147);
            }
            else
            {
                Assert.AreEqual((int)HandsetState.Served, (int)((HandsetController)pair.Handset.Controller).State);
                Assert.AreEqual(1, ((BaseController)pair.Base.Controller).AttachedCount);
            }

            Assert.AreEqual(0, pair.Handset.Loop.Faults + pair.Base.Loop.Faults);
            Assert.IsTrue(packets > 200);
        }

        /// <summary>From the reference implementation's vectors: the key is 00 to 0F, and the message 00, 01 and so on.</summary>
        [TestMethod]
        [DataRow(0, "31-0E-0E-DD-47-DB-6F-72")]
        [DataRow(1, "FD-67-DC-93-C5-39-F8-74")]
        [DataRow(2, "5A-4F-A9-D9-09-80-6C-0D")]
        [DataRow(7, "37-D1-01-8B-F5-00-02-AB")]
        [DataRow(8, "62-24-93-9A-79-F5-F5-93")]
        [DataRow(9, "B0-E4-A9-0B-DF-82-00-9E")]
        [DataRow(15, "E5-45-BE-49-61-CA-29-A1")]
        [DataRow(63, "72-45-06-EB-4C-32-8A-95")]
        public void SipHash_gives_the_published_vectors(int length, string tag)
        {
            // The message starts at an odd place, and what follows it must not count.
            var bytes = new byte[3 + length + SipHash.Slack];
            for (int i = 0; i < bytes.Length; i++)
            {
                bytes[i] = (byte)(i - 3);
            }

            Seal.WriteWord(bytes, 0, new SipHash(BoardPair.NewKey()).Compute(bytes, 3, length));
            Assert.AreEqual(tag, BitConverter.ToString(bytes, 0, Seal.Word));
        }

        internal static string Mark(int kind) => "Packet of kind " + kind + ",";

        /// <returns>What went on air in this tick, or null.</returns>
        internal static string? Step(BoardPair pair)
        {
            pair.Tick();
            return pair.HandsetRadio.SentLength + pair.BaseRadio.SentLength == 0
                ? null
                : Hex(pair.HandsetRadio) + "," + Hex(pair.BaseRadio) + ","
                    + (pair.Handset.Loop is RunLoop loop ? loop.AppliedMdbm : 0);
        }

        private static string Hex(BareRadio radio) =>
            radio.SentLength == 0 ? "" : BitConverter.ToString(radio.Sent, 0, radio.SentLength);
    }
}
