using System;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    [TestClass]
    public sealed class SeededRoundsTests
    {
        internal const int Rounds = 10000;
        internal const int Seed = 1;

        /// <summary>
        /// On nanoCLR it also prints each round's bytes, which NanoClrTests compares with those of desktop .NET.
        /// </summary>
        [TestMethod]
        [DataRow((int)Profile.Paper)]
        [DataRow((int)Profile.Field)]
        [DataRow((int)Profile.A3)]
        [DataRow(Traffic.ToBase)]
        public void Ten_thousand_rough_rounds_keep_to_the_ceiling(int kind)
        {
            var traffic = new Traffic(kind, Seed);
            int onAir = 0;
            for (int round = 0; round < Rounds; round++)
            {
                traffic.Step();
                onAir += traffic.Device.PowerMdbm == Level.Off ? 0 : 1;
                Assert.IsTrue(traffic.HighestMdbm <= Traffic.CeilingMdbm);
#if NANOFRAMEWORK_1_0
                Console.WriteLine(Mark(kind) + Transcribe(round, traffic));
#endif
            }

            // Traffic that stopped at the parser, or never went wrong, would prove little.
            Assert.IsTrue(onAir > Rounds / 10);
            for (var counter = Counter.Frames; counter <= Counter.Attaches; counter++)
            {
                Assert.IsTrue(traffic.Device.Counters[(int)counter] > 0, "Nothing was counted by counter " + (int)counter);
            }
        }

        internal static string Mark(int kind) => "Round of kind " + kind + ",";

        internal static string Transcribe(int round, Traffic traffic) =>
            round + "," + traffic.Device.PowerMdbm + "," + traffic.Device.MsUntilDeadline(traffic.NowMs) + ","
            + (traffic.SentLength == 0 ? "" : BitConverter.ToString(traffic.Sent, 0, traffic.SentLength));
    }
}
