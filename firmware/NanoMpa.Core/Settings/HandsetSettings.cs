namespace NanoMpa.Core
{
    /// <summary>What a handset needs, and the limits that it keeps to. A controller copies these when it is made.</summary>
    public sealed class HandsetSettings
    {
        internal const int MaxAllowedBases = 32;
        internal const int MinTargetMdb = -60000;
        internal const int MaxTargetMdb = 30000;
        internal const int MaxStepMdb = 30000;
        internal const int MaxHysteresisMdb = 30000;
        internal const int MaxLinkTimeoutMs = 3600000;
        internal const int MaxOutageTargetPpm = 500000;
        internal const int MaxUpdateEveryRounds = 255;
        internal const int MaxWaitRounds = 0xFFFF;

        internal const int UsualTargetMdb = -13000;
        internal const int UsualLinkTimeoutMs = 3000;
        internal const int UsualHysteresisMdb = 3000;
        internal const int UsualDwellRounds = 3;
        internal const int UsualRetryRounds = 50;
        internal const int UsualOutageTargetPpm = 20000;

        private Aids _aids;
        private bool _hasOwnAids;
        private int _outageTargetPpm = UsualOutageTargetPpm;
        private Wish _outerLoop;

        /// <summary>From 1 to 61439.</summary>
        public int Address { get; set; } = 1;

        /// <summary>From 1 to 255. Frames of other networks are ignored.</summary>
        public int NetworkId { get; set; } = 1;

        /// <summary>How it chooses.</summary>
        public Profile Profile { get; set; } = Profile.Field;

        /// <summary>The carrier-to-interference ratio to reach, from -60 to +30 dB.</summary>
        public int TargetMdb { get; set; } = UsualTargetMdb;

        /// <summary>A floor above the power stage's own.</summary>
        public int MinMdbm { get; set; } = -Level.Max;

        /// <summary>A ceiling under the power stage's own. No frame can raise it.</summary>
        public int MaxMdbm { get; set; } = Level.Max;

        /// <summary>A step coarser than the power stage's own, up to 30 dB.</summary>
        public int StepMdb { get; set; } = 1;

        /// <summary>
        /// The link timeout, up to an hour: the transmitter goes off after this long without a new round.
        /// No frame can lengthen it.
        /// </summary>
        public int SilenceMs { get; set; } = UsualLinkTimeoutMs;

        /// <summary>It changes its power and base once in this many rounds, from 1 to 255.</summary>
        public int UpdateEveryRounds { get; set; } = 1;

        /// <summary>The ids of up to 32 bases that it may use; empty for all.</summary>
        public int[] AllowedBases { get; set; } = new int[0];

        /// <summary>Whether it stays with its base until the next one has granted the handoff.</summary>
        public bool WaitsForGrant { get; set; }

        /// <summary>How much better another base must be, up to 30 dB. Not used by <see cref="Profile.Paper"/>.</summary>
        public int HysteresisMdb { get; set; } = UsualHysteresisMdb;

        /// <summary>
        /// The least stay at a base under <see cref="Profile.Field"/>; the time to trigger under <see cref="Profile.A3"/>.
        /// </summary>
        public int DwellRounds { get; set; } = UsualDwellRounds;

        /// <summary>The least wait before a blocked call tries again; 0 for never.</summary>
        public int RetryRounds { get; set; } = UsualRetryRounds;

        /// <summary>
        /// The share of its rounds, in millionths, that a call aims to be more than 1 dB under target. It adds a margin to its
        /// power to get there. Up to 500,000; 0 for no margin. Unless it is set, only <see cref="Profile.Field"/> does so, and
        /// only under a host.
        /// </summary>
        public int OutageTargetPpm
        {
            get => _outageTargetPpm;
            set
            {
                _outageTargetPpm = value;
                _outerLoop = value > 0 ? Wish.On : Wish.Off;
            }
        }

        /// <summary>Those under a host. Once set, as by a Configure frame, they are exactly these.</summary>
        internal Aids Aids
        {
            get => AidsFor(hasHost: true);
            set
            {
                _aids = value;
                _hasOwnAids = true;
            }
        }

        /// <summary>
        /// The power on air from a Configure frame until the first round. A handset never starts on air by itself.
        /// </summary>
        internal int StartMdbm { get; set; } = Level.Off;

        /// <summary>A copy, with the aids that suit beacons unless others were chosen.</summary>
        internal HandsetSettings WithNoHost()
        {
            var copy = (HandsetSettings)MemberwiseClone();
            copy.AllowedBases = (int[])AllowedBases.Clone();
            copy.Aids = AidsFor(hasHost: false);
            return copy;
        }

        /// <summary>The name of a setting that is out of range, or null.</summary>
        internal string? Validate()
        {
            foreach (int id in AllowedBases)
            {
                if (Level.Outside(id, 0, Addresses.MaxBaseId))
                {
                    return Names.AllowedBases;
                }
            }

            return !Addresses.IsHandset(Address) ? Names.Address
                : Level.Outside(NetworkId, 1, Addresses.MaxNetworkId) ? Names.NetworkId
                : Level.Outside((int)Profile, (int)Profile.Paper, (int)Profile.A3) ? Names.Profile
                : Level.Outside(TargetMdb, MinTargetMdb, MaxTargetMdb) ? Names.TargetMdb
                : Level.Outside(MaxMdbm, -Level.Max, Level.Max) ? Names.MaxMdbm
                : Level.Outside(MinMdbm, -Level.Max, MaxMdbm) ? Names.MinMdbm
                : Level.Outside(StartMdbm, Level.Off, Level.Max) ? Names.StartMdbm
                : Level.Outside(StepMdb, 1, MaxStepMdb) ? Names.StepMdb
                : Level.Outside(SilenceMs, 1, MaxLinkTimeoutMs) ? Names.SilenceMs
                : Level.Outside(UpdateEveryRounds, 1, MaxUpdateEveryRounds) ? Names.UpdateEveryRounds
                : AllowedBases.Length > MaxAllowedBases ? Names.AllowedBases
                : Level.Outside(HysteresisMdb, 0, MaxHysteresisMdb) ? Names.HysteresisMdb
                : Level.Outside(DwellRounds, 0, MaxWaitRounds) ? Names.DwellRounds
                : Level.Outside(RetryRounds, 0, MaxWaitRounds) ? Names.RetryRounds
                : Level.Outside(OutageTargetPpm, 0, MaxOutageTargetPpm) ? Names.OutageTargetPpm
                : null;
        }

        private Aids AidsFor(bool hasHost) =>
            _hasOwnAids ? _aids : AidChoice.Apply(Profile, AidChoice.Usual(Profile, hasHost), _outerLoop, lookAhead: Wish.None);

        // nanoCLR allocates a literal each time that it is used, and a bad frame must not allocate.
        private static class Names
        {
            public static readonly string AllowedBases = nameof(AllowedBases);
            public static readonly string Address = nameof(Address);
            public static readonly string NetworkId = nameof(NetworkId);
            public static readonly string Profile = nameof(Profile);
            public static readonly string TargetMdb = nameof(TargetMdb);
            public static readonly string MaxMdbm = nameof(MaxMdbm);
            public static readonly string MinMdbm = nameof(MinMdbm);
            public static readonly string StartMdbm = nameof(StartMdbm);
            public static readonly string StepMdb = nameof(StepMdb);
            public static readonly string SilenceMs = nameof(SilenceMs);
            public static readonly string UpdateEveryRounds = nameof(UpdateEveryRounds);
            public static readonly string HysteresisMdb = nameof(HysteresisMdb);
            public static readonly string DwellRounds = nameof(DwellRounds);
            public static readonly string RetryRounds = nameof(RetryRounds);
            public static readonly string OutageTargetPpm = nameof(OutageTargetPpm);
        }
    }
}
