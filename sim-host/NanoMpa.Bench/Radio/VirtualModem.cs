using System.Globalization;
using System.Text;
using NanoMpa.Board;
using static System.FormattableString;

namespace NanoMpa.Bench.Radio;

/// <summary>A REYAX RYLR998 as its AT guide describes it, seen from its UART at 115200 baud.</summary>
/// <remarks>Where the guide does not say, this takes the case that is harder for the driver, or has a switch for both.</remarks>
internal sealed class VirtualModem : VirtualRadio, IBytePort
{
    private const double ByteMs = 10.0 / 115.2;
    private const int MaxDataLength = 240;
    private const int FactoryDbm = 22;
    private const int BootMs = 5;

    private readonly Queue<(double AtMs, byte Value)> _output = new();
    private double _outputEndMs;
    private double _sendingUntilMs;
    private double _bootingUntilMs;
    private bool _owesOk;
    private bool _isDeaf;

    internal VirtualModem(Air air)
        : base(air) => PowerDbm = FactoryDbm;

    private enum Error
    {
        NoLineEnd = 1,
        NoPrefix = 2,
        UnknownCommand = 4,
        LengthMismatch = 5,
        Crc = 12,
        TooLong = 13,
        StillSending = 17,
        BadPreamble = 18,
    }

    /// <summary>Whether +OK answers a send at once, or when the packet has ended.</summary>
    public bool AnswersEarly { get; set; }

    /// <summary>Whether it answers +NETWORK=18 as the guide prints it, and not +NETWORKID=18 as drivers report.</summary>
    public bool ShortensNetworkId { get; set; }

    /// <summary>Whether a power under 10 dBm has two digits, as in +CRFOP=00.</summary>
    public bool PadsPower { get; set; }

    public int Address { get; private set; }

    /// <summary>The settings written so far, each of which may wear a real modem's flash.</summary>
    public int Writes { get; private set; }

    public int Read(byte[] buffer)
    {
        AnswerSend();
        int count = 0;
        while (count < buffer.Length && _output.TryPeek(out (double AtMs, byte Value) next) && next.AtMs <= Air.NowMs)
        {
            buffer[count++] = _output.Dequeue().Value;
        }

        return count;
    }

    public void Write(byte[] bytes, int count)
    {
        if (Air.NowMs < _bootingUntilMs)
        {
            return;
        }

        AnswerSend();
        string line = Encoding.Latin1.GetString(bytes, 0, count);
        double endMs = Air.NowMs + (count * ByteMs);
        string? answer =
            !line.EndsWith("\r\n", StringComparison.Ordinal) ? Refuse(Error.NoLineEnd)
            : !line.StartsWith("AT", StringComparison.Ordinal) ? Refuse(Error.NoPrefix)
            : endMs < _sendingUntilMs ? Refuse(Error.StillSending)
            : Obey(line[2..^2], endMs);
        if (answer is not null)
        {
            Print(answer, endMs);
        }
    }

    /// <summary>The guide says that the network and address are stored; the rest is lost.</summary>
    public override void Reset()
    {
        Channel = new LoRaChannel(NetworkId: Channel.NetworkId);
        PowerDbm = FactoryDbm;
        _isDeaf = false;
        _owesOk = false;
        _sendingUntilMs = 0;
        Air.Cut(this);
        Print("+READY", Air.NowMs + BootMs);
        _bootingUntilMs = _outputEndMs;
    }

    internal override bool Hear(Burst burst, double readingDbm, double snrDb)
    {
        if (_isDeaf || (burst.To != 0 && burst.To != Address))
        {
            return false;
        }

        int rssiDbm = (int)Math.Round(Math.Min(readingDbm, 0));
        AnswerSend();
        int from = ((VirtualModem)burst.Sender).Address;
        int wholeSnrDb = (int)Math.Round(Math.Min(snrDb, LoRaChannel.TopSnrDb));
        Print(Invariant($"+RCV={from},{burst.Data.Length},{burst.Data},{rssiDbm},{wholeSnrDb}"), Air.NowMs);
        return true;
    }

