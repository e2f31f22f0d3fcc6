using System.Text.Json;
using System.Text.Json.Nodes;
using static System.FormattableString;

namespace NanoMpa.Bench.Recordings;

/// <summary>What a frame says, as JSON and as a line of text with the same names.</summary>
internal static class FrameFields
{
    public static JsonObject Of(WireFrame frame) => new()
    {
        ["type"] = TypeName(frame),
        ["version"] = frame.Version,
        ["network"] = frame.Network,
        ["from"] = Party(frame.Source),
        ["to"] = Party(frame.Destination),
        ["round"] = frame.Round,
        ["fields"] = Payload(frame),
        ["hex"] = Convert.ToHexString(frame.Bytes),
    };

    public static JsonObject Of(Hello hello) => new()
    {
        ["role"] = Name(hello.Role),
        ["firmware"] = Invariant($"{hello.Major}.{hello.Minor}.{hello.Patch}"),
        ["boot"] = hello.BootCount,
        ["min_dbm"] = Decibels(hello.MinMdbm),
        ["max_dbm"] = Decibels(hello.MaxMdbm),
        ["step_db"] = Decibels(hello.StepMdb),
        ["silence_ms"] = hello.LinkTimeoutMs,
        ["capacity"] = hello.Capacity,
        ["profiles"] = Json.Array(Enum.GetValues<Profile>().Where(hello.Has).Select(each => (JsonNode)Name(each))),
        ["features"] = Json.Array(Enum.GetValues<Features>()[1..].Where(hello.Has).Select(each => (JsonNode)Name(each))),
        ["aids"] = Of(hello.Aids),
    };

    public static IEnumerable<string> Names(Aids aids) =>
        Enum.GetValues<Aids>().Where(each => int.IsPow2((int)each) && aids.HasFlag(each)).Select(each => Name(each));

    public static string Text(WireFrame frame) =>
        ($"{TypeName(frame)}, {Party(frame.Source)} to {Party(frame.Destination)}, network {frame.Network}, round {frame.Round}"
        + (frame.Version == Frame.Version ? "" : Invariant($", protocol {frame.Version}"))
        + $": {Text(Payload(frame))}").TrimEnd(':', ' ');

    /// <summary>The fields in which two answers differ, as "power_dbm is 1.010, not 1.000".</summary>
    public static string Differences(WireFrame actual, WireFrame expected)
    {
        JsonObject theirs = Payload(actual);
        string[] fields = [.. Payload(expected)
            .Where(field => theirs.ContainsKey(field.Key) && Text(theirs[field.Key]) != Text(field.Value))
            .Select(field => $"{field.Key} is {Text(theirs[field.Key])}, not {Text(field.Value)}")];
        return fields.Length > 0
            ? string.Join("; ", fields)
            : $"the bytes are {Convert.ToHexString(actual.Bytes)}, not {Convert.ToHexString(expected.Bytes)}";
    }

    public static JsonObject Counters(WireFrame frame) => new(Enum.GetValues<Counter>()
        .Where(counter => counter < Counter.Count && frame.Payload.Length > 0 && (int)counter < frame.Payload[0])
        .Select(counter => KeyValuePair.Create<string, JsonNode?>(Name(counter), unchecked((uint)frame.Count(counter)))));

