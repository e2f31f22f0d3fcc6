namespace NanoMpa.Bench.Radio;

/// <summary>One packet's time on air. Its data has a character for each byte.</summary>
internal sealed record Burst(VirtualRadio Sender, LoRaChannel Channel, int To, string Data, double StartMs, double EndMs)
{
    /// <summary>At the sender's antenna, when it started.</summary>
    public double PowerDbm { get; set; } = double.NaN;

    /// <summary>The most that it reached there, which differs if an attenuator moved meanwhile.</summary>
    public double PeakDbm { get; set; } = double.NegativeInfinity;

    /// <summary>At each radio's receiver. It is NaN for one that slept, until that needs it.</summary>
    public double[] LevelsDbm { get; set; } = [];

    /// <summary>Whether a radio in its range lost it to another packet.</summary>
    public bool HasCollided { get; set; }

    /// <summary>The locking receivers that have stayed with it.</summary>
    public List<VirtualRadio> Locked { get; } = [];

    /// <summary>The radios that decoded it.</summary>
    public List<VirtualRadio> HeardBy { get; } = [];
}
