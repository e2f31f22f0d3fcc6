using System.Text.Json.Nodes;

namespace NanoMpa.Bench.Recordings;

/// <summary>What a frame of slots says, for <see cref="FrameFields"/>.</summary>
internal static class SlotFields
{
    /// <returns>Null for any other frame, and for one that is too short.</returns>
    public static JsonObject? Of(WireFrame frame)
    {
        JsonObject? fields = frame.AsSlotBeacon() is SlotBeacon beacon ? Of(beacon)
            : frame.AsDelivery() is Delivery delivery ? Of(delivery)
            : frame.AsReading() is Reading it ? Of(it, ("slot", it.Slot), ("standing", Json.Name(it.Standing)))
            : null;
        fields?.Add("keyed", frame.HasTag);
        return fields;
    }

    public static IEnumerable<int> HeardSlots(this SlotBeacon beacon) =>
        Enumerable.Range(0, beacon.SlotCount).Where(beacon.WasHeard);

    public static byte[] Data(this Reading reading) => reading.Bytes[reading.DataAt..(reading.DataAt + reading.DataLength)];

    private static JsonObject Of(SlotBeacon beacon) => new()
    {
        ["pilot_dbm"] = Db.FromMdb(beacon.PilotMdbm),
        ["offer_dbm"] = Db.FromMdb(beacon.OfferMdbm),
        ["full"] = beacon.IsFull,
        ["previous_late_ms"] = beacon.PreviousLateMs == SlotBeacon.UnknownLateMs ? null : beacon.PreviousLateMs,
        ["slots"] = beacon.SlotCount,
        ["heard_slot"] = Json.Array(beacon.HeardSlots().Select(slot => (JsonNode)slot)),
        ["orders"] = Json.Array(Enumerable.Range(0, beacon.OrderCount).Select(n => new JsonObject
        {
            ["handset"] = beacon.Sensors[n],
            ["slot"] = beacon.Slots[n],
            ["power_dbm"] = Db.FromMdb(beacon.PowersMdbm[n]),
        })),
    };

    private static JsonObject Of(Delivery delivery) => Of(
        delivery.Reading, ("handset", delivery.Sensor), ("level_dbm", Db.FromMdb(delivery.LevelMdbm)),
        ("snr_db", Db.FromMdb(delivery.SnrMdb)), ("offset_ms", delivery.LateMs == Delivery.OtherCell ? null : delivery.LateMs),
        ("clock_ms", unchecked((uint)delivery.ClockMs)));

    private static JsonObject Of(Reading reading, params (string Key, JsonNode? Value)[] first) =>
        new(first.Select(field => KeyValuePair.Create(field.Key, field.Value)))
        {
            ["boot"] = reading.Boot,
            ["power_dbm"] = Db.FromMdb(reading.PowerMdbm),
            ["data"] = Convert.ToHexString(reading.Data()),
        };
}
