using NanoMpa.Bench.Radio;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Tests.Board;

namespace NanoMpa.Tests.Radio;

/// <summary>The driver on the virtual chip, and the virtual chip by itself.</summary>
[TestClass]
public sealed class Sx1262Tests
{
    private readonly Air _air = new((_, _) => -100);
    private readonly List<Burst> _bursts = [];
    private readonly List<string> _commands = [];
    private readonly VirtualSx1262 _chip;
    private Sx1262Link _link;

    public Sx1262Tests()
    {
        _chip = _air.AddSx1262();
        _air.Carried += _bursts.Add;
        Start(BoardSettings.For(Modems.Sx1262));
    }

    [TestMethod]
    public void The_bytes_of_the_set_up_and_of_a_packet_are_those_worked_from_Semtechs_driver()
    {
        Run(100);
        Send(14000);

        // 915 MHz is 915 / 32 * 2^25 = 0x39300000 steps, and the data sheet calibrates it with E1 E9.
        // The packet has 12 ms on air.
        Assert.AreEqual(
            "9702000140 070000 9601 897F 98E1E9 8A01 8639300000 8B07060100 1D08890000 0D088900 9D01 9504070001 1D08E70000 "
            + "0D08E738 "
            + "1D08D80000 0D08D8DE 8F0000 080243024300000000 9330 8001 17000000 8C000C00780100 82FFFFFF "
            + "150000 8001 0E00010203 8C000C00030100 8E0E04 020243 83000740",
            string.Join(' ', _commands));
        Assert.IsEmpty(_chip.Refusals);
    }

    [TestMethod]
    [DataRow(-30000, -9)]
    [DataRow(-9000, -9)]
    [DataRow(-1000, -1)]
    [DataRow(22000, 22)]
    [DataRow(40000, 22)]
    public void The_power_is_kept_within_the_chips_range(int askedMdbm, int dbm)
    {
        Run(100);
        Send(askedMdbm);
        Run(100);

        Assert.AreEqual(dbm, _bursts.Single().PeakDbm);
    }

    [TestMethod]
    [DataRow(820_000_000, 7, 500)]
    [DataRow(863_000_000, 9, 125)]
    [DataRow(915_000_000, 11, 500)]
    [DataRow(928_000_000, 8, 250)]
    public void Boards_on_any_channel_give_no_command_that_the_chip_refuses(int frequencyHz, int factor, int bandwidthKhz)
    {
        using var network = new SmallNetwork(Modems.Sx1262, -6, [[-85]], change: settings =>
        {
            RadioSettings radio = settings.Radio;
            (radio.FrequencyHz, radio.SpreadingFactor, radio.BandwidthKhz) = (frequencyHz, factor, bandwidthKhz);
        });

        network.Run(30 * network.Bases[0].Settings.PeriodMs / 1000.0);

        Assert.AreEqual((HandsetState.Served, 1), (network.Handset().State, network.Base().AttachedCount));
        Assert.AreEqual("", string.Concat(network.Boards.SelectMany(board => ((VirtualSx1262)board.Radio).Refusals)));
    }

    [TestMethod]
    [DataRow(863_000_000, "98D7DB")]
    [DataRow(870_000_000, "98D7DB")]
    [DataRow(902_000_000, "98E1E9")]
    [DataRow(928_000_000, "98E1E9")]
    public void The_image_is_calibrated_by_the_data_sheets_table(int frequencyHz, string command)
    {
        Start(new BoardSettings { Modem = Modems.Sx1262, Radio = { FrequencyHz = frequencyHz } });
        Run(100);

        Assert.Contains(command, _commands);
    }

    [TestMethod]
    public void A_failed_image_calibration_is_borne_and_a_failed_PLL_is_not_blamed_on_the_TCXO()
    {
        _chip.CalibrationErrors = 1 << 4;
        Run(100);
        Assert.IsTrue(_link.IsListening);

        _chip.CalibrationErrors = 1 << 2;
        Start(BoardSettings.For(Modems.Sx1262));
        Assert.Contains("failed its calibration", Assert.Throws<IOException>(() => Run(100)).Message);
    }

