using System.Text;
using NanoMpa.Board;

namespace NanoMpa.Bench.Radio;

/// <summary>A Semtech SX1262 in LoRa mode, seen from its SPI bytes and its BUSY, DIO1 and NRESET pins.</summary>
/// <remarks>
/// The opcodes, lengths and fields are those of Semtech's sx126x_driver, and share no constant with our driver. It sits on a
/// board like the Heltec V3: DIO3 feeds a TCXO, and DIO2 turns the antenna switch. A command that the real chip would drop or
/// fail is dropped here too, and listed in <see cref="Refusals"/>.
/// </remarks>
internal sealed class VirtualSx1262 : VirtualRadio, ISx1262Bus
{
    private const int XoscStartError = 1 << 5;
    private const double SwitchIsolationDb = 35;

    // A read of a pin takes this long, which is how BUSY comes to an end within one step of the firmware.
    private const int PinReadUs = 10;

    private readonly byte[] _buffer = new byte[256];
    private Memory _memory = new();
    private Mode _mode;
    private bool _isHeld;
    private long _nowUs;
    private long _busyUntilUs;
    private double _modeSinceMs;
    private double _sendingUntilMs;
    private int _eventAtEnd;
    private double _chargeUc;
    private double _chargedToMs;

    internal VirtualSx1262(Air air)
        : base(air)
    {
        FeedLossDb = () => _mode == Mode.Tx && !_memory.HasSwitch ? SwitchIsolationDb : 0;
        Reset();
    }

    private enum Mode
    {
        Sleep = 0,
        StandbyRc = 2,
        StandbyXosc = 3,
        Rx = 5,
        Tx = 6,
    }

    /// <summary>The code of the least supply that its TCXO starts with, or -1 for a board with a crystal.</summary>
    public int TcxoCode { get; set; } = 2;

    /// <summary>The device errors that each calibration ends with.</summary>
    public int CalibrationErrors { get; set; }

    /// <summary>As reported after a strong signal: it hears nothing until it is calibrated, and sleep does not help.</summary>
    public bool IsDeaf { get; set; }

    public List<string> Refusals { get; } = [];

    /// <summary>Draws how long a board's program takes from its decision to send until the chip is told.</summary>
    public Func<double> LateMs { get; set; } = () => 0;

    /// <summary>What it has drawn so far. A packet counts whole as it is ordered.</summary>
    public double ChargeMc => (_chargeUc + (IdleMa * (Air.NowMs - _chargedToMs))) / 1000;

    public override bool IsAwake => _mode != Mode.Sleep;

    public bool IsBusy => (_nowUs = NowUs + PinReadUs) < _busyUntilUs || _isHeld || _mode == Mode.Sleep;

    public bool HasInterrupt => (Events & _memory.Dio1Mask) != 0;

    private double IdleMa => _mode switch
    {
        Mode.Sleep => HasSupply ? Supply.SleepMa : 0,
        Mode.Rx => _memory.HasDcDc ? Supply.ReceiveMa : Supply.LinearReceiveMa,
        _ => Supply.StandbyMa,
    };

    private long NowUs => Math.Max(_nowUs, 1000 * Air.NowMs);

    private bool HasClock => TcxoCode < 0 ? _memory.TcxoCode < 0 : _memory.TcxoCode >= TcxoCode;

    private int Events
    {
        get
        {
            if (_mode == Mode.Tx && Air.NowMs >= _sendingUntilMs)
            {
                Enter(_memory.Fallback);
                Raise(_eventAtEnd);
            }

            return _memory.Events;
        }
    }

    public void HoldInReset(bool isHeld)
    {
        if (isHeld || _isHeld)
        {
            Reset();
        }

        _isHeld = isHeld;
    }

    public override void Reset()
    {
        // It calibrates itself as it starts, which fails without a clock.
        Enter(Mode.StandbyRc);
        _memory = new Memory { Errors = TcxoCode < 0 ? 0 : XoscStartError };
        Channel = new LoRaChannel(FrequencyHz: 0, NetworkId: 0);
        _busyUntilUs = NowUs + 3500;
    }