    internal override void HearDamaged(Burst burst) => Print(Refuse(Error.Crc), Air.NowMs);

    private static string Refuse(Error error) => Invariant($"+ERR={(int)error}");

    private static int Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1;

    private string? Obey(string command, double nowMs)
    {
        switch (command.Split('=', 2))
        {
            case [""]:
                return "+OK";
            case ["+RESET"]:
                Print("+RESET", nowMs);
                Reset();
                return null;
            case ["+SEND", string rest]:
                return Send(rest.Split(',', 3), nowMs);
            case [string name, string values]:
                return Set(name, Array.ConvertAll(values.Split(','), Whole));
            case ["+NETWORKID?"] when ShortensNetworkId:
                return Invariant($"+NETWORK={Channel.NetworkId}");
            case ["+CRFOP?"] when PadsPower:
                return Invariant($"+CRFOP={PowerDbm:00}");
            default:
                return Ask(command) is FormattableString value
                    ? $"{command[..^1]}={Invariant(value)}"
                    : Refuse(Error.UnknownCommand);
        }
    }

    private FormattableString? Ask(string query) => query switch
    {
        "+ADDRESS?" => $"{Address}",
        "+NETWORKID?" => $"{Channel.NetworkId}",
        "+BAND?" => $"{Channel.FrequencyHz}",
        "+CRFOP?" => $"{PowerDbm}",
        "+PARAMETER?" => $"{Channel.SpreadingFactor},{Channel.BandwidthCode},{Channel.CodingRate},{Channel.PreambleSymbols}",
        _ => (FormattableString?)null,
    };

    private string Set(string name, int[] values)
    {
        switch (name, values)
        {
            case ("+ADDRESS", [>= 0 and <= 65535 and int address]):
                Address = address;
                break;
            case ("+NETWORKID", [(>= 3 and <= 15) or 18]):
                Channel = Channel with { NetworkId = values[0] };
                break;
            case ("+BAND", [>= 820_000_000 and <= 960_000_000 and int frequencyHz]):
                Channel = Channel with { FrequencyHz = frequencyHz };
                break;
            case ("+CRFOP", [>= 0 and <= FactoryDbm and int powerDbm]):
                // Not in the guide, but reported from the field: it hears nothing more until its parameters are set again.
                (PowerDbm, _isDeaf) = (powerDbm, true);
                break;
            case ("+PARAMETER", [>= 5 and int factor, >= 7 and <= 9 and int band, >= 1 and <= 4 and int rate, int preamble])
                when factor <= band + 2:
                if (Channel.NetworkId == 18 ? preamble is < 4 or > 24 : preamble != 12)
                {
                    return Refuse(Error.BadPreamble);
                }

                Channel = new LoRaChannel(Channel.FrequencyHz, Channel.NetworkId, factor, 125 << (band - 7), rate, preamble);
                _isDeaf = false;
                break;
            default:
                return Refuse(Error.UnknownCommand);
        }

        Writes++;
        return "+OK";
    }

    private string? Send(string[] parts, double nowMs)
    {
        if (parts is not [string to, string length, string data] || Whole(to) is < 0 or > 65535)
        {
            return Refuse(Error.UnknownCommand);
        }

        if (Whole(length) > MaxDataLength || Whole(length) != data.Length)
        {
            return Refuse(Whole(length) > MaxDataLength ? Error.TooLong : Error.LengthMismatch);
        }

        _sendingUntilMs = nowMs + Channel.AirtimeMs(data.Length);
        Air.Add(new Burst(this, Channel, Whole(to), data, nowMs, _sendingUntilMs));
        _owesOk = !AnswersEarly;
        return AnswersEarly ? "+OK" : null;
    }

    private void AnswerSend()
    {
        if (_owesOk && Air.NowMs >= _sendingUntilMs)
        {
            _owesOk = false;
            Print("+OK", _sendingUntilMs);
        }
    }

    private void Print(string line, double atMs)
    {
        _outputEndMs = Math.Max(_outputEndMs, atMs);
        foreach (char c in line + "\r\n")
        {
            _output.Enqueue((_outputEndMs += ByteMs, (byte)c));
        }
    }
}
