using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Cli;

/// <summary>The flags that describe a serial link and its modem. A board and its host need the same values.</summary>
internal sealed class LinkFlags
{
    public BoardFlag Baud { get; } = new(
        "--baud", "N", "The speed of the link or modem.", each => ref each.Baud, BoardSettings.MinBaud, BoardSettings.MaxBaud);

    public Option<Modem?> Kind { get; } = Choice("--modem", $"What carries the frames. Default {Modem.Wire}.", Modems.All);

    public BoardFlag Frequency { get; } = ForRadio(
        "--frequency-mhz", "MHZ", "the channel.", each => ref each.Radio.FrequencyHz,
        RadioSettings.MinFrequencyHz, RadioSettings.MaxFrequencyHz, perUnit: 1_000_000);

    public BoardFlag Bandwidth { get; } = ForRadio(
        "--bandwidth-khz", "125|250|500", "the bandwidth.", each => ref each.Radio.BandwidthKhz,
        RadioSettings.MinBandwidthKhz, RadioSettings.MaxBandwidthKhz);

    public BoardFlag Spreading { get; } = ForRadio(
        "--spreading-factor", "N", "the spreading factor.", each => ref each.Radio.SpreadingFactor,
        RadioSettings.MinSpreadingFactor, RadioSettings.MaxSpreadingFactor);

    public BoardFlag ModemPower { get; } =
        new("--modem-dbm", "DBM", "RYLR998: the modem's own power.", each => ref each.Radio.ModemDbm, 0, RadioSettings.MaxModemDbm)
        {
            Fits = modem => modem is { IsRadio: true, IsOnSpi: false },
        };

    public BoardFlag Duty { get; } = ForRadio(
        "--duty-percent", "P", "the most of the time on air.", each => ref each.Radio.DutyPermille,
        1, RadioSettings.MaxDutyPermille, perUnit: 10);

    public BoardFlag[] Numbers => [Baud, Frequency, Bandwidth, Spreading, ModemPower, Duty];

    public Option[] All => [Kind, .. Numbers.Select(flag => flag.Option)];

    public static BoardFlag ForRadio(
        string name, string valueName, string help, BoardFlag.Field field, int min, int max, int perUnit = 1) =>
        new(name, valueName, $"Radio: {help}", field, min, max, perUnit) { Fits = modem => modem.IsRadio };

    public static Option<Modem?> Choice(string name, string help, Modem[] choices) => Flag.Parsed(
        name,
        string.Join<Modem>('|', choices),
        help,
        text => Array.Find(choices, modem => modem.Name.Equals(text, StringComparison.OrdinalIgnoreCase)),
        text => $"takes {string.Join<Modem>(" or ", choices)}, not '{text}'");

    /// <summary>The link of this computer, which has a serial port and no SPI.</summary>
    public BoardSettings ReadForHost(Invocation call) => call.Get(Kind) is { IsOnSpi: true } modem
        ? throw new InputException(
            $"A computer cannot drive an {modem.Name.ToUpperInvariant()}. "
            + "Leave out --modem, and connect to the serial pins of a board that has one.")
        : Read(call, call.Get(Kind) ?? Modem.Wire, modemDbm: 0);

    /// <summary>Default settings with this link.</summary>
    public BoardSettings Read(Invocation call, Modem modem, int modemDbm)
    {
        var settings = BoardSettings.For(modem, ModemPower.Given(call) ?? modemDbm);
        Array.ForEach(Numbers, flag => flag.Apply(call, settings));
        return settings.Radio.Validate() is string fault
            ? throw new InputException($"These settings cannot be used: {fault}.")
            : settings;
    }
}
