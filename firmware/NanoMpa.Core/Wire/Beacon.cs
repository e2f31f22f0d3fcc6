namespace NanoMpa.Core
{
    /// <summary>What a base tells everyone, once a round.</summary>
    internal sealed class Beacon
    {
        private const int Length = 11;

        /// <summary>The paper's R: all signals and noise. <see cref="Level.Off"/> from a base that has stopped.</summary>
        public int ReceivedMdbm = Level.Off;

        /// <summary>The power that this frame leaves the antenna with, from which a handset takes its gain.</summary>
        public int PilotMdbm = Level.Off;

        /// <summary>As <see cref="Core.Load"/> packs it.</summary>
        public int Load = Core.Load.Idle;
        public int AttachedCount;

        public bool Read(FrameParser frame)
        {
            int at = frame.PayloadAt;
            if (frame.PayloadLength < Length)
            {
                return false;
            }

            ReceivedMdbm = Level.Clamp(Frame.Read32(frame.Bytes, at), Level.Off, Level.Max);
            PilotMdbm = Level.Clamp(Frame.Read32(frame.Bytes, at + 4), Level.Off, Level.Max);
            Load = frame.Bytes[at + 8];
            AttachedCount = Frame.Read16(frame.Bytes, at + 9);
            return true;
        }

        public int Write(byte[] frame, int network, int source, int round)
        {
            Frame.Write32(frame, Frame.PayloadAt, ReceivedMdbm);
            Frame.Write32(frame, Frame.PayloadAt + 4, PilotMdbm);
            frame[Frame.PayloadAt + 8] = (byte)Load;
            Frame.Write16(frame, Frame.PayloadAt + 9, AttachedCount);
            return Frame.Seal(frame, FrameType.Beacon, Length, network, source, Addresses.Broadcast, round);
        }
    }
}
