namespace NanoMpa.Core
{
    /// <summary>What a base tells everyone, once a round. Under feedback it ends with its handsets' levels.</summary>
    internal sealed class Beacon : Reception
    {
        public const int Length = 11;

        private const int ReceivedAt = 0;
        private const int PilotAt = 4;
        private const int LoadAt = 8;
        private const int AttachedAt = 9;
        private const int ForecastAt = 11;
        private const int LengthWithForecast = 15;

        /// <summary>The power that this frame leaves the antenna with, from which a handset takes its gain.</summary>
        public int PilotMdbm = Level.Off;

        /// <summary>See <see cref="Load"/>.</summary>
        public int LoadMarginMdb = Load.MaxMarginMdb;
        public bool WarnsOfOverload;
        public int AttachedCount;

        /// <summary>Under look-ahead, where the received power will settle. It may be left out of the frame.</summary>
        public int ForecastMdbm = Level.Off;

        public Beacon()
            : base((Frame.MaxLength - Frame.MinLength - LengthWithForecast) / EntryLength)
        {
        }

        public bool Read(FrameParser frame)
        {
            int at = frame.PayloadAt;
            if (frame.PayloadLength < Length)
            {
                return false;
            }

            ReceivedMdbm = Level.Clamp(Frame.Read32(frame.Bytes, at + ReceivedAt), Level.Off, Level.Max);
            PilotMdbm = Level.Clamp(Frame.Read32(frame.Bytes, at + PilotAt), Level.Off, Level.Max);
            LoadMarginMdb = Load.MarginMdb(frame.Bytes[at + LoadAt]);
            WarnsOfOverload = Load.WarnsOfOverload(frame.Bytes[at + LoadAt]);
            AttachedCount = Frame.Read16(frame.Bytes, at + AttachedAt);
            ForecastMdbm = frame.PayloadLength < LengthWithForecast
                ? Level.Off
                : Level.Clamp(Frame.Read32(frame.Bytes, at + ForecastAt), Level.Off, Level.Max);
            ReadLevels(frame, LengthWithForecast);
            return true;
        }

        public int Write(byte[] frame, int network, int source, int round)
        {
            Frame.Write32(frame, Frame.PayloadAt + ReceivedAt, ReceivedMdbm);
            Frame.Write32(frame, Frame.PayloadAt + PilotAt, PilotMdbm);
            frame[Frame.PayloadAt + LoadAt] = (byte)Load.Encode(LoadMarginMdb, WarnsOfOverload);
            Frame.Write16(frame, Frame.PayloadAt + AttachedAt, AttachedCount);
            Frame.Write32(frame, Frame.PayloadAt + ForecastAt, ForecastMdbm);
            int length = ForecastMdbm == Level.Off && Count == 0 ? Length : WriteLevels(frame, LengthWithForecast);
            return Frame.Seal(frame, FrameType.Beacon, length, network, source, Core.Addresses.Broadcast, round);
        }
    }
}
