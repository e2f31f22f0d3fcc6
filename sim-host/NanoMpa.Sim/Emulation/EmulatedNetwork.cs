using NanoMpa.Core;
using NanoMpa.Sim.Policies;
using NanoMpa.Sim.World;

namespace NanoMpa.Sim.Emulation;

/// <summary>
/// The firmware's controllers exchanging encoded frames on a simulated clock. The host adds the physics, loss and delay.
/// </summary>
/// <remarks>
/// In a round the bases measure and beacon, each handset acts on its pilots and reports, and then the world moves on.
/// So a power always meets a channel one round newer than the one that it was chosen for.
/// The mobile at position i has the address i + 1.
/// </remarks>
internal sealed class EmulatedNetwork : LiveNetwork
{
    public const int NetworkId = 1;
    public const int LinkTimeoutRounds = 30;

    private readonly RunOptions _options;
    private readonly IHandsets _handsets;
    private readonly SeededRandom _loss;
    private readonly bool _measuresLevels;

    /// <param name="network">Where it starts.</param>
    /// <param name="options">How it runs.</param>
    /// <param name="handsets">Devices that take the place of emulated handsets, by position.</param>
    /// <param name="bases">Likewise for bases.</param>
    /// <param name="policy">Decides in place of all the handsets.</param>
    /// <param name="leader">See <see cref="MovingChannel"/>.</param>
    public EmulatedNetwork(
        Network network,
        RunOptions options,
        IReadOnlyDictionary<int, IEndpoint>? handsets = null,
        IReadOnlyDictionary<int, IEndpoint>? bases = null,
        IPolicy? policy = null,
        MovingChannel? leader = null)
        : base(network, options, leader)
    {
        _options = options;
        _measuresLevels = (options.AidsInUse & (Aids.LookAhead | Aids.Feedback)) != 0;
        _loss = new SeededRandom(options.Seed, Streams.Loss);
        Bases = new EmulatedBases(network, options, bases ?? new Dictionary<int, IEndpoint>());
        Selector = new PilotSelector(Channel, Bases, options);

        var updateTimes = new SeededRandom(options.Seed, Streams.UpdateTimes);
        UpdateEveryRounds = [.. network.Mobiles
            .Select(mobile => (Own: mobile.UpdateEveryRounds, Drawn: 1 + updateTimes.Below(3)))
            .Select(rounds => options.Mode == Mode.Mpa ? 1 : rounds.Own > 0 ? rounds.Own : rounds.Drawn)];
        QuietRounds = SettlingDetector.QuietRounds(network, options, UpdateEveryRounds.Max());
        _handsets = policy is null
            ? new FirmwareHandsets(network, options, this, handsets)
            : new PolicyHandsets(network, options, this, policy);

        // Round 0 only sets up the first calls, and puts their starting powers on air.
        RunHandsets();
        MeasureAir();
    }

    public static PowerRange IdealStage { get; } = new(-Level.Max, Level.Max, 1);

    public EmulatedBases Bases { get; }

    public PilotSelector Selector { get; }

    /// <summary>By mobile.</summary>
    public IReadOnlyList<int> UpdateEveryRounds { get; }

    // The clock wraps, as a board's does.
    private int NowMs => unchecked(Round * _options.RoundMs);

    public override void Step()
    {
        Round++;
        for (int i = 0; _measuresLevels && i < MobileCount; i++)
        {
            if (BaseOf(i) is >= 0 and int k)
            {
                Bases.NoteLevel(k, i + 1, Db.FromLinear(Channel.Uplink.Gains(i)[k] * PowerMw[i]));
            }
        }

        Bases.Measure(Round, NowMs, Air.ReceivedMw, Channel.IsDown);
        Selector.BeginRound();
        RunHandsets();
        Channel.MoveTo(Round + 1);
        MeasureAir();
    }

    /// <summary>Draws whether the next frame is lost.</summary>
    public bool LosesFrame() => _loss.Chance(_options.Loss);

    protected override Report ReportOf(int mobile) => _handsets[mobile];

    private void RunHandsets()
    {
        Calls.MoveTo(Round);
        _handsets.RunRound(Round, NowMs);
        NoteHandsets();
    }
}
