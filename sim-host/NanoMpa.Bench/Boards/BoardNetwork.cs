using NanoMpa.Bench.Radio;
using NanoMpa.Board;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Bench.Boards;

/// <summary>A network of whole boards on virtual radios, with no host. A round is only a step of the world.</summary>
/// <remarks>
/// A handset is switched on while it has a call, and a base except during its outages. The radios are numbered as the mobiles
/// and then the bases.
/// </remarks>
internal sealed class BoardNetwork : LiveNetwork, IDisposable
{
    // A run has settled when no power has changed for this many beacon periods.
    private const int QuietPeriods = 30;

    // Collisions seldom take so many of a handset's packets in a row.
    private const int UnheardPackets = 12;

    private readonly int _roundMs;
    private readonly Air _air;
    private readonly Report[] _reports;
    private readonly double[] _latestDbm;
    private readonly int[] _unheardPackets;
    private readonly int[] _baseIds;

    public BoardNetwork(BoardPlan plan, RunOptions options)
        : base(plan.Network, options)
    {
        _roundMs = options.RoundMs;
        _air = Paths.NewAir(plan, Channel, options);
        var random = new SeededRandom(options.Seed, Streams.Boards);
        Boards =
        [
            .. plan.Handsets.Select(settings => new RadioBoard(_air, Role.Handset, settings, random)),
            .. plan.Bases.Select(settings => new RadioBoard(_air, Role.Base, settings, random)),
        ];
        foreach ((RadioBoard board, BaseStation station) in Boards[MobileCount..].Zip(plan.Network.Bases))
        {
            // Where a radio measures no noise, it is only a number that the base was given.
            board.Radio.AmbientDbm = plan.Modem.MeasuresNoise ? station.NoiseDbm : double.NegativeInfinity;
        }

        Log = new AirLog(_air, MobileCount, plan.Bases.Length);
        _reports = [.. plan.Handsets.Select(_ => new Report())];
        _latestDbm = [.. plan.Handsets.Select(_ => double.NaN)];
        _baseIds = [.. plan.Bases.Select(settings => settings.Address)];
        _unheardPackets = new int[MobileCount];
        _air.Carried += OnCarried;
        QuietRounds = (double)QuietPeriods * plan.PeriodMs / _roundMs;
        NoteHandsets();
        MeasureAir();
    }

    public RadioBoard[] Boards { get; }

    public AirLog Log { get; }

    public long NowMs => _air.NowMs;

    public override void Step()
    {
        Round++;
        Calls.MoveTo(Round);
        for (int n = 0; n < Boards.Length; n++)
        {
            bool isOn = n < MobileCount ? Calls.Wants(n) : !Channel.IsDown(n - MobileCount);
            if (isOn != Boards[n].IsRunning)
            {
                (isOn ? (Action)Boards[n].SwitchOn : Boards[n].SwitchOff)();
            }
        }

        RadioBoard.Run(_air, Boards, _roundMs);
        for (int i = 0; i < MobileCount; i++)
        {
            Observe(i);
        }

        NoteHandsets();
        Channel.MoveTo(Round + 1);
        MeasureAir();
    }

    public void Dispose() => Array.ForEach(Boards, board => board.Dispose());

    // A handset cannot know this, and calls itself served.
    public override bool IsUnheard(int mobile) => _unheardPackets[mobile] >= UnheardPackets && BaseOf(mobile) >= 0;

    protected override Report ReportOf(int mobile) => _reports[mobile];

    // Results number the bases from 1, whatever their ids. It is 0 for none.
    private int BaseNumber(HandsetController handset) => Array.IndexOf(_baseIds, handset.BaseId) + 1;

    private void OnCarried(Burst burst)
    {
        int n = burst.Sender.Index;
        if (n < MobileCount)
        {
            int own = MobileCount + BaseNumber((HandsetController)Boards[n].Station.Controller!) - 1;
            _latestDbm[n] = burst.PowerDbm;
            _unheardPackets[n] = own < MobileCount || burst.HeardBy.Contains(Boards[own].Radio) ? 0 : _unheardPackets[n] + 1;
        }
    }

    // A mobile's power is that of its latest packet. A call that has yet to send one is still joining.
    private void Observe(int mobile)
    {
        var handset = (HandsetController)Boards[mobile].Station.Controller!;
        bool isOnAir = Boards[mobile].IsRunning && handset.PowerMdbm != Level.Off;
        _latestDbm[mobile] = isOnAir ? _latestDbm[mobile] : double.NaN;
        bool hasSent = !double.IsNaN(_latestDbm[mobile]);
        Report report = _reports[mobile];
        report.BaseId = hasSent ? BaseNumber(handset) : 0;
        report.PowerMdbm = hasSent ? Db.ToMdb(_latestDbm[mobile]) : Level.Off;
        report.State = isOnAir && !hasSent ? HandsetState.Joining : handset.State;
    }
}
