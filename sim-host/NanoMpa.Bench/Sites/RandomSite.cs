using NanoMpa.Bench.Radio;
using NanoMpa.Board;

namespace NanoMpa.Bench.Sites;

/// <summary>The rivals that send each reading at a random time, as LoRaWAN does, on the same single-channel radios.</summary>
/// <remarks>A packet has LoRaWAN's length. The bases never transmit, and a sensor's radio draws only while it sends.</remarks>
internal sealed class RandomSite : SiteRun
{
    private const int LoRaWanBytes = 13;

    private readonly PlainRadio[] _radios;
    private readonly AdrDevice?[] _devices;
    private readonly (int Count, byte[] Data)[] _sending;
    private readonly int[] _counts;
    private readonly int[] _heardCounts;
    private readonly double[] _freeAtMs;
    private readonly SeededRandom _random;
    private readonly string _packet;
    private readonly int _repeats;
    private readonly double _airtimeMs;
    private readonly double _spacingMs;
    private double _drawnMc;

    /// <param name="trial">The site.</param>
    /// <param name="repeats">How often each reading is sent; under ADR, the most. The duty cycle may allow fewer.</param>
    /// <param name="adrMarginDb">ADR's margin, or null for full power.</param>
    public RandomSite(Trial trial, int repeats, double? adrMarginDb = null)
        : base(trial)
    {
        RadioSettings radio = trial.Boards.Radio;
        var channel = LoRaChannel.Of(radio);
        _random = new SeededRandom(trial.Options.Seed, Streams.Boards);
        _packet = new string('\0', LoRaWanBytes + radio.ReadingBytes);
        _airtimeMs = channel.RawAirtimeMs(_packet.Length);
        _spacingMs = _airtimeMs * 1000 / radio.DutyPermille;
        _repeats = Math.Clamp((int)(radio.FrameMs / _spacingMs), 1, repeats);
        _radios =
        [
            .. trial.Boards.Handsets.Select(_ => Air.Add(new PlainRadio(Air, channel, isBase: false))),
            .. trial.Boards.Network.Bases.Select(each =>
                Air.Add(new PlainRadio(Air, channel, isBase: true) { AmbientDbm = each.NoiseDbm })),
        ];
        _devices = [.. trial.Boards.Handsets
            .Select(_ => adrMarginDb is double db ? new AdrDevice(db, channel.LeastSnrDb, _repeats) : null)];
        (_sending, _freeAtMs) = (new (int, byte[])[Sensors], new double[Sensors]);
        (_counts, _heardCounts) = (new int[Sensors], new int[Sensors]);
        Air.Carried += OnCarried;
    }

    protected override double DrawnMc => _drawnMc;

    public override void Switch(int board, bool isOn) => (isOn ? (Action)_radios[board].SwitchOn : _radios[board].SwitchOff)();

    // Each copy goes at a random time in its own part of the period.
    protected override int? Offer(int sensor, byte[] data)
    {
        if (!_radios[sensor].HasSupply)
        {
            return null;
        }

        int count = ++_counts[sensor], copies = _devices[sensor]?.Repeats ?? _repeats;
        _devices[sensor]?.OnSending(count);
        for (int n = 0; n < copies; n++)
        {
            double wishMs = Air.NowMs + ((n + _random.Uniform()) * Trial.Boards.Radio.FrameMs / copies);
            double startMs = Math.Max(wishMs, _freeAtMs[sensor]);
            _freeAtMs[sensor] = startMs + _spacingMs;
            At((long)startMs, () => Send(sensor, count, data, startMs));
        }

        return count;
    }

    private void Send(int sensor, int count, byte[] data, double startMs)
    {
        if (_radios[sensor].HasSupply)
        {
            BoardSettings settings = Trial.Boards.Handsets[sensor];
            PowerRange range = settings.Range.Within(settings.MinMdbm, settings.MaxMdbm, 1);
            int dbm = range.Fit(range.MaxMdbm - (1000 * AdrDevice.StepDb * (_devices[sensor]?.Steps ?? 0))) / 1000;
            _sending[sensor] = (count, data);
            _drawnMc += Supply.TransmitMa(dbm) * _airtimeMs / 1000;
            _radios[sensor].Send(_packet, dbm, startMs, _airtimeMs);
        }
    }

    private void OnCarried(Burst burst)
    {
        int sensor = burst.Sender.Index;
        (int count, byte[] data) = _sending[sensor];
        if (burst.HeardBy.Count > 0 && _heardCounts[sensor] != count)
        {
            _heardCounts[sensor] = count;
            Tally.Deliver(sensor, count, data);
            _devices[sensor]?.OnHeard(count, burst.HeardBy.Max(radio => ((PlainRadio)radio).SnrDb));
        }
    }

    /// <summary>A radio with no chip to program: a sensor's only sends, and a base's only listens.</summary>
    private sealed class PlainRadio : VirtualRadio
    {
        public PlainRadio(Air air, LoRaChannel channel, bool isBase)
            : base(air) => (Channel, IsAwake) = (channel, isBase);

        public override bool IsAwake { get; }

        public double SnrDb { get; private set; }

        public void Send(string data, int dbm, double startMs, double airtimeMs)
        {
            PowerDbm = dbm;
            Air.Add(new Burst(this, Channel, 0, data, startMs, startMs + airtimeMs));
        }

        public override void Reset()
        {
        }

        internal override bool Hear(Burst burst, double readingDbm, double snrDb)
        {
            SnrDb = Math.Min(snrDb, LoRaChannel.TopSnrDb);
            return true;
        }

        internal override void HearDamaged(Burst burst)
        {
        }
    }
}
