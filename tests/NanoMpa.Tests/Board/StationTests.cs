using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Tests.Board;

[TestClass]
public sealed class StationTests
{
    [TestMethod]
    public void Each_of_the_64_levels_reaches_the_attenuator_without_passing_through_another()
    {
        using var pins = new WiredPins();
        var stage = new Pe4312(pins.Controller, PinMap.Classic(), fullMdbm: 10000);
        foreach (int word in Enumerable.Range(0, 64).Select(n => n * 37 % 64))
        {
            HashSet<double> seen = [pins.AttenuationDb, word / 2.0];
            int expected = seen.Count;
            pins.AfterWrite = () => seen.Add(pins.AttenuationDb);

            // A power between two levels takes the higher.
            Assert.AreEqual(10000 - (500 * word), stage.Apply(10000 - (500 * word) - 499));
            Assert.AreEqual(word / 2.0, pins.AttenuationDb);
            Assert.HasCount(expected, seen);
        }
    }

    [TestMethod]
    public void The_attenuator_is_set_before_the_transmitter_is_enabled_and_closed_after_it_is_disabled()
    {
        using var bench = new Bench();
        HashSet<double> onAir = [];
        bench.Pins.AfterWrite = () => onAir.Add(bench.Pins.IsEnabled ? bench.Pins.AttenuationDb : double.NaN);

        bench.Station.Step(0);
        Assert.AreEqual((false, 31.5), (bench.Pins.IsEnabled, bench.Pins.AttenuationDb));
        bench.Round(0, -20000);
        bench.Station.Step(5000);

        Assert.AreEqual((false, 31.5), (bench.Pins.IsEnabled, bench.Pins.AttenuationDb));
        Assert.IsTrue(onAir.SetEquals([double.NaN, 20]));
    }

    [TestMethod]
    public void A_board_that_runs_out_of_memory_as_it_starts_flashes_its_led_and_sends_nothing()
    {
        using var pins = new WiredPins();
        var station = new Station(
            Role.Handset, new BoardSettings { Modem = new HungryModem() }, true, pins.Controller, new NoPort(), 1);

        for (int nowMs = 0; nowMs < 10240; nowMs += 10)
        {
            station.Step(nowMs);
        }

        // It changes every 128 ms.
        Assert.AreEqual(80, pins.Edges(Pin.StatusLed), 1);
        Assert.AreEqual(0, pins.Edges(Pin.TransmitEnable));
        Assert.Contains("too little memory", station.Loop.LastFault.Message);
    }

    [TestMethod]
    public void An_exception_at_any_pin_write_or_port_call_leaves_the_transmitter_off_and_the_loop_alive()
    {
        int tried = 0;
        for (bool hasThrown = true; hasThrown; tried++)
        {
            using var bench = new Bench();
            int calls = 0;
            bench.Port.OnUse = () => _ = calls++ == tried ? throw new IOException() : 0;
            bench.Pins.BeforeWrite = _ => bench.Port.OnUse();
            bench.Pins.AfterWrite = () =>
                Assert.IsFalse(bench.Pins.IsEnabled && bench.Pins.AttenuationDb < 5, "Over the ceiling.");

            for (int round = 0; round < 4 && bench.Station.Loop.Faults == 0; round++)
            {
                bench.Round(round, -1000 - (9500 * round));
            }

            hasThrown = calls > tried;
            Assert.AreEqual(hasThrown, !bench.Pins.IsEnabled, $"Call {tried}.");
            Assert.AreEqual(hasThrown, bench.Pins.AttenuationDb == 31.5, $"Call {tried}.");

            bench.Port.OnUse = () => { };
            bench.Round(10, -12000);
            Assert.AreEqual((true, 12.0), (bench.Pins.IsEnabled, bench.Pins.AttenuationDb), $"Call {tried}.");
            Assert.AreEqual(hasThrown ? 1 : 0, bench.Station.Loop.Faults);
        }

        Assert.IsGreaterThan(80, tried);
    }

    [TestMethod]
    public void The_watchdog_is_fed_only_while_the_transmitter_can_be_turned_off()
    {
        using var bench = new Bench();
        bench.Idle(0, 2600);
        Assert.AreEqual(10, bench.Pins.Edges(Pin.Watchdog));

        bench.Round(0, -20000, nowMs: 2590);
        bench.Pins.BeforeWrite = pin => _ = pin == PinMap.Classic()[Pin.TransmitEnable] ? throw new IOException() : 0;
        bench.Idle(6000, 9000);

        Assert.AreEqual(10, bench.Pins.Edges(Pin.Watchdog));
        Assert.AreEqual(31.5, bench.Pins.AttenuationDb);
    }

