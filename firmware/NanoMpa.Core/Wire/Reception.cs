namespace NanoMpa.Core
{
    /// <summary>What a base receives in a round: the total, and the levels of some handsets. Two frames end with those.</summary>
    internal abstract class Reception
    {
        /// <summary>The furthest that a frame can put a level under the total.</summary>
        public const int MaxUnderMdb = 0xFFFF;

        // Each entry is an address, and how far that handset's level lies under the total.
        protected const int EntryLength = 4;
        private const int UnderAt = 2;

        public readonly int[] Addresses;
        public readonly int[] LevelsMdbm;
        public int Count;

        /// <summary>The paper's R: all signals and noise. <see cref="Level.Off"/> from a base that has stopped.</summary>
        public int ReceivedMdbm = Level.Off;

        protected Reception(int capacity)
        {
            Addresses = new int[capacity];
            LevelsMdbm = new int[capacity];
        }

        public void Add(int address, int levelMdbm)
        {
            if (Count < Addresses.Length)
            {
                Addresses[Count] = address;
                LevelsMdbm[Count++] = levelMdbm;
            }
        }

        protected void ReadLevels(FrameParser frame, int entriesAt)
        {
            int length = frame.PayloadLength - entriesAt;
            Count = ReceivedMdbm == Level.Off || length < 0 ? 0 : length / EntryLength;
            for (int i = 0, at = frame.PayloadAt + entriesAt; i < Count; i++, at += EntryLength)
            {
                Addresses[i] = Frame.Read16(frame.Bytes, at);
                LevelsMdbm[i] = ReceivedMdbm - Frame.Read16(frame.Bytes, at + UnderAt);
            }
        }

        /// <returns>The payload's length.</returns>
        protected int WriteLevels(byte[] frame, int entriesAt)
        {
            for (int i = 0, at = Frame.PayloadAt + entriesAt; i < Count; i++, at += EntryLength)
            {
                Frame.Write16(frame, at, Addresses[i]);
                Frame.Write16(frame, at + UnderAt, Level.Clamp(ReceivedMdbm - LevelsMdbm[i], 0, MaxUnderMdb));
            }

            return entriesAt + (Count * EntryLength);
        }
    }
}
