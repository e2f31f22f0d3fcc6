namespace NanoMpa.Bench.Radio;

/// <summary>A virtual LoRa radio, as the air sees it.</summary>
internal abstract class VirtualRadio(Air air)
{
    /// <summary>Its place in the order in which radios were added to the air.</summary>
    public int Index { get; } = air.Radios.Count;

    /// <summary>The loss between it and its antenna at present, both ways: an attenuator.</summary>
    public Func<double> FeedLossDb { get; set; } = () => 0;

    public LoRaChannel Channel { get; protected set; } = new();

    public int PowerDbm { get; protected set; }

    /// <summary>Its own noise and steady interference from outside, together. It counts only if it is over the first.</summary>
    public double AmbientDbm { get; set; } = double.NegativeInfinity;

    public double NoiseDbm => Math.Max(AmbientDbm, Channel.NoiseDbm);

    public bool HasSupply { get; private set; } = true;

    /// <summary>False while its receiver is off, so that the air need not work out what reaches it.</summary>
    public virtual bool IsAwake => true;

    protected Air Air => air;

    public void SwitchOff()
    {
        HasSupply = false;
        air.Cut(this);
        OnSwitchedOff();
    }

    public void SwitchOn()
    {
        HasSupply = true;
        Reset();
    }

    /// <summary>As after a dip in its supply.</summary>
    public abstract void Reset();

    protected virtual void OnSwitchedOff()
    {
    }

    /// <summary>Whether it has listened since a packet began.</summary>
    internal virtual bool IsListeningTo(Burst burst) => true;

    /// <returns>Whether it took the packet.</returns>
    internal abstract bool Hear(Burst burst, double readingDbm, double snrDb);

    /// <summary>It was the strongest packet of a collision, but not by enough.</summary>
    internal abstract void HearDamaged(Burst burst);
}
