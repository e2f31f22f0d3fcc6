using NanoMpa.Sim.Channel;
using static System.FormattableString;

namespace NanoMpa.Sim.Scenarios;

/// <summary>Reads a scenario's [channel], and warns of a model that is used outside its range.</summary>
internal static class ChannelReader
{
    private const int SampledPlaces = 400;

    // Any layout has a few places that are too near a base.
    private const double ToleratedShare = 0.1;

    private const double LightMPerUs = 299.792458;

    private static readonly string[] Shared = ["model", "shadowing_db", "correlation_m"];
    private static readonly string[] Physical = ["frequency_mhz", "base_height_m", "mobile_height_m"];

    /// <param name="node">The table, if there is one.</param>
    /// <param name="scenario">With its site, bases and mobiles.</param>
    public static Scenario Read(TomlNode? node, Scenario scenario)
    {
        if (node is null)
        {
            return scenario;
        }

        if (scenario.Site is null)
        {
            throw node.Error("[channel] works out gains from positions, and this scenario has none. "
                + "Add a [ring], a [grid], a [hex] or an [area].");
        }

        ChannelModel model = node["model"]?.Choice<ChannelModel>() ?? ChannelModel.Paper;
        string[] all = [.. Enum.GetValues<ChannelModel>().SelectMany(KeysOf).Distinct()];
        if (all.Except(KeysOf(model)).Select(key => node.Allow(all)[key]).OfType<TomlNode>().FirstOrDefault() is TomlNode stray)
        {
            throw stray.Error(
                $"the model '{Words.Choice(model)}' has no '{stray.Key}'. It takes {string.Join(", ", KeysOf(model)[1..])}.");
        }

        var paper = new Propagation();
        StandardChannel? standard = model == ChannelModel.Paper ? null : ReadStandard(node, model);
        Propagation propagation = standard?.Build() ?? paper with
        {
            Exponent = node["exponent"]?.Number(0, 10) ?? paper.Exponent,
            LossAt1MDb = node["loss_at_1m_db"]?.Number(0, 200) ?? paper.LossAt1MDb,
        };
        return scenario with
        {
            Propagation = WithShadowing(propagation, node),
            Warnings = [.. scenario.Warnings, .. standard is null ? [] : Doubts(standard, scenario)],
        };
    }

    private static string[] KeysOf(ChannelModel model) => model switch
    {
        ChannelModel.Paper => [.. Shared, "exponent", "loss_at_1m_db"],
        ChannelModel.FreeSpace => [.. Shared, .. Physical],
        ChannelModel.Hata => [.. Shared, .. Physical, "environment"],
        ChannelModel.P1238 => [.. Shared, .. Physical, "environment", "floors"],
        _ => [.. Shared, .. Physical, "sight"],
    };

    private static StandardChannel ReadStandard(TomlNode node, ChannelModel model)
    {
        var usual = new StandardChannel(model, node.Need("frequency_mhz").Number(1, 1e6));
        Dictionary<string, Surroundings> environments = Enum.GetValues<Surroundings>()
            .Where(each => each >= Surroundings.Office == (model == ChannelModel.P1238)).ToDictionary(each => Words.Choice(each));
        return usual with
        {
            BaseHeightM = node["base_height_m"]?.Number(0.1, 10_000) ?? usual.BaseHeightM,
            MobileHeightM = node["mobile_height_m"]?.Number(0.1, 10_000) ?? usual.MobileHeightM,
            Sight = node["sight"]?.Choice<Sight>() ?? usual.Sight,
            Surroundings = node["environment"] is TomlNode name
                ? environments[name.Choice(environments.Keys)]
                : usual.Surroundings,
            Floors = node["floors"]?.Whole(0, 100) ?? 0,
        };
    }

    private static Propagation WithShadowing(Propagation usual, TomlNode node) => usual with
    {
        ShadowingDb = node["shadowing_db"]?.Number(0, 30) ?? usual.ShadowingDb,
        CorrelationM = node["correlation_m"]?.Number(0.01, ScenarioReader.MaxDistanceM) ?? usual.CorrelationM,
        Sight = usual.Sight is var (otherwise, chance) ? (WithShadowing(otherwise, node), chance) : null,
    };

    private static IEnumerable<string> Doubts(StandardChannel channel, Scenario scenario)
    {
        string Doubt(string what, Validity range, string unit) => $"{scenario.Name}: {what}, but the model "
            + Invariant($"'{Words.Choice(channel.Model)}' holds {(range.Min == range.Max ? "at" : $"from {range.Min} to")} ")
            + Invariant($"{range.Max} {unit}. Its formula is used as it stands.");

        (string Key, double Value, Validity Range, string Unit)[] parameters =
        [
            ("frequency_mhz", channel.FrequencyMhz, channel.Valid.Mhz, "MHz"),
            ("base_height_m", channel.BaseHeightM, channel.Valid.BaseM, "m"),
            ("mobile_height_m", channel.MobileHeightM, channel.Valid.MobileM, "m"),
        ];
        foreach (var (key, value, range, unit) in parameters.Where(each => !each.Range.Holds(each.Value)))
        {
            yield return Doubt(Invariant($"{key} is {value}"), range, unit);
        }

        // What moves round a mobile that stands still makes it fade too, so only a moving one is judged.
        double dopplerHz = scenario.Run.World.SpeedMps * channel.FrequencyMhz / LightMPerUs;
        if (dopplerHz > 0 && scenario.Run.World.Fading?.DopplerHz is double given && given / dopplerHz is < 0.5 or > 2)
        {
            yield return Invariant($"{scenario.Name}: doppler_hz is {given}, but {scenario.Run.World.SpeedMps} m/s at ")
                + Invariant($"{channel.FrequencyMhz} MHz gives {dopplerHz:0.##} Hz. The fading follows doppler_hz.");
        }

        // Only the nearest base counts. Far ones are beyond any model's range in a large network, and matter little.
        Site site = scenario.Site!;
        var random = new SeededRandom(0, 0);
        bool IsOutside(Point place) => !channel.Valid.DistanceM.Holds(
            Math.Sqrt(scenario.Bases.Min(station => site.Offset(station.Position!.Value, place).SquareM)));
        string[] listed = [.. scenario.Listed.Select(each => each.Mobile)
            .Where(mobile => mobile.Position is Point place && IsOutside(place)).Select(mobile => mobile.Name)];
        double share = scenario.PlacedCount == 0
            ? 0
            : Enumerable.Range(0, SampledPlaces).Average(_ => IsOutside(site.RandomPoint(random)) ? 1 : 0);
        if (listed.Length > 0 || share > ToleratedShare)
        {
            string who = listed.Length > 0 ? $"mobile {Words.Some(listed)}" : Invariant($"{100 * share:0}% of the ground");
            yield return Doubt($"the nearest base is too near or too far for {who}", channel.Valid.DistanceM, "m");
        }
    }
}
