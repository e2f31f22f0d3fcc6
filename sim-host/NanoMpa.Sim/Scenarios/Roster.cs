using System.Globalization;
using System.Text;
using NanoMpa.Core;

namespace NanoMpa.Sim.Scenarios;

/// <summary>Which real board each base and mobile of a site file is: its address, its model and its link.</summary>
/// <param name="defaults">The file's [defaults].</param>
/// <param name="entries">Its [[base]] and [[mobile]] tables.</param>
internal sealed class Roster(TomlNode? defaults, Dictionary<(Role, string Name), TomlNode> entries)
{
    /// <summary>The keys that [defaults] may have too.</summary>
    public static string[] SharedKeys { get; } = ["board", "usb_link"];

    public static string[] Keys { get; } = ["address", .. SharedKeys];

    /// <summary>A board's own value of a key, or else the default.</summary>
    public TomlNode? this[Role role, string name, string key] => entries.GetValueOrDefault((role, name))?[key] ?? defaults?[key];

    /// <exception cref="InputException">Two of them have the same.</exception>
    public int[] AddressesOf(Role role, IEnumerable<string> names)
    {
        OrderedDictionary<int, string> owners = [];
        foreach (string name in names)
        {
            int address = AddressOf(role, name);
            if (!owners.TryAdd(address, name))
            {
                // Boards that a layout places have numbers for names, so at least one of the two is listed.
                throw (entries.GetValueOrDefault((role, name)) ?? entries[(role, owners[address])]).Error(
                    $"'{owners[address]}' and '{name}' both have address {address}. Give the newer one another 'address'.");
            }
        }

        return [.. owners.Keys];
    }

    // It follows from the name alone, so that a new board moves no other's. Flashed boards depend on this never changing.
    private int AddressOf(Role role, string name)
    {
        int most = role == Role.Base ? Addresses.MaxBaseId : Addresses.MaxHandset;
        uint fnv1A = Encoding.UTF8.GetBytes(name).Aggregate(2166136261, (hash, next) => (hash ^ next) * 16777619);
        return this[role, name, "address"]?.Whole(1, most)
            ?? (int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
                && number >= 1 && number <= most
                ? number
                : 1 + (int)(fnv1A % most));
    }
}
