using NanoMpa.Sim;

namespace NanoMpa.Benchmarks;

/// <summary>
/// The paper's experiment in plain loops over doubles: the baseline that the vectorised engine is measured against.
/// </summary>
internal static class ScalarRing
{
    private const int Bases = 10;
    private const double SpacingM = 2000, RingM = Bases * SpacingM, Target = 0.05, NoiseMw = 1e-12;

    /// <returns>The number of unacceptable mobiles after each of the rounds.</returns>
    public static int[] Trial(SeededRandom random, int mobiles, int[] rounds)
    {
        double[] gains = Gains(random, mobiles), powerMw = new double[mobiles];
        double[] receivedMw = new double[Bases], weights = new double[Bases];
        int[] chosen = new int[mobiles], counts = new int[rounds.Length];
        double acceptable = Target * Db.ToLinear(-1);
        Array.Fill(receivedMw, NoiseMw);
        for (int round = 1; round <= rounds[^1]; round++)
        {
            for (int k = 0; k < Bases; k++)
            {
                (weights[k], receivedMw[k]) = (1 / receivedMw[k], NoiseMw);
            }

            for (int i = 0; i < mobiles; i++)
            {
                ReadOnlySpan<double> row = gains.AsSpan(i * Bases, Bases);
                double most = 0;
                for (int k = 0; k < Bases; k++)
                {
                    if (row[k] * weights[k] > most)
                    {
                        (most, chosen[i]) = (row[k] * weights[k], k);
                    }
                }

                double mw = powerMw[i] = Target * ((1 / most) - powerMw[i]);
                for (int k = 0; k < Bases; k++)
                {
                    receivedMw[k] += row[k] * mw;
                }
            }

            for (int i = 0, n = Array.IndexOf(rounds, round); n >= 0 && i < mobiles; i++)
            {
                double ownMw = gains[(i * Bases) + chosen[i]] * powerMw[i];
                counts[n] += ownMw < acceptable * (receivedMw[chosen[i]] - ownMw) ? 1 : 0;
            }
        }

        return counts;
    }

    private static double[] Gains(SeededRandom random, int mobiles)
    {
        double[] placesM = [.. Enumerable.Range(0, mobiles).Select(_ => random.Uniform() * RingM).Order()];
        var gains = new double[mobiles * Bases];
        for (int k = 0; k < Bases; k++)
        {
            // Once round the ring, from the point opposite the base.
            int first = ~Array.BinarySearch(placesM, ((k * SpacingM) + (RingM / 2)) % RingM);
            double lastM = double.NegativeInfinity, shadowingDb = 0;
            for (int n = 0; n < mobiles; n++)
            {
                int i = (first + n) % mobiles;
                double offsetM = Math.IEEERemainder(placesM[i] - (k * SpacingM), RingM), kept = Math.Exp((lastM - offsetM) / 45);
                double squareM = Math.Max(1, offsetM * offsetM);
                shadowingDb = (kept * shadowingDb) + (8 * Math.Sqrt(1 - (kept * kept)) * random.Normal());
                gains[(i * Bases) + k] = Db.ToLinear(shadowingDb) / (squareM * squareM);
                lastM = offsetM;
            }
        }

        return gains;
    }
}
