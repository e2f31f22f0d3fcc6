using NanoMpa.Core;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Policies;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

/// <summary>The flags that act only in some runs. One that acts in none of a command's runs draws a warning.</summary>
internal static class FlagEffects
{
    private static readonly (string Flag, string Needs, Func<RunOptions, Access?, bool> Acts)[] Rules =
    [
        ("--hysteresis-db", "field, a3, lte or open-loop", (run, _) => run.NewPolicy is null && run.ProfileName != "paper"),
        ("--a3-hysteresis-db", "the profile a3", (run, _) => run.ProfileName == "a3"),
        ("--aids", "a profile that has them",
            (run, _) => run.IsFirmware && (run.Aids == Aids.None || run.AidsInUse != Aids.None)),
        ("--look-ahead", "paper, field or a3", (run, air) => run.IsFirmware && air != Access.Slots),
        ("--outage-target", "paper, field, a3 or lte",
            (run, air) => (run.IsFirmware || run.Rival == Rival.Lte) && air != Access.Slots),
        ("--policy-timeout-s", "--policy", (run, _) => run.NewPolicy is not null),
        ("--profile", "a network with no slots", (_, air) => air != Access.Slots),
        ("--target-db", "a network with no slots", (_, air) => air != Access.Slots),
        ("--beacon-ms", "random access", (_, air) => air == Access.Random),
    ];

    /// <summary>The access is that of whole boards, or null under a host.</summary>
    public static void Warn(Invocation call, Access? air, params RunOptions[] runs)
    {
        foreach (var (flag, needs, _) in Rules.Where(each => call.Has(each.Flag) && !runs.Any(run => each.Acts(run, air))))
        {
            call.Terminal.Warning($"{flag} has no effect {(air == Access.Slots ? "in slots" : "here")}. It needs {needs}.");
        }
    }
}
