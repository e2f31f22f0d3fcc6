using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>What a device states about itself in its hello.</summary>
internal sealed record Identity(WireFrame HelloFrame, Hello Hello)
{
    public int Network => HelloFrame.Network;

    public int Address => HelloFrame.Source;

    /// <summary>A short hello promises the least, but the device may have more.</summary>
    public bool HasShortHello => HelloFrame.Payload.Length == Hello.ShortLength;

    public bool IsBase => Hello.Role == Role.Base;

    /// <summary>Whether it is a base that may run rounds on its own clock when it has no host.</summary>
    public bool MayRunAlone => IsBase && (HasShortHello || Hello.Has(Features.Standalone));

    public int BaseId => Addresses.BaseId(Address);

    public int OtherBaseId => (BaseId % Addresses.MaxBaseId) + 1;

    public PowerRange Range => new(Hello.MinMdbm, Hello.MaxMdbm, Hello.StepMdb);

    public int MiddleMdbm => Range.Fit((Hello.MinMdbm + Hello.MaxMdbm) / 2);

    public string Name => $"{(IsBase ? $"base {BaseId}" : $"handset {Address}")} of network {Network}";

    public string Firmware => $"{Hello.Major}.{Hello.Minor}.{Hello.Patch}";

    /// <returns>Null unless the frame is a hello that the firmware could have sent.</returns>
    public static Identity? Of(WireFrame frame) =>
        frame is { Version: Frame.Version, Network: not Frame.AnyNetwork } && frame.AsHello() is
        {
            MinMdbm: >= -Level.Max,
            MaxMdbm: <= Level.Max,
            StepMdb: >= 1 and <= HandsetSettings.MaxStepMdb,
            LinkTimeoutMs: >= 1 and <= HandsetSettings.MaxLinkTimeoutMs,
        } hello
        && hello.MinMdbm <= hello.MaxMdbm
        && ((hello.Role == Role.Base && Addresses.BaseId(frame.Source) != 0)
            || (hello.Role == Role.Handset && Addresses.IsHandset(frame.Source) && hello.Has(Profile.Paper)))
            ? new Identity(frame, hello)
            : null;

    public bool Sent(WireFrame frame) => frame.Version == Frame.Version && frame.Network == Network && frame.Source == Address;

    /// <summary>Whether another hello is this device's again, as after a reboot.</summary>
    public bool IsSameDevice(Identity other) =>
        (Network, Address, Hello.MinMdbm, Hello.MaxMdbm, Hello.StepMdb)
        == (other.Network, other.Address, other.Hello.MinMdbm, other.Hello.MaxMdbm, other.Hello.StepMdb);

    public override string ToString() =>
        $"{Name}, firmware {Firmware}, protocol {Frame.Version}, "
        + (IsBase ? "pilot " : $"{Db.FromMdb(Hello.MinMdbm):0.00} to ") + Words.Dbm(Db.FromMdb(Hello.MaxMdbm))
        + (IsBase ? "" : $" in steps of {Db.FromMdb(Hello.StepMdb):0.###} dB");
}
