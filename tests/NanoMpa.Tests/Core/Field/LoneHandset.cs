using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Tests.Field;

/// <summary>One handset alone among quiet bases, with a say over what it measures and what its power stage does.</summary>
internal sealed class LoneHandset
{
    public const double NoiseDbm = -100;

    private readonly byte[] _frame = new byte[Frame.MaxLength];
    private int _round;

    public LoneHandset(HandsetSettings? settings = null, PowerRange? stage = null)
    {
        Controller = new HandsetController(settings ?? new HandsetSettings(), stage ?? EmulatedNetwork.IdealStage);
        Endpoint = new LocalEndpoint(Controller);
    }

    public HandsetController Controller { get; }

    public LocalEndpoint Endpoint { get; }

    /// <summary>What the receiver makes of a true gain.</summary>
    public Func<double, double> Reading { get; set; } = db => db;

    /// <summary>What the power stage makes of an order.</summary>
    public Func<int, int> Stage { get; set; } = mdbm => mdbm;

    /// <summary>Whether its base tells it the level that it received.</summary>
    public bool IsTold { get; init; }

    public int LoadMarginMdb { get; set; } = Load.MaxMarginMdb;

    public double PowerDbm => Db.FromMdb(Controller.PowerMdbm);

    public int Count(Counter counter) => Controller.Counters[(int)counter];

    /// <summary>Runs rounds at these gains, to bases 1, 2 and so on.</summary>
    public LoneHandset Run(int rounds, params double[] gainsDb)
    {
        for (int n = 0; n < rounds; n++)
        {
            var pilots = new Pilots();
            foreach ((int k, double db) in gainsDb.Index().Where(each => double.IsFinite(each.Item)))
            {
                double receivedDbm = Db.FromLinear(Db.ToLinear(NoiseDbm) + Db.ToLinear(PowerDbm + db));
                pilots.List[pilots.Count++].Set(k + 1, Db.ToMdb(receivedDbm), Db.ToMdb(Reading(db)), 0, LoadMarginMdb, false);
                if (IsTold && k + 1 == Controller.BaseId)
                {
                    (pilots.FeedbackBaseId, pilots.FeedbackMdbm) = (k + 1, Db.ToMdb(PowerDbm + db));
                }
            }

            Endpoint.Exchange(_frame, pilots.Write(_frame, 1, 1, ++_round), _round);
            Controller.ConfirmPower(Stage(Controller.PowerMdbm));
        }

        return this;
    }

    /// <summary>Runs long enough for the call to be admitted.</summary>
    public LoneHandset Join(params double[] gainsDb)
    {
        Assert.AreEqual(HandsetState.Served, Run(100, gainsDb).Controller.State);
        return this;
    }

    public void Repeat() => Endpoint.Exchange(_frame, _frame[Frame.LengthAt], _round);
}
