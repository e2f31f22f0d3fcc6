namespace NanoMpa.Core
{
    /// <summary>One 16-bit space holds the host, the handsets and the bases.</summary>
    internal static class Addresses
    {
        public const int Host = 0;
        public const int MaxHandset = 0xEFFF;
        public const int MaxBaseId = 4094;
        public const int MaxNetworkId = 255;
        public const int Broadcast = 0xFFFF;

        private const int BaseBlock = 0xF000;

        public static int OfBase(int id) => BaseBlock | id;

        /// <summary>The id of the base at an address, or 0 if it is not a base's.</summary>
        public static int BaseId(int address) => address > BaseBlock && address != Broadcast ? address - BaseBlock : 0;

        public static bool IsHandset(int address) => address > Host && address <= MaxHandset;
    }
}
