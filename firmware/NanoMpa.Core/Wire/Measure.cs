namespace NanoMpa.Core
{
    /// <summary>What a base's receiver measures in a round. Only look-ahead and feedback need the handsets' levels.</summary>
    internal sealed class Measure : Reception
    {
        /// <summary>The most handsets that one frame holds.</summary>
        public const int Capacity = (Frame.MaxLength - Frame.MinLength - EntriesAt) / EntryLength;

        private const int EntriesAt = 4;

        public Measure()
            : base(Capacity)
        {
        }

        public bool Read(FrameParser frame)
        {
            ReceivedMdbm = ShortFrames.ReadLevelMdbm(frame);
            ReadLevels(frame, EntriesAt);
            return ReceivedMdbm != Level.Off;
        }

        public int Write(byte[] frame, int network, int destination, int round)
        {
            Frame.Write32(frame, Frame.PayloadAt, ReceivedMdbm);
            int length = WriteLevels(frame, EntriesAt);
            return Frame.Seal(frame, FrameType.Measure, length, network, Core.Addresses.Host, destination, round);
        }
    }
}
