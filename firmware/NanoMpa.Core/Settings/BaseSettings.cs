namespace NanoMpa.Core
{
    /// <summary>A base station's identity and limits. A controller copies these when it is made.</summary>
    public sealed class BaseSettings
    {
        internal const int UsualNoiseMdbm = -100000;

        /// <summary>From 1 to 4094.</summary>
        public int Id { get; set; } = 1;

        /// <summary>From 1 to 255. Frames of other networks are ignored.</summary>
        public int NetworkId { get; set; } = 1;

        /// <summary>What it receives when no handset transmits.</summary>
        public int NoiseMdbm { get; set; } = UsualNoiseMdbm;

        /// <summary>The ceiling on its beacons. It uses the highest level that the power stage has up to this.</summary>
        public int PilotMdbm { get; set; }

        /// <summary>The time between beacons while no host drives it; 0 to stay silent then.</summary>
        public int BeaconPeriodMs { get; set; }

        /// <summary>The link timeout, up to an hour: a host counts as gone after this long without a new round.</summary>
        public int SilenceMs { get; set; } = HandsetSettings.UsualLinkTimeoutMs;

        /// <summary>The most handsets that it keeps track of, up to 65535.</summary>
        public int Capacity { get; set; } = 64;

        /// <summary>Those that it uses with no host. A host chooses its own.</summary>
        internal Aids Aids { get; set; } = AidChoice.Usual(Profile.Field, hasHost: false);

        /// <summary>The name of a setting that is out of range, or null.</summary>
        internal string? Validate() =>
            Level.Outside(Id, 1, Addresses.MaxBaseId) ? nameof(Id)
            : Level.Outside(NetworkId, 1, Addresses.MaxNetworkId) ? nameof(NetworkId)
            : Level.Outside(NoiseMdbm, -Level.Max, Level.Max) ? nameof(NoiseMdbm)
            : Level.Outside(PilotMdbm, -Level.Max, Level.Max) ? nameof(PilotMdbm)
            : Level.Outside(BeaconPeriodMs, 0, HandsetSettings.MaxLinkTimeoutMs) ? nameof(BeaconPeriodMs)
            : Level.Outside(SilenceMs, 1, HandsetSettings.MaxLinkTimeoutMs) ? nameof(SilenceMs)
            : Level.Outside(Capacity, 0, 0xFFFF) ? nameof(Capacity)
            : null;
    }
}
