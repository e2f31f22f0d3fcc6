namespace NanoMpa.Sim.Policies;

/// <summary>An algorithm on the host that chooses the bases and powers in place of the firmware's controllers.</summary>
/// <remarks>Each run gets a policy of its own, and disposes of it if it is <see cref="IDisposable"/>.</remarks>
public interface IPolicy
{
    /// <summary>Runs one round. The emulator then applies each mobile's power limits and steps, and any handoff delay.</summary>
    /// <param name="round">From 1.</param>
    /// <param name="mobiles">Those that have a call and update in this round. The others keep their base and power.</param>
    /// <returns>A choice for each of those mobiles, in the same order.</returns>
    IReadOnlyList<Choice> Decide(int round, IReadOnlyList<MobileView> mobiles);
}

/// <summary>What is known of one mobile at the start of a round.</summary>
/// <param name="Id">Its name.</param>
/// <param name="TargetDb">The carrier-to-interference ratio that it must reach.</param>
/// <param name="Base">The name of the base that it uses, or null while it is off the air.</param>
/// <param name="PowerDbm">The power that it has on air, or null.</param>
/// <param name="CirDb">The ratio that its base measures now, or null if there is none.</param>
/// <param name="Pilots">The bases that it hears and may use: at most 12, as for the firmware.</param>
public sealed record MobileView(
    string Id, double TargetDb, string? Base, double? PowerDbm, double? CirDb, IReadOnlyList<PilotReading> Pilots)
{
    /// <summary>The least power that it can transmit.</summary>
    public double MinDbm { get; init; }

    /// <summary>Its ceiling.</summary>
    public double MaxDbm { get; init; }

    /// <summary>The distance between its power levels.</summary>
    public double StepDb { get; init; }
}

/// <summary>One base, as a mobile hears it.</summary>
/// <param name="Base">Its name.</param>
/// <param name="GainDb">The mobile's reading of the gain: the paper's h.</param>
/// <param name="ReceivedDbm">All that the base receives, signals and noise: the paper's R.</param>
public sealed record PilotReading(string Base, double GainDb, double ReceivedDbm)
{
    /// <summary>The noise at the base.</summary>
    public double NoiseDbm { get; init; }
}

/// <summary>What a mobile is to do. If either value is null, it turns its transmitter off.</summary>
/// <param name="Base">The name of a base among its pilots.</param>
/// <param name="PowerDbm">The power that it should transmit.</param>
public sealed record Choice(string? Base, double? PowerDbm);
