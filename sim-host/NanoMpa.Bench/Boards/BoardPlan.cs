using NanoMpa.Bench.Radio;
using NanoMpa.Board;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Bench.Boards;

/// <summary>How each mobile and base of a network would be flashed, and what the network then really is.</summary>
internal sealed class BoardPlan
{
    public const int MaxBoards = 500;

    // The default beacon period suits this many boards.
    private const int UsualBoards = 6;

    /// <param name="network">As the scenario gives it.</param>
    /// <param name="newSettings">Makes what all boards have in common, for a power of an RYLR998.</param>
    /// <param name="site">The scenario's [radio] table, if it has one.</param>
    public BoardPlan(Network network, Func<int, BoardSettings> newSettings, RadioOptions? site = null)
    {
        Site = site;
        int boards = network.Mobiles.Count + network.Bases.Count;
        if (boards > MaxBoards)
        {
            throw new InputException($"--radio runs up to {MaxBoards} boards, and this network has {boards:N0}.");
        }

        BoardSettings Flash(int address, double? ceilingDbm)
        {
            ceilingDbm ??= site?.Region?.CeilingDbm();
            double modemDbm = Math.Ceiling((ceilingDbm ?? -Level.Max) + Db.FromMdb(Pe4312.InsertionLossMdb) - 1e-9);
            BoardSettings settings = newSettings((int)Math.Clamp(modemDbm, 0, RadioSettings.MaxModemDbm));
            settings.Address = address;
            settings.MaxMdbm = ceilingDbm is double dbm ? Math.Min(Db.ToMdb(dbm), settings.FullMdbm) : settings.FullMdbm;
            long periodMs = Math.Min((long)settings.PeriodMs * boards / UsualBoards, BoardSettings.MaxUsualPeriodMs);
            settings.BeaconPeriodMs = settings.BeaconPeriodMs > 0 || settings.Radio.HasSlots ? settings.BeaconPeriodMs
                : (int)Math.Max(periodMs, settings.PeriodMs);
            return settings;
        }

        IEnumerable<int> Addresses(Role role, IEnumerable<string> names) =>
            site?.Roster?.AddressesOf(role, names) ?? names.Select((_, n) => n + 1);

        // A mobile that is given no ceiling is flashed without one.
        Handsets = [.. Addresses(Role.Handset, network.Mobiles.Select(mobile => mobile.Name))
            .Zip(network.Mobiles, (address, mobile) => WithTarget(Flash(address, mobile.GivenMaxDbm), mobile))];
        Bases = [.. Addresses(Role.Base, network.Bases.Select(station => station.Name))
            .Select(address => Flash(address, Db.FromMdb(Handsets.Max(each => each.MaxMdbm))))];

        // An SX1262 has to measure whatever lies above the usual floor, and cannot measure less than its own noise.
        var channel = LoRaChannel.Of(Radio);
        bool measures = Modem.MeasuresNoise;
        foreach ((BoardSettings settings, BaseStation station) in Bases.Zip(network.Bases))
        {
            settings.NoiseMdbm = Math.Min(Db.ToMdb(station.NoiseDbm), measures ? BaseSettings.UsualNoiseMdbm : int.MaxValue);
        }

        BaseStation Real(BaseStation each) =>
            measures ? each with { NoiseDbm = Math.Max(each.NoiseDbm, channel.NoiseDbm) } : each;
        Network = new Network([.. network.Mobiles.Zip(Handsets, OnBoard)], [.. network.Bases.Select(Real)], network.CopyGains())
        {
            Site = network.Site,
            Terrain = network.Terrain,
        };
        Warnings =
        [
            .. Lost(network), .. BoardChecks.Rules(Bases[0], site?.Region),
            .. BoardChecks.Target(Handsets.MinBy(each => each.TargetMdb)!, Network.Bases.Min(station => station.NoiseDbm)),
        ];
    }

    /// <summary>With the power limits and the noise that the boards really have.</summary>
    public Network Network { get; }

    public BoardSettings[] Handsets { get; }

    public BoardSettings[] Bases { get; }

    public RadioOptions? Site { get; }

    public RadioSettings Radio => Handsets[0].Radio;

    public Modem Modem => Handsets[0].Modem;

    public int PeriodMs => Handsets[0].PeriodMs;

    /// <summary>What the scenario asks for and boards cannot do.</summary>
    public string[] Warnings { get; }

    private static BoardSettings WithTarget(BoardSettings settings, Mobile mobile)
    {
        settings.TargetMdb = Db.ToMdb(mobile.TargetDb);
        if (settings.Radio.HasSlots && Db.ToMdb(mobile.MinDbm) > settings.Range.MinMdbm)
        {
            settings.MinMdbm = Math.Min(Db.ToMdb(mobile.MinDbm), settings.MaxMdbm);
        }

        return settings.MaxMdbm >= settings.Range.MinMdbm ? settings : throw new InputException(
            $"Mobile '{mobile.Name}' has a ceiling of {mobile.MaxDbm:0.##} dBm, and the lowest power of this radio is "
            + $"{Db.FromMdb(settings.Range.MinMdbm)} dBm. Raise it with --max-dbm.");
    }

    private static Mobile OnBoard(Mobile mobile, BoardSettings settings)
    {
        PowerRange range = settings.Range.Within(settings.MinMdbm, settings.MaxMdbm, 1);
        return mobile with
        {
            MinDbm = Db.FromMdb(range.MinMdbm),
            MaxDbm = Db.FromMdb(range.MaxMdbm),
            StepDb = 0,
            StartDbm = double.NegativeInfinity,
            AllowedBases = [],
        };
    }

    private IEnumerable<string> Lost(Network asked) =>
        asked.Mobiles.Where((mobile, i) => mobile.MinDbm > Network.Mobiles[i].MinDbm || mobile.AllowedBases.Count > 0).Any()
            ? ["a board has no setting for a floor or for allowed bases, so those of the scenario are not used."]
            : [];
}
