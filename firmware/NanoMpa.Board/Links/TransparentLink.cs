namespace NanoMpa.Board
{
    /// <summary>A wire, or a radio that acts as one: frames travel as they are.</summary>
    internal sealed class TransparentLink : Link
    {
        private readonly IBytePort _port;

        public TransparentLink(IBytePort port) => _port = port;

        public override int Read(byte[] buffer, int nowMs) => _port.Read(buffer);

        public override void Send(byte[] frame, int length, int nowMs) => _port.Write(frame, length);
    }
}