    public static string Name(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    private static string TypeName(WireFrame frame) =>
        frame.Version == Frame.Version && Enum.IsDefined(frame.Type) ? Name(frame.Type) : Invariant($"type_{(int)frame.Type}");

    private static string Party(int address) =>
        address == Addresses.Host ? "host"
        : address == Addresses.Broadcast ? "all"
        : Addresses.IsHandset(address) ? Invariant($"handset {address}")
        : Invariant($"base {Addresses.BaseId(address)}");

    private static string Text(JsonNode? node) => node switch
    {
        null => "off",
        JsonObject fields => string.Join(' ', fields.Select(field => $"{field.Key}={Text(field.Value)}")),
        JsonArray items => $"[{string.Join("; ", items.Select(Text))}]",
        JsonValue value when value.TryGetValue(out double level) => Invariant($"{level:0.000}"),
        _ => node.ToString(),
    };

    private static double? Decibels(int mdb) => Json.Level(Db.FromMdb(mdb));

    // What cannot be read is shown as it came.
    private static JsonObject Payload(WireFrame frame) => (frame.Version == Frame.Version ? Known(frame) : null)
        ?? new JsonObject { ["unread"] = Convert.ToHexString(frame.Payload) };

    private static JsonObject? Known(WireFrame frame) => frame.Type switch
    {
        FrameType.Probe or FrameType.Stop or FrameType.CountersQuery => [],
        FrameType.Hello when frame.AsHello() is Hello hello => Of(hello),
        FrameType.Configure when frame.AsSettings() is HandsetSettings settings => Of(settings),
        FrameType.Pilots when frame.AsPilots() is Pilots pilots => Of(pilots),
        FrameType.Report when frame.AsReport() is Report report => Of(report),
        FrameType.Beacon when frame.AsBeacon() is Beacon beacon => Of(beacon),
        FrameType.Measure when new Measure() is var measure && measure.Read(frame.Open()) => Of(measure),
        FrameType.ConfigureBase when ShortFrames.ReadLevelMdbm(frame.Open()) is not Level.Off and int mdbm =>
            new JsonObject { ["noise_dbm"] = Decibels(mdbm) }.With(ShortFrames.ReadBaseAids(frame.Open())),
        FrameType.Grant when frame.Payload.Length > 0 => new() { ["grant"] = Name(ShortFrames.ReadGrant(frame.Open())) },
        FrameType.Counters when frame.Payload.Length > 0 && frame.Payload.Length > 4 * frame.Payload[0] => Counters(frame),
        _ => SlotFields.Of(frame),
    };

    private static JsonObject Of(HandsetSettings settings) => new JsonObject
    {
        ["profile"] = Name(settings.Profile),
        ["target_db"] = Decibels(settings.TargetMdb),
        ["min_dbm"] = Decibels(settings.MinMdbm),
        ["max_dbm"] = Decibels(settings.MaxMdbm),
        ["step_db"] = Decibels(settings.StepMdb),
        ["start_dbm"] = Decibels(settings.StartMdbm),
        ["silence_ms"] = settings.SilenceMs,
        ["update_every_rounds"] = settings.UpdateEveryRounds,
        ["hysteresis_db"] = Decibels(settings.HysteresisMdb),
        ["dwell_rounds"] = settings.DwellRounds,
        ["retry_rounds"] = settings.RetryRounds,
        ["waits_for_grant"] = settings.WaitsForGrant,
        ["allowed_bases"] = Json.Array(settings.AllowedBases.Where(id => id != 0).Select(id => (JsonNode)id)),
    }.With(settings.Aids).With(settings.Aids.HasFlag(Aids.OuterLoop), ("outage_target", settings.OutageTargetPpm / 1e6));

    private static JsonObject Of(Measure measure) =>
        new JsonObject { ["received_dbm"] = Decibels(measure.ReceivedMdbm) }.With(measure);

    private static JsonObject Of(Pilots pilots) => new JsonObject
    {
        ["pilots"] = Json.Array(pilots.List.Take(pilots.Count).Select(pilot => new JsonObject
        {
            ["base"] = pilot.BaseId,
            ["received_dbm"] = Decibels(pilot.ReceivedMdbm),
            ["gain_db"] = Decibels(pilot.GainMdb),
            ["age_rounds"] = pilot.AgeRounds,
            ["room_db"] = Decibels(pilot.LoadMarginMdb),
            ["filling"] = pilot.WarnsOfOverload,
        })),
    }.With(pilots.FeedbackBaseId != 0, ("feedback_base", pilots.FeedbackBaseId), ("feedback_dbm", Decibels(pilots.FeedbackMdbm)));

    private static JsonObject Of(Report report) => new JsonObject
    {
        ["state"] = Name(report.State),
        ["base"] = report.BaseId,
        ["power_dbm"] = Decibels(report.PowerMdbm),
        ["wanted_dbm"] = Decibels(report.WantedMdbm),
        ["requested_base"] = report.RequestedBaseId,
        ["spare_db"] = Decibels(report.PowerHeadroomMdb),
        ["configured"] = report.IsConfigured,
        ["managed"] = report.IsManaged,
    }.With(
        report.HasTarget,
        ("target_db", Decibels(report.TargetMdb)), ("at_floor", report.IsAtFloor), ("follows", report.FollowsForecast));

    private static JsonObject Of(Beacon beacon) => new JsonObject
    {
        ["received_dbm"] = Decibels(beacon.ReceivedMdbm),
        ["pilot_dbm"] = Decibels(beacon.PilotMdbm),
        ["attached"] = beacon.AttachedCount,
        ["room_db"] = Decibels(beacon.LoadMarginMdb),
        ["filling"] = beacon.WarnsOfOverload,
    }.With(beacon.ForecastMdbm != Level.Off, ("forecast_dbm", Decibels(beacon.ForecastMdbm))).With(beacon);

    private static JsonArray Of(Aids aids) => Json.Array(Names(aids).Select(name => (JsonNode)name));

    private static JsonObject With(this JsonObject fields, Aids aids) => fields.With(aids != Aids.None, ("aids", Of(aids)));

    private static JsonObject With(this JsonObject fields, Reception heard) => fields.With(
        heard.Count > 0,
        ("levels", Json.Array(Enumerable.Range(0, heard.Count).Select(i =>
            new JsonObject { ["handset"] = heard.Addresses[i], ["level_dbm"] = Decibels(heard.LevelsMdbm[i]) }))));

    // The fields that a frame has only with aids.
    private static JsonObject With(this JsonObject fields, bool areThere, params (string Key, JsonNode? Value)[] more)
    {
        Array.ForEach(areThere ? more : [], field => fields[field.Key] = field.Value);
        return fields;
    }
}
