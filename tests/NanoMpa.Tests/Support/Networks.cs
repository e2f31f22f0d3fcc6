using NanoMpa.Sim;
using NanoMpa.Sim.Scenarios;
using NanoMpa.Sim.Solving;

namespace NanoMpa.Tests;

/// <summary>Networks for tests.</summary>
internal static class Networks
{
    public const double Unheard = double.NegativeInfinity;

    /// <summary>Mobiles alike, a row of gains each.</summary>
    public static Network Of(Mobile each, double noiseDbm, params double[][] gainsDb) => new(
        [.. gainsDb.Select((_, i) => each with { Name = $"{i + 1}" })],
        [.. gainsDb[0].Select((_, k) => new BaseStation($"{k + 1}") { NoiseDbm = noiseDbm })],
        (i, k) => gainsDb[i][k]);

    public static Scenario Toml(string text) => ScenarioReader.Read(text, "test.toml");

    /// <summary>Each mobile hears one base best, and the others from 0 to <paramref name="spreadDb"/> worse.</summary>
    public static Network Random(SeededRandom random, int mobiles, int bases, double spreadDb, Func<Mobile, Mobile> settings)
    {
        double[] bestDb = [.. Enumerable.Range(0, mobiles).Select(_ => -40 - (50 * random.Uniform()))];
        return new Network(
            [.. bestDb.Select((_, i) => settings(new Mobile($"{i + 1}")))],
            [.. Enumerable.Range(1, bases).Select(k => new BaseStation($"{k}") { NoiseDbm = -105 + (10 * random.Uniform()) })],
            (i, k) => k == i % bases ? bestDb[i] : bestDb[i] - (spreadDb * random.Uniform()));
    }

    /// <summary>The same network with all targets moved together until it has this much headroom.</summary>
    public static Network WithHeadroom(this Network network, double headroomDb)
    {
        double raiseDb = Solver.Solve(network).HeadroomDb - headroomDb;
        return network.With(network.Mobiles.Select(mobile => mobile with { TargetDb = mobile.TargetDb + raiseDb }));
    }
}
