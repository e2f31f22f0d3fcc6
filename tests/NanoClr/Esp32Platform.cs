using NanoMpa.Tests.Portable;

namespace NanoMpa.Board
{
    /// <summary>Takes the place of the firmware's own, which needs an ESP32.</summary>
    internal sealed class Esp32Platform : BarePlatform
    {
        public static Esp32Platform? Latest;

        public Esp32Platform()
            : base(BoardPair.Kinds - 1, Core.Role.Handset) => Latest = this;
    }
}
