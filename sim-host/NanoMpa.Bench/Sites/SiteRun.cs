using NanoMpa.Bench.Boards;
using NanoMpa.Bench.Radio;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.World;

namespace NanoMpa.Bench.Sites;

/// <summary>A site to run: its boards, its world, and the time.</summary>
/// <param name="Boards">How they are flashed.</param>
/// <param name="Options">The world, and its seed.</param>
/// <param name="LengthMs">The whole run.</param>
/// <param name="WarmUpMs">The start, whose readings are not counted.</param>
internal sealed record Trial(BoardPlan Boards, RunOptions Options, long LengthMs, long WarmUpMs = 0)
{
    /// <summary>No reading is given in the last frames, so that those on their way can arrive.</summary>
    public const int DrainFrames = 3;

    public long LastOfferMs => LengthMs - ((long)DrainFrames * Boards.Radio.FrameMs);
}

/// <summary>
/// A site on virtual radios, however its sensors share the air. Each is given one reading in each frame, at its own moment.
/// </summary>
/// <remarks>The clock jumps from one event to the next. Boards are numbered as the mobiles and then the bases.</remarks>
internal abstract class SiteRun
{
    private readonly PriorityQueue<Action, (long AtMs, long Order)> _events = new();
    private readonly MovingChannel _channel;
    private readonly CallSchedule _calls;
    private readonly bool[] _isWanted;
    private double _chargeBeforeMc;
    private long _order;

    protected SiteRun(Trial trial)
    {
        (BoardPlan plan, RunOptions options) = (trial.Boards, trial.Options);
        (Trial, Sensors) = (trial, plan.Handsets.Length);
        _channel = new MovingChannel(plan.Network, options.World, options.RoundMs, options.Seed);
        _calls = new CallSchedule(Sensors, options.ArriveEveryRounds, options.World.Traffic, options.RoundMs, options.Seed);
        _isWanted = [.. Enumerable.Repeat(true, Sensors + plan.Bases.Length)];
        Air = Paths.NewAir(plan, _channel, options);
        Log = new AirLog(Air, Sensors, plan.Bases.Length);
        Tally = new Tally(Sensors, plan.Radio.FrameMs, trial.WarmUpMs);
        At(0, () => StartRound(1));
        At(trial.WarmUpMs, () => _chargeBeforeMc = DrawnMc);
        At(trial.LastOfferMs, () => ChargeMc = DrawnMc - _chargeBeforeMc);
        var random = new SeededRandom(options.Seed, Streams.Readings);
        for (int sensor = 0; sensor < Sensors; sensor++)
        {
            GiveReadings(sensor, random.Below(plan.Radio.FrameMs), random);
        }
    }

    public Trial Trial { get; }

    public int Sensors { get; }

    public Air Air { get; }

    public AirLog Log { get; }

    public Tally Tally { get; }

    /// <summary>What the sensors' radios drew while readings were counted.</summary>
    public double ChargeMc { get; private set; }

    public double ChargePerReadingMc => ChargeMc / Tally.Delivered.Sum();

    /// <summary>What they have drawn so far.</summary>
    protected abstract double DrawnMc { get; }

    /// <summary>Runs to the end, or to an earlier time.</summary>
    public void Run(CancellationToken stop, long? untilMs = null)
    {
        for (long endMs = untilMs ?? Trial.LengthMs; Air.NowMs < endMs;)
        {
            while (_events.TryPeek(out _, out (long AtMs, long) due) && due.AtMs <= Air.NowMs)
            {
                _events.Dequeue()();
            }

            stop.ThrowIfCancellationRequested();
            _events.TryPeek(out _, out (long AtMs, long) next);
            Air.MoveTo(Math.Clamp(Math.Min(next.AtMs, Air.NextEventMs), Air.NowMs + 1, endMs));
        }
    }

    public abstract void Switch(int board, bool isOn);

    protected void At(long ms, Action action) => _events.Enqueue(action, (ms, _order++));

    /// <returns>The count that the reading travels with, or null from a sensor that is switched off.</returns>
    protected abstract int? Offer(int sensor, byte[] data);

    // A sensor is switched on while it has a call, and a base except during its outages.
    private void StartRound(int round)
    {
        _calls.MoveTo(round);
        _channel.MoveTo(round);
        for (int n = 0; n < _isWanted.Length; n++)
        {
            if ((n < Sensors ? _calls.Wants(n) : !_channel.IsDown(n - Sensors)) != _isWanted[n])
            {
                Switch(n, _isWanted[n] = !_isWanted[n]);
            }
        }

        At(Air.NowMs + Trial.Options.RoundMs, () => StartRound(round + 1));
    }

    private void GiveReadings(int sensor, long atMs, SeededRandom random) => At(atMs, () =>
    {
        if (atMs < Trial.LastOfferMs)
        {
            byte[] data = new byte[Trial.Boards.Radio.ReadingBytes];
            for (int i = 0; i < data.Length; i++)
            {
                data[i] = (byte)random.Next();
            }

            if (Offer(sensor, data) is int count)
            {
                Tally.Offer(sensor, count, data, atMs);
            }

            GiveReadings(sensor, atMs + Trial.Boards.Radio.FrameMs, random);
        }
    });
}
