using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

/// <summary>The flags that describe a serial link and its modem. A board and its host need the same values.</summary>
internal sealed class LinkFlags
{
    public BoardFlag Baud { get; } = new(
        "--baud", "N", "The speed of the link or modem.", each => ref each.Baud, BoardSettings.MinBaud, BoardSettings.MaxBaud);

    public Option<Modem?> Kind { get; } = Choice("--modem", $"What carries the frames. Default {Modem.Wire}.", Modems.All);

    public SettingFlags<RadioOptions> Radio { get; } = new();

    public BoardFlag ModemPower { get; } =
        new("--modem-dbm", "DBM", "RYLR998: the modem's own power.", each => ref each.Radio.ModemDbm,
            0, RadioSettings.MaxModemDbm)
        {
            Fits = modem => modem is { IsRadio: true, IsOnSpi: false },
        };

    public Option[] All => [Kind, Baud.Option, .. Radio.All, ModemPower.Option];

    public static Option<Modem?> Choice(string name, string help, Modem[] choices) => Flag.Parsed(
        name,
        string.Join<Modem>('|', choices),
        help,
        text => Array.Find(choices, modem => modem.Name.Equals(text, StringComparison.OrdinalIgnoreCase)),
        text => $"takes {string.Join<Modem>(" or ", choices)}, not '{text}'");

    public static Modem? ModemOf(RadioOptions site) => Array.Find(Modems.All, modem => modem.Name == site.Kind);

    /// <summary>The link of this computer, which has a serial port and no SPI.</summary>
    public BoardSettings ReadForHost(Invocation call) => call.Get(Kind) is { IsOnSpi: true } modem
        ? throw new InputException(
            $"A computer cannot drive an {modem.Name.ToUpperInvariant()}. "
            + "Leave out --modem, and connect to the serial pins of a board that has one.")
        : Read(call, call.Get(Kind) ?? Modem.Wire, modemDbm: 0);

    /// <summary>A site's [radio] table, or none, as the flags change it.</summary>
    public RadioOptions ReadSite(Invocation call, RadioOptions? site) => Radio.ReadInto(call, (site ?? new()) with { });

    /// <summary>Default settings with this link. A site must come from <see cref="ReadSite"/>.</summary>
    public BoardSettings Read(Invocation call, Modem modem, int modemDbm, RadioOptions? site = null)
    {
        var settings = BoardSettings.For(modem, ModemPower.Given(call) ?? modemDbm);
        if (!modem.IsRadio && Radio.All.FirstOrDefault(call.Has) is Option stray)
        {
            throw BoardFlag.Unfit(stray, modem, each => each.IsRadio);
        }

        Baud.Apply(call, settings);
        ModemPower.Apply(call, settings);
        (site ?? ReadSite(call, site: null)).ApplyTo(settings.Radio);
        return settings.Radio.Validate() is string fault
            ? throw new InputException($"These settings cannot be used: {fault}.")
            : settings;
    }
}
