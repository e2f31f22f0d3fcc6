using System.Text;
using NanoMpa.Bench.Radio;
using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Tests.Board;

namespace NanoMpa.Tests.Radio;

[TestClass]
public sealed class Rylr998LinkTests
{
    private readonly Air _air = new((_, _) => -80);
    private readonly List<Burst> _bursts = [];
    private readonly List<(byte[] Frame, int LevelMdbm)> _heard = [];
    private readonly List<Rylr998Link> _links = [];
    private readonly byte[] _buffer = new byte[Frame.MaxLength];

    public Rylr998LinkTests() => _air.Carried += _bursts.Add;

    private int NowMs => unchecked(int.MaxValue - 1000 + (int)_air.NowMs);

    [TestMethod]
    public void Frames_of_every_length_cross_between_two_factory_modems()
    {
        Rylr998Link sender = Attach(_air.AddModem(), new RadioSettings { DutyPermille = 1000, ModemDbm = 3 });
        Attach(_air.AddModem(), new RadioSettings());
        byte[][] frames =
            [.. Enumerable.Range(1, 120).Select(size => Enumerable.Range(0, size).Select(i => (byte)(i * size)).ToArray())];
        Run(100);
        Array.ForEach(frames, frame => Send(sender, frame));
        Run(300);

        CollectionAssert.AreEqual(
            Array.ConvertAll(frames, Convert.ToHexString), _heard.ConvertAll(each => Convert.ToHexString(each.Frame)));
        Assert.IsTrue(_heard.TrueForAll(each => each.LevelMdbm == -77000));
    }

    [TestMethod]
    [DataRow(7, 500, 17)]
    [DataRow(7, 125, 66)]
    [DataRow(9, 125, 223)]
    public void The_airtime_of_16_characters_is_as_worked_by_hand(int spreadingFactor, int bandwidthKhz, int ms) =>
        Assert.AreEqual(ms, new RadioSettings { SpreadingFactor = spreadingFactor, BandwidthKhz = bandwidthKhz }.PacketMs(24));

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void A_sender_that_always_has_a_frame_keeps_the_duty_cycle_and_writes_no_setting_twice(bool answersEarly)
    {
        VirtualModem modem = _air.AddModem();
        modem.AnswersEarly = answersEarly;
        Rylr998Link link = Attach(modem, new RadioSettings { DutyPermille = 100 });
        while (_air.NowMs < 70000)
        {
            Send(link, new byte[25]);
        }

        Assert.IsInRange(0.095, 0.1, _bursts.Sum(burst => burst.EndMs - burst.StartMs) / _air.NowMs);
        Assert.AreEqual(2, modem.Writes);

        // As after a reboot of the board alone.
        _links.Clear();
        Run(300);
        Send(Attach(modem, new RadioSettings()), new byte[25]);
        Assert.AreEqual(2, modem.Writes);
    }

    [TestMethod]
    [DataRow(true, false)]
    [DataRow(false, true)]
    public void A_modem_that_spells_its_answers_otherwise_is_set_up_with_no_extra_write(bool padsPower, bool shortensNetworkId)
    {
        VirtualModem modem = _air.AddModem();
        (modem.PadsPower, modem.ShortensNetworkId) = (padsPower, shortensNetworkId);
        Send(Attach(modem, new RadioSettings()), new byte[25]);

        Assert.AreEqual((0, 2), (modem.PowerDbm, modem.Writes));
    }

    [TestMethod]
    public void A_modem_that_resets_to_22_dBm_is_set_up_again_before_it_sends()
    {
        VirtualModem modem = _air.AddModem();
        Rylr998Link link = Attach(modem, new RadioSettings());
        Run(100);
        modem.Reset();
        Run(10);
        Send(link, new byte[14]);
        Run(100);

        Assert.AreEqual(0, _bursts.Single().PowerDbm);
    }

    [TestMethod]
    public void A_reset_whose_notice_was_lost_is_found_within_half_a_minute()
    {
        VirtualModem modem = _air.AddModem();
        Rylr998Link link = Attach(modem, new RadioSettings());
        Run(100);
        modem.Reset();
        _links.Clear();
        Run(10);
        modem.Read(_buffer);
        _links.Add(link);
        Run(30100);

        Assert.AreEqual(0, modem.PowerDbm);
    }

    [TestMethod]
    [DataRow("", "does not answer")]
    [DataRow("\u00F8\u0080x\r\n", "does not answer")]
    [DataRow("+ERR=4\r\n", "does not take AT+NETWORKID=18")]
    public void A_modem_that_cannot_be_set_up_is_named_within_two_seconds(string answer, string complaint)
    {
        var port = new FakePort();
        port.OnWrite = _ => port.Give(Encoding.Latin1.GetBytes(answer));
        Rylr998Link link = Attach(port, new RadioSettings());

        Assert.Contains(complaint, Assert.ThrowsExactly<IOException>(() => Run(2000)).Message);
        Assert.IsFalse(link.CanSend(NowMs));
    }

    [TestMethod]
    public void A_modem_that_will_not_keep_a_setting_is_not_written_for_ever()
    {
        var port = new FakePort();
        port.OnWrite = command =>
            port.Give(command.Contains((byte)'?') ? "+NETWORKID=5\r\n"u8.ToArray() : "+OK\r\n"u8.ToArray());
        Attach(port, new RadioSettings());
        for (int n = 0; n < 20; n++)
        {
            Assert.ThrowsExactly<IOException>(() => Run(2000));
        }

        Assert.AreEqual(16, port.Written.Count(command => command.Contains((byte)'=')));
    }

    [TestMethod]
    public void A_caller_that_sleeps_until_each_deadline_still_learns_of_a_silent_modem()
    {
        var link = new Rylr998Link(new FakePort(), new RadioSettings(), 115200);
        int nowMs = 0;
        Assert.ThrowsExactly<IOException>(() =>
        {
            for (int wakes = 0; wakes < 5; wakes++, nowMs += link.MsUntilDeadline(nowMs))
            {
                link.Read(_buffer, nowMs);
            }
        });

        Assert.AreEqual(1500, nowMs);
    }

    private Rylr998Link Attach(IBytePort port, RadioSettings radio)
    {
        _links.Add(new Rylr998Link(port, radio, 115200));
        return _links[^1];
    }

    private void Send(Rylr998Link link, byte[] frame)
    {
        for (int ms = 0; !link.CanSend(NowMs); ms++)
        {
            Assert.IsLessThan(2000, ms);
            Run(1);
        }

        link.Send(frame, frame.Length, NowMs);
    }

    private void Run(int ms)
    {
        for (int n = 0; n < ms; n++)
        {
            _air.Tick();
            foreach (Rylr998Link link in _links)
            {
                for (int length; (length = link.Read(_buffer, NowMs)) > 0;)
                {
                    _heard.Add((_buffer[..length], link.LevelMdbm));
                }
            }
        }
    }
}
