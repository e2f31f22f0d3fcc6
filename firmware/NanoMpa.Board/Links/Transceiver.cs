using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>A radio that sends each packet at a power of our choice, and tells the level of each that it receives.</summary>
    internal abstract class Transceiver : Link
    {
        /// <summary>The power of the next packet: a level of <see cref="Range"/>.</summary>
        public int SendMdbm;

        /// <summary>False if the level of the packet that was last read cannot be trusted.</summary>
        public bool IsLevelTrue = true;

        public abstract PowerRange Range { get; }

        /// <summary>The longest that a packet takes from one board's link to another's.</summary>
        public abstract int TransitMs(int length);

        /// <summary>Quietens a packet that is on air, if it can. It is called after a fault.</summary>
        public virtual void TurnOff()
        {
        }
    }
}