    public void Transfer(byte[] sent, byte[] received, int count)
    {
        Array.Clear(received, 0, count);
        string? refusal = "the chip is busy";
        if (_mode == Mode.Sleep && NowUs >= _busyUntilUs)
        {
            // The select line wakes it, and the command is lost.
            Enter(Mode.StandbyRc);
            _busyUntilUs = NowUs + 340;
            refusal = sent[0] == 0xC0 ? null : "the chip is asleep";
        }
        else if (!_isHeld && NowUs >= _busyUntilUs)
        {
            _ = Events;
            received.AsSpan(0, count).Fill((byte)((int)_mode << 4));
            _busyUntilUs = NowUs + 100;
            refusal = Obey(sent.AsSpan(0, count), received.AsSpan(0, count));
        }

        if (refusal is not null)
        {
            Refusals.Add($"{Convert.ToHexString(sent, 0, count)}: {refusal}");
        }
    }

    internal override bool IsListeningTo(Burst burst) => _mode == Mode.Rx && !IsDeaf && _modeSinceMs <= burst.StartMs;

    internal override bool Hear(Burst burst, double readingDbm, double snrDb)
    {
        if (!IsListeningTo(burst))
        {
            return false;
        }

        for (int i = 0; i < burst.Data.Length; i++)
        {
            _buffer[(byte)(_memory.RxBase + i)] = (byte)burst.Data[i];
        }

        _memory.RxLength = (byte)burst.Data.Length;
        _memory.PacketStatus =
        [
            HalfDecibelsDown(Db.FromLinear(Db.ToLinear(readingDbm) + Db.ToLinear(NoiseDbm))),
            (byte)(int)Math.Round(4 * Math.Min(snrDb, LoRaChannel.TopSnrDb)),
            HalfDecibelsDown(readingDbm),
        ];
        Raise(0b0001_0110);
        return true;
    }

    // RxDone comes with a CRC error too.
    internal override void HearDamaged(Burst burst) => Raise(IsListeningTo(burst) ? 0b0101_0110 : 0);

    protected override void OnSwitchedOff() => Enter(Mode.Sleep);

    private static byte HalfDecibelsDown(double dbm) => (byte)Math.Clamp(Math.Round(-2 * dbm), 0, 255);

    private static int Number(ReadOnlySpan<byte> bytes) => bytes.IsEmpty ? 0 : (Number(bytes[..^1]) << 8) | bytes[^1];

    private static string? Answer(Span<byte> answer, params ReadOnlySpan<byte> values)
    {
        values.CopyTo(answer[^values.Length..]);
        return null;
    }

    private void Raise(int events) => _memory.Events |= events & _memory.EventMask;

    private void Enter(Mode mode)
    {
        if (_mode == Mode.Tx && Air.NowMs < _sendingUntilMs)
        {
            Air.Cut(this);
        }

        (_chargeUc, _chargedToMs) = (1000 * ChargeMc, Air.NowMs);
        (_mode, _modeSinceMs) = (mode, Air.NowMs);
    }

