using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Bench.Radio;

/// <summary>The channel that virtual radios share, on a simulated clock and one thread.</summary>
/// <remarks>
/// A packet arrives if it is far enough over the receiver's noise, the receiver sent nothing meanwhile, and it is 6 dB over
/// all that overlapped it on its frequency. The strongest of a collision is reported as a CRC error.
/// </remarks>
/// <param name="gainDb">From the first radio's antenna to the second's, at present.</param>
/// <param name="seed">For the noise on readings, for fades and for losses.</param>
internal sealed class Air(Func<VirtualRadio, VirtualRadio, double> gainDb, long seed = 1)
{
    private const double CaptureDb = 6;
    private const double TakeOverSymbols = 3;

    private readonly List<VirtualRadio> _radios = [];
    private readonly List<Burst> _onAir = [];
    private readonly List<Burst> _ended = [];
    private readonly SeededRandom _random = new(seed, 0);
    private readonly SeededRandom _fades = new(seed, Streams.PacketFades);

    /// <summary>Raised as each packet ends.</summary>
    public event Action<Burst>? Carried;

    public long NowMs { get; private set; }

    /// <summary>The standard deviation of a reading of a level, before it is rounded.</summary>
    public double RssiNoiseDb { get; init; }

    /// <summary>The chance that a radio misses a packet for no reason that is modelled.</summary>
    public double Loss { get; init; }

    /// <summary>The standard deviation of a fresh fade on each packet and path.</summary>
    public double FadingDb { get; init; }

    /// <summary>With either kind, noise and other packets add up. With none, a packet need only beat each by itself.</summary>
    public Receiver? Receiver { get; init; }

    public IReadOnlyList<VirtualRadio> Radios => _radios;

    /// <summary>When a packet next starts or ends.</summary>
    public long NextEventMs
    {
        get
        {
            double nextMs = long.MaxValue / 2;
            foreach (Burst burst in _onAir)
            {
                nextMs = Math.Min(nextMs, double.IsNaN(burst.PowerDbm) ? burst.StartMs : burst.EndMs);
            }

            return (long)Math.Ceiling(nextMs);
        }
    }

    /// <summary>Adds an RYLR998 with its factory settings.</summary>
    public VirtualModem AddModem() => Add(new VirtualModem(this));

    public VirtualSx1262 AddSx1262() => Add(new VirtualSx1262(this));

    public T Add<T>(T radio)
        where T : VirtualRadio
    {
        _radios.Add(radio);
        return radio;
    }

    /// <summary>Moves the clock on by a millisecond.</summary>
    public void Tick() => MoveTo(NowMs + 1);

    /// <summary>Moves the clock on, to no later than <see cref="NextEventMs"/>.</summary>
    public void MoveTo(long ms)
    {
        NowMs = ms;
        foreach (Burst burst in _onAir)
        {
            Measure(burst);
        }

        for (int i = _onAir.Count - 1; i >= 0; i--)
        {
            if (_onAir[i].EndMs <= NowMs)
            {
                _ended.Add(_onAir[i]);
                _onAir.RemoveAt(i);
                Deliver(_ended[^1]);
                Forget();
            }
        }
    }

    /// <summary>A reading of all that reaches a radio at this instant.</summary>
    internal double ReadChannelDbm(VirtualRadio radio)
    {
        double othersMw = 0;
        foreach (Burst burst in _onAir)
        {
            bool counts = burst.Sender != radio && burst.Channel.FrequencyHz == radio.Channel.FrequencyHz;
            othersMw += counts ? Db.ToLinear(LevelDbm(burst, radio)) : 0;
        }

        return Reading(othersMw == 0 ? radio.NoiseDbm : Db.FromLinear(Db.ToLinear(radio.NoiseDbm) + othersMw), _random);
    }

    // A locking receiver must meet packets in the order of their starts.
    internal void Add(Burst burst) => _onAir.Insert(
        Receiver is null ? _onAir.Count : _onAir.FindLastIndex(other => other.StartMs <= burst.StartMs) + 1, burst);

    internal void Cut(VirtualRadio sender) => _onAir.RemoveAll(burst => burst.Sender == sender);

    private void Forget() => _ended.RemoveAll(old => _onAir.TrueForAll(burst => burst.StartMs >= old.EndMs));

    private double Reading(double db, SeededRandom random) => RssiNoiseDb > 0 ? db + (RssiNoiseDb * random.Normal()) : db;

