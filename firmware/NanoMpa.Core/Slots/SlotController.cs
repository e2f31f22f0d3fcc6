namespace NanoMpa.Core
{
    /// <summary>A base or a sensor in slots, without I/O or a clock. Packets and the time go in, and packets come out.</summary>
    /// <remarks>
    /// Give it each packet as that ends. Then call <see cref="Poll"/>, and again at <see cref="DueAtMs"/>. The time may start
    /// anywhere and wrap. Nothing is allocated after construction.
    /// </remarks>
    internal abstract class SlotController
    {
        public readonly SlotPlan Plan;

        /// <summary>The power of the packet that <see cref="Poll"/> has just written.</summary>
        public int PowerMdbm;

        /// <summary>False while the radio may sleep.</summary>
        public bool IsListening = true;
        public int DueAtMs;

        protected readonly FrameParser Parser = new();
        protected readonly SipHash? Key;
        protected readonly PowerRange Range;
        protected readonly int NetworkId;

        /// <summary>False until the first <see cref="Poll"/> has told it the time.</summary>
        protected bool HasStarted;

        private int _dice;

        protected SlotController(SlotSettings settings)
        {
            Plan = new SlotPlan(settings.Radio, settings.Key != null);
            Key = settings.Key == null ? null : new SipHash(settings.Key);
            Range = settings.Range;
            NetworkId = settings.NetworkId;
            _dice = (int)(settings.Random >> 16) + settings.Address;
        }

        /// <summary>Whether it is a base that has begun, or a sensor that has a slot.</summary>
        public abstract bool IsOnAir { get; }

        public bool IsDue(int nowMs) => nowMs - DueAtMs >= 0 || !HasStarted;

        /// <summary>Takes one packet, with the level of its signal alone and its SNR.</summary>
        public abstract void Receive(byte[] packet, int length, int levelMdbm, int snrMdb, int nowMs);

        /// <summary>Does all that is due.</summary>
        /// <param name="packet">Takes a packet to send at once.</param>
        /// <param name="canSend">False while the radio or the duty cycle forbids one.</param>
        /// <param name="nowMs">The time.</param>
        /// <returns>The packet's length, or 0 for none.</returns>
        public abstract int Poll(byte[] packet, bool canSend, int nowMs);

        /// <summary>Puts a packet in <see cref="Parser"/>, and says whether it is a whole frame of our network.</summary>
        protected bool Open(byte[] packet, int length, FrameType type)
        {
            FrameParser frame = Parser;
            frame.Clear();
            frame.Add(packet, 0, length);
            return frame.Next() && frame.Type == type && frame.Version == Frame.Version && frame.Network == NetworkId
                && SlotFrames.IsOurs(frame, Key);
        }

        protected int Below(int limit) => Scramble.Below(limit, _dice += Scramble.Step);
    }
}
