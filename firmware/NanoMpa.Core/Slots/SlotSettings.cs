namespace NanoMpa.Core
{
    /// <summary>What a base or a sensor in slots starts with.</summary>
    internal sealed class SlotSettings
    {
        public RadioSettings Radio = new();

        /// <summary>The levels that it may transmit at.</summary>
        public PowerRange Range = new(0, 0, 1);

        /// <summary>A sensor's address, or a base's id.</summary>
        public int Address;
        public int NetworkId;
        public byte[]? Key;

        /// <summary>Which boot this is, or 0 if that is not known.</summary>
        public int BootCount;

        /// <summary>It must differ at every boot.</summary>
        public long Random;
    }
}
