namespace NanoMpa.Board
{
    /// <summary>
    /// Carries bytes: a UART, a pseudo-terminal, a socket or a test. Either call may throw, and is tried again later.
    /// </summary>
    internal interface IBytePort
    {
        /// <summary>Takes bytes that have already arrived, and never waits.</summary>
        /// <returns>How many it put at the start of the buffer; 0 if there were none.</returns>
        int Read(byte[] buffer);

        /// <summary>Sends the first <paramref name="count"/> bytes in one piece.</summary>
        void Write(byte[] bytes, int count);
    }
}
