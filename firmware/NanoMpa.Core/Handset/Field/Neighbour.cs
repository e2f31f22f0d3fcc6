namespace NanoMpa.Core
{
    /// <summary>What a handset believes of one base, from the readings so far.</summary>
    internal sealed class Neighbour
    {
        public int Id;

        /// <summary>The smoothed gain.</summary>
        public int GainMdb;

        /// <summary>The latest gain that was believed, before smoothing.</summary>
        public int ReadingMdb;
        public int ReceivedMdbm;

        /// <summary>The evidence for a handoff to this base, in the profile's own measure.</summary>
        public int Claim;

        // No passive path amplifies. An RSSI that has wrapped from -132 to +124 dBm says that it does.
        private const int MaxGainMdb = 20000;

        // A jump this large is held back until it repeats. A deep fade can make one, but is over before that.
        private const int MaxJumpMdb = 25000;
        private const int DoubtRounds = 2;

        // The share of an error that the filter takes, in sixteenths.
        private const int LeastWeight = 4;
        private const int FirstWeight = 8;
        private const int FullWeight = 16;

        private int _weight;
        private int _lastErrorMdb;
        private int _doubts;

        /// <summary>Whether there is a believable gain to go by.</summary>
        public bool IsKnown => _weight > 0;

        public void Restart()
        {
            Claim = 0;
            _weight = 0;
        }

        /// <returns>False if the reading was not believed.</returns>
        public bool Take(int gainMdb, int receivedMdbm)
        {
            int weight = _weight;
            int errorMdb = gainMdb - GainMdb;
            int changeMdb = receivedMdbm - ReceivedMdbm;
            if (errorMdb > MaxJumpMdb || errorMdb < -MaxJumpMdb || changeMdb > MaxJumpMdb || changeMdb < -MaxJumpMdb)
            {
                if (weight > 0 && _doubts++ < DoubtRounds)
                {
                    return false;
                }

                weight = 0;
            }

            if (gainMdb > MaxGainMdb)
            {
                _weight = 0;
                return false;
            }

            if (weight == 0)
            {
                weight = FirstWeight;
                errorMdb = 0;
            }
            else if (errorMdb != 0 && _lastErrorMdb != 0)
            {
                // Errors that keep their sign mean that the filter lags the channel; those that alternate, that it chases noise.
                weight = (errorMdb ^ _lastErrorMdb) >= 0
                    ? weight < FullWeight ? weight + 1 : weight
                    : weight > LeastWeight ? weight - 1 : weight;
            }

            // The division drops its remainder toward the reading, so a steady one is met exactly from either side.
            GainMdb = gainMdb - (errorMdb * (FullWeight - weight) / FullWeight);
            ReadingMdb = gainMdb;
            ReceivedMdbm = receivedMdbm;
            _weight = weight;
            _lastErrorMdb = errorMdb;
            _doubts = 0;
            return true;
        }
    }
}
