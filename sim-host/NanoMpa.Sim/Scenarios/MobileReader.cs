using NanoMpa.Sim.Tables;
using static System.FormattableString;

namespace NanoMpa.Sim.Scenarios;

/// <summary>Reads a scenario's [[mobile]] tables, on top of its [defaults].</summary>
internal sealed class MobileReader
{
    // Antennas can give a short path some gain, but a larger value is probably a loss without its minus sign.
    private const double MaxGainDb = 20;

    private readonly Dictionary<string, int> _baseIndex;
    private readonly Site? _site;
    private readonly HashSet<string> _names = [];

    public MobileReader(IReadOnlyList<BaseStation> bases, Site? site, TomlNode? defaults)
    {
        _baseIndex = bases.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        _site = site;
        Usual = defaults is null ? new Mobile("") : WithSettings(new Mobile(""), defaults);
    }

    public static IReadOnlyList<string> SettingKeys { get; } =
        ["target_db", "min_dbm", "max_dbm", "step_db", "start_dbm", "bases", "update_every_rounds"];

    public Mobile Usual { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The length of a round in the packet logs, if there are any.</summary>
    public int? TraceRoundMs { get; private set; }

    public ListedMobile Read(TomlNode node)
    {
        node.Allow(["name", "x_m", "y_m", "gains_db", "trace", .. SettingKeys, .. Roster.Keys]);
        Mobile mobile = WithSettings(Usual, node) with
        {
            Name = ScenarioReader.ReadName(node, _names),
            Position = ScenarioReader.ReadPosition(node, _site),
        };
        return (mobile.Position, node["gains_db"], node["trace"]) switch
        {
            (not null, null, null) => new ListedMobile(mobile, null),
            (null, TomlNode gains, null) => new ListedMobile(mobile, ReadGains(gains)),
            (null, null, TomlNode trace) => ListedMobile.Along(mobile, ReadTrace(trace)),
            _ => throw node.Error("a mobile needs exactly one of a position (x_m), gains_db and trace."),
        };
    }

    /// <summary>A base by its name, which for a placed base is its number.</summary>
    public int IndexOfBase(TomlNode name) => IndexOfBase(name.TextOrNumber, name);

    // An infinite limit becomes the largest level that the tool accepts.
    private static double? LimitDbm(TomlNode? node) =>
        node?.Value is double dbm && double.IsInfinity(dbm)
            ? Math.CopySign(Limits.LevelDb, dbm)
            : node?.Number(-Limits.LevelDb, Limits.LevelDb);

    private static double GainDb(TomlNode node) => node.Value switch
    {
        double.NaN => double.NegativeInfinity,
        > MaxGainDb and double db =>
            throw node.Error(Invariant($"a gain of {db} dB is implausible. A path loss of {db} dB is a gain of {-db}.")),
        _ => node.Number(double.NegativeInfinity, MaxGainDb),
    };

    private int IndexOfBase(string name, TomlNode place) => _baseIndex.TryGetValue(name, out int k)
        ? k
        : throw place.Error($"there is no base named '{name}'.{Spelling.Suggest(name, _baseIndex.Keys)}");

    private Mobile WithSettings(Mobile mobile, TomlNode node)
    {
        double? targetDb = node["target_db"]?.Number(Limits.MinTargetDb, Limits.MaxTargetDb);
        mobile = mobile.With(targetDb, LimitDbm(node["min_dbm"]), LimitDbm(node["max_dbm"])) with
        {
            StepDb = node["step_db"]?.Number(0, NetworkRules.MaxStepDb) ?? mobile.StepDb,
            StartDbm = node["start_dbm"]?.Number(double.NegativeInfinity, Limits.LevelDb) ?? mobile.StartDbm,
            UpdateEveryRounds = node["update_every_rounds"]?.Whole(1, NetworkRules.MaxUpdateEveryRounds)
                ?? mobile.UpdateEveryRounds,
            AllowedBases = node["bases"] is not TomlNode allowed ? mobile.AllowedBases
                : allowed.Items.Count > 0 ? [.. allowed.Items.Select(IndexOfBase).Distinct().Order()]
                : throw allowed.Error("'bases' is empty. Leave it out to allow every base."),
        };

        // Each value has been checked by itself, so the only fault left is a minimum above the maximum.
        return NetworkRules.Fault(mobile, _baseIndex.Count) is string fault
            ? throw (node["min_dbm"] ?? node["max_dbm"] ?? node).Error(fault)
            : mobile;
    }

    private Func<int, double> ReadGains(TomlNode node)
    {
        if (node.Value is OrderedDictionary<string, TomlNode> byName)
        {
            var byBase = byName.Values.ToDictionary(field => IndexOfBase(field.Key, field), GainDb);
            return k => byBase.GetValueOrDefault(k, double.NegativeInfinity);
        }

        double[] inOrder = [.. node.Items.Select(GainDb)];
        return inOrder.Length == _baseIndex.Count
            ? k => inOrder[k]
            : throw node.Error(
                $"'gains_db' has {inOrder.Length} values for {_baseIndex.Count} bases. Write -inf for a base that is not heard.");
    }

    private Trace ReadTrace(TomlNode node)
    {
        var options = new TableOptions
        {
            Missing = [.. (node["missing"]?.Items ?? []).Select(item => item.TextOrNumber)],
            LogOnlyMore = node["log_only"] is { Value: string only }
                ? [only]
                : [.. (node["log_only"]?.Items ?? []).Select(item => item.Text)],
        };
        node.ReadInto(options, "file", "missing", "log_only");
        string path = Path.Combine(Path.GetDirectoryName(node.File) ?? "", node.Need("file").Text);
        GainTable table;
        try
        {
            table = GainTable.ReadTrace(path, options);
        }
        catch (InputException error)
        {
            throw node.Error($"in this trace, whose keys are the flags of --trace: {error.Message}");
        }

        if (table.SenderNames.Count > 1)
        {
            throw node.Error(
                $"this trace has the senders {Words.Some(table.SenderNames)}, and a mobile needs one. Choose it with log_only.");
        }

        Warnings.AddRange(table.Warnings);
        TraceRoundMs ??= table.Levels.RoundMs;

        var columns = table.BaseNames.Index().ToDictionary(each => IndexOfBase(each.Item, node), each => each.Index);
        return new Trace(
            table.RowNames.Count,
            (round, k) => columns.TryGetValue(k, out int column) ? table.GainDb(round, column) : double.NegativeInfinity);
    }
}
