using NanoMpa.Bench.Boards;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Cli;

/// <summary>The flags with which `run` uses whole boards on virtual radios.</summary>
internal sealed class RadioFlags
{
    private const int DefaultPeriods = 250;

    // Those that mean something only where a host sets up the handsets and carries the frames.
    private static readonly string[] HostFlags =
        ["--mode", "--max-age", "--hysteresis-db", "--policy", "--p0-dbm", "--alpha", "--aids"];

    private readonly Option<Modem?> _radio = LinkFlags.Choice(
        "--radio", "Run whole boards on these virtual radios, with no host.", [.. Modems.All.Where(modem => modem.IsRadio)]);
    private readonly Option<double?> _seconds = Flag.Number(
        "--seconds", "N", $"Radio: the simulated time. Default: the scenario's rounds, or {DefaultPeriods} beacon periods.",
        0.001, 1e9);
    private readonly Option<int?> _period = Flag.Whole(
        "--beacon-ms", "MS", "Radio: the beacon period. Default: a board's, and longer in proportion for over six boards.",
        1, HandsetSettings.MaxLinkTimeoutMs);
    private readonly LinkFlags _link = new();
    private readonly KeyFlag _key = new("Radio: give every board this key.");

    private Option[] Details =>
        [_seconds, _period, _link.Bandwidth.Option, _link.Spreading.Option, _link.Duty.Option, _key.File];

    public void AddTo(Command command) => Array.ForEach([_radio, .. Details], command.Options.Add);

    /// <returns>Null without --radio.</returns>
    public (BoardPlan Plan, RunOptions Options)? Read(Invocation call, Network network, RunOptions options)
    {
        if (call.Get(_radio) is not Modem modem)
        {
            return Details.FirstOrDefault(call.Has) is Option stray
                ? throw new InputException($"{stray.Name} is for whole boards. Add --radio rylr998 or --radio sx1262.")
                : null;
        }

        Option? Given(string name) =>
            call.Parsed.CommandResult.Command.Options.FirstOrDefault(each => each.Name == name && call.Has(each));
        if (HostFlags.Select(Given).OfType<Option>().FirstOrDefault() is Option unfit)
        {
            throw new InputException(
                $"{unfit.Name} needs a host, and --radio runs boards without one. Leave out one of the two.");
        }

        if (Given("--profile") is not null && options is not { Profile: Profile.Field, IsFirmware: true })
        {
            throw new InputException("A board with no host runs the field profile. Leave out --profile or --radio.");
        }

        if (call.Has(_seconds) && Given("--rounds") is not null)
        {
            throw new InputException("Give --seconds or --rounds, not both.");
        }

        byte[]? key = _key.Read(call);
        var plan = new BoardPlan(network, modemDbm =>
        {
            BoardSettings settings = _link.Read(call, modem, modemDbm);
            (settings.Key, settings.BeaconPeriodMs) = (key, call.Get(_period) ?? 0);
            settings.ChooseAids(options);
            return settings;
        });
        double rounds = Math.Ceiling(
            1000 * call.Get(_seconds) / options.RoundMs
            ?? options.Rounds
            ?? network.Mobiles.Max(mobile => mobile.Trace?.Rounds)
            ?? Runner.RoundsAfterLastEvent(network, options, (int)((long)DefaultPeriods * plan.PeriodMs / options.RoundMs) + 1));
        return rounds > Limits.Rounds
            ? throw new InputException(
                $"--seconds is at most {(long)Limits.Rounds * options.RoundMs / 1000:N0} here, "
                + $"which is {Limits.Rounds:N0} rounds of round_ms.")
            : (plan, options with { Rounds = (int)rounds, Profile = Profile.Field, Mode = Mode.Ampa, Rival = null });
    }
}
