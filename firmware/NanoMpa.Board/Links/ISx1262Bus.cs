namespace NanoMpa.Board
{
    /// <summary>The wires to an SX1262. Any call may throw.</summary>
    internal interface ISx1262Bus
    {
        /// <summary>The BUSY line. The chip takes no command while it is high.</summary>
        bool IsBusy { get; }

        /// <summary>The DIO1 line.</summary>
        bool HasInterrupt { get; }

        /// <summary>Pulls NRESET low, or lets it go.</summary>
        void HoldInReset(bool isHeld);

        /// <summary>One SPI transaction: so many bytes go out, and as many come in.</summary>
        void Transfer(byte[] sent, byte[] received, int count);
    }
}
