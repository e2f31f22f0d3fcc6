using NanoMpa.Bench.Radio;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Sim.Solving;
using NanoMpa.Tests.Board;

namespace NanoMpa.Tests.Radio;

/// <summary>Four handsets (radios 0 to 3) and two bases (4 and 5) with no host, at a target of -6 dB.</summary>
internal sealed class RadioField : IDisposable
{
    public const int Handsets = 4;
    public const double CeilingDbm = -1.3;

    private const int TargetMdb = -6000;
    private const double TargetDb = TargetMdb / 1000.0;
    private const double HeadroomDb = 3;

    private readonly double[,] _gainsDb;

    // An SX1262's powers lie this far above the attenuator's, so its paths are made that much weaker.
    private readonly double _shiftDb;
    private readonly double _spanDb;

    public RadioField(
        double[,] gainsDb, int seed, double rssiNoiseDb = 0, int dutyPermille = 100, Modem modem = null,
        Action<BoardSettings> change = null)
    {
        _gainsDb = gainsDb;
        modem ??= Modems.Rylr998;
        PowerRange range = BoardSettings.For(modem).Range;
        (_shiftDb, _spanDb) = (Db.FromMdb(range.MaxMdbm) - CeilingDbm, Db.FromMdb(range.MaxMdbm - range.MinMdbm));
        Air = new Air((from, to) => _gainsDb[from.Index, to.Index] - _shiftDb, seed) { RssiNoiseDb = rssiNoiseDb };
        Air.Carried += Bursts.Add;
        var random = new SeededRandom(seed, 1);
        Boards = [.. Enumerable.Range(0, Handsets + 2).Select(i =>
        {
            BoardSettings settings = BoardSettings.For(modem);
            (settings.Address, settings.TargetMdb, settings.Radio.DutyPermille) = (1 + (i % Handsets), TargetMdb, dutyPermille);
            change?.Invoke(settings);
            return new RadioBoard(Air, i < Handsets ? Role.Handset : Role.Base, settings, random);
        })];
    }

    public Air Air { get; }

    public RadioBoard[] Boards { get; }

    public List<Burst> Bursts { get; } = [];

    /// <summary>The place of each handset's base: 0 or 1, and -1 for none.</summary>
    public int[] Bases => [.. Boards[..Handsets].Select(board => ((HandsetController)board.Station.Controller).BaseId - 1)];

    /// <summary>
    /// Handsets at random around two bases, with a fourth-power law and 6 dB of shadowing, and 3 dB of headroom.
    /// </summary>
    public static double[,] Layout(int seed)
    {
        var random = new SeededRandom(seed, 2);
        while (true)
        {
            (double X, double Y)[] places =
            [
                .. Enumerable.Range(0, Handsets).Select(_ => ((2 * random.Uniform()) - 0.5, random.Uniform() - 0.5)),
                (0, 0),
                (1, 0),
            ];
            var gainsDb = new double[places.Length, places.Length];
            for (int a = 0; a < places.Length; a++)
            {
                for (int b = 0; b < a; b++)
                {
                    double distance = double.Hypot(places[a].X - places[b].X, places[a].Y - places[b].Y);
                    gainsDb[a, b] = gainsDb[b, a] = -100 - (40 * Math.Log10(distance + 0.05)) + (6 * random.Normal());
                }
            }

            // Move all gains together, until the loudest handset would be at its ceiling if the targets rose by the headroom.
            Solution raised =
                Solver.Solve(NetworkOf(gainsDb, new Mobile("") { TargetDb = TargetDb + HeadroomDb, MaxDbm = 100 }));
            double shiftDb = raised.Point.Mobiles.Max(mobile => mobile.PowerDbm) - CeilingDbm;
            for (int n = 0; n < gainsDb.Length; n++)
            {
                gainsDb[n / places.Length, n % places.Length] += shiftDb;
            }

            if (raised.IsFeasible && Math.Abs(OptimumOf(gainsDb).HeadroomDb - HeadroomDb) < 0.01)
            {
                return gainsDb;
            }
        }
    }

    public void Fade(int a, int b, double byDb) => _gainsDb[a, b] = _gainsDb[b, a] -= byDb;

    public void Run(int seconds) => RadioBoard.Run(Air, Boards, 1000 * seconds);

    /// <summary>
    /// Runs on, and gives how far from the optimum the handsets' packets left their antennas: the furthest packet, and the
    /// furthest of the handsets' means. Both are infinite if a handset sent nothing.
    /// </summary>
    public (double PacketDb, double MeanDb) Errors(int seconds)
    {
        int from = Bursts.Count;
        Run(seconds);
        double[][] errorsDb = [.. OptimumOf(_gainsDb, _spanDb).Point.Mobiles.Select((best, i) => Bursts.Skip(from)
            .Where(burst => burst.Sender.Index == i)
            .Select(burst => burst.PowerDbm - _shiftDb - best.PowerDbm)
            .DefaultIfEmpty(double.PositiveInfinity)
            .ToArray())];
        return (errorsDb.Max(each => each.Max(Math.Abs)), errorsDb.Max(each => Math.Abs(each.Average())));
    }

    public void Dispose() => Array.ForEach(Boards, board => board.Dispose());

    private static Solution OptimumOf(double[,] gainsDb, double spanDb = 31.5) => Solver.Solve(
        NetworkOf(gainsDb, new Mobile("") { TargetDb = TargetDb, MinDbm = CeilingDbm - spanDb, MaxDbm = CeilingDbm }));

    private static Network NetworkOf(double[,] gainsDb, Mobile mobile) => new(
        [.. Enumerable.Range(1, Handsets).Select(i => mobile with { Name = $"{i}" })],
        [new("1"), new("2")],
        (i, k) => gainsDb[i, Handsets + k]);
}
