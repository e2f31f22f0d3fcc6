using System;

namespace NanoMpa.Core
{
    internal enum Role
    {
        Handset = 1,
        Base = 2,
    }

    /// <summary>The optional parts of the protocol, as bits of a hello. There is room for 8.</summary>
    [Flags]
    internal enum Features
    {
        None = 0,

        /// <summary>It works with no host: a handset follows beacons, and a base sends them on its own clock.</summary>
        Standalone = 1 << 0,
    }

    /// <summary>Who a device is and what it can do. Its header carries the last round that the device acted on.</summary>
    internal sealed class Hello
    {
        public const int FirmwareMajor = 0;
        public const int FirmwareMinor = 2;
        public const int FirmwarePatch = 0;

        /// <summary>The first release sent a payload of this length, without the profiles and the features.</summary>
        public const int ShortLength = 24;

        private const int RoleAt = 0;
        private const int MajorAt = 1;
        private const int MinorAt = 2;
        private const int PatchAt = 3;
        private const int BootCountAt = 4;
        private const int MinAt = 6;
        private const int MaxAt = 10;
        private const int StepAt = 14;
        private const int LinkTimeoutAt = 18;
        private const int CapacityAt = 22;
        private const int ProfilesAt = 24;
        private const int FeaturesAt = 25;
        private const int AidsAt = 26;
        private const int Length = 27;

        public Role Role;
        public int Major = FirmwareMajor;
        public int Minor = FirmwareMinor;
        public int Patch = FirmwarePatch;
        public int BootCount;

        // Its power levels, with the board's own ceiling in force.
        public int MinMdbm;
        public int MaxMdbm;
        public int StepMdb;
        public int LinkTimeoutMs;

        /// <summary>The bases that a handset, or the mobiles that a base, can keep track of.</summary>
        public int Capacity;

        /// <summary>A bit for each <see cref="Profile"/> that a handset has, by its number. A base has none.</summary>
        public int ProfileBits;
        public Features Features;

        /// <summary>Those that it can be configured with. It ignores any others.</summary>
        public Aids Aids;

        public bool Has(Profile profile) => (ProfileBits & (1 << (int)profile)) != 0;

        public bool Has(Features features) => (Features & features) == features;

        public bool Read(FrameParser frame)
        {
            byte[] bytes = frame.Bytes;
            int at = frame.PayloadAt;
            if (frame.PayloadLength < ShortLength)
            {
                return false;
            }

            Role = (Role)bytes[at + RoleAt];
            Major = bytes[at + MajorAt];
            Minor = bytes[at + MinorAt];
            Patch = bytes[at + PatchAt];
            BootCount = Frame.Read16(bytes, at + BootCountAt);
            MinMdbm = Frame.Read32(bytes, at + MinAt);
            MaxMdbm = Frame.Read32(bytes, at + MaxAt);
            StepMdb = Frame.Read32(bytes, at + StepAt);
            LinkTimeoutMs = Frame.Read32(bytes, at + LinkTimeoutAt);
            Capacity = Frame.Read16(bytes, at + CapacityAt);
            bool isShort = frame.PayloadLength < Length;
            ProfileBits = !isShort ? bytes[at + ProfilesAt] : Role == Role.Handset ? 1 << (int)Profile.Paper : 0;
            Features = isShort ? Features.None : (Features)bytes[at + FeaturesAt];
            Aids = isShort ? Aids.None : (Aids)bytes[at + AidsAt];
            return true;
        }

        public int Write(byte[] frame, int network, int source, int round)
        {
            const int At = Frame.PayloadAt;
            frame[At + RoleAt] = (byte)Role;
            frame[At + MajorAt] = (byte)Major;
            frame[At + MinorAt] = (byte)Minor;
            frame[At + PatchAt] = (byte)Patch;
            Frame.Write16(frame, At + BootCountAt, BootCount);
            Frame.Write32(frame, At + MinAt, MinMdbm);
            Frame.Write32(frame, At + MaxAt, MaxMdbm);
            Frame.Write32(frame, At + StepAt, StepMdb);
            Frame.Write32(frame, At + LinkTimeoutAt, LinkTimeoutMs);
            Frame.Write16(frame, At + CapacityAt, Capacity);
            frame[At + ProfilesAt] = (byte)ProfileBits;
            frame[At + FeaturesAt] = (byte)Features;
            frame[At + AidsAt] = (byte)Aids;
            return Frame.Seal(frame, FrameType.Hello, Length, network, source, Addresses.Host, round);
        }
    }
}
