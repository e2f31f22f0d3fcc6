using System;

namespace NanoMpa.Core
{
    /// <summary>Where a sensor stands. The numbers are those on the wire.</summary>
    internal enum Standing
    {
        /// <summary>It has a slot, and can move its power either way.</summary>
        Holding = 0,
        AtFloor = 1,
        AtCeiling = 2,

        /// <summary>It has no slot, and asks for one.</summary>
        Asking = 3,
    }

    /// <summary>A sensor's packet in its slot. One with no data only keeps the slot.</summary>
    internal sealed class Reading
    {
        /// <summary>With <see cref="Count"/>, this tells a sensor's readings apart across its restarts. It has 7 bits.</summary>
        public int Boot;
        public int Count;
        public int Slot;
        public int PowerMdbm;
        public Standing Standing;

        /// <summary>With a key: the stamp of its base's present frame.</summary>
        public long Echo;

        /// <summary>With a key: a new random number while it asks for a slot, and else the stamp of its next best base.</summary>
        public long Second;

        // The data is not copied. After Read it is valid until the parser's next Add.
        public byte[] Bytes = new byte[0];
        public int DataAt;
        public int DataLength;

        private const int BootAt = 0;
        private const int SlotAt = 1;
        private const int PowerAt = 2;
        private const int HeadLength = 3;
        private const int StandingBit = 6;
        private const int KeyedLength = (2 * SlotFrames.StampLength) + SlotFrames.TagLength;

        public static int FrameLength(int dataLength, bool isKeyed) =>
            Frame.MinLength + HeadLength + dataLength + (isKeyed ? KeyedLength : 0);

        public bool Read(FrameParser frame)
        {
            byte[] bytes = frame.Bytes;
            int at = frame.PayloadAt;
            bool isKeyed = (bytes[at + BootAt] & SlotFrames.KeyedFlag) != 0;
            DataLength = frame.PayloadLength - HeadLength - (isKeyed ? KeyedLength : 0);
            if (DataLength < 0 || DataLength > RadioSettings.MaxReadingBytes)
            {
                return false;
            }

            Bytes = bytes;
            DataAt = at + HeadLength;
            Boot = bytes[at + BootAt] & ~SlotFrames.KeyedFlag;
            Count = frame.Round;
            Slot = bytes[at + SlotAt];
            PowerMdbm = SlotFrames.PowerMdbm(bytes[at + PowerAt]);
            Standing = (Standing)(bytes[at + PowerAt] >> StandingBit);
            if (isKeyed)
            {
                Echo = SlotFrames.ReadStamp(bytes, DataAt + DataLength);
                Second = SlotFrames.ReadStamp(bytes, DataAt + DataLength + SlotFrames.StampLength);
            }

            return true;
        }

        public int Write(byte[] frame, SipHash? key, int network, int sensor, int to)
        {
            const int At = Frame.PayloadAt;
            frame[At + BootAt] = (byte)(Boot & ~SlotFrames.KeyedFlag);
            frame[At + SlotAt] = (byte)Slot;
            frame[At + PowerAt] = (byte)(SlotFrames.EncodePower(PowerMdbm) | ((int)Standing << StandingBit));
            Array.Copy(Bytes, DataAt, frame, At + HeadLength, DataLength);
            int end = At + HeadLength + DataLength;
            if (key != null)
            {
                SlotFrames.WriteStamp(frame, end, Echo);
                SlotFrames.WriteStamp(frame, end + SlotFrames.StampLength, Second);
                end += 2 * SlotFrames.StampLength;
            }

            return SlotFrames.Seal(frame, end, key, FrameType.Reading, network, sensor, to, Count);
        }
    }
}
