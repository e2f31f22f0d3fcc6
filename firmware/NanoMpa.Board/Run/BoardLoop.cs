using System;

namespace NanoMpa.Board
{
    /// <summary>Joins a controller to its hardware. It has no clock and no thread, so it runs anywhere.</summary>
    /// <remarks>Whatever throws is counted, and the next step tries again. Nothing is allocated after construction.</remarks>
    internal abstract class BoardLoop
    {
        /// <summary>How many steps have ended in an exception, and the latest of those.</summary>
        public int Faults;
        public Exception? LastFault;

        private const int RetryMs = 100;

        /// <summary>Whether it has a part in the network, which the LED shows.</summary>
        public abstract bool IsOnAir { get; }

        /// <summary>False while the hardware fails to take orders, so that nobody knows what is on air.</summary>
        public virtual bool IsInControl => true;

        /// <summary>Does all that is due, and never throws. The time may start anywhere and wrap.</summary>
        /// <returns>How long it may be left alone if nothing arrives, or <see cref="Core.Controller.NoDeadline"/>.</returns>
        public int Step(int nowMs)
        {
            try
            {
                return Work(nowMs);
            }
            catch (Exception fault)
            {
                Fail(fault);
                return RetryMs;
            }
        }

        /// <summary>Counts a fault, and never throws.</summary>
        public virtual void Fail(Exception fault)
        {
            Faults++;
            LastFault = fault;
        }

        protected abstract int Work(int nowMs);
    }
}
