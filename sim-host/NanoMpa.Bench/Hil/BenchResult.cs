using System.Text.Json.Nodes;
using NanoMpa.Bench.Recordings;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Bench.Hil;

/// <summary>How a test of devices ended.</summary>
/// <param name="Slots">In the order of the ports.</param>
/// <param name="Run">The network's result; null if there was no run, or the user stopped the test.</param>
/// <param name="IsStopped">Whether the user ended it.</param>
internal sealed record BenchResult(IReadOnlyList<TestSlot> Slots, RunResult? Run, bool IsStopped)
{
    public IEnumerable<Check> Checks => Slots.SelectMany(slot => slot.Checks);

    public bool HasPassed => !IsStopped && Total(Outcome.Failed) == 0;

    public string Headline
    {
        get
        {
            string skipped = Total(Outcome.Skipped) is > 0 and int count ? $", {count} skipped" : "";
            string[] failed = [.. Slots.SelectMany(slot => slot.Checks
                .Where(check => check.Outcome == Outcome.Failed)
                .Select(check => $"{check.Name} on {slot.Port}"))];
            return failed.Length > 0 ? $"Failed: {Words.Some(failed)}."
                : $"{(IsStopped ? "Stopped after" : "Passed:")} {Count.Of(Total(Outcome.Passed), "check")} "
                    + $"on {Count.Of(Slots.Count, "device")}{skipped}.";
        }
    }

    public int Total(Outcome outcome) => Checks.Count(check => check.Outcome == outcome);

    /// <summary>Adds the checks and the devices to a result. Released keys never change.</summary>
    public JsonObject AddTo(JsonObject json)
    {
        json.Insert(1, "passed", HasPassed);
        json["checks"] = Json.Array(Slots.SelectMany(slot => slot.Checks.Select(check => new JsonObject
        {
            ["port"] = slot.Port,
            ["name"] = check.Name,
            ["outcome"] = Json.Name(check.Outcome),
            ["detail"] = $"{check.Detail}\n{check.Evidence}".TrimEnd(),
        })));
        json["devices"] = Json.Array(Slots.Select(Describe));
        return json;
    }

    public static JsonObject Describe(ReferenceModel reference) => new()
    {
        ["compared"] = reference.Compared,
        ["mismatches"] = reference.Mismatches,
        ["first_mismatch"] = reference.First is not Mismatch first ? null : new JsonObject
        {
            ["round"] = first.Device.Round,
            ["time_s"] = first.TimeUs / 1e6,
            ["input"] = FrameFields.Of(first.Input),
            ["device"] = FrameFields.Of(first.Device),
            ["desktop"] = FrameFields.Of(first.Desktop),
        },
    };

    private static JsonObject Describe(TestSlot slot) => new()
    {
        ["port"] = slot.Port,
        ["plays"] = slot.Plays,
        ["hello"] = slot.Device is null ? null : FrameFields.Of(slot.Device.Identity.Hello),
        ["shadow"] = Describe(slot.Link.ReferenceModel),
        ["latency_ms"] = new JsonObject
        {
            ["median"] = Json.Level(slot.Link.Latency.WithinMs(0.5)),
            ["p99"] = Json.Level(slot.Link.Latency.WithinMs(0.99)),
            ["max"] = Json.Level(slot.Link.Latency.WithinMs(1)),
        },
        ["link"] = new JsonObject(
        [
            new("frames_sent", slot.Link.FramesSent),
            new("frames_received", slot.Link.Incoming.Frames),
            .. slot.Faults.Select(fault => KeyValuePair.Create<string, JsonNode?>(fault.Key, fault.Count)),
        ]),
        ["counters"] = slot.Device is null ? null : FrameFields.Counters(slot.Device.LatestCounters),
    };
}
