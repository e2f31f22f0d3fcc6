using System;

namespace NanoMpa.Core
{
    /// <summary>A sensor's readings: the one that it has sent, and up to two that wait for a slot.</summary>
    /// <remarks>Two can come between slots when a slot moves. More room would only make every reading older.</remarks>
    internal sealed class Outbox
    {
        /// <summary>The count of the latest reading that a base is known to have heard, or -1.</summary>
        public int HeardCount = -1;

        private const int Places = 4;
        private const int MostWaiting = 2;

        // Readings are counted from 1, and each has the place that its count gives.
        private readonly byte[] _bytes;
        private readonly int[] _lengths = new int[Places];
        private readonly int _size;
        private int _latest;
        private int _waiting;
        private int _sent;
        private bool _isOwed;

        public Outbox(int size)
        {
            _size = size;
            _bytes = new byte[Places * size];
        }

        /// <summary>Takes a reading. If two are waiting, the older is dropped.</summary>
        /// <returns>Its count, which wraps at 16 bits.</returns>
        public int Add(byte[] data, int length)
        {
            if (Level.Outside(length, 1, _size))
            {
                throw new ArgumentException("A reading must have at least one byte, and no more than the site allows.");
            }

            _latest = (_latest + 1) & 0xFFFF;
            _waiting += _waiting < MostWaiting ? 1 : 0;
            _lengths[_latest % Places] = length;
            Array.Copy(data, 0, _bytes, _latest % Places * _size, length);
            return _latest;
        }

        /// <summary>Gives the next reading. With none waiting it gives the last again, until that is heard.</summary>
        public void Fill(Reading reading)
        {
            if (_waiting > 0)
            {
                _sent = (_latest - --_waiting) & 0xFFFF;
                _isOwed = true;
            }

            reading.Count = _sent;
            reading.Bytes = _bytes;
            reading.DataAt = _sent % Places * _size;
            reading.DataLength = _isOwed ? _lengths[_sent % Places] : 0;
        }

        /// <summary>Tells it that the latest packet arrived.</summary>
        public void OnHeard()
        {
            HeardCount = _isOwed ? _sent : HeardCount;
            _isOwed = false;
        }
    }
}
