using NanoMpa.Bench.Radio;
using NanoMpa.Board;

namespace NanoMpa.Bench.Boards;

/// <summary>One board as it is flashed and wired: the firmware, its pins, and its radio on the air.</summary>
internal sealed class RadioBoard : IDisposable
{
    private const int TickMs = RadioSettings.TickMs;
    private const double MaxDriftPpm = 20;

    private readonly Role _role;
    private readonly SeededRandom _random;
    private readonly double _clockRate = 1;
    private int _bootCount;
    private int _clockOffsetMs;
    private long _nextTickMs;

    /// <summary>Puts it on the air, switched on. Settings for a wire are taken to mean an RYLR998.</summary>
    public RadioBoard(Air air, Role role, BoardSettings settings, SeededRandom random, IBytePort? serialPort = null)
    {
        settings.Modem = settings.Modem.IsRadio ? settings.Modem : Modems.Rylr998;
        if (settings.Validate(role) is string fault)
        {
            throw new InputException($"These settings cannot be used: {fault}.");
        }

        (_role, Settings, _random) = (role, settings, random);
        Radio = settings.Modem == Modems.Sx1262 ? air.AddSx1262()
            : settings.Modem == Modems.Rylr998 ? air.AddModem()
            : throw new InputException($"There is no virtual {settings.Modem}.");
        if (Radio is VirtualModem modem)
        {
            modem.AnswersEarly = random.Chance(0.5);
            modem.FeedLossDb = () => Db.FromMdb(settings.Modem.LossMdb) + Pins!.AttenuationDb;
        }

        if (Radio is VirtualSx1262 chip && settings.Radio.HasSlots)
        {
            chip.LateMs = () => settings.Radio.SpreadMs * random.Uniform();
            _clockRate += 1e-6 * MaxDriftPpm * ((2 * random.Uniform()) - 1);
        }

        SerialPort = serialPort ?? new NoPort();
        _bootCount = random.Below(1000);
        Boot();
    }

    public BoardSettings Settings { get; }

    public VirtualRadio Radio { get; }

    public VirtualModem Modem => (VirtualModem)Radio;

    public WiredPins Pins { get; private set; } = null!;

    public Station Station { get; private set; } = null!;

    /// <summary>What is wired to the serial pins of a board with an SX1262, from its next boot on.</summary>
    public IBytePort SerialPort { get; set; }

    /// <summary>False for a board that is switched off, or whose program has hung.</summary>
    public bool IsRunning { get; set; } = true;

    /// <summary>Moves the air and its boards on by so many milliseconds.</summary>
    public static void Run(Air air, RadioBoard[] boards, int ms)
    {
        for (int n = 0; n < ms; n++)
        {
            air.Tick();
            foreach (RadioBoard board in boards)
            {
                board.Tick(air.NowMs);
            }
        }
    }

    public void SwitchOff()
    {
        IsRunning = false;
        Radio.SwitchOff();
    }

    /// <summary>Starts it afresh, with nothing but its settings.</summary>
    public void SwitchOn()
    {
        Pins.Dispose();
        Radio.SwitchOn();
        IsRunning = true;
        Boot();
    }

    /// <summary>Call it every millisecond. The firmware wakes at every tick of the ESP32's clock.</summary>
    public void Tick(long airMs)
    {
        if (airMs >= _nextTickMs && IsRunning)
        {
            _nextTickMs = airMs + TickMs - ((_clockOffsetMs + airMs) % TickMs);
            Station.Step(unchecked(_clockOffsetMs + (int)airMs));
        }
    }

    /// <summary>
    /// Runs a board in slots. Call it when it is due and at its radio's interrupt: its ticks are part of its packets' lateness.
    /// </summary>
    /// <returns>When it is next due.</returns>
    public long Wake(long airMs)
    {
        long clockMs = (long)(airMs * _clockRate);
        int idleMs = Station.Step(unchecked(_clockOffsetMs + (int)clockMs));
        return Math.Max(airMs + 1, (long)Math.Ceiling((clockMs + idleMs) / _clockRate));
    }

    public void Dispose() => Pins.Dispose();

    private void Boot()
    {
        // The clock wraps within the first minute of the run.
        _clockOffsetMs = int.MaxValue - _random.Below(60000);
        Pins = new WiredPins(Settings.Pins);
        Station = new Station(
            _role, Settings, hasSettings: true, Pins.Controller, Radio as IBytePort ?? SerialPort, ++_bootCount,
            Radio as ISx1262Bus, (long)_random.Next());
    }
}