    // The commands that read, and those that move data.
    private string? Obey(ReadOnlySpan<byte> command, Span<byte> answer)
    {
        Memory memory = _memory;
        switch (command)
        {
            case [0xC0, _]:
                return null;
            case [0x12, _, _, _]:
                return Answer(answer, (byte)(memory.Events >> 8), (byte)memory.Events);
            case [0x02, _, _]:
                memory.Events &= ~Number(command[1..]);
                return null;
            case [0x13, _, _, _]:
                return Answer(answer, memory.RxLength, memory.RxBase);
            case [0x14, _, _, _, _]:
                return Answer(answer, memory.PacketStatus);
            case [0x15, _, _]:
                return Answer(answer, _mode == Mode.Rx ? HalfDecibelsDown(Air.ReadChannelDbm(this)) : byte.MaxValue);
            case [0x17, _, _, _]:
                return Answer(answer, (byte)(memory.Errors >> 8), (byte)memory.Errors);
            case [0x07, 0, 0]:
                memory.Errors = 0;
                return null;
            case [0x1D, _, _, _, _]:
                return Answer(answer, memory.Registers.GetValueOrDefault(Number(command[1..3])));
            case [0x0D, ..] when NowUs < memory.ImageDoneUs:
                // Reported from the field, where BUSY did not cover this time.
                return "the image calibration is not over";
            case [0x0D, _, _, byte value]:
                memory.Registers[Number(command[1..3])] = value;
                return null;
            case [0x1E, byte offset, _, ..]:
                for (int i = 3; i < answer.Length; i++)
                {
                    answer[i] = _buffer[offset++];
                }

                return null;
            case [0x0E, byte offset, ..]:
                foreach (byte value in command[2..])
                {
                    _buffer[offset++] = value;
                }

                return null;
            case [0x80, 0]:
                Enter(Mode.StandbyRc);
                return null;
            case [0x80, 1]:
                return Start(Mode.StandbyXosc);
            case [0x82, 0xFF, 0xFF, 0xFF]:
                return memory.Lack(isSending: false) ?? Start(Mode.Rx);
            case [0x83, _, _, _]:
                return memory.Lack(isSending: true) ?? Start(Mode.Tx) ?? Send(timeoutMs: Number(command[1..]) / 64.0);
            default:
                return _mode is Mode.Rx or Mode.Tx ? "a setting needs standby" : Set(command, memory);
        }
    }

    private string? Set(ReadOnlySpan<byte> command, Memory memory)
    {
        switch (command)
        {
            case [0x84, 0x04]:
                // A warm start keeps the settings, but not the buffer, nor a register that is not on the retention list.
                Enter(Mode.Sleep);
                Array.Clear(_buffer);
                (memory.Events, memory.Registers[0x0889], _busyUntilUs) = (0, 0x04, NowUs + 500);
                break;
            case [0x89 or 0x8A or 0x96 or 0x97 or 0x98, ..] when _mode != Mode.StandbyRc:
                return "it needs the standby on the RC oscillator";
            case [0x8B or 0x8C, ..] when !memory.IsLoRa:
                return "the packet type must come first";
            case [0x97, <= 7 and byte code, _, _, _]:
                (memory.TcxoCode, memory.TcxoStartUs) = (code, Number(command[2..]) * 1000 / 64);
                break;
            case [0x89, <= 0x7F] or [0x98, _, _]:
                memory.Errors |= HasClock ? CalibrationErrors : XoscStartError;
                memory.ImageDoneUs = command[0] == 0x98 ? NowUs + 20_000 : 0;
                IsDeaf &= command is not [0x89, 0x7F];
                memory.ImageMhz = command is [0x98, byte low, byte high] ? (4 * low, 4 * high) : (902, 928);
                _busyUntilUs = NowUs + 3500 + memory.TcxoStartUs;
                break;
            case [0x8A, <= 1 and byte type]:
                memory.IsLoRa = type == 1;
                break;
            case [0x86, _, _, _, _]:
                // To the nearest kilohertz, since the synthesiser's steps are not whole hertz.
                Channel = Channel with { FrequencyHz = 1000 * (int)Math.Round(Number(command[1..]) * 32e3 / (1 << 25)) };
                memory.FrequencyMhz = Channel.FrequencyHz / 1e6;
                break;
            case [0x8B, >= 7 and <= 12 and byte factor, >= 4 and <= 6 and byte band, >= 1 and <= 4 and byte rate, 0]:
                Channel = Channel with { SpreadingFactor = factor, BandwidthKhz = 125 << (band - 4), CodingRate = rate };
                memory.HasModulation = true;
                break;
            case [0x8C, _, _, 0, byte length, 1, 0]:
                Channel = Channel with { PreambleSymbols = Number(command[1..3]) };
                memory.TxLength = length;
                break;
            case [0x95, 4, 7, 0, 1]:
                memory.HasAmplifier = true;
                break;
            case [0x8E, byte power, <= 7]:
                // Not in the data sheet, but reported from the field: a value out of range gives full power.
                PowerDbm = (sbyte)power is >= -9 and <= 22 ? (sbyte)power : 22;
                break;
            case [0x8F, byte txBase, byte rxBase]:
                (memory.TxBase, memory.RxBase) = (txBase, rxBase);
                break;
            case [0x08, _, _, _, _, _, _, _, _]:
                (memory.EventMask, memory.Dio1Mask) = (Number(command[1..3]), Number(command[3..5]));
                break;
            case [0x93, 0x20 or 0x30]:
                memory.Fallback = (Mode)(command[1] >> 4);
                break;
            case [0x96, <= 1 and byte regulator]:
                memory.HasDcDc = regulator == 1;
                break;
            case [0x9D, <= 1 and byte isOn]:
                memory.HasSwitch = isOn == 1;
                break;
            default:
                return "the opcode, the length or a value is wrong, or is not modelled";
        }

        return null;
    }

