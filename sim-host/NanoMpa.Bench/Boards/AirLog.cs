using System.Text;
using NanoMpa.Bench.Radio;

namespace NanoMpa.Bench.Boards;

/// <summary>A packet that was on air. Boards are numbered as the mobiles and then the bases.</summary>
internal readonly record struct Packet(double StartMs, double EndMs, int Sender, string Kind, double PowerDbm, int[] HeardBy);

/// <summary>What every board of a network has put on air.</summary>
internal sealed class AirLog
{
    /// <summary>At about 100 bytes each. A longer run keeps only its first.</summary>
    public const int MaxPackets = 5_000_000;

    public AirLog(Air air, int mobiles, int bases)
    {
        Uses = [.. Enumerable.Range(0, mobiles + bases).Select(_ => new AirUse())];
        air.Carried += burst =>
        {
            // A test may add a radio of its own.
            Uses.ElementAtOrDefault(burst.Sender.Index)?.Add(burst);
            if (Packets is { Count: < MaxPackets })
            {
                int[] heardBy = [.. burst.HeardBy.Select(radio => radio.Index).Where(index => index >= mobiles)];
                Packets.Add(new Packet(burst.StartMs, burst.EndMs, burst.Sender.Index, KindOf(burst), burst.PowerDbm, heardBy));
            }
        };
    }

    public AirUse[] Uses { get; }

    /// <summary>Null keeps none.</summary>
    public List<Packet>? Packets { get; set; }

    private static string KindOf(Burst burst)
    {
        byte[] bytes = burst.Sender is VirtualModem ? Convert.FromHexString(burst.Data) : Encoding.Latin1.GetBytes(burst.Data);
        var frame = new FrameParser();
        var reading = new Reading();
        frame.Add(bytes, 0, bytes.Length);
        return !frame.Next() ? "hail" : frame.Type switch
        {
            FrameType.Reading => reading.Read(frame) && reading.DataLength > 0 ? "reading" : "empty",
            FrameType.SlotBeacon => "beacon",
            FrameType type => string.Intern(Json.Name(type)),
        };
    }
}
