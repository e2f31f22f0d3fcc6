using System;

namespace NanoMpa.Core
{
    /// <summary>A reading as a base hands it to its serial port, with what the base measured.</summary>
    internal sealed class Delivery
    {
        /// <summary>In place of a lateness: the reading was sent in another cell's slot, whose times are not known.</summary>
        public const int OtherCell = short.MinValue;

        /// <summary>Its boot, count, power and data travel here.</summary>
        public readonly Reading Reading = new();
        public int Sensor;
        public int LevelMdbm;
        public int SnrMdb;
        public int LateMs;

        /// <summary>The base's clock, which starts anywhere and wraps.</summary>
        public int ClockMs;

        private const int BootAt = 0;
        private const int PowerAt = 1;
        private const int SensorAt = 2;
        private const int LevelAt = 4;
        private const int SnrAt = 6;
        private const int LateAt = 8;
        private const int ClockAt = 10;
        private const int HeadLength = 14;
        private const int MdbPerUnit = 10;

        public bool Read(FrameParser frame)
        {
            byte[] bytes = frame.Bytes;
            int at = frame.PayloadAt;
            Reading.DataLength = frame.PayloadLength - HeadLength - (SlotFrames.IsKeyed(frame) ? SlotFrames.TagLength : 0);
            if (Reading.DataLength < 0)
            {
                return false;
            }

            Reading.Bytes = bytes;
            Reading.DataAt = at + HeadLength;
            Reading.Boot = bytes[at + BootAt] & ~SlotFrames.KeyedFlag;
            Reading.Count = frame.Round;
            Reading.PowerMdbm = SlotFrames.PowerMdbm(bytes[at + PowerAt]);
            Sensor = Frame.Read16(bytes, at + SensorAt);
            LevelMdbm = MdbPerUnit * BitConverter.ToInt16(bytes, at + LevelAt);
            SnrMdb = MdbPerUnit * BitConverter.ToInt16(bytes, at + SnrAt);
            LateMs = BitConverter.ToInt16(bytes, at + LateAt);
            ClockMs = Frame.Read32(bytes, at + ClockAt);
            return true;
        }

        public int Write(byte[] frame, SipHash? key, int network, int source)
        {
            const int At = Frame.PayloadAt;
            Reading reading = Reading;
            Frame.Write32(frame, At + BootAt, reading.Boot | (SlotFrames.EncodePower(reading.PowerMdbm) << 8) | (Sensor << 16));
            Frame.Write32(frame, At + LevelAt, ((LevelMdbm / MdbPerUnit) & 0xFFFF) | ((SnrMdb / MdbPerUnit) << 16));
            Frame.Write16(frame, At + LateAt, LateMs);
            Frame.Write32(frame, At + ClockAt, ClockMs);
            Array.Copy(reading.Bytes, reading.DataAt, frame, At + HeadLength, reading.DataLength);
            int end = At + HeadLength + reading.DataLength;
            return SlotFrames.Seal(frame, end, key, FrameType.Delivery, network, source, Addresses.Host, reading.Count);
        }
    }
}
