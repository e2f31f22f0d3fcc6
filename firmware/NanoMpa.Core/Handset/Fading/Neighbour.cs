namespace NanoMpa.Core
{
    /// <summary>One base, as a handset has measured it so far. It filters the gain and rejects outliers.</summary>
    internal sealed class Neighbour
    {
        public const int HistoryMask = 7;

        /// <summary>No real path amplifies. More is a fault, such as an RSSI that wraps from -132 to +124 dBm.</summary>
        public const int MaxGainMdb = 20000;

        public int Id;

        /// <summary>The latest round in which it was heard, as <see cref="Neighbours"/> counts them.</summary>
        public int HeardRound;

        /// <summary>The smoothed gain.</summary>
        public int GainMdb;

        /// <summary>The latest gain that was accepted, before smoothing.</summary>
        public int ReadingMdb;
        public int ReceivedMdbm;

        /// <summary>The mean of the last 16 readings or so, which fades hardly move.</summary>
        public int MeanMdb;

        /// <summary>The last readings, as a ring whose latest entry is at <see cref="Readings"/>.</summary>
        public readonly int[] HistoryMdb = new int[HistoryMask + 1];
        public int Readings;

        /// <summary>Under field: the dB that this base would have saved, summed over the rounds.</summary>
        public int SavingSumMdb;

        /// <summary>Under a3: for how many rounds its pilot has led the present base's by the hysteresis.</summary>
        public int RoundsAhead;

        private const int MeanBits = 4;

        // A jump this large counts as an outlier until it comes a third time in a row. A deep fade is over before that.
        private const int MaxJumpMdb = 25000;
        private const int MaxOutliersInARow = 2;

        // The weight of a new reading, in sixteenths.
        private const int LeastWeight = 4;
        private const int FirstWeight = 8;
        private const int FullWeight = 16;

        private int _weight;
        private int _lastErrorMdb;
        private int _outliersInARow;

        /// <summary>Whether there is an accepted gain to go by.</summary>
        public bool IsKnown => _weight > 0;

        public void Restart()
        {
            SavingSumMdb = 0;
            RoundsAhead = 0;
            _weight = 0;
        }

        /// <summary>Starts the record of an uplink from that of its pilot. Of a loose pilot it takes only the mean.</summary>
        public void StartFrom(Neighbour pilot, int gainMdb, bool isLoose)
        {
            int gapMdb = gainMdb - pilot.ReadingMdb;
            for (int i = 0; i <= HistoryMask; i++)
            {
                HistoryMdb[i] = isLoose ? gainMdb : pilot.HistoryMdb[i] + gapMdb;
            }

            GainMdb = isLoose ? gainMdb : pilot.GainMdb + gapMdb;
            MeanMdb = isLoose ? pilot.MeanMdb : pilot.MeanMdb + gapMdb;
            ReadingMdb = gainMdb;
            ReceivedMdbm = pilot.ReceivedMdbm;
            Readings = pilot.Readings;
            _weight = isLoose ? FullWeight : pilot._weight;
            _lastErrorMdb = pilot._lastErrorMdb;
            _outliersInARow = 0;
        }

        /// <summary>Takes a reading. One from a loose pilot gets the least weight, since only its mean says anything.</summary>
        /// <returns>False if it was rejected.</returns>
        public bool Accept(int gainMdb, int receivedMdbm, bool isLoose)
        {
            int weight = _weight;
            int errorMdb = gainMdb - GainMdb;
            int changeMdb = receivedMdbm - ReceivedMdbm;
            if (errorMdb > MaxJumpMdb || errorMdb < -MaxJumpMdb || changeMdb > MaxJumpMdb || changeMdb < -MaxJumpMdb)
            {
                if (weight > 0 && _outliersInARow++ < MaxOutliersInARow)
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
                MeanMdb = gainMdb;
                Readings = 0;
            }
            else if (isLoose)
            {
                weight = LeastWeight;
            }
            else if (errorMdb != 0 && _lastErrorMdb is not 0 and int lastErrorMdb)
            {
                // If errors keep their sign, the filter lags behind the channel. If they alternate, it is following noise.
                weight = (errorMdb ^ lastErrorMdb) >= 0
                    ? weight < FullWeight ? weight + 1 : weight
                    : weight > LeastWeight ? weight - 1 : weight;
            }

            // The division rounds toward the reading, so a steady reading is reached exactly from either side.
            GainMdb = gainMdb - (errorMdb * (FullWeight - weight) / FullWeight);
            int meanMdb = MeanMdb;
            MeanMdb = meanMdb + ((gainMdb - meanMdb) >> MeanBits);
            HistoryMdb[++Readings & HistoryMask] = gainMdb;
            ReadingMdb = gainMdb;
            ReceivedMdbm = receivedMdbm;
            _weight = weight;
            _lastErrorMdb = errorMdb;
            _outliersInARow = 0;
            return true;
        }
    }
}
