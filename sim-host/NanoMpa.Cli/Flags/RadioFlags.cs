using NanoMpa.Bench.Boards;
using NanoMpa.Bench.Sites;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

/// <summary>The flags with which `run` and `compare` use whole boards on virtual radios. Each overrides a site file.</summary>
internal sealed class RadioFlags
{
    private const int DefaultPeriods = 250;
    private const int DefaultFrames = 400;

    // Those that mean something only where a host sets up the handsets and carries the frames.
    private static readonly string[] HostFlags =
        ["--mode", "--max-age", "--hysteresis-db", "--a3-hysteresis-db", "--policy", "--p0-dbm", "--alpha", "--aids"];

    private readonly Option<Modem?> _radio = LinkFlags.Choice(
        "--radio", "Run whole boards on these virtual radios, with no host.", [.. Modems.All.Where(modem => modem.IsRadio)]);
    private readonly Option<double?> _seconds = Flag.Number(
        "--seconds", "N",
        $"Radio: the simulated time. Default: the scenario's, or {DefaultFrames} frames or {DefaultPeriods} beacon periods.",
        0.001, 1e9);
    private readonly Option<int?> _period = Flag.Whole(
        "--beacon-ms", "MS", "Radio: the beacon period. Default: a board's, and longer in proportion for over six boards.",
        1, HandsetSettings.MaxLinkTimeoutMs);
    private readonly LinkFlags _link = new();
    private readonly KeyFlag _key = new("Radio: give every board this key.");

    private Option[] Details => [_seconds, _period, .. _link.Radio.All, _key.File];

    /// <summary>`compare` runs boards only in slots.</summary>
    public void AddTo(Command command, bool hasRandomAccess) =>
        Array.ForEach<Option>(hasRandomAccess ? [_radio, .. Details] : [.. Details.Except([_period])], command.Options.Add);

    /// <summary>Whether boards are asked for. If not, none of their flags may be given.</summary>
    public bool AreWanted(Invocation call, RadioOptions? site, string advice) =>
        call.Has(_radio) || site?.Kind is not null || (Details.FirstOrDefault(call.Has) is Option stray
            ? throw new InputException($"{stray.Name} is for whole boards. {advice}")
            : false);

    public Trial ReadSlots(Invocation call, Scenario scenario, Network network, RunOptions options)
    {
        BoardPlan plan = ReadPlan(call, scenario, network, options);
        long frameMs = plan.Radio.FrameMs;
        double lengthMs = LengthMs(call, network, options, DefaultFrames * frameMs);
        var trial = new Trial(plan, options, (long)lengthMs, (long)(1000 * options.WarmUpS));
        double leastS = Math.Ceiling((trial.WarmUpMs + ((Trial.DrainFrames + 1) * frameMs)) / 1000.0);
        return trial.LastOfferMs - trial.WarmUpMs >= frameMs ? trial : throw new InputException(
            $"A run of {lengthMs / 1000:0.###} s counts no whole frame of readings, since its last {Trial.DrainFrames} frames "
            + $"only let them arrive. Give --seconds {leastS} or more.");
    }

    public (BoardPlan Plan, RunOptions Options) ReadRandom(
        Invocation call, Scenario scenario, Network network, RunOptions options)
    {
        if (call.Has("--profile") && options is not { Profile: Profile.Field, IsFirmware: true })
        {
            throw new InputException("A board with no host runs the field profile. Leave out --profile or --radio.");
        }

        BoardPlan plan = ReadPlan(call, scenario, network, options);
        double usualMs = options.RoundMs * (((long)DefaultPeriods * plan.PeriodMs / options.RoundMs) + 1);
        int rounds = (int)Math.Ceiling(LengthMs(call, network, options, usualMs) / options.RoundMs);
        return (plan, options with { Rounds = rounds, Profile = Profile.Field, Mode = Mode.Ampa, Rival = null });
    }

    private BoardPlan ReadPlan(Invocation call, Scenario scenario, Network network, RunOptions options)
    {
        if (HostFlags.FirstOrDefault(call.Has) is string unfit)
        {
            throw new InputException($"{unfit} needs a host, and whole boards run without one. Leave it out.");
        }

        RadioOptions site = _link.ReadSite(call, scenario.Radio);
        Modem modem = (call.Has(_radio) ? call.Get(_radio) : null) ?? LinkFlags.ModemOf(site)!;
        if (site.Access == Access.Slots && !modem.IsOnSpi)
        {
            throw new InputException($"Slots need an SX1262. Leave out {_radio.Name}.");
        }

        byte[]? key = _key.Read(call, site);
        return new BoardPlan(network, NewSettings, scenario.Radio is null && site.Region is null ? null : site);

        BoardSettings NewSettings(int modemDbm)
        {
            BoardSettings settings = _link.Read(call, modem, modemDbm, site);
            (settings.Key, settings.BeaconPeriodMs) = (key, call.Has(_period) ? call.Get(_period)!.Value : 0);
            settings.ChooseAids(options);
            return settings;
        }
    }

    private double LengthMs(Invocation call, Network network, RunOptions options, double usualMs)
    {
        double mostMs = (double)Limits.Rounds * options.RoundMs;
        double lengthMs = call.Has(_seconds) && call.Has("--rounds")
            ? throw new InputException("Give --seconds or --rounds, not both.")
            : 1000 * call.Get(_seconds)
                ?? (double?)options.RoundMs * (options.Rounds ?? network.Mobiles.Max(mobile => mobile.Trace?.Rounds))
                ?? Math.Min(mostMs, usualMs + ((double)options.RoundMs * Runner.RoundsAfterLastEvent(network, options, 0)));
        return lengthMs <= mostMs ? lengthMs : throw new InputException(
            $"--seconds is at most {mostMs / 1000:N0} here, which is {Limits.Rounds:N0} rounds of round_ms.");
    }
}
