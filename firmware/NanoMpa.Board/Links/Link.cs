using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>
    /// Carries frames over a byte port, for a board or for a host. No call waits, and the caller gives the time.
    /// </summary>
    /// <remarks>Call <see cref="Read"/> whenever bytes may have come or <see cref="MsUntilDeadline"/> has passed.</remarks>
    internal abstract class Link
    {
        /// <summary>The level of the packet that <see cref="Read"/> last gave, or <see cref="Level.Off"/> on a stream.</summary>
        public int LevelMdbm = Level.Off;

        /// <summary>The noise and outside interference that its radio measures, or <see cref="Level.Off"/>.</summary>
        public int NoiseMdbm = Level.Off;

        /// <summary>Takes what has arrived: any piece of a stream, or one whole packet.</summary>
        /// <param name="buffer">At least <see cref="Frame.MaxLength"/> bytes.</param>
        /// <param name="nowMs">The time.</param>
        /// <returns>How many bytes; 0 when nothing is left.</returns>
        public abstract int Read(byte[] buffer, int nowMs);

        /// <summary>Whether a frame may go now. On shared air a yes is a turn, which is lost if it is not used.</summary>
        public virtual bool CanSend(int nowMs) => true;

        /// <summary>Whether a keyed link has been silent for too long. If so, send it a frame of no bytes.</summary>
        public virtual bool IsHailDue(int nowMs) => false;

        /// <summary>Tells it that the board has had a fault.</summary>
        public virtual void OnFault()
        {
        }

        /// <summary>Sends one frame, just after <see cref="CanSend"/> has said yes.</summary>
        public abstract void Send(byte[] frame, int length, int nowMs);

        /// <summary>How long it may be left alone if no bytes arrive.</summary>
        public virtual int MsUntilDeadline(int nowMs) => Controller.NoDeadline;
    }
}
