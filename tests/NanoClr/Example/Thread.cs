using NanoMpa.Board;

namespace System.Threading
{
    /// <summary>Runs the example on a simulated clock, and ends it after a minute of that.</summary>
    internal static class Thread
    {
        private static int _sleptMs;

        public static void Sleep(int ms)
        {
            Esp32Platform.Latest!.Sleep(ms);
            if ((_sleptMs += ms) > 62000)
            {
                throw new InvalidOperationException("The time is up.");
            }
        }
    }
}