    private double LevelDbm(Burst burst, VirtualRadio radio)
    {
        if (radio.Index >= burst.LevelsDbm.Length)
        {
            return double.NegativeInfinity;
        }

        // A radio's own packet is infinitely strong at its receiver, which makes it half duplex.
        ref double levelDbm = ref burst.LevelsDbm[radio.Index];
        return levelDbm = !double.IsNaN(levelDbm) ? levelDbm
            : radio == burst.Sender ? double.PositiveInfinity
            : burst.PowerDbm + gainDb(burst.Sender, radio) - radio.FeedLossDb() + (FadingDb > 0 ? FadingDb * _fades.Normal() : 0);
    }

    private void Measure(Burst burst)
    {
        if (burst.StartMs > NowMs)
        {
            return;
        }

        double powerDbm = burst.Sender.PowerDbm - burst.Sender.FeedLossDb();
        burst.PeakDbm = Math.Max(burst.PeakDbm, powerDbm);
        if (!double.IsNaN(burst.PowerDbm))
        {
            return;
        }

        burst.PowerDbm = powerDbm;
        burst.LevelsDbm = new double[_radios.Count];
        Array.Fill(burst.LevelsDbm, double.NaN);
        Burst[] before = Receiver == Sim.Scenarios.Receiver.Locking
            ? [.. Rivals(burst).Where(other => other.StartMs <= burst.StartMs && !double.IsNaN(other.PowerDbm))]
            : [];
        foreach (VirtualRadio radio in _radios)
        {
            if (radio.IsAwake && IsAudible(burst, radio) && Receiver == Sim.Scenarios.Receiver.Locking)
            {
                Lock(burst, radio, before);
            }
        }
    }

    private void Lock(Burst burst, VirtualRadio radio, Burst[] before)
    {
        Burst? held = Array.Find(before, other => other.Locked.Contains(radio) && radio.IsListeningTo(other));
        if (radio.IsListeningTo(burst) && IsDecodable(burst, radio, SumMw(before, radio))
            && !(burst.StartMs - held?.StartMs > TakeOverSymbols * burst.Channel.SymbolMs))
        {
            held?.Locked.Remove(radio);
            burst.Locked.Add(radio);
        }
    }

    private IEnumerable<Burst> Rivals(Burst burst) => _onAir.Concat(_ended).Where(other => !ReferenceEquals(other, burst)
        && other.StartMs < burst.EndMs && other.EndMs > burst.StartMs && other.Channel.FrequencyHz == burst.Channel.FrequencyHz);

    private double SumMw(Burst[] bursts, VirtualRadio radio)
    {
        double sumMw = 0;
        foreach (Burst burst in bursts)
        {
            sumMw += Db.ToLinear(LevelDbm(burst, radio));
        }

        return sumMw;
    }

    private bool IsAudible(Burst burst, VirtualRadio radio) =>
        LevelDbm(burst, radio) >= radio.NoiseDbm + burst.Channel.LeastSnrDb
        && radio != burst.Sender && radio.HasSupply && radio.Channel == burst.Channel;

    private bool IsDecodable(Burst burst, VirtualRadio radio, double othersMw) => LevelDbm(burst, radio) - Db.FromLinear(
        othersMw + (Receiver is null ? 0 : Db.ToLinear(radio.NoiseDbm + burst.Channel.LeastSnrDb - CaptureDb))) >= CaptureDb;

    private void Deliver(Burst burst)
    {
        Burst[] rivals = [.. Rivals(burst)];
        foreach (VirtualRadio radio in _radios)
        {
            if (!radio.IsAwake || !IsAudible(burst, radio) || _random.Chance(Loss))
            {
                continue;
            }

            double levelDbm = LevelDbm(burst, radio), othersMw = SumMw(rivals, radio);
            bool isLocking = Receiver == Sim.Scenarios.Receiver.Locking, isFree = !isLocking || burst.Locked.Contains(radio);
            if (isFree && IsDecodable(burst, radio, othersMw))
            {
                double snrDb = Reading(levelDbm - Db.FromLinear(Db.ToLinear(radio.NoiseDbm) + othersMw), _fades);
                if (radio.Hear(burst, Reading(levelDbm, _random), snrDb))
                {
                    burst.HeardBy.Add(radio);
                }

                continue;
            }

            burst.HasCollided |= rivals.Length > 0;
            if (isLocking ? isFree : Array.TrueForAll(rivals, rival => LevelDbm(rival, radio) <= levelDbm))
            {
                radio.HearDamaged(burst);
            }
        }

        Carried?.Invoke(burst);
    }
}