    private string? Start(Mode mode)
    {
        if (!HasClock)
        {
            _memory.Errors |= XoscStartError;
            return "the oscillator does not start";
        }

        int startUs = _mode == Mode.StandbyRc ? _memory.TcxoStartUs : 0;
        _busyUntilUs = NowUs + 150 + startUs;
        Enter(mode);
        _modeSinceMs += startUs / 1000.0;
        return null;
    }

    private string? Send(double timeoutMs)
    {
        if (Channel.BandwidthKhz == 500 && (_memory.Registers[0x0889] & 0x04) != 0)
        {
            Refusals.Add("The packet is sent, but with the poor modulation that bit 2 of register 0889 gives at 500 kHz.");
        }

        byte[] data = [.. Enumerable.Range(_memory.TxBase, _memory.TxLength!.Value).Select(at => _buffer[(byte)at])];
        double startMs = Math.Max(_busyUntilUs / 1000.0, Air.NowMs + LateMs()), airtimeMs = Channel.RawAirtimeMs(data.Length);
        _chargeUc += (Supply.TransmitMa(PowerDbm) - Supply.StandbyMa) * airtimeMs;
        bool isCutShort = timeoutMs > 0 && timeoutMs < airtimeMs;
        (_sendingUntilMs, _eventAtEnd) = isCutShort ? (startMs + timeoutMs, 1 << 9) : (startMs + airtimeMs, 1);
        if (!isCutShort)
        {
            Air.Add(new Burst(this, Channel, 0, Encoding.Latin1.GetString(data), startMs, _sendingUntilMs));
        }

        return null;
    }

    /// <summary>All that a reset puts back.</summary>
    private sealed class Memory
    {
        public readonly Dictionary<int, byte> Registers = new() { [0x0889] = 0x04, [0x08D8] = 0xC8, [0x08E7] = 0x18 };
        public int TcxoCode = -1, TcxoStartUs, Errors, Events, EventMask, Dio1Mask;
        public bool IsLoRa, HasModulation, HasAmplifier, HasSwitch, HasDcDc;
        public byte TxBase, RxBase, RxLength;
        public byte[] PacketStatus = new byte[3];
        public int? TxLength;
        public long ImageDoneUs;
        public double FrequencyMhz;
        public (int Low, int High) ImageMhz = (902, 928);
        public Mode Fallback = Mode.StandbyRc;

        public string? Lack(bool isSending) =>
            !IsLoRa || !HasModulation || TxLength is null ? "LoRa is not set up"
            : FrequencyMhz < ImageMhz.Low || FrequencyMhz > ImageMhz.High ? "the frequency is outside the calibrated band"
            : isSending && !HasAmplifier ? "the amplifier is not set up"
            : null;
    }
}
