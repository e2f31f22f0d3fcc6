using System.Text;
using NanoMpa.Bench.Radio;

namespace NanoMpa.Tests.Radio;

[TestClass]
public sealed class VirtualModemTests
{
    private readonly double[] _gainsDb = [-100, -100, -100];
    private readonly Air _air;
    private readonly VirtualModem[] _modems;

    public VirtualModemTests()
    {
        _air = new Air((from, _) => _gainsDb[from.Index]);
        _modems = [_air.AddModem(), _air.AddModem(), _air.AddModem()];
    }

    [TestMethod]
    [DataRow("AT\r\n", "+OK\r\n")]
    [DataRow("A", "+ERR=1\r\n")]
    [DataRow("hello\r\n", "+ERR=2\r\n")]
    [DataRow("AT+WHAT?\r\n", "+ERR=4\r\n")]
    [DataRow("AT+PARAMETER=10,7,1,12\r\n", "+ERR=4\r\n")]
    [DataRow("AT+SEND=0,4,HELLO\r\n", "+ERR=5\r\n")]
    [DataRow("AT+SEND=0,241,HELLO\r\n", "+ERR=13\r\n")]
    [DataRow("AT+PARAMETER=9,7,1,25\r\n", "+ERR=18\r\n")]
    [DataRow("AT+PARAMETER?\r\n", "+PARAMETER=9,7,1,12\r\n")]
    [DataRow("AT+CRFOP?\r\n", "+CRFOP=22\r\n")]
    [DataRow("AT+RESET\r\n", "+RESET\r\n+READY\r\n")]
    public void Commands_are_answered_as_in_the_guide(string command, string answer)
    {
        Tell(0, command);

        Assert.AreEqual(answer, After(20)[0]);
    }

    [TestMethod]
    public void A_packet_arrives_after_its_airtime_with_a_whole_rssi()
    {
        // 16 bytes at the factory settings are 54.25 symbols of 4.096 ms: 222 ms.
        _gainsDb[0] = -100.4;
        Tell(0, "AT+SEND=0,16,HELLO,WORLD,+OK,\r\n");
        CollectionAssert.AreEqual(new[] { "", "", "" }, After(100));
        Tell(0, "AT\r\n");
        CollectionAssert.AreEqual(new[] { "+ERR=17\r\n", "", "" }, After(124));

        string heard = "+RCV=0,16,HELLO,WORLD,+OK,,-78,12\r\n";
        CollectionAssert.AreEqual(new[] { "+OK\r\n", heard, heard }, After(6));
    }

    [TestMethod]
    [DataRow(-105, "+ERR=12\r\n")]
    [DataRow(-107, "+RCV=0,1,A,-78,7\r\n")]
    public void Packets_that_overlap_are_lost_unless_one_is_6_dB_stronger_and_senders_hear_nothing(int otherGainDb, string heard)
    {
        _gainsDb[1] = otherGainDb;
        Tell(0, "AT+SEND=0,1,A\r\n");
        After(100);
        Tell(1, "AT+SEND=0,1,B\r\n");

        CollectionAssert.AreEqual(new[] { "+OK\r\n", "+OK\r\n", heard }, After(400));
    }

    [TestMethod]
    [DataRow("AT+BAND=868000000\r\n", -100)]
    [DataRow("AT+NETWORKID=5\r\n", -100)]
    [DataRow("AT+CRFOP=0\r\n", -100)]
    [DataRow("AT\r\n", -152)]
    public void Nothing_is_heard_on_another_channel_after_a_change_of_power_or_under_the_sensitivity(string command, int gainDb)
    {
        _gainsDb[0] = gainDb;
        Tell(1, command);
        Tell(0, "AT+SEND=0,1,A\r\n");

        Assert.AreEqual("+OK\r\n", After(400)[1]);
    }

    private void Tell(int modem, string text) => _modems[modem].Write(Encoding.ASCII.GetBytes(text), text.Length);

    private string[] After(int ms)
    {
        for (int n = 0; n < ms; n++)
        {
            _air.Tick();
        }

        var buffer = new byte[1000];
        return Array.ConvertAll(_modems, modem => Encoding.ASCII.GetString(buffer, 0, modem.Read(buffer)));
    }
}
