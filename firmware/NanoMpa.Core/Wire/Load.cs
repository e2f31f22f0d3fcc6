namespace NanoMpa.Core
{
    /// <summary>
    /// The byte in which a base tells how full it is. The low 7 bits are its room: how much more it can receive before a call
    /// suffers. The top bit says that, at the present trend, the room will run out.
    /// </summary>
    internal static class Load
    {
        public const int UnitMdb = 250;
        public const int MinRoomMdb = -32 * UnitMdb;
        public const int MaxRoomMdb = 95 * UnitMdb;
        public const int Idle = 127;

        /// <summary>
        /// What a new call, and each call of a loaded cell, must keep under its ceiling. The last of a rise creeps.
        /// </summary>
        public const int ReserveMdb = 500;

        private const int Filling = 0x80;

        /// <summary>Rounds the room down, so that it is never overstated.</summary>
        public static int Pack(int roomMdb, bool isFilling) =>
            ((Level.Clamp(roomMdb, MinRoomMdb, MaxRoomMdb) - MinRoomMdb) / UnitMdb) | (isFilling ? Filling : 0);

        public static int RoomMdb(int load) => ((load & ~Filling) * UnitMdb) + MinRoomMdb;

        public static bool IsFilling(int load) => (load & Filling) != 0;
    }
}
