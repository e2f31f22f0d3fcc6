namespace NanoMpa.Core
{
    /// <summary>The latest packet of each sensor that a base hears, of any cell, so that it takes none twice.</summary>
    internal sealed class Senders
    {
        public const int Repeat = -1;

        private const int Probes = 16;

        // A hash table. An entry is an address above the frame that it was last heard in.
        private readonly int[] _entries;
        private readonly int[] _readings;

        public Senders(int slots)
        {
            _entries = new int[(2 * slots) + 128];
            _readings = new int[_entries.Length];
        }

        /// <summary>Notes that a sensor is heard in this frame.</summary>
        /// <returns>Its place, or <see cref="Repeat"/> if it was heard already or there is no room to remember it.</returns>
        public int Note(int sensor, int frame)
        {
            int place = Repeat;
            int longestFrames = 0;
            for (int n = 0; n < Probes; n++)
            {
                int at = (sensor + n) % _entries.Length;
                int address = (_entries[at] >> 16) & 0xFFFF;
                int quietFrames = (frame - _entries[at]) & 0xFFFF;
                if (address == sensor && quietFrames == 0)
                {
                    return Repeat;
                }

                if (address == sensor || address == 0 || quietFrames > longestFrames)
                {
                    place = at;
                    longestFrames = quietFrames;
                    n = address == sensor || address == 0 ? Probes : n;
                }
            }

            if (place != Repeat)
            {
                _readings[place] = ((_entries[place] >> 16) & 0xFFFF) == sensor ? _readings[place] : -1;
                _entries[place] = (sensor << 16) | (frame & 0xFFFF);
            }

            return place;
        }

        /// <summary>Whether a reading differs from the last that came from this place's sensor.</summary>
        public bool IsNew(int place, Reading reading)
        {
            int before = _readings[place];
            _readings[place] = (reading.Boot << 16) | reading.Count;
            return _readings[place] != before;
        }
    }
}
