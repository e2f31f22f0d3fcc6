using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace NanoMpa.Sim.Comparing;

/// <summary>A mean over seeds, and half the width of its 95% interval by Student's t. Each is NaN without enough seeds.</summary>
internal readonly record struct Estimate(double Mean, double Margin, double Min, double Max)
{
    public double Low => Math.Max(Min, Mean - Margin);

    public double High => Math.Min(Max, Mean + Margin);

    public static Estimate Of(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        (double mean, double deviation) = finite.MeanStandardDeviation();
        double t = finite.Length < 2 ? double.NaN : StudentT.InvCDF(0, 1, finite.Length - 1, 0.975);
        return new Estimate(mean, t * deviation / Math.Sqrt(finite.Length), double.NegativeInfinity, double.PositiveInfinity);
    }
}
