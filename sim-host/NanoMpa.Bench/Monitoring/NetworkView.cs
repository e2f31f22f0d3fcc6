using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Monitoring;

/// <summary>A beacon or a report, in words.</summary>
/// <param name="IsBase">Which of the two.</param>
/// <param name="Network">Its sender's.</param>
/// <param name="Id">A base's id, or a handset's address.</param>
/// <param name="Values">In the order of <see cref="NetworkView.BaseNames"/> or <see cref="NetworkView.HandsetNames"/>.</param>
/// <param name="AtS">When it was heard.</param>
internal sealed record Sighting(bool IsBase, int Network, int Id, string[] Values, double AtS)
{
    public override string ToString() => $"{AtS:0.000} {(IsBase ? "base" : "handset")} {Id} network={Network} " + string.Join(
        ' ', (IsBase ? NetworkView.BaseNames : NetworkView.HandsetNames).Zip(Values, (name, value) => $"{name}={value}"));
}

/// <summary>The latest that each base and handset has said.</summary>
internal sealed class NetworkView
{
    // Anyone may send frames from any number of addresses.
    private const int MaxSenders = 1000;

    private readonly SortedDictionary<(int Network, int Address), Sighting> _latest = [];

    public static string[] BaseNames { get; } = ["handsets", "received_dbm", "margin_db", "overload", "rssi_dbm"];

    public static string[] HandsetNames { get; } = ["base", "power_dbm", "state", "rssi_dbm"];

    public IEnumerable<Sighting> Latest => _latest.Values;

    /// <returns>Null for a frame that is no beacon, report or reading.</returns>
    public Sighting? Note(WireFrame frame, int levelMdbm, double atS)
    {
        // A base in slots tells of each sensor that it hears.
        Delivery? delivery = frame.AsDelivery();
        int address = delivery?.Sensor ?? frame.Source, baseId = Addresses.BaseId(address);
        string[]? values =
            frame.Version != Frame.Version ? null
            : baseId != 0 ? OfBase(frame, Text(levelMdbm))
            : !Addresses.IsHandset(address) ? null
            : delivery is not null ?
                [$"{Addresses.BaseId(frame.Source)}", Text(delivery.Reading.PowerMdbm), "heard", Text(delivery.LevelMdbm)]
            : frame.AsReport() is Report report ?
                [report.BaseId == 0 ? "-" : $"{report.BaseId}", Text(report.PowerMdbm), Json.Name(report.State), Text(levelMdbm)]
            : null;
        if (values is null)
        {
            return null;
        }

        var sighting = new Sighting(baseId != 0, frame.Network, baseId != 0 ? baseId : address, values, atS);
        _latest[(frame.Network, address)] = sighting;
        if (_latest.Count > MaxSenders)
        {
            _latest.Remove(_latest.MinBy(each => each.Value.AtS).Key);
        }

        return sighting;
    }

    private static string[]? OfBase(WireFrame frame, string level) =>
        frame.AsBeacon() is Beacon it ?
            [$"{it.AttachedCount}", Text(it.ReceivedMdbm), Text(it.LoadMarginMdb), Text(it.WarnsOfOverload), level]
        : frame.AsSlotBeacon() is SlotBeacon slots ? [$"{slots.HeardSlots().Count()}", "-", "-", Text(slots.IsFull), level]
        : null;

    private static string Text(bool isSo) => isSo ? "yes" : "no";

    private static string Text(int levelMdb) => levelMdb == Level.Off ? "-" : $"{Db.FromMdb(levelMdb):0.0}";
}
