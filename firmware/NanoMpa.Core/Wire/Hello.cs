namespace NanoMpa.Core
{
    internal enum Role
    {
        Handset = 1,
        Base = 2,
    }

    /// <summary>Who a device is and what it can do. Its header carries the last round that the device acted on.</summary>
    internal sealed class Hello
    {
        public const int FirmwareMajor = 0;
        public const int FirmwareMinor = 1;
        public const int FirmwarePatch = 0;

        private const int Length = 24;

        public Role Role;
        public int Major = FirmwareMajor;
        public int Minor = FirmwareMinor;
        public int Patch = FirmwarePatch;
        public int BootCount;

        // Its power levels, with the board's own ceiling in force.
        public int MinMdbm;
        public int MaxMdbm;
        public int StepMdb;
        public int SilenceMs;

        /// <summary>The bases that a handset, or the mobiles that a base, can keep track of.</summary>
        public int Capacity;

        public bool Read(FrameParser frame)
        {
            byte[] bytes = frame.Bytes;
            int at = frame.PayloadAt;
            if (frame.PayloadLength < Length)
            {
                return false;
            }

            Role = (Role)bytes[at];
            Major = bytes[at + 1];
            Minor = bytes[at + 2];
            Patch = bytes[at + 3];
            BootCount = Frame.Read16(bytes, at + 4);
            MinMdbm = Frame.Read32(bytes, at + 6);
            MaxMdbm = Frame.Read32(bytes, at + 10);
            StepMdb = Frame.Read32(bytes, at + 14);
            SilenceMs = Frame.Read32(bytes, at + 18);
            Capacity = Frame.Read16(bytes, at + 22);
            return true;
        }

        public int Write(byte[] frame, int network, int source, int round)
        {
            const int At = Frame.PayloadAt;
            frame[At] = (byte)Role;
            frame[At + 1] = (byte)Major;
            frame[At + 2] = (byte)Minor;
            frame[At + 3] = (byte)Patch;
            Frame.Write16(frame, At + 4, BootCount);
            Frame.Write32(frame, At + 6, MinMdbm);
            Frame.Write32(frame, At + 10, MaxMdbm);
            Frame.Write32(frame, At + 14, StepMdb);
            Frame.Write32(frame, At + 18, SilenceMs);
            Frame.Write16(frame, At + 22, Capacity);
            return Frame.Seal(frame, FrameType.Hello, Length, network, source, Addresses.Host, round);
        }
    }
}
