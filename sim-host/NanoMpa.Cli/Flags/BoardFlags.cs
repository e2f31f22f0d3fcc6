using System.CommandLine;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim;

namespace NanoMpa.Cli;

/// <summary>The flags that fill a board's settings file.</summary>
internal sealed class BoardFlags
{
    private const int MaxDb = BoardSettings.MaxLevelMdb / 1000;
    private const int MaxMs = HandsetSettings.MaxSilenceMs;

    private readonly Option<int?> _address =
        Flag.Whole("--address", "N", "A handset's address, or a base's id. Each board needs its own. Default 1.", 1, Addresses.MaxHandset);
    private readonly Option<int?> _network = Flag.Whole("--network", "N", "The network that it belongs to. Default 1.", 1, 255);
    private readonly Option<double?> _target =
        Flag.Number("--target-db", "DB", "A handset's target CIR. Default -13.", Limits.MinTargetDb, Limits.MaxTargetDb);
    private readonly Option<double?> _max =
        Flag.Number("--max-dbm", "DBM", "A handset's ceiling, or the power of a base's beacons. Default: the full power.", -MaxDb, MaxDb);
    private readonly Option<double?> _noise = Flag.Number("--noise-dbm", "DBM", "A base's noise floor. Default -100.", -MaxDb, MaxDb);
    private readonly Option<double?> _full = Flag.Number(
        "--full-dbm", "DBM", "Calibration: the power at the antenna at 0 dB of attenuation. Default: the modem's, less 1.3.", -MaxDb, MaxDb);
    private readonly Option<int?> _silence =
        Flag.Whole("--silence-ms", "MS", "The silence that turns it off. Default 3000 on a wire, 16 beacon periods on a radio.", 1, MaxMs);
    private readonly Option<int?> _baud =
        Flag.Whole("--baud", "N", "The speed of its link or modem. Default 115200.", BoardSettings.MinBaud, BoardSettings.MaxBaud);
    private readonly Option<Modem?> _modem = Flag.Choice<Modem>("--modem", "What is on its serial pins. Default wire.");
    private readonly Option<double?> _frequency = Flag.Number(
        "--frequency-mhz", "MHZ", "Radio: the channel. Default 915.", RadioSettings.MinFrequencyHz / 1e6, RadioSettings.MaxFrequencyHz / 1e6);
    private readonly Option<int?> _bandwidth = Flag.Whole("--bandwidth-khz", "125|250|500", "Radio: the bandwidth. Default 500.", 125, 500);
    private readonly Option<int?> _spreading = Flag.Whole(
        "--spreading-factor", "N", "Radio: the spreading factor. Default 7.", RadioSettings.MinSpreadingFactor, RadioSettings.MaxSpreadingFactor);
    private readonly Option<int?> _modemPower = Flag.Whole("--modem-dbm", "DBM", "Radio: the modem's own power. Default 0.", 0, RadioSettings.MaxModemDbm);
    private readonly Option<double?> _duty = Flag.Number("--duty-percent", "P", "Radio: the most of the time on air. Default 10.", 0.1, 100);
    private readonly Option<int?> _period =
        Flag.Whole("--beacon-ms", "MS", "Radio: the network's beacon period. Default: one that suits the airtime and duty cycle.", 1, MaxMs);
    private readonly Option<double?> _rssiOffset = Flag.Number(
        "--rssi-offset-db", "DB", "Radio calibration: the level at the antenna less the RSSI, at 0 dB of attenuation. Default 1.3.", -MaxDb, MaxDb);

    private Option[] RadioOptions => [_frequency, _bandwidth, _spreading, _modemPower, _duty, _period, _rssiOffset];

    /// <summary>The settings in force, each with the flag that sets it.</summary>
    public IEnumerable<string[]> Rows(BoardSettings settings, Role role)
    {
        RadioSettings radio = settings.Radio;
        (Option Flag, object Value)[] rows =
        [
            (_address, settings.Address),
            (_network, settings.NetworkId),
            role == Role.Handset ? (_target, Db.FromMdb(settings.TargetMdb)) : (_noise, Db.FromMdb(settings.NoiseMdbm)),
            (_max, Db.FromMdb(settings.MaxMdbm)),
            (_full, Db.FromMdb(settings.FullMdbm)),
            (_silence, settings.FailSafeMs),
            (_baud, settings.Baud),
            (_modem, settings.Modem.ToString().ToLowerInvariant()),
            (_frequency, radio.FrequencyHz / 1e6),
            (_bandwidth, radio.BandwidthKhz),
            (_spreading, radio.SpreadingFactor),
            (_modemPower, radio.ModemDbm),
            (_duty, radio.DutyPermille / 10.0),
            (_period, settings.PeriodMs),
            (_rssiOffset, Db.FromMdb(settings.RssiOffsetMdb)),
        ];
        return rows.Where(row => settings.Modem != Modem.Wire || !RadioOptions.Contains(row.Flag))
            .Select(row => new[] { row.Flag.Name, $"{row.Value}" });
    }

    public void AddTo(Command command) =>
        Array.ForEach<Option>([_address, _network, _target, _max, _noise, _full, _silence, _baud, _modem, .. RadioOptions], command.Options.Add);

    public BoardSettings Read(Invocation call, Role role)
    {
        var settings = new BoardSettings { Modem = call.Get(_modem) ?? Modem.Wire };
        if (settings.Modem == Modem.Wire && RadioOptions.FirstOrDefault(call.Has) is Option unused)
        {
            throw new InputException($"{unused.Name} is for a packet radio. Add --modem rylr998.");
        }

        // Limits are rounded down, so that none is passed.
        RadioSettings radio = settings.Radio;
        radio.FrequencyHz = (int?)(Exact(_frequency) * 1_000_000) ?? radio.FrequencyHz;
        radio.BandwidthKhz = call.Get(_bandwidth) ?? radio.BandwidthKhz;
        radio.SpreadingFactor = call.Get(_spreading) ?? radio.SpreadingFactor;
        radio.ModemDbm = call.Get(_modemPower) ?? radio.ModemDbm;
        radio.DutyPermille = (int?)(Exact(_duty) * 10) ?? radio.DutyPermille;
        settings.Address = call.Get(_address) ?? settings.Address;
        settings.NetworkId = call.Get(_network) ?? settings.NetworkId;
        settings.TargetMdb = Mdb(_target) ?? settings.TargetMdb;
        settings.NoiseMdbm = Mdb(_noise) ?? settings.NoiseMdbm;
        settings.FullMdbm = Mdb(_full) ?? (1000 * radio.ModemDbm) - BoardSettings.InsertionLossMdb;
        settings.MaxMdbm = Math.Min(Mdb(_max) ?? int.MaxValue, settings.FullMdbm);
        settings.RssiOffsetMdb = Mdb(_rssiOffset) ?? settings.RssiOffsetMdb;
        settings.Baud = call.Get(_baud) ?? settings.Baud;
        settings.SilenceMs = call.Get(_silence) ?? 0;
        settings.BeaconPeriodMs = call.Get(_period) ?? 0;
        return settings.Fault(role) is string fault ? throw new InputException($"These settings cannot be used: {fault}.") : settings;

        decimal? Exact(Option<double?> flag) => (decimal?)call.Get(flag);

        int? Mdb(Option<double?> flag) => Exact(flag) is decimal db ? (int)Math.Floor(db * 1000) : null;
    }
}
