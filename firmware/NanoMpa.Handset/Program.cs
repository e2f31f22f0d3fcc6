using NanoMpa.Board;

namespace NanoMpa.Handset
{
    /// <summary>The ESP32 handset. Its settings come from the file that <c>nanompa flash</c> uploads.</summary>
    public static class Program
    {
        public static void Main() => Firmware.RunHandset();
    }
}
