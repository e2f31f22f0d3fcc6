namespace NanoMpa.Core
{
    /// <summary>Predicts a base's gain in the next round from its last five readings.</summary>
    /// <remarks>
    /// A fading gain is smooth as a linear power, whose spectrum ends at twice the Doppler shift, but it is not smooth in dB. So
    /// the prediction is a weighted sum of linear powers. The best weights depend on the Doppler shift and on the noise of the
    /// readings, which a handset does not know. It keeps score of several sets, and uses the one that has lately erred least.
    /// The smoothed gain competes too, and wins where nothing can be predicted.
    /// </remarks>
    internal sealed class Predictor
    {
        public const int Taps = 5;

        /// <summary>Sets of weights in 256ths, the latest reading's first. A test derives them from Clarke's model.</summary>
        public static readonly int[] Weights =
        {
            // No change.
            256, 0, 0, 0, 0,

            // Doppler shifts of 0.04, 0.1 and 0.16 cycles a round: with 0.1 dB of noise on the readings, then with 0.5 dB.
            443, -56, -176, -63, 108,
            648, -760, 505, -150, 13,
            434, -501, 489, -325, 159,
            299, 57, -70, -72, 42,
            390, -188, -53, 121, -14,
            341, -311, 292, -147, 81,
        };

        private const int WeightBits = 8;

        // Ratios lose this many bits, so that a weighted sum fits an int.
        private const int SpareBits = 10;
        private const int MaxSum = int.MaxValue >> (SpareBits - WeightBits);

        // The sets are scored in every fourth round, since that is the dearest part. A score then forgets 1/16 of itself.
        private const int ScoreEveryMask = 3;
        private const int MemoryBits = 4;

        // A prediction near zero is mostly error, and would ask for a huge power.
        private const int MaxFallMdb = 6000;

        // Linear powers are relative to a reference, which moves to the mean gain when it is further from it than this.
        private const int MaxDriftMdb = 3000;

        private const int None = -1;

        // Sums of absolute errors: one for each set, and one for the smoothed gain.
        private readonly int[] _scores = new int[Weights.Length / Taps];
        private int _smoothedScore;
        private int _smoothedMdb;

        // Where the set in use starts among the weights.
        private int _best = None;

        private Neighbour? _serving;
        private int _readings;
        private int _referenceMdb;

        // The linear powers before the latest, the most recent first.
        private int _x1;
        private int _x2;
        private int _x3;
        private int _x4;
        private int _x5;

        public void Reset()
        {
            _serving = null;
            _best = None;
            _smoothedScore = 0;
            for (int i = 0; i < _scores.Length; i++)
            {
                _scores[i] = 0;
            }
        }

        /// <summary>Takes a round's reading.</summary>
        /// <returns>The gain to expect next, or <see cref="Level.Off"/> if the smoothed gain is the best guess.</returns>
        public int Advance(Neighbour serving)
        {
            int readings = serving.Readings;
            if (readings is >= 0 and <= Taps)
            {
                _serving = null;
                return Level.Off;
            }

            bool followsOn = serving == _serving && readings == _readings + 1;
            int driftMdb = serving.MeanMdb - _referenceMdb;
            if (!followsOn || driftMdb > MaxDriftMdb || driftMdb < -MaxDriftMdb)
            {
                _serving = serving;
                _referenceMdb = serving.MeanMdb;
                _x1 = Linear(serving, readings - 1);
                _x2 = Linear(serving, readings - 2);
                _x3 = Linear(serving, readings - 3);
                _x4 = Linear(serving, readings - 4);
                _x5 = Linear(serving, readings - 5);
            }

            int readingMdb = serving.ReadingMdb;
            int x0 = Ratio.FromMdb(readingMdb - _referenceMdb) >> SpareBits;
            if (followsOn && (readings & ScoreEveryMask) == 0)
            {
                Score(x0);
            }

            _readings = readings;
            _smoothedMdb = serving.GainMdb;
            int x4 = _x5 = _x4;
            int x3 = _x4 = _x3;
            int x2 = _x3 = _x2;
            int x1 = _x2 = _x1;
            _x1 = x0;
            int at = _best;
            if (at == None)
            {
                return Level.Off;
            }

            int[] w = Weights;
            int sum = (w[at] * x0) + (w[at + 1] * x1) + (w[at + 2] * x2) + (w[at + 3] * x3) + (w[at + 4] * x4);
            int gainMdb = _referenceMdb + Ratio.ToMdb(
                sum < 0 ? 0 : sum < MaxSum ? sum << (SpareBits - WeightBits) : int.MaxValue);
            return gainMdb < readingMdb - MaxFallMdb ? readingMdb - MaxFallMdb : gainMdb;
        }

        private int Linear(Neighbour serving, int reading) =>
            Ratio.FromMdb(serving.HistoryMdb[reading & Neighbour.HistoryMask] - _referenceMdb) >> SpareBits;

        // Finds how far each set would have missed the latest power, and chooses the best.
        private void Score(int actual)
        {
            int error = (Ratio.FromMdb(_smoothedMdb - _referenceMdb) >> SpareBits) - actual;
            _smoothedScore += (error < 0 ? -error : error) - (_smoothedScore >> MemoryBits);

            // The best of several sets has some luck in its score, so it must win by an eighth.
            int least = _smoothedScore - (_smoothedScore >> 3);
            int[] w = Weights;
            int[] scores = _scores;
            int x1 = _x1, x2 = _x2, x3 = _x3, x4 = _x4, x5 = _x5;
            _best = None;
            for (int set = 0, at = 0; at < w.Length; at += Taps)
            {
                error = (((w[at] * x1) + (w[at + 1] * x2) + (w[at + 2] * x3) + (w[at + 3] * x4) + (w[at + 4] * x5)) >> WeightBits)
                    - actual;
                int score = scores[set];
                scores[set++] = score += (error < 0 ? -error : error) - (score >> MemoryBits);
                if (score < least)
                {
                    least = score;
                    _best = at;
                }
            }
        }
    }
}
