using NanoMpa.Board;

namespace NanoMpa.BaseStation
{
    /// <summary>The ESP32 base station. Its settings come from the file that <c>nanompa flash</c> uploads.</summary>
    public static class Program
    {
        public static void Main() => Firmware.RunBase();
    }
}
