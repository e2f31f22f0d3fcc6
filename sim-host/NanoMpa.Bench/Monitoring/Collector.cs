using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Monitoring;

/// <summary>Joins the copies of each reading that several bases deliver, so that it reaches the user once.</summary>
/// <param name="nameOf">A board's name, from its address.</param>
internal sealed class Collector(Func<int, string> nameOf)
{
    // A sensor repeats only its latest reading, but one port may lag behind the others.
    private const int Remembered = 32;

    // With no key, anyone can invent senders.
    private const int MaxSensors = 100_000;

    // Base64's plus signs stay as they are.
    private static readonly JsonSerializerOptions OneLine = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly Queue<Heard> _waiting = [];
    private readonly Dictionary<Identity, Heard> _known = [];
    private readonly Dictionary<(int Network, int Sensor), Queue<Heard>> _printed = [];
    private readonly Dictionary<(int Network, int Sensor, int Base), Identity> _latest = [];

    public void Add(WireFrame frame, Delivery delivery, DateTimeOffset time)
    {
        Reading reading = delivery.Reading;
        string data = Convert.ToBase64String(reading.Data());
        var identity = new Identity(frame.Network, delivery.Sensor, reading.Boot, reading.Count, data);
        if (_latest.Count > MaxSensors)
        {
            _latest.Clear();
            _printed.Clear();
            _known.Clear();
        }

        (int, int, int) path = (frame.Network, delivery.Sensor, frame.Source);
        if (_latest.GetValueOrDefault(path) == identity)
        {
            return;
        }

        // A base that has delivered something else since is not repeating itself: the sensor's counts have come round.
        _latest[path] = identity;
        if (!_known.TryGetValue(identity, out Heard? heard) || !heard.Bases.Add(frame.Source))
        {
            _waiting.Enqueue(_known[identity] = heard = new Heard(identity, time, reading.PowerMdbm, [frame.Source], []));
        }

        // A packet that was sent again may have had another power, and its level would then mislead a survey.
        if (reading.PowerMdbm == heard.PowerMdbm)
        {
            heard.Copies.Add(new Copy(frame.Source, delivery.LevelMdbm, delivery.SnrMdb, delivery.LateMs));
        }
    }

    /// <summary>Gives a line for each reading that was first heard by this time. Later copies of those are dropped.</summary>
    public IEnumerable<string> Take(DateTimeOffset until)
    {
        while (_waiting.TryPeek(out Heard? heard) && heard.Time <= until)
        {
            (int, int) sensor = (heard.Identity.Network, heard.Identity.Sensor);
            Queue<Heard> printed = _printed.GetValueOrDefault(sensor) ?? (_printed[sensor] = []);
            printed.Enqueue(_waiting.Dequeue());
            if (printed.Count > Remembered && printed.Dequeue() is var old && _known.GetValueOrDefault(old.Identity) == old)
            {
                _known.Remove(old.Identity);
            }

            yield return Line(heard);
        }
    }

    private string Line(Heard heard) => new JsonObject
    {
        ["time"] = $"{heard.Time.UtcDateTime:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}",
        ["sensor"] = nameOf(heard.Identity.Sensor),
        ["count"] = heard.Identity.Count,
        ["data"] = heard.Identity.Data,
        ["power_dbm"] = Db.FromMdb(heard.PowerMdbm),
        ["offset_ms"] = heard.Copies.Find(copy => copy.LateMs != Delivery.OtherCell)?.LateMs,
        ["bases"] = Json.Array(heard.Copies.OrderByDescending(copy => copy.LevelMdbm).Select(copy => new JsonObject
        {
            ["base"] = nameOf(copy.Base),
            ["rssi_dbm"] = Db.FromMdb(copy.LevelMdbm),
            ["snr_db"] = Db.FromMdb(copy.SnrMdb),
        })),
    }.ToJsonString(OneLine);

    private sealed record Identity(int Network, int Sensor, int Boot, int Count, string Data);

    private sealed record Copy(int Base, int LevelMdbm, int SnrMdb, int LateMs);

    private sealed record Heard(Identity Identity, DateTimeOffset Time, int PowerMdbm, HashSet<int> Bases, List<Copy> Copies);
}
