using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Monitoring;

/// <summary>The frames from one base's serial port. It passes on the deliveries whose key, or lack of one, is ours.</summary>
internal sealed class BaseFeed(byte[]? key)
{
    // A longer step of a base's clock is a restart.
    private const int LongestGapMs = 24 * 3600 * 1000;

    // One bad frame may be damage that passed the CRC.
    private const int RefusedInARow = 3;

    private readonly SipHash? _key = key is null ? null : new SipHash(key);
    private int _trust;
    private int? _clockMs;

    /// <summary>Why its latest frames were refused, or null.</summary>
    public string? Refusal { get; private set; }

    /// <summary>By the base's own clock, from its first delivery to its latest.</summary>
    public TimeSpan Elapsed { get; private set; }

    public Delivery? Take(WireFrame frame)
    {
        if (frame.Version != Frame.Version || Addresses.BaseId(frame.Source) == 0)
        {
            return null;
        }

        bool isOfSlots = frame.Type is FrameType.SlotBeacon or FrameType.Delivery;
        bool isOurs = isOfSlots && SlotFrames.IsOurs(frame.Open(), _key);
        _trust = isOurs ? RefusedInARow : Math.Max(0, _trust - 1);
        Refusal = _trust > 0 ? null
            : !isOfSlots ? "its base is not in slots, and so carries no readings. Flash it with --site."
            : _key is null ? "its base has a key. Give --key-file, or a --site with a key_file."
            : frame.HasTag ? "its base has another key, so its readings are not printed."
            : "its base has no key, so its readings are not printed. Leave out the key, or flash the boards with it.";
        if (!isOurs || frame.AsDelivery() is not Delivery delivery || !Addresses.IsHandset(delivery.Sensor))
        {
            return null;
        }

        int stepMs = delivery.ClockMs - (_clockMs ?? delivery.ClockMs);
        Elapsed += TimeSpan.FromMilliseconds(stepMs is >= 0 and <= LongestGapMs ? stepMs : 0);
        _clockMs = delivery.ClockMs;
        return delivery;
    }
}
