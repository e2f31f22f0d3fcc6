namespace NanoMpa.Core
{
    /// <summary>
    /// One end of the link, without I/O or a clock. Bytes and the time go in; bytes, a power and the next deadline come out.
    /// </summary>
    /// <remarks>
    /// Give it bytes with <see cref="Receive"/>. Then, while <see cref="Poll"/> returns true, apply <see cref="PowerMdbm"/> and
    /// send what <see cref="Transmit"/> writes. Poll again when <see cref="MsUntilDeadline"/> has passed.
    /// The time may start anywhere and wrap. Nothing is allocated after construction.
    /// </remarks>
    public abstract class Controller
    {
        /// <summary>What <see cref="MsUntilDeadline"/> returns when only new bytes can change anything.</summary>
        public const int NoDeadline = int.MaxValue;

        internal readonly int[] Counters = new int[(int)Counter.Count];
        internal readonly Hello Hello = new();
        internal readonly FrameParser Parser;
        internal readonly int NetworkId;
        internal readonly int Address;

        /// <summary>The last round acted on, or -1 before the first.</summary>
        internal int Round = -1;

        /// <summary>Whether a host, or a base's beacons, drive it and have not fallen silent.</summary>
        internal bool IsLive;
        internal int SilenceMs;

        /// <summary>The level at the antenna of the packet in hand, or <see cref="Level.Off"/> on a plain stream.</summary>
        internal int PacketMdbm = Level.Off;

        private int _heardAtMs;
        private bool _owesHello;
        private bool _owesCounters;

        internal Controller(Role role, int networkId, int address, int silenceMs, PowerRange range, int capacity)
        {
            Parser = new FrameParser(Counters);
            NetworkId = networkId;
            Address = address;
            SilenceMs = silenceMs;
            Hello.Role = role;
            Hello.MinMdbm = range.Bottom;
            Hello.MaxMdbm = range.Top;
            Hello.StepMdb = range.Step;
            Hello.SilenceMs = silenceMs;
            Hello.Capacity = capacity;
        }

        /// <summary>
        /// The power to transmit at. It is <see cref="Level.Off"/> at start-up, after silence and after a fault.
        /// </summary>
        public abstract int PowerMdbm { get; }

        /// <summary>Takes bytes from a stream, split anywhere.</summary>
        /// <returns>How many it took. Poll until it returns false, then offer the rest.</returns>
        public int Receive(byte[] bytes, int offset, int count)
        {
            PacketMdbm = Level.Off;
            return Parser.Add(bytes, offset, count);
        }

        /// <summary>Takes one whole radio packet, with the level that it had at the antenna.</summary>
        public void ReceivePacket(byte[] bytes, int count, int levelMdbm)
        {
            Parser.Clear();
            Parser.Add(bytes, 0, count);
            PacketMdbm = Level.Clamp(levelMdbm, -Level.Max, Level.Max);
        }

        /// <summary>Acts on the next deadline or frame that is due.</summary>
        /// <returns>False when nothing was.</returns>
        public bool Poll(int nowMs)
        {
            // A clock that has run backwards cannot vouch for the link either.
            int quietMs = nowMs - _heardAtMs;
            if ((quietMs >= SilenceMs || quietMs < 0) && IsLive)
            {
                Halt(Counter.FailSafes);
                return true;
            }

            FrameParser frame = Parser;
            if (!frame.Next())
            {
                return !IsLive && OnIdle(nowMs);
            }

            FrameType type = frame.Type;
            if (type == FrameType.Probe)
            {
                // Any version may ask, so that a host can always learn why nothing else is answered.
                _owesHello |= (frame.Network == NetworkId || frame.Network == Frame.AnyNetwork)
                    && (frame.Destination == Address || frame.Destination == Addresses.Broadcast);
            }
            else if (frame.Version != Frame.Version)
            {
                Counters[(int)Counter.OtherVersion]++;
            }
            else if (frame.Network != NetworkId || (frame.Destination != Address && frame.Destination != Addresses.Broadcast))
            {
                Counters[(int)Counter.Foreign]++;
            }
            else if (type == FrameType.CountersQuery)
            {
                _owesCounters = true;
            }
            else
            {
                OnFrame(frame, nowMs);
            }

            return true;
        }

        /// <summary>
        /// Writes the next frame to send. A frame left waiting is not queued twice, and carries the latest values.
        /// </summary>
        /// <param name="frame">At least <see cref="Frame.MaxLength"/> bytes.</param>
        /// <returns>Its length, or 0 when there is none.</returns>
        public int Transmit(byte[] frame)
        {
            if (_owesHello)
            {
                _owesHello = false;
                return Hello.Write(frame, NetworkId, Address, Round);
            }

            if (_owesCounters)
            {
                _owesCounters = false;
                return ShortFrames.WriteCounters(frame, Counters, NetworkId, Address, Round);
            }

            return WriteOwed(frame);
        }

        /// <summary>How long it may be left unpolled if no bytes arrive.</summary>
        public int MsUntilDeadline(int nowMs) => IsLive ? MsLeft(SilenceMs, nowMs - _heardAtMs) : MsUntilIdleWork(nowMs);

        /// <summary>Tells it that the hardware failed. The transmitter stays off until a new round.</summary>
        public void Fault() => Halt(Counter.Faults);

        /// <summary>Makes the next frame a hello, by which a host learns of the reboot.</summary>
        internal void AnnounceBoot(int bootCount)
        {
            Hello.BootCount = bootCount & 0xFFFF;
            _owesHello = true;
        }

        /// <summary>Turns the transmitter off and forgets the call or the mobiles.</summary>
        internal abstract void Reset();

        internal abstract void OnFrame(FrameParser frame, int nowMs);

        internal abstract int WriteOwed(byte[] frame);

        /// <summary>Work on its own clock, while nothing drives it.</summary>
        internal virtual bool OnIdle(int nowMs) => false;

        internal virtual int MsUntilIdleWork(int nowMs) => NoDeadline;

        /// <summary>What is left of a wait; nothing if the clock has run backwards.</summary>
        internal static int MsLeft(int waitMs, int sinceMs) => sinceMs < 0 || sinceMs > waitMs ? 0 : waitMs - sinceMs;

        /// <summary>
        /// Moves on to a host's round if it is new, and returns by how many rounds; 0 if it is a repeat or old. After a silence
        /// any round but the last is new, because the host may have restarted.
        /// </summary>
        internal int Advance(int round, int nowMs)
        {
            int ahead = IsLive ? (short)(round - Round) : round == Round ? 0 : 1;
            if (ahead <= 0)
            {
                Counters[(int)(ahead == 0 ? Counter.Repeats : Counter.OldRounds)]++;
                return 0;
            }

            Round = round;
            IsLive = true;
            _heardAtMs = nowMs;
            return ahead;
        }

        internal void KeepAlive(int nowMs)
        {
            IsLive = true;
            _heardAtMs = nowMs;
        }

        private void Halt(Counter cause)
        {
            Counters[(int)cause]++;
            IsLive = false;
            Reset();
        }
    }
}
