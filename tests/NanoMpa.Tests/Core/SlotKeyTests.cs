using NanoMpa.Bench.Recordings;
using NanoMpa.Core;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Tests;

/// <summary>Someone records a network in slots, and sends its packets again, as they were or altered.</summary>
/// <remarks>Each case also runs with no key, to show that the attack is one that would work.</remarks>
[TestClass]
public sealed class SlotKeyTests
{
    private const int Sensor = SlotRig.Bases;
    private const int Loud = -100000;

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void No_reading_with_a_changed_bit_is_delivered(bool isKeyed)
    {
        var rig = new TappedRig(isKeyed);
        rig.RunFrames(10);
        (rig.Deliveries, rig.Alter) = (0, (from, frame) => from == Sensor ? Flips(frame) : [frame]);

        rig.RunFrames(3);

        Assert.AreEqual(isKeyed, rig.Deliveries == 0);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void No_beacon_with_a_changed_bit_gives_a_slot(bool isKeyed)
    {
        var rig = new TappedRig(isKeyed) { Alter = (from, frame) => from == Sensor ? [frame] : Flips(frame) };

        rig.RunFrames(20);

        Assert.AreEqual(isKeyed, rig.Recording.TrueForAll(packet => packet.From != Sensor));
    }

    [TestMethod]
    [DataRow(true, false)]
    [DataRow(true, true)]
    [DataRow(false, false)]
    [DataRow(false, true)]
    public void No_recorded_reading_is_delivered_again(bool isKeyed, bool basesRestart)
    {
        var rig = new TappedRig(isKeyed);
        rig.RunFrames(20);
        rig.Nodes[Sensor] = null;
        Array.ForEach<int>(basesRestart ? [0, 1] : [], rig.Boot);

        rig.Deliveries = 0;
        rig.Replay(from => from == Sensor, frames: 20);

        Assert.AreEqual(isKeyed, rig.Deliveries == 0);
    }

    [TestMethod]
    [DataRow(true, false)]
    [DataRow(true, true)]
    [DataRow(false, false)]
    [DataRow(false, true)]
    public void No_recorded_beacon_gives_a_slot_or_says_that_a_reading_was_heard(bool isKeyed, bool sensorRestarts)
    {
        var rig = new TappedRig(isKeyed);
        for (int boots = 0; boots < 8; boots++)
        {
            // Each boot draws a grant for the recording.
            rig.Boot(Sensor);
            rig.RunFrames(8);
        }

        rig.Nodes[0] = rig.Nodes[1] = null;
        Array.ForEach<int>(sensorRestarts ? [Sensor] : [], rig.Boot);
        var sensor = (SlotSensor)rig.Nodes[Sensor];
        int heard = sensor.Outbox.HeardCount;

        rig.Replay(from => from != Sensor, frames: 64);

        Assert.AreEqual((isKeyed, isKeyed), (sensor.Outbox.HeardCount == heard, !sensor.IsOnAir));
    }

    [TestMethod]
    public void A_reading_that_comes_twice_in_its_frame_is_delivered_once()
    {
        TappedRig plain = new(isKeyed: true), echoed = new(isKeyed: true) { Alter = (_, frame) => [frame, frame] };

        plain.RunFrames(30);
        echoed.RunFrames(30);

        Assert.IsInRange(50, 60, plain.Deliveries);
        Assert.AreEqual((plain.Deliveries, plain.Digest), (echoed.Deliveries, echoed.Digest));
    }

    [TestMethod]
    public void A_sensor_leaves_a_near_base_that_is_deaf_for_a_far_one_that_hears_it()
    {
        var rig = new DeafRig();

        rig.RunFrames(1000);

        Assert.IsGreaterThan(930, rig.Deliveries);
    }

    // Each has a right CRC, as a forger's would.
    private static IEnumerable<byte[]> Flips(byte[] frame)
    {
        for (int bit = 8 * Frame.TypeAt; bit < 8 * (frame.Length - Frame.CrcLength); bit++)
        {
            byte[] copy = [.. frame];
            copy[bit / 8] ^= (byte)(1 << (bit % 8));
            yield return new WireFrame(copy).With().Bytes;
        }
    }

    /// <summary>The first base is 25 dB the cheaper, but receives nothing. With a key, a request reaches no other base.</summary>
    private sealed class DeafRig() : SlotRig(1, isKeyed: true)
    {
        protected override void Carry(int from, byte[] packet, int length, int powerMdbm) =>
            Hear(from == Sensor ? 1 : Sensor, packet, length, from == 0 ? Loud + 25000 : Loud);
    }

    /// <summary>One sensor, which both bases hear well.</summary>
    private sealed class TappedRig(bool isKeyed) : SlotRig(1, isKeyed)
    {
        private Queue<(int AtMs, int From, byte[] Frame)> _replay = [];

        public List<(int AtMs, int From, byte[] Frame)> Recording { get; } = [];

        public Func<int, byte[], IEnumerable<byte[]>> Alter { get; set; } = (_, frame) => [frame];

        /// <summary>Sends the latest frames' packets again, at the same times within their frames.</summary>
        public void Replay(Func<int, bool> takes, int frames)
        {
            _replay = new(Recording.Where(packet => takes(packet.From))
                .Select(packet => packet with { AtMs = packet.AtMs + (frames * FrameMs) }));
            RunFrames(frames);
        }

        protected override void OnTick()
        {
            while (_replay.TryPeek(out var packet) && NowMs - packet.AtMs >= 0)
            {
                Send(packet.From, _replay.Dequeue().Frame);
            }
        }

        protected override void Carry(int from, byte[] packet, int length, int powerMdbm)
        {
            Recording.Add((NowMs, from, packet[..length]));
            Alter(from, packet[..length]).ToList().ForEach(frame => Send(from, frame));
        }

        private void Send(int from, byte[] frame) =>
            Array.ForEach<int>(from == Sensor ? [0, 1] : [Sensor], to => Hear(to, frame, frame.Length, Loud));
    }
}
