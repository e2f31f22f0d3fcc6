using NanoMpa.Bench.Boards;
using NanoMpa.Bench.Radio;
using NanoMpa.Bench.Recordings;
using NanoMpa.Board;

namespace NanoMpa.Bench.Sites;

/// <summary>Whole boards in slots. A reading has arrived when it comes out of a base's serial port.</summary>
internal sealed class SlotSite : SiteRun, IDisposable
{
    private readonly long[] _dueMs;
    private readonly SlotLaw? _law;
    private readonly Dictionary<int, int> _sensorAt;

    /// <param name="trial">The site.</param>
    /// <param name="law">A rival's, in place of the firmware's own.</param>
    public SlotSite(Trial trial, SlotLaw? law = null)
        : base(trial)
    {
        BoardPlan plan = trial.Boards;
        var random = new SeededRandom(trial.Options.Seed, Streams.Boards);
        _law = law;
        _sensorAt = plan.Handsets.Index().ToDictionary(each => each.Item.Address, each => each.Index);
        Ports = [.. plan.Bases.Select(settings => new BasePort(settings.Key, OnDelivery))];
        Boards =
        [
            .. plan.Handsets.Select(settings => new RadioBoard(Air, Role.Handset, settings, random)),
            .. plan.Bases.Select((settings, k) => new RadioBoard(Air, Role.Base, settings, random, Ports[k])),
        ];
        _dueMs = new long[Boards.Length];
        for (int n = 0; n < Boards.Length; n++)
        {
            Boards[n].Radio.AmbientDbm = n < Sensors ? double.NegativeInfinity : plan.Network.Bases[n - Sensors].NoiseDbm;
            Start(n);
        }

        Air.Carried += _ =>
        {
            for (int n = 0; n < Boards.Length; n++)
            {
                if (((VirtualSx1262)Boards[n].Radio).HasInterrupt)
                {
                    WakeAt(n, Air.NowMs);
                }
            }
        };
    }

    public RadioBoard[] Boards { get; }

    public BasePort[] Ports { get; }

    protected override double DrawnMc => Boards.Take(Sensors).Sum(board => ((VirtualSx1262)board.Radio).ChargeMc);

    public SlotController ControllerOf(int board) => ((SlotLoop)Boards[board].Station.Loop).Controller;

    /// <summary>Switches a board off, or starts it with nothing but its settings.</summary>
    public override void Switch(int board, bool isOn)
    {
        Boards[board].SwitchOff();
        if (isOn)
        {
            Boards[board].SwitchOn();
            Start(board);
        }
    }

    public void Dispose() => Array.ForEach(Boards, board => board.Dispose());

    protected override int? Offer(int sensor, byte[] data) =>
        Boards[sensor].IsRunning ? ((SlotSensor)ControllerOf(sensor)).Outbox.Add(data, data.Length) : null;

    private void Start(int board)
    {
        if (_law is not null && ControllerOf(board) is SlotBase station)
        {
            station.Scheduler.Law = _law;
        }

        WakeAt(board, Air.NowMs);
    }

    // An interrupt can bring a board's turn forward, and the later one then does nothing.
    private void WakeAt(int board, long ms) => At(_dueMs[board] = ms, () =>
    {
        if (_dueMs[board] == ms && Boards[board].IsRunning)
        {
            WakeAt(board, Boards[board].Wake(ms));
        }
    });

    private void OnDelivery(Delivery delivery)
    {
        Reading reading = delivery.Reading;
        if (_sensorAt.TryGetValue(delivery.Sensor, out int sensor))
        {
            Tally.Deliver(sensor, reading.Count, reading.Data());
        }
    }
}

/// <summary>What a computer on a base's serial port gets.</summary>
internal sealed class BasePort(byte[]? key, Action<Delivery> onDelivery) : IBytePort
{
    private readonly SipHash? _key = key is null ? null : new SipHash(key);
    private readonly FrameParser _frame = new();
    private readonly Delivery _delivery = new();

    /// <summary>Takes every byte, if there is one.</summary>
    public Stream? Copy { get; set; }

    public int Read(byte[] buffer) => 0;

    public void Write(byte[] bytes, int count)
    {
        Copy?.Write(bytes, 0, count);
        _frame.Add(bytes, 0, count);
        while (_frame.Next())
        {
            if (_frame.Type == FrameType.Delivery && SlotFrames.IsOurs(_frame, _key) && _delivery.Read(_frame))
            {
                onDelivery(_delivery);
            }
        }
    }
}
