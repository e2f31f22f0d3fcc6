#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>A controller on a bench: frames and the time go in, and what it sends is kept.</summary>
    internal abstract class Rig
    {
        public const int Network = 7;

        public readonly byte[] Out = new byte[Frame.MaxLength];
        public readonly FrameParser Reply = new();
        public readonly Controller Device;
        public int NowMs;

        /// <summary>How many frames the latest step drew. <see cref="Reply"/> holds the last.</summary>
        public int Replies;

        private readonly byte[] _in = new byte[Frame.MaxLength];

        protected Rig(Controller device) => Device = device;

        public int Count(Counter counter) => Device.Counters[(int)counter];

        /// <summary>Delivers the frame in <see cref="Out"/>: as a stream, or as a radio packet if it has a level.</summary>
        public void Send(int length, int levelMdbm = Level.Off)
        {
            if (levelMdbm == Level.Off)
            {
                Assert.AreEqual(length, Device.Receive(Out, 0, length));
            }
            else
            {
                Device.ReceivePacket(Out, length, levelMdbm);
            }

            Wait(0);
        }

        public void SendEmpty(FrameType type, int round) =>
            Send(ShortFrames.WriteEmpty(Out, type, Network, Device.Address, round));

        /// <summary>Gives the frame in <see cref="Out"/> a new CRC, after a change to its bytes.</summary>
        public int Mend(int length)
        {
            Out[Frame.LengthAt] = (byte)length;
            Out[Frame.LengthCheckAt] = (byte)~length;
            Frame.Write16(Out, length - 2, Crc16.Compute(Out, 0, length - 2));
            return length;
        }

        public void Wait(int ms)
        {
            NowMs += ms;
            Replies = 0;
            do
            {
                for (int length; (length = Device.Transmit(_in)) > 0; Replies++)
                {
                    Reply.Add(_in, 0, length);
                    Assert.IsTrue(Reply.Next(), "The device sent a broken frame.");
                }
            }
            while (Device.Poll(NowMs));
        }

        public void AssertReply(FrameType type, int destination, int round)
        {
            Assert.AreEqual(1, Replies);
            Assert.AreEqual((int)type, (int)Reply.Type);
            Assert.AreEqual(Network, Reply.Network);
            Assert.AreEqual(Device.Address, Reply.Source);
            Assert.AreEqual(destination, Reply.Destination);
            Assert.AreEqual(round, Reply.Round);
        }
    }
}
