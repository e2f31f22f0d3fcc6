using NanoMpa.Bench.Boards;
using NanoMpa.Bench.Radio;
using NanoMpa.Bench.Sites;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

/// <summary>The flags that fill a board's settings file.</summary>
internal sealed class BoardFlags
{
    private const int MaxMdb = BoardSettings.MaxLevelMdb;
    private const int MaxMs = HandsetSettings.MaxLinkTimeoutMs;

    private static readonly string[] NotForSlots =
        ["--target-db", "--noise-dbm", "--silence-ms", "--beacon-ms", "--outage-target", "--look-ahead"];

    private readonly BoardFlag _max = Decibels(
        "--max-dbm", "A handset's ceiling, or the power of a base's beacons. Default: the full power.", each => ref each.MaxMdbm);
    private readonly BoardFlag _full = Decibels(
        "--full-dbm", "Calibration: the board's highest power. Default: the modem's less 1.3, or 22 on an SX1262.",
        each => ref each.FullMdbm);
    private readonly BoardFlag _min = new(
        "--min-dbm", "DBM", "A handset's floor. Default: its hardware's lowest power.", each => ref each.MinMdbm,
        -MaxMdb, MaxMdb, perUnit: 1000)
    {
        OnlyFor = Role.Handset,
        InForce = each => Math.Max(each.MinMdbm, each.Range.Bottom),
    };
    private readonly LinkFlags _link = new();
    private readonly BoardFlag[] _numbers;
    private readonly Option<double?> _outage = Flag.Number(
        "--outage-target", "P",
        "The share of rounds that a handset aims to be over 1 dB under target. Default: no margin on a radio.",
        0, RunOptions.MaxOutageTarget);
    private readonly Option<bool?> _lookAhead = Flag.OnOrOff(
        "--look-ahead", "Bases broadcast where their cell will settle. On a radio this is the default: add 'false' to end it.");
    private readonly KeyFlag _key = new("The network's key. The board will obey no frame without it.");

    public BoardFlags() => _numbers =
    [
        new(
            "--address", "N", "A handset's address, or a base's id. Each board needs its own.", each => ref each.Address,
            1, Addresses.MaxHandset),
        new("--network", "N", "The network that it belongs to.", each => ref each.NetworkId, 1, Addresses.MaxNetworkId),
        new(
            "--target-db", "DB", "A handset's target CIR.", each => ref each.TargetMdb,
            HandsetSettings.MinTargetMdb, HandsetSettings.MaxTargetMdb, perUnit: 1000) { OnlyFor = Role.Handset },
        new(
            "--noise-dbm", "DBM", "A base's noise floor. Default -100, or an SX1262's own noise, unless it measures more.",
            each => ref each.NoiseMdbm, -MaxMdb, MaxMdb, perUnit: 1000) { OnlyFor = Role.Base },
        _min,
        _max,
        _full,
        new(
            "--silence-ms", "MS", "The link timeout. Default 3000 on a wire, and 16 beacon periods or more on a radio.",
            each => ref each.LinkTimeoutMs, 1, MaxMs) { InForce = each => each.TimeoutMs },
        _link.Baud,
        _link.ModemPower,
        new(
            "--beacon-ms", "MS", "Radio: the network's beacon period. Default: one that suits the airtime and duty cycle.",
            each => ref each.BeaconPeriodMs, 1, MaxMs) { InForce = each => each.PeriodMs, Fits = modem => modem.IsRadio },
        new(
            "--rssi-offset-db", "DB", "Radio: the level at the antenna less the RSSI. Default 1.3, or 0 on an SX1262.",
            each => ref each.RssiOffsetMdb, -MaxMdb, MaxMdb, perUnit: 1000) { Fits = modem => modem.IsRadio },
        new(
            "--tcxo-volts", "V", "SX1262: the supply of its TCXO, or 0 for a crystal.", each => ref each.Radio.TcxoMv,
            0, RadioSettings.MaxTcxoMv, perUnit: 1000) { Fits = modem => modem.IsOnSpi },
    ];

    /// <summary>The settings in force, each with the flag that sets it.</summary>
    public IEnumerable<string[]> Rows(BoardSettings settings, Role role) =>
    [
        [_link.Kind.Name, settings.Modem.Name],
        .. settings.Modem.IsRadio ? RadioRows(settings.Radio) : [],
        .. _numbers.Where(flag => flag.Fits(settings.Modem) && Lack(flag.Option, role, settings) is null)
            .Select(flag => new[] { flag.Option.Name, flag.Show(settings) }),
        .. settings.Radio.HasSlots ? SlotRows(settings.Radio) : AidRows(settings, role),
        [_key.File.Name, settings.Key is null ? "none" : "given"],
        .. Enum.GetValues<Pin>().Where(pin => settings.Pins[pin] != PinMap.None)
            .Select(pin => new[] { $"--pin {pin}", $"{settings.Pins[pin]}" }),
    ];

    public void AddTo(Command command) =>
        Array.ForEach(
            [_link.Kind, .. _link.Radio.All, .. _numbers.Select(flag => flag.Option), _outage, _lookAhead, _key.File],
            command.Options.Add);