    [TestMethod]
    public void The_led_beats_when_idle_is_lit_on_air_and_flickers_without_settings()
    {
        using Bench idle = new(), onAir = new(), lost = new(hasSettings: false);
        onAir.Round(0, -20000);
        Array.ForEach([idle, onAir, lost], bench => bench.Idle(0, 2040));

        Assert.AreEqual(2, idle.Pins.Edges(Pin.StatusLed));
        Assert.AreEqual((1, true), (onAir.Pins.Edges(Pin.StatusLed), onAir.Pins.IsHigh(Pin.StatusLed)));
        Assert.AreEqual(16, lost.Pins.Edges(Pin.StatusLed));
    }

    [TestMethod]
    public void A_serial_port_that_will_not_open_is_tried_again_at_every_step()
    {
        using var scratch = new Scratch();
        using var pins = new WiredPins();
        using var port = new SerialBytePort(scratch.PathOf("no-such-port"), 115200);
        var station = new Station(Role.Base, new BoardSettings(), true, pins.Controller, port, 1);
        station.Step(0);
        station.Step(10);

        Assert.AreEqual(2, station.Loop.Faults);
        Assert.AreEqual((false, 31.5), (pins.IsEnabled, pins.AttenuationDb));
    }

    [TestMethod]
    public void A_board_drives_the_pins_of_its_settings_and_no_others()
    {
        var map = new PinMap(Chip.Esp32C3, 0, 1, 7, 6, 10, 3, 4, 5);
        using var pins = new WiredPins(map);
        new Station(Role.Handset, new BoardSettings { Pins = map }, true, pins.Controller, new FakePort(), 1).Step(0);

        Assert.AreEqual(("3 4 5 6 7 10", 31.5), (string.Join(' ', pins.Opened), pins.AttenuationDb));
    }

    [TestMethod]
    [DataRow("ESP32_S3_OCTAL", 72)]
    [DataRow("ESP32_C3", 72)]
    [DataRow("ESP32_C6_THREAD", 72)]
    [DataRow("ESP32_REV0", 71)]
    [DataRow("ESP32_PICO", 0)]
    public void A_board_with_settings_for_another_chip_or_with_damaged_ones_opens_no_pin(string target, int length)
    {
        byte[] file = File.ReadAllBytes(Repository.Sample("board-settings-1.cfg"))[..length];
        BoardSettings settings = SettingsFile.Read(file, Role.Handset, target, out string problem);
        using var pins = new WiredPins();
        var station = new Station(Role.Handset, settings, false, pins.Controller, new NoPort(), 1);
        Array.ForEach([0, 300, 600], nowMs => station.Step(nowMs));

        Assert.IsEmpty(pins.Opened);
        Assert.AreEqual((0, PinMap.None), (station.Loop.Faults, settings.Pins[Pin.SerialTx]));
        Assert.Contains("No pin is driven", Firmware.Banner(Role.Handset, settings, problem, 1));
    }

    // A handset with a full power of 0 dBm and a ceiling of -5 dBm, which follows each round at once.
    private sealed class Bench : IDisposable
    {
        public Bench(bool hasSettings = true)
        {
            Station = new Station(
                Role.Handset, new BoardSettings { FullMdbm = 0, MaxMdbm = -5000 }, hasSettings, Pins.Controller, Port, 1);
            byte[] configure = HostFrames.ConfigurePaper(round: 0xFFFF);
            Station.Controller.Receive(configure, 0, configure.Length);
            Station.Controller.Poll(0);
        }

        public WiredPins Pins { get; } = new();

        public FakePort Port { get; } = new();

        public Station Station { get; }

        public void Round(int round, int needMdbm, int nowMs = 0)
        {
            Port.Give(HostFrames.Round(round, needMdbm));
            Station.Step(nowMs);
        }

        public void Idle(int fromMs, int toMs)
        {
            for (int nowMs = fromMs; nowMs < toMs; nowMs += 10)
            {
                Station.Step(nowMs);
            }
        }

        public void Dispose() => Pins.Dispose();
    }

    private sealed class HungryModem : Modem
    {
        public override string Name => "hungry";

        public override int SettingsVersion => 1;

        public override bool IsRadio => true;

        public override bool IsOnSpi => false;

        public override bool MeasuresNoise => false;

        public override int LossMdb => 0;

        public override int LeastTimeoutMs => 0;

        public override int TopDbm(RadioSettings radio) => 0;

        public override PowerRange RangeAt(int fullMdbm) => Wire.RangeAt(fullMdbm);

        public override int PacketLength(int frameLength) => frameLength;

        public override Transceiver NewDriver(
            BoardSettings settings, System.Device.Gpio.GpioController gpio, IBytePort port, ISx1262Bus bus) =>
            throw new InsufficientMemoryException();

        public override Link NewHostLink(BoardSettings settings, IBytePort port) => null;
    }
}
