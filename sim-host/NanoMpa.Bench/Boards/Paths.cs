using NanoMpa.Bench.Radio;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.World;

namespace NanoMpa.Bench.Boards;

/// <summary>The gain between any two boards of a network, whose radios are numbered as the mobiles and then the bases.</summary>
internal sealed class Paths
{
    private readonly BoardPlan _plan;
    private readonly MovingChannel _channel;
    private readonly int _mobiles;

    // For two mobiles or two bases: their shadowing in standard deviations if the model gives their gain, and else that gain.
    private readonly double[,] _peers;

    private Paths(BoardPlan plan, MovingChannel channel, int seed)
    {
        (_plan, _channel, _mobiles) = (plan, channel, plan.Handsets.Length);
        int all = _mobiles + plan.Bases.Length;
        var random = new SeededRandom(seed, Streams.PeerShadowing);
        _peers = new double[all, all];
        for (int a = 0; a < all; a++)
        {
            for (int b = a < _mobiles ? 0 : _mobiles; b < a; b++)
            {
                _peers[a, b] = _peers[b, a] =
                    PlaceOf(a) is not null && PlaceOf(b) is not null ? random.Normal() : ThroughOthersDb(a, b);
            }
        }
    }

    public static Air NewAir(BoardPlan plan, MovingChannel channel, RunOptions options) =>
        new(new Paths(plan, channel, options.Seed).GainDb, options.Seed)
        {
            RssiNoiseDb = options.World.PilotErrorDb,
            Loss = options.Loss,
            FadingDb = plan.Site?.FadingDb ?? 0,
            Receiver = plan.Site?.Receiver ?? (plan.Radio.HasSlots ? Sim.Scenarios.Receiver.Locking : null),
        };

    private double GainDb(VirtualRadio from, VirtualRadio to) => (from.Index < _mobiles, to.Index < _mobiles) switch
    {
        (true, false) => _channel.Uplink.GainDb(from.Index, to.Index - _mobiles),
        (false, true) => _channel.Pilot.GainDb(to.Index, from.Index - _mobiles),
        _ when PlaceOf(from.Index) is Point one && PlaceOf(to.Index) is Point other =>
            _plan.Network.Terrain!.PeerGainDb(one, other, _peers[from.Index, to.Index]),
        _ => _peers[from.Index, to.Index],
    };

    private Point? PlaceOf(int board) => _plan.Site is null ? null
        : board < _mobiles ? _channel.PositionOf(board)
        : _plan.Network.Bases[board - _mobiles].Position;

    // With no places, take the weaker leg of their best path through one of the others.
    private double ThroughOthersDb(int a, int b)
    {
        double Gain(int mobile, int radio) => _plan.Network.Gains(mobile)[radio - _mobiles];
        return Db.FromLinear(a < _mobiles
            ? Enumerable.Range(_mobiles, _plan.Bases.Length).Max(k => Math.Min(Gain(a, k), Gain(b, k)))
            : Enumerable.Range(0, _mobiles).Max(i => Math.Min(Gain(i, a), Gain(i, b))));
    }
}