    /// <param name="call">Its flags win over all else.</param>
    /// <param name="role">The program.</param>
    /// <param name="ownModem">The board's own radio, if it has one.</param>
    /// <param name="board">Its entry in a site file, if it has one.</param>
    public BoardSettings Read(Invocation call, Role role, Modem? ownModem, SiteBoard? board)
    {
        RadioOptions site = _link.ReadSite(call, board?.Site.Radio);
        Modem modem = call.Get(_link.Kind) ?? LinkFlags.ModemOf(site) ?? ownModem ?? Modem.Wire;
        byte[]? key = _key.Read(call, site);
        RunOptions run = board?.Site.Run ?? new();
        BoardSettings NewSettings(int modemDbm)
        {
            BoardSettings settings = _link.Read(call, modem, modemDbm, site);
            settings.Key = key;
            settings.ChooseAids(run with
            {
                GivenLookAhead = call.Get(_lookAhead) ?? run.GivenLookAhead,
                OutageTarget = call.Get(_outage) ?? run.OutageTarget,
            });
            return settings;
        }

        BoardPlan? plan = board is null ? null : new BoardPlan(board.Network, NewSettings, site);
        BoardSettings settings = plan is null ? NewSettings(0) : Planned(board!, plan);

        // An SX1262 measures whatever lies above its own noise.
        double noiseDbm = plan?.Network.Bases.Min(each => each.NoiseDbm)
            ?? (modem.MeasuresNoise ? Math.Round(LoRaChannel.Of(settings.Radio).NoiseDbm) : Db.FromMdb(settings.NoiseMdbm));
        settings.NoiseMdbm = plan is null && role == Role.Base ? Db.ToMdb(noiseDbm) : settings.NoiseMdbm;
        int ceilingMdbm = board is not null ? settings.MaxMdbm : 1000 * site.Region?.CeilingDbm() ?? int.MaxValue;
        Array.ForEach(_numbers, flag => flag.Apply(call, settings));
        settings.MaxMdbm = Math.Min(_max.Given(call) ?? ceilingMdbm, settings.FullMdbm);
        if (settings.Validate(role) is string fault)
        {
            throw new InputException($"These settings cannot be used: {fault}.");
        }

        string[] warnings =
        [
            .. from flag in _numbers.Select(flag => flag.Option).Append(_outage).Append(_lookAhead).Where(call.Has)
               let lack = Lack(flag, role, settings)
               where lack is not null
               select $"{flag.Name} has no effect on this board. It is for {lack}.",
            .. BoardChecks.Rules(settings, site.Region),
            .. role == Role.Handset ? BoardChecks.Target(settings, noiseDbm) : [],
        ];
        Array.ForEach(warnings, call.Terminal.Warning);
        if (_max.Given(call) > settings.FullMdbm)
        {
            call.Terminal.Warning(
                $"{_max.Option.Name} is above the full power, so {Db.FromMdb(settings.FullMdbm)} dBm is used. "
                + $"{_link.ModemPower.Option.Name} raises a modem's power, "
                + $"and {_full.Option.Name} states another transmitter's.");
        }

        return settings;
    }

    private static BoardSettings Planned(SiteBoard board, BoardPlan plan)
    {
        if (plan.Radio.HasSlots)
        {
            SiteFit.Check(plan);
        }

        return (board.Role == Role.Base ? plan.Bases : plan.Handsets)[board.Index];
    }

    private static string[][] SlotRows(RadioSettings radio) =>
        [["every_s", $"{radio.FrameMs / 1000.0}"], ["bytes", $"{radio.ReadingBytes}"], ["spread_ms", $"{radio.SpreadMs}"]];

    // What a flag needs and this board is not, or null.
    private string? Lack(Option flag, Role role, BoardSettings settings) =>
        (flag == _outage ? Role.Handset : Array.Find(_numbers, each => each.Option == flag)?.OnlyFor) is Role only && only != role
            ? role == Role.Base ? "a handset" : "a base"
            : settings.Radio.HasSlots && NotForSlots.Contains(flag.Name) ? "random access" : null;

    private IEnumerable<string[]> AidRows(BoardSettings settings, Role role) =>
    [
        .. role == Role.Handset
            ? new string[][] { [_outage.Name, $"{(settings.Aids.HasFlag(Aids.OuterLoop) ? settings.OutageTargetPpm / 1e6 : 0)}"] }
            : [],
        [_lookAhead.Name, settings.Aids.HasFlag(Aids.LookAhead) ? "true" : "false"],
    ];

    private string[][] RadioRows(RadioSettings radio) =>
    [
        [_link.Radio[nameof(RadioOptions.FrequencyMhz)].Name, $"{radio.FrequencyHz / 1e6}"],
        [_link.Radio[nameof(RadioOptions.BandwidthKhz)].Name, $"{radio.BandwidthKhz}"],
        [_link.Radio[nameof(RadioOptions.SpreadingFactor)].Name, $"{radio.SpreadingFactor}"],
        [_link.Radio[nameof(RadioOptions.DutyPercent)].Name, $"{radio.DutyPermille / 10.0}"],
    ];

    private static BoardFlag Decibels(string name, string help, BoardFlag.Field field) =>
        new(name, "DBM", help, field, -MaxMdb, MaxMdb, perUnit: 1000);
}
