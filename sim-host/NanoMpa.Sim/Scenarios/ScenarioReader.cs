using NanoMpa.Core;

namespace NanoMpa.Sim.Scenarios;

/// <summary>Reads a scenario file's outline: its ground and its bases.</summary>
internal static class ScenarioReader
{
    public const int Version = 1;
    public const double MaxDistanceM = 1e8;

    private const int MaxRings = 100;

    private static readonly string[] Layouts = ["ring", "grid", "hex", "area"];

    public static Scenario Read(string text, string file, params string[] overrides)
    {
        TomlNode root = TomlNode.Parse(text, file);
        Array.ForEach(overrides, root.Set);
        if (root["version"] is TomlNode version && version.Whole(1, int.MaxValue) > Version)
        {
            throw version.Error(
                $"this scenario has format version {version.Value}, and this release reads up to {Version}. Update nanompa.");
        }

        root.Allow(
            ["version", "description", "seed", "defaults", "channel", "radio",
            .. Layouts, "base", "mobile", .. RunReader.Sections]);
        TomlNode? defaults = root["defaults"]?.Allow([.. MobileReader.SettingKeys, "noise_dbm", .. Roster.SharedKeys]);
        TomlNode[] layouts = [.. Layouts.Select(key => root[key]).OfType<TomlNode>()];
        TomlNode? layout = layouts.Length < 2
            ? layouts.FirstOrDefault()
            : throw layouts[1].Error("choose one of [ring], [grid], [hex] and [area].");
        (Site? site, Point[] places) = layout is null ? (null, []) : ReadLayout(layout);

        BaseStation usual = WithNoise(new BaseStation(""), defaults);
        List<BaseStation> bases = [.. places.Select((place, k) => usual with { Name = $"{k + 1}", Position = place })];
        HashSet<string> names = [.. bases.Select(station => station.Name)];
        foreach (TomlNode node in root["base"]?.Tables ?? [])
        {
            node.Allow(["name", "x_m", "y_m", "noise_dbm", .. Roster.Keys]);
            bases.Add(WithNoise(usual, node) with { Name = ReadName(node, names), Position = ReadPosition(node, site) });
            if (bases[^1].Position is null && site is not null)
            {
                throw node.Error($"this base needs x_m, since the scenario has [{layout!.Key}].");
            }
        }

        if (bases.Count == 0)
        {
            throw root.Error("there is no base. Add a [ring], a [grid] or a [[base]].");
        }

        Limits.CheckSize(file, 1, bases.Count);
        var mobiles = new MobileReader(bases, site, defaults);
        ListedMobile[] listed = [.. (root["mobile"]?.Tables ?? []).Select(mobiles.Read)];
        var scenario = new Scenario
        {
            Name = file,
            Description = root["description"]?.Text ?? "",
            Seed = root["seed"]?.Whole(0, int.MaxValue) ?? 1,
            Site = site,
            Radio = ReadRadio(root, bases.Skip(places.Length), listed),
            Bases = bases,
            Listed = listed,
            PlacedCount = layout?["mobiles"]?.Whole(0, Limits.Mobiles) ?? 0,
            Placed = mobiles.Usual,
            Run = RunReader.Read(root, mobiles.IndexOfBase, site, mobiles.TraceRoundMs),
            Warnings = mobiles.Warnings,
        };
        return scenario.Listed.Count + scenario.PlacedCount > 0
            ? ChannelReader.Read(root["channel"], scenario)
            : throw (layout ?? root).Error("there is no mobile. Add a [[mobile]], or 'mobiles' to the layout.");
    }

    /// <summary>The given name, or else the next number.</summary>
    public static string ReadName(TomlNode node, HashSet<string> taken)
    {
        string name = node["name"]?.Text ?? $"{taken.Count + 1}";
        return name.Length == 0 ? throw node.Need("name").Error("a name cannot be empty.")
            : taken.Add(name) ? name
            : throw (node["name"] ?? node).Error($"another {node.Key} is already named '{name}'.");
    }

    public static Point? ReadPosition(TomlNode node, Site? site)
    {
        if ((node["x_m"] ?? node["y_m"]) is not TomlNode given)
        {
            return null;
        }

        return site is null
            ? throw given.Error(
                "a position needs ground to stand on. Add an [area] with width_m and depth_m, a [grid] or a [ring].")
            : new Point(node.Need("x_m").Number(0, site.WidthM), node["y_m"]?.Number(0, site.DepthM) ?? 0);
    }

    private static RadioOptions? ReadRadio(TomlNode root, IEnumerable<BaseStation> bases, ListedMobile[] mobiles)
    {
        Dictionary<(Role, string), TomlNode> entries = bases.Select(each => (Role.Base, each.Name))
            .Zip(root["base"]?.Tables ?? [])
            .Concat(mobiles.Select(each => (Role.Handset, each.Mobile.Name)).Zip(root["mobile"]?.Tables ?? [])).ToDictionary();
        return root["radio"] is TomlNode radio ? RadioOptions.Read(radio) with { Roster = new Roster(root["defaults"], entries) }
            : entries.Values.Append(root["defaults"]).SelectMany(node => Roster.Keys.Select(key => node?[key]))
                .FirstOrDefault(node => node is not null) is TomlNode stray
                ? throw stray.Error($"'{stray.Key}' is for a site file. Add a [radio] table.")
            : null;
    }

    private static BaseStation WithNoise(BaseStation station, TomlNode? node) =>
        station with { NoiseDbm = node?["noise_dbm"]?.Number(-Limits.LevelDb, Limits.LevelDb) ?? station.NoiseDbm };

    private static (Site Site, Point[] Bases) ReadLayout(TomlNode layout)
    {
        if (layout.Key == "area")
        {
            layout.Allow("width_m", "depth_m", "mobiles");
            double SideM(string key) => layout.Need(key).Number(0, MaxDistanceM);
            return (new Site(SideM("width_m"), SideM("depth_m"), IsRing: false), []);
        }

        if (layout.Key == "ring")
        {
            int count = layout.Allow("bases", "spacing_m", "mobiles").Need("bases").Whole(1, Limits.Bases);
            return (
                new Site(count * SpacingM(), 0, IsRing: true),
                [.. Enumerable.Range(0, count).Select(k => new Point(k * SpacingM(), 0))]);
        }

        if (layout.Key == "hex")
        {
            layout.Allow("rings", "spacing_m", "sectors", "wrap", "mobiles");
            int sectors = layout["sectors"]?.Whole(1, 3) ?? 1;
            HexLayout hex = sectors != 2
                ? new(layout.Need("rings").Whole(0, MaxRings), SpacingM(), sectors, layout["wrap"]?.Flag ?? false)
                : throw layout.Need("sectors").Error("'sectors' must be 1 or 3.");
            return (
                new Site(hex.WidthM, hex.DepthM, IsRing: false) { Hex = hex },
                [.. hex.Sites.SelectMany(place => Enumerable.Repeat(place, sectors))]);
        }

        int columns = layout.Allow("columns", "rows", "spacing_m", "mobiles").Need("columns").Whole(1, Limits.Bases);
        int rows = layout.Need("rows").Whole(1, Limits.Bases / columns);
        return (
            new Site(columns * SpacingM(), rows * SpacingM(), IsRing: false),
            [.. Enumerable.Range(0, columns * rows).Select(k => new Point(MiddleM(k % columns), MiddleM(k / columns)))]);

        double MiddleM(int cell) => (cell + 0.5) * SpacingM();

        double SpacingM() => layout.Need("spacing_m").Number(0.01, MaxDistanceM);
    }
}
