using NanoMpa.Core;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Cli;

/// <summary>The flags that say how to run a network. Each overrides the scenario.</summary>
internal sealed class RunFlags
{
    private readonly SettingFlags<RunOptions> _settings = new();
    private readonly Option<string[]?> _aids = Flag.Choices(
        "--aids", $"Use only these aids, in place of the profile's own: {string.Join(", ", AidNames.Keys)}.", [.. AidNames.Keys]);

    private static Dictionary<string, Aids> AidNames => Enum.GetValues<Aids>()
        .Where(aids => aids == Aids.None || int.IsPow2((int)aids)).ToDictionary(aids => Words.Choice(aids));

    public void AddTo(Command command) => Array.ForEach([.. _settings.All, _aids], command.Options.Add);

    public RunOptions Read(Invocation call, RunOptions scenario)
    {
        Aids? named = call.Has(_aids) ? call.Get(_aids)!.Aggregate(Aids.None, (aids, name) => aids | AidNames[name]) : null;
        bool arrivesInOrder = call.Has(_settings[nameof(scenario.ArriveEveryRounds)]);
        return _settings.ReadInto(call, scenario with
        {
            Aids = named,

            // A list of aids overrules the keys that switch one on or off.
            GivenLookAhead = named is null ? scenario.GivenLookAhead : named.Value.HasFlag(Aids.LookAhead) ? true : null,
            OutageTarget = named?.HasFlag(Aids.OuterLoop) == !(scenario.OutageTarget > 0) ? null : scenario.OutageTarget,
            World = arrivesInOrder ? scenario.World with { Traffic = null } : scenario.World,
        });
    }
}
