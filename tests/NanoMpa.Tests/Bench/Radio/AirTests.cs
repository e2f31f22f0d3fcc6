using NanoMpa.Bench.Radio;
using NanoMpa.Bench.Sites;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Tests.Radio;

[TestClass]
public sealed class AirTests
{
    /// <summary>At SF7 and 500 kHz a symbol lasts 0.256 ms, the noise is -111 dBm, and the sensitivity -118.5 dBm.</summary>
    [TestMethod]
    [DataRow("Locking", -110, -100, 5, "")]
    [DataRow("Capturing", -110, -100, 5, "second")]
    [DataRow("Locking", -110, -100, 0.7, "second")]
    [DataRow("Locking", -110, -100, 0.8, "")]
    [DataRow("Locking", -120, -100, 5, "second")]
    [DataRow("Locking", -100, -110, 5, "first")]
    [DataRow("Capturing", -100, -105, 5, "")]
    [DataRow("Locking", -110, -100, 25, "first second")]
    [DataRow("Capturing", -117, -124, 5, "")]
    public void Two_packets_of_20_ms_meet_at_a_receiver(string receiver, int firstDbm, int secondDbm, double gapMs, string heard)
    {
        var air = new Air((_, _) => 0) { Receiver = Enum.Parse<Receiver>(receiver) };
        Probe listener = air.Add(new Probe(air));

        air.Add(new Probe(air)).Send("first", firstDbm, 1);
        air.Add(new Probe(air)).Send("second", secondDbm, 1 + gapMs);
        Run(air, 100);

        Assert.AreEqual(heard, string.Join(' ', listener.Heard.Select(packet => packet.Data)));
    }

    [TestMethod]
    public void Each_packet_has_a_fade_of_its_own_on_each_path()
    {
        var air = new Air((_, _) => -80) { FadingDb = 3 };
        Probe sender = air.Add(new Probe(air)), one = air.Add(new Probe(air)), other = air.Add(new Probe(air));

        for (int n = 0; n < 2000; n++)
        {
            sender.Send("", 0, air.NowMs + 1);
            Run(air, 25);
        }

        // Two independent fades differ by 3 dB times the root of 2.
        double[] levelsDbm = [.. one.Heard.Select(packet => packet.Dbm)];
        Assert.AreEqual(-80, levelsDbm.Average(), 0.25);
        Assert.AreEqual(4.24, Rms(levelsDbm.Zip(levelsDbm[1..], (a, b) => a - b)), 0.25);
        Assert.AreEqual(4.24, Rms(levelsDbm.Zip(other.Heard, (a, b) => a - b.Dbm)), 0.25);
    }

    [TestMethod]
    public void Adr_falls_at_once_but_rises_only_after_twenty_readings_and_repeats_when_it_loses_some()
    {
        var device = new AdrDevice(marginDb: 10, leastSnrDb: -7.5, mostRepeats: 3);

        // 12 + 7.5 - 10 dB is three steps of 3 dB, and -4 + 7.5 - 10 dB is two the other way.
        device.OnHeard(1, snrDb: 12);
        Assert.AreEqual(3, device.Steps);
        for (int n = 1; n <= 20; n++)
        {
            Assert.AreEqual(3, device.Steps);
            device.OnHeard(1 + (2 * n), snrDb: -4);
        }

        Assert.AreEqual((1, 3), (device.Steps, device.Repeats));
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    private static void Run(Air air, int ms)
    {
        while (ms-- > 0)
        {
            air.Tick();
        }
    }

    private sealed class Probe : VirtualRadio
    {
        public Probe(Air air)
            : base(air) => Channel = new LoRaChannel(SpreadingFactor: 7, BandwidthKhz: 500);

        public List<(string Data, double Dbm)> Heard { get; } = [];

        public void Send(string data, int dbm, double startMs)
        {
            PowerDbm = dbm;
            Air.Add(new Burst(this, Channel, 0, data, startMs, startMs + 20));
        }

        public override void Reset() => Heard.Clear();

        internal override bool Hear(Burst burst, double readingDbm, double snrDb)
        {
            Heard.Add((burst.Data, readingDbm));
            return true;
        }

        internal override void HearDamaged(Burst burst)
        {
        }
    }
}
