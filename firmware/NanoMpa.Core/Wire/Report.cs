namespace NanoMpa.Core
{
    /// <summary>A handset's answer to each round: its base, its power and its state.</summary>
    internal sealed class Report
    {
        /// <summary>It runs on a host's settings. A host that finds this clear knows that the handset has rebooted.</summary>
        public const int Configured = 1;

        /// <summary>It takes part in admission, so its base protects it and may shed it.</summary>
        public const int Managed = 2;

        public const int Length = 10;

        public int BaseId;

        /// <summary>The base whose grant it waits for, or 0.</summary>
        public int RequestedBaseId;
        public int PowerMdbm = Level.Off;

        /// <summary>What the control law asked for, before any limit or step.</summary>
        public int WantedMdbm = Level.Off;
        public HandsetState State;
        public int Flags;

        /// <summary>How much more power it could give than it wants. Only a managed handset sends it.</summary>
        public int SpareMdb;

        public bool Read(FrameParser frame)
        {
            int at = frame.PayloadAt;
            if (frame.PayloadLength < Length)
            {
                return false;
            }

            int applied = Frame.Read32(frame.Bytes, at);
            int wanted = Frame.Read32(frame.Bytes, at + 4);
            BaseId = applied & Frame.TagMask;
            PowerMdbm = applied >> Frame.TagBits;
            RequestedBaseId = wanted & Frame.TagMask;
            WantedMdbm = wanted >> Frame.TagBits;
            State = (HandsetState)(frame.Bytes[at + 8] & 15);
            Flags = frame.Bytes[at + 8] >> 4;
            SpareMdb = (Flags & Managed) == 0 ? 0 : Load.RoomMdb(frame.Bytes[at + 9]);
            return true;
        }

        public int Write(byte[] frame, int network, int source, int destination, int round)
        {
            // Byte by byte, since this runs every round and Write32 would double its cost on nanoCLR.
            const int At = Frame.PayloadAt;
            int applied = (PowerMdbm << Frame.TagBits) | BaseId;
            int wanted = (WantedMdbm << Frame.TagBits) | RequestedBaseId;
            frame[At] = (byte)applied;
            frame[At + 1] = (byte)(applied >> 8);
            frame[At + 2] = (byte)(applied >> 16);
            frame[At + 3] = (byte)(applied >> 24);
            frame[At + 4] = (byte)wanted;
            frame[At + 5] = (byte)(wanted >> 8);
            frame[At + 6] = (byte)(wanted >> 16);
            frame[At + 7] = (byte)(wanted >> 24);
            frame[At + 8] = (byte)((Flags << 4) | (int)State);
            frame[At + 9] = (byte)((Flags & Managed) == 0 ? 0 : Load.Pack(SpareMdb, false));
            return Frame.Seal(frame, FrameType.Report, Length, network, source, destination, round);
        }
    }
}
