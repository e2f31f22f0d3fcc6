using NanoMpa.Core;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Cli;

/// <summary>One board of a site file.</summary>
/// <param name="Site">The file.</param>
/// <param name="Network">Its boards.</param>
/// <param name="Role">Which kind this one is.</param>
/// <param name="Name">Its name.</param>
/// <param name="Index">Its place among those of its kind.</param>
internal sealed record SiteBoard(Scenario Site, Network Network, Role Role, string Name, int Index)
{
    public TomlNode? this[string key] => Site.Radio!.Roster![Role, Name, key];
}

/// <summary>The flags that name a site file, and one board in it.</summary>
internal sealed class SiteFlags(string description)
{
    public Option<string?> File { get; } = Flag.Text("--site", "FILE", description);

    public Option<string?> Name { get; } = Flag.Text("--name", "NAME", "Which base or mobile of the site this board is.");

    public Option<string[]> Set { get; } = Flag.Set();

    public static IEnumerable<string> NamesIn(Network network, Role role) =>
        role == Role.Base ? network.Bases.Select(each => each.Name) : network.Mobiles.Select(each => each.Name);

    public Scenario? Read(Invocation call) => call.Get(File) is not string path
        ? call.Has(Set) ? throw new InputException($"{Set.Name} changes a site file. Add {File.Name}.") : null
        : Scenario.Load(path, call.Get(Set)!) is { Radio.Kind: not null } site ? site
        : throw new InputException($"{path}: this is no site file. Add a [radio] table with a kind, or with access = \"slots\".");

    /// <summary>The role, if it is known, tells a base from a mobile of the same name.</summary>
    public SiteBoard? ReadBoard(Invocation call, Role? role)
    {
        if (call.Has(File) != call.Has(Name))
        {
            throw new InputException($"Give {File.Name} and {Name.Name} together.");
        }

        if (Read(call) is not Scenario site)
        {
            return null;
        }

        (Network network, string name) = (site.Build(), call.Get(Name)!);
        SiteBoard[] boards =
        [
            .. from kind in role is Role given ? [given] : (Role[])[Role.Handset, Role.Base]
               from each in NamesIn(network, kind).Index()
               select new SiteBoard(site, network, kind, each.Item, each.Index),
        ];
        string kinds = role is null ? "base or mobile" : role == Role.Base ? "base" : "mobile";
        return Array.FindAll(boards, board => board.Name == name) switch
        {
            [SiteBoard board] => board,
            [] => throw new InputException(
                $"{site.Name} has no {kinds} named '{name}'.{Spelling.Suggest(name, boards.Select(board => board.Name))}"),
            _ => throw new InputException($"In {site.Name}, '{name}' is both. Say 'flash base' or 'flash handset'."),
        };
    }
}
