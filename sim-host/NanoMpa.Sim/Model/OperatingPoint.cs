namespace NanoMpa.Sim;

/// <summary>How a mobile fares.</summary>
public enum MobileState
{
    /// <summary>On air, with a power that it is free to raise.</summary>
    Served,

    /// <summary>At its ceiling and under its target.</summary>
    Limited,

    /// <summary>Turned away or shed by admission. Its transmitter is off.</summary>
    Blocked,

    /// <summary>It hears no base that it may use. Its transmitter is off.</summary>
    Unreachable,

    /// <summary>A call that has only just begun, or is still finding out whether it fits.</summary>
    Joining,

    /// <summary>Its call has not begun, or is over.</summary>
    Idle,
}

/// <summary>One mobile's base and power.</summary>
/// <param name="Base">The position of its base in <see cref="Network.Bases"/>, or -1.</param>
/// <param name="PowerDbm">Negative infinity when its transmitter is off.</param>
/// <param name="CirDb">Its carrier-to-interference ratio at that base; negative infinity without one.</param>
/// <param name="State">How it fares.</param>
public sealed record MobileResult(int Base, double PowerDbm, double CirDb, MobileState State);

/// <summary>One base's load.</summary>
/// <param name="Mobiles">How many use it.</param>
/// <param name="ReceivedDbm">All that it receives, signals and noise.</param>
/// <param name="RiseDb">How far that lies above its noise.</param>
public sealed record BaseResult(int Mobiles, double ReceivedDbm, double RiseDb);

/// <summary>Every mobile's base and power, and what follows from them.</summary>
public sealed class OperatingPoint
{
    internal OperatingPoint(Network network, IReadOnlyList<int> bases, double[] powerMw, IReadOnlyList<MobileState> states)
    {
        var air = new Interference(network);
        air.Measure(powerMw);
        var counts = bases.CountBy(k => k).ToDictionary();
        Network = network;
        TotalPowerDbm = Db.FromLinear(powerMw.Sum());
        Mobiles =
        [
            .. bases.Select((k, i) =>
                new MobileResult(k, Db.FromLinear(powerMw[i]), k < 0 ? double.NegativeInfinity : air.CirDb(i, k), states[i])),
        ];
        Bases =
        [
            .. network.Bases.Select((_, k) => new BaseResult(
                counts.GetValueOrDefault(k),
                Db.FromLinear(air.ReceivedMw[k]),
                Db.FromLinear(air.ReceivedMw[k] / air.NoiseMw[k]))),
        ];
    }

    /// <summary>The network that this belongs to.</summary>
    public Network Network { get; }

    /// <summary>In the order of <see cref="Network.Mobiles"/>.</summary>
    public IReadOnlyList<MobileResult> Mobiles { get; }

    /// <summary>In the order of <see cref="Network.Bases"/>.</summary>
    public IReadOnlyList<BaseResult> Bases { get; }

    /// <summary>The sum of all transmitted powers.</summary>
    public double TotalPowerDbm { get; }

    internal int Count(MobileState state) => Mobiles.Count(mobile => mobile.State == state);
}
