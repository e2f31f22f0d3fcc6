using System.Device.Gpio;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>All that a program takes from the board and the runtime under it.</summary>
    internal abstract class Platform
    {
        /// <summary>It starts anywhere, and wraps.</summary>
        public abstract int NowMs { get; }

        /// <summary>The managed heap that is free after a collection.</summary>
        public abstract int FreeBytes();

        /// <param name="role">The program that runs.</param>
        /// <param name="problem">Why the result is <see cref="BoardSettings.Safe"/>, or null if it is what was stored.</param>
        public abstract BoardSettings LoadSettings(Role role, out string? problem);

        /// <returns>Which boot this is, or 0 if the count cannot be kept.</returns>
        public abstract int CountBoot();

        public abstract GpioController NewGpio();

        public abstract IBytePort NewPort(BoardSettings settings);

        public abstract ISx1262Bus? NewBus(GpioController gpio, PinMap pins);

        /// <summary>Writes a line on the debugger's port.</summary>
        public abstract void Print(string line);
    }
}
