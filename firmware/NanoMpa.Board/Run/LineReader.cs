using System;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>Makes a reading of each line that comes on a serial port. Its LF or CR LF is not sent.</summary>
    internal sealed class LineReader
    {
        // A flooded port must not keep the sensor from its slot.
        private const int ReadsPerStep = 4;

        private readonly IBytePort _port;
        private readonly Outbox _outbox;
        private readonly byte[] _chunk = new byte[64];
        private readonly byte[] _line;
        private readonly Exception _tooLong = new ArgumentException("A line is longer than the site's bytes, and was not sent.");
        private int _length;

        public LineReader(IBytePort port, Outbox outbox, int readingBytes)
        {
            _port = port;
            _outbox = outbox;

            // There is room for a CR, and for one byte more to show that a line is too long.
            _line = new byte[readingBytes + 2];
        }

        /// <returns>What went wrong, or null. It never throws, since the sensor must keep its slot.</returns>
        public Exception? Read()
        {
            Exception? fault = null;
            try
            {
                for (int reads = 0, count; reads < ReadsPerStep && (count = _port.Read(_chunk)) > 0; reads++)
                {
                    for (int at = 0; at < count; at++)
                    {
                        fault = Take(_chunk[at]) ? fault : _tooLong;
                    }
                }
            }
            catch (Exception error)
            {
                // Bytes may be lost, so the line that they were in is dropped.
                _length = _length > 0 ? _line.Length : 0;
                fault = error;
            }

            return fault;
        }

        private bool Take(byte next)
        {
            if (next != '\n')
            {
                _length += _length < _line.Length ? 1 : 0;
                _line[_length - 1] = next;
                return true;
            }

            int length = _length > 0 && _line[_length - 1] == '\r' ? _length - 1 : _length;
            bool fits = length <= _line.Length - 2;
            _length = 0;
            if (length > 0 && fits)
            {
                _outbox.Add(_line, length);
            }

            return fits;
        }
    }
}