    [TestMethod]
    [DataRow(60)]
    [DataRow(600)]
    public void Steps_that_take_long_before_they_reach_the_chip_are_no_fault(int slowMs)
    {
        // Each slow step reads again with its stale time, as the run loop does. A quick one follows at once.
        for (int steps = 0; _bursts.Count < 3; steps++)
        {
            Assert.IsLessThan(200, steps);
            int staleMs = (int)_air.NowMs;
            RadioBoard.Run(_air, [], slowMs);
            _link.Read(new byte[Frame.MaxLength], staleMs);
            if (_link.CanSend(staleMs))
            {
                _link.Send([1, 2, 3], 3, staleMs);
                _link.Read(new byte[Frame.MaxLength], staleMs);
            }

            Run(1);
        }

        Assert.IsEmpty(_chip.Refusals);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void A_handset_or_a_base_that_has_gone_deaf_hears_again(int deaf)
    {
        using var network = new SmallNetwork(Modems.Sx1262, targetDb: -6, [[-85]]);
        double timeoutS = network.Boards[0].Settings.TimeoutMs / 1000.0;
        network.Run(30);
        ((VirtualSx1262)network.Boards[deaf].Radio).IsDeaf = true;
        network.Run(1.5 * timeoutS);
        Assert.AreNotEqual((HandsetState.Served, 1), (network.Handset().State, network.Base().AttachedCount));

        network.Run(1.5 * timeoutS);

        Assert.AreEqual((HandsetState.Served, 1), (network.Handset().State, network.Base().AttachedCount));
        Assert.AreEqual(0, network.Boards.Sum(board => board.Station.Loop.Faults));
    }

    [TestMethod]
    public void A_base_measures_outside_interference_but_not_its_own_handsets()
    {
        using var network = new SmallNetwork(Modems.Sx1262, targetDb: -3, [[-85]]);
        network.Run(60);
        double quietDbm = network.PowerDbm();

        network.Bases[0].Radio.AmbientDbm = -90;
        network.Run(30);
        Assert.AreEqual(quietDbm + 10, network.PowerDbm());

        network.Bases[0].Radio.AmbientDbm = double.NegativeInfinity;
        network.Run(30);
        Assert.AreEqual(-100 - 3 + 85, network.PowerDbm(), 1.5);
    }

    [TestMethod]
    public void A_chip_that_resets_at_any_moment_is_set_up_again_and_never_sends_above_the_ceiling()
    {
        using var network = new SmallNetwork(Modems.Sx1262, targetDb: -6, [[-70]], change: settings => settings.MaxMdbm = 0);
        for (int n = 0; n < 100; n++)
        {
            network.Run(5 + (n / 73.0));
            network.Boards[n % 2].Radio.Reset();
        }

        network.Run(30);

        Assert.AreEqual(HandsetState.Served, network.Handset().State);
        Assert.AreEqual(0, network.Uses.Max(use => use.PeakDbm));
    }

    [TestMethod]
    [DataRow(0, 2)]
    [DataRow(1600, 2)]
    [DataRow(1800, -1)]
    public void A_wrong_setting_for_the_oscillator_is_named(int tcxoMv, int boardsCode)
    {
        _chip.TcxoCode = boardsCode;
        Start(new BoardSettings { Modem = Modems.Sx1262, Radio = { TcxoMv = tcxoMv } });

        Assert.Contains("--tcxo-volts", Assert.Throws<IOException>(() => Run(1000)).Message);
        Assert.IsTrue(_chip.IsBusy, "It must be held in reset.");
    }

    [TestMethod]
    [DataRow(true, "stays busy")]
    [DataRow(false, "is not listening")]
    public void A_missing_chip_is_a_fault_whichever_way_its_lines_float(bool isBusy, string message)
    {
        _link = new Sx1262Link(new NoChip(isBusy), new NoPort(), BoardSettings.For(Modems.Sx1262));

        Assert.Contains(message, Assert.Throws<IOException>(() => Run(1000)).Message);
        Assert.IsFalse(_link.CanSend((int)_air.NowMs));
    }

    [TestMethod]
    [DataRow("8A01 8B07060100 8C000C00030100 9504070001 83000000", "outside the calibrated band")]
    [DataRow("8A01 8639300000 8B07060100 8C000C00030100 9504070001 83000000", "the oscillator does not start")]
    [DataRow("9702000140 8A01 8639300000 8B07060100 8C000C00030100 83000000", "the amplifier is not set up")]
    [DataRow("8B07060100", "the packet type must come first")]
    [DataRow("9702000140 8001 897F", "standby on the RC oscillator")]
    [DataRow("8E0E", "the length or a value is wrong")]
    public void The_virtual_chip_refuses_a_command_that_is_out_of_order_or_cut_short(string commands, string refusal)
    {
        Give(commands);

        Assert.Contains(refusal, _chip.Refusals.Single());
        Assert.IsEmpty(_bursts);
    }

    [TestMethod]
    public void The_virtual_chip_drops_a_command_while_busy_and_punishes_a_wrong_power_or_a_forgotten_switch()
    {
        _chip.Transfer([0x80, 0], new byte[2], 2);
        Give("9702000140 8A01 8639300000 8B07060100 0D088900 8C000C00030100 9504070001 8EF604 83000000 9D01 83000000");

        Assert.AreEqual("8000: the chip is busy", _chip.Refusals.Single());
        CollectionAssert.AreEqual(new[] { -13.0, 22 }, _bursts.ConvertAll(burst => burst.PowerDbm));
    }

    private void Start(BoardSettings settings) => _link = new Sx1262Link(new Spy(_chip, _commands), new FakePort(), settings);

    private void Send(int powerMdbm)
    {
        Assert.IsTrue(_link.CanSend((int)_air.NowMs));
        _link.SendMdbm = powerMdbm;
        _link.Send([1, 2, 3], 3, (int)_air.NowMs);
    }

    private void Run(int ms)
    {
        for (int n = 0; n < ms; n++)
        {
            _air.Tick();
            _link.Read(new byte[Frame.MaxLength], (int)_air.NowMs);
        }
    }

    private void Give(string commands)
    {
        foreach (byte[] command in commands.Split(' ').Select(Convert.FromHexString))
        {
            RadioBoard.Run(_air, [], 30);
            _chip.Transfer(command, new byte[command.Length], command.Length);
        }

        RadioBoard.Run(_air, [], 30);
    }

    private sealed class Spy(ISx1262Bus bus, List<string> commands) : ISx1262Bus
    {
        public bool IsBusy => bus.IsBusy;

        public bool HasInterrupt => bus.HasInterrupt;

        public void HoldInReset(bool isHeld) => bus.HoldInReset(isHeld);

        public void Transfer(byte[] sent, byte[] received, int count)
        {
            commands.Add(Convert.ToHexString(sent, 0, count));
            bus.Transfer(sent, received, count);
        }
    }

    private sealed record NoChip(bool IsBusy) : ISx1262Bus
    {
        public bool HasInterrupt => false;

        public void HoldInReset(bool isHeld)
        {
        }

        public void Transfer(byte[] sent, byte[] received, int count) => Array.Clear(received);
    }
}
