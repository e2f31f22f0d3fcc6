using CsCheck;
using NanoMpa.Sim;
using NanoMpa.Sim.Emulation;
using NanoMpa.Tests.Solving;

namespace NanoMpa.Tests.Emulation;

/// <summary>The paper's lemmas and theorems, with T computed by the firmware's controllers and v* by brute force.</summary>
[TestClass]
public class PaperTests
{
    // The bound that docs/concepts/algorithm.md states for one update, at targets up to 0 dB.
    private const double RoundingDb = 0.005;
    private const double ConvergedDb = 0.02;
    private const int Mobiles = 4;

    private static readonly Gen<double[]> AnyPowersDbm = Gen.Double[-80, 10].Array[Mobiles];
    private static readonly Gen<double[]> RaisesDb = Gen.Double[0, 10].Array[Mobiles];
    private static readonly Gen<double> LiftDb = Gen.Double[0, 30];
    private static readonly Gen<double> ZeroPowerDbm = Gen.Const(double.NegativeInfinity);

    private static readonly Gen<(Network Network, double[] OptimumDbm)> Feasible = Gen.Int.Select(seed =>
    {
        var random = new SeededRandom(seed, 0);
        Mobile Vary(Mobile mobile) => mobile with { TargetDb = -6 * random.Uniform(), MaxDbm = 100 };
        Network network = Networks.Random(random, Mobiles, 3, spreadDb: 10, Vary).WithHeadroom(3 + random.Uniform());
        return (network, BruteForce.Optimum(network)!.Select(mw => 10 * Math.Log10(mw)).ToArray());
    });

    [TestMethod]
    public void One_round_is_equation_11() => ForAll(AnyPowersDbm, (net, p) =>
    {
        double[] needDbm = NeedsDbm(net.Network, p);

        // A mobile that drowns its base cannot tell the rest precisely. It errs upward, and still falls.
        foreach ((int i, double dbm) in T(net.Network, p).Index())
        {
            double overNeed = BruteForce.Mw(p[i] - needDbm[i] + net.Network.Mobiles[i].TargetDb);
            bool isRight = overNeed > 100 ? dbm < p[i] - 15 : Math.Abs(dbm - needDbm[i]) <= RoundingDb * (1 + overNeed) / 2;
            Assert.IsTrue(isRight, $"{dbm} for {needDbm[i]}");
        }
    });

    [TestMethod]
    public void Lemma_2_T_is_monotone() => ForAll(Gen.Select(RaisesDb, RaisesDb), (net, raises) =>
    {
        double[] lower = [.. net.OptimumDbm.Zip(raises.Item1, (dbm, db) => dbm - db)];
        AtMost(T(net.Network, lower), T(net.Network, [.. lower.Zip(raises.Item2, (dbm, db) => dbm + (db / 2))]));
    });

    [TestMethod]
    public void Lemma_3_a_feasible_vector_falls_and_stays_feasible() => ForAll(LiftDb, (net, db) =>
    {
        double[] feasible = [.. net.OptimumDbm.Select(dbm => dbm + db)];
        double[] next = T(net.Network, feasible);
        AtMost(next, feasible);
        IsFeasible(net.Network, next);
    });

    [TestMethod]
    public void Lemma_4_the_optimum_is_the_only_fixed_point() => ForAll(RaisesDb, (net, raises) =>
    {
        Near(net.OptimumDbm, T(net.Network, net.OptimumDbm), RoundingDb);
        double[] other = [.. net.OptimumDbm.Select((dbm, i) => dbm + (i == 0 ? 1 : raises[i] - 5))];
        Assert.IsGreaterThan(RoundingDb, T(net.Network, other).Zip(other, (a, b) => Math.Abs(a - b)).Max());
    });

    [TestMethod]
    public void Lemma_5_from_a_feasible_vector_it_falls_to_the_optimum() => ForAll(LiftDb, (net, db) =>
    {
        double[][] path = Path(net.Network, [.. net.OptimumDbm.Select(dbm => dbm + db)], 40, new RunOptions());
        foreach ((double[] before, double[] after) in path.Zip(path.Skip(1)))
        {
            AtMost(after, before);
            IsFeasible(net.Network, after);
        }

        Near(net.OptimumDbm, path[^1], ConvergedDb);
    });

    [TestMethod]
    public void Lemma_6_from_zero_it_rises_to_the_optimum() => ForAll(ZeroPowerDbm, (net, zero) =>
    {
        double[][] path = Path(net.Network, [.. Enumerable.Repeat(zero, Mobiles)], 40, new RunOptions());
        foreach ((double[] before, double[] after) in path.Zip(path.Skip(1)))
        {
            AtMost(before, after);
        }

        Near(net.OptimumDbm, path[^1], ConvergedDb);
    });

    [TestMethod]
    public void Theorem_3_MPA_converges_from_anywhere() => ForAll(
        AnyPowersDbm, (net, p) => Near(net.OptimumDbm, Path(net.Network, p, 80, new RunOptions())[^1], ConvergedDb));

    [TestMethod]
    public void Theorem_5_AMPA_converges_from_anywhere() => ForAll(Gen.Select(AnyPowersDbm, Gen.Int[0, 20]), (net, start) =>
    {
        var options = new RunOptions { Mode = Mode.Ampa, MaxAgeRounds = start.Item2, Loss = 0.2, Seed = start.Item2 };
        Near(net.OptimumDbm, Path(net.Network, start.Item1, 700, options)[^1], ConvergedDb);
    });

    private static void ForAll<T>(Gen<T> cases, Action<(Network Network, double[] OptimumDbm), T> property)
    {
        // CsCheck's own seed fixes only the first case, and these must be the same in every run.
        var random = new PCG(stream: 1, seed: 1995);
        for (int n = 0; n < 30; n++)
        {
            ((Network, double[]) net, T more) = Gen.Select(Feasible, cases).Generate(random, null, out _);
            property(net, more);
        }
    }

    private static double[] T(Network network, double[] powersDbm) => Path(network, powersDbm, 1, new RunOptions())[1];

    private static double[][] Path(Network network, double[] startDbm, int rounds, RunOptions options)
    {
        network = network.With(network.Mobiles.Zip(startDbm, (mobile, dbm) => mobile with { StartDbm = dbm }));
        var emulated = new EmulatedNetwork(network, options);
        return [startDbm, .. Enumerable.Range(0, rounds).Select(_ =>
        {
            emulated.Step();
            return startDbm.Select((_, i) => emulated.PowerMdbm(i) / 1000.0).ToArray();
        })];
    }

    private static void AtMost(double[] lowerDbm, double[] upperDbm) =>
        Assert.IsLessThanOrEqualTo(RoundingDb, lowerDbm.Zip(upperDbm, (lower, upper) => lower - upper).Max());

    private static void Near(double[] expectedDbm, double[] actualDbm, double withinDb) =>
        Assert.IsLessThanOrEqualTo(withinDb, expectedDbm.Zip(actualDbm, (a, b) => Math.Abs(a - b)).Max());

    private static void IsFeasible(Network network, double[] powersDbm) => AtMost(NeedsDbm(network, powersDbm), powersDbm);

    private static double[] NeedsDbm(Network network, double[] powersDbm)
    {
        double[] mw = [.. powersDbm.Select(BruteForce.Mw)];
        return [.. mw.Select((_, i) => 10 * Math.Log10(Enumerable.Range(0, 3).Min(k => BruteForce.NeedMw(network, mw, i, k))))];
    }
}
