using System.Text;
using NanoMpa.Bench.Radio;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Tests.Portable;
using NanoMpa.Tests.Radio;

namespace NanoMpa.Tests.Board;

/// <summary>Keyed boards on virtual radios, and packets that were recorded from them.</summary>
[TestClass]
public sealed class KeyedRadioTests(TestContext context)
{
    public static IEnumerable<object[]> Radios => NoHostTests.Radios;

    [TestMethod]
    [DynamicData(nameof(Radios))]
    public void Recorded_packets_change_nothing_that_a_restarted_handset_sends(object modem)
    {
        string[] Sent(bool isPlayed)
        {
            using SmallNetwork network = Recorded(modem, out List<byte[]> recording);
            network.Bases[0].SwitchOff();
            network.Reboot(network.Handsets[0], seconds: 1);
            List<string> sent = [];
            network.Air.Carried += burst => sent.Add($"{burst.StartMs} {burst.PowerDbm} {Bytes(burst).Length > Seal.Overhead}");
            foreach (byte[] packet in recording)
            {
                Play(network.Handsets[0], isPlayed ? packet : null);
                network.Run(0.5);
                Assert.AreEqual(Level.Off, network.Handset().PowerMdbm);
            }

            Assert.AreEqual(0, network.Handset().Counters[(int)Counter.Frames]);
            return [.. sent];
        }

        string[] alone = Sent(isPlayed: false), played = Sent(isPlayed: true);

        // A hail that echoes a recording is longer, and so may reach the air a moment later.
        Assert.IsNotEmpty(alone);
        CollectionAssert.AreEqual(alone.Select(Rough).ToArray(), played.Select(Rough).ToArray());
        static string Rough(string packet) => packet[packet.IndexOf(' ')..];
    }

    /// <summary>NANOMPA_FUZZ_INPUTS=1000000 gives each radio a million.</summary>
    [TestMethod]
    [DynamicData(nameof(Radios))]
    public void No_forged_altered_or_replayed_packet_reaches_a_controller(object modem)
    {
        using SmallNetwork network = Recorded(modem, out List<byte[]> recording);
        var random = new SeededRandom(1, 0);
        var otherKey = new SipHash(new byte[SipHash.KeyLength]);
        long packets = FuzzLength.Or(10_000);
        for (long n = 0; n < packets;)
        {
            // The boards talk for a while, so that they trust each other. One may then restart. Then they hear only the test.
            network.ExtraDb = (_, _) => 0;
            network.Run(90);
            Assert.AreEqual(HandsetState.Served, network.Handset().State);
            network.ExtraDb = (_, _) => -200;
            network.Run(0.2);
            if (random.Chance(0.5))
            {
                network.Reboot(network.Boards[random.Below(2)], seconds: 0);
            }

            // A packet that a board has missed is no replay to it while it still trusts the sender. That counts as relaying.
            byte[][] old = [.. recording.SkipLast(8).TakeLast(3000)];
            int[] before = [.. network.Boards.Select(board => board.Station.Controller.Counters[(int)Counter.Frames])];
            for (int count = 0; count < 500; count++, n += 2)
            {
                Array.ForEach(network.Boards, board => Play(board, Spoil([.. old[random.Below(old.Length)]])));
                network.Run(0.03);
            }

            network.Run(0.2);
            CollectionAssert.AreEqual(
                before, network.Boards.Select(board => board.Station.Controller.Counters[(int)Counter.Frames]).ToArray());
        }

        context.WriteLine($"{packets} packets, none obeyed.");

        byte[] Spoil(byte[] seal)
        {
            int contentAt = Seal.EchoesAt + (Seal.Word * (seal[Seal.KindAt] & 15));
            byte[] frame = seal[contentAt..^Seal.Word];
            long later = BitConverter.ToInt64(seal, Seal.StampAt) + 100_000;
            switch (random.Below(6))
            {
                case 0:
                    seal[random.Below(seal.Length)] ^= (byte)(1 << random.Below(8));
                    return seal;
                case 1:
                    Seal.WriteWord(seal, Seal.StampAt, later);
                    return seal;
                case 2:
                    return seal[..Seal.Write(seal, otherKey, seal[Seal.KindAt], later, frame, frame.Length)];
                case 3:
                    return frame.Length > 0 ? frame : HostFrames.Round(random.Below(65536), -10000);
                default:
                    return seal;
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Radios))]
    public void The_way_that_these_tests_play_a_packet_does_reach_a_board_with_no_key(object modem)
    {
        using var network = new SmallNetwork(modem, targetDb: -6, [[-300]]);
        network.Run(1);

        Play(network.Handsets[0], HostFrames.Round(1, -10000));
        network.Run(0.03);

        Assert.AreEqual(1, network.Handset().Counters[(int)Counter.Rounds]);
    }

    [TestMethod]
    [DynamicData(nameof(Radios))]
    public void A_handset_with_another_key_or_none_is_never_held_by_a_keyed_base(object modem)
    {
        using var network = new SmallNetwork(modem, targetDb: -6, [[-85], [-85], [-85]], change: settings =>
            settings.Key = settings.Address == 1 ? BoardPair.NewKey() : settings.Address == 2 ? new byte[16] : null);

        network.Run(120);

        Assert.AreEqual((1, HandsetState.Served), (network.Base().AttachedCount, network.Handset(0).State));
        Assert.AreEqual(HandsetState.Off, network.Handset(1).State);
    }

    private static SmallNetwork Recorded(object modem, out List<byte[]> recording)
    {
        var network = new SmallNetwork(modem, targetDb: -6, [[-85]], key: BoardPair.NewKey());
        List<byte[]> packets = recording = [];
        network.Air.Carried += burst =>
            packets.AddRange(network.ExtraDb(0, 1) == 0 && network.Bases[0].IsRunning ? [Bytes(burst)] : []);
        network.Run(120);
        Assert.AreEqual(HandsetState.Served, network.Handset().State);
        return network;
    }

    private static byte[] Bytes(Burst burst) =>
        burst.Sender is VirtualModem ? Convert.FromHexString(burst.Data) : Encoding.Latin1.GetBytes(burst.Data);

    // Straight into the receiver, so that none is lost in a collision.
    private static void Play(RadioBoard board, byte[] packet)
    {
        if (packet is not null)
        {
            string data = board.Radio is VirtualModem ? Convert.ToHexString(packet) : Encoding.Latin1.GetString(packet);
            board.Radio.Hear(new Burst(board.Radio, board.Radio.Channel, 0, data, double.MaxValue, double.MaxValue), -90, 12);
        }
    }
}
