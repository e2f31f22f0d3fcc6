namespace NanoMpa.Sim;

/// <summary>A receiver that mobiles may choose.</summary>
/// <param name="Name">Its name in results.</param>
public sealed record BaseStation(string Name)
{
    /// <summary>The power that it receives when no mobile transmits.</summary>
    public double NoiseDbm { get; init; } = Core.BaseSettings.UsualNoiseMdbm / 1000.0;

    internal Point? Position { get; init; }
}
