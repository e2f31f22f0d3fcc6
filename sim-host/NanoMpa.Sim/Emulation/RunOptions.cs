using NanoMpa.Core;
using NanoMpa.Sim.Policies;
using NanoMpa.Sim.World;

namespace NanoMpa.Sim.Emulation;

/// <summary>When the mobiles update.</summary>
public enum Mode
{
    /// <summary>All in every round: the paper's synchronous algorithm.</summary>
    Mpa,

    /// <summary>Each at its own times, on received powers of different ages.</summary>
    Ampa,
}

/// <summary>How to run a network.</summary>
public sealed record RunOptions
{
    internal const int MaxRoundMs = 60_000;
    internal const double MaxHysteresisDb = HandsetSettings.MaxHysteresisMdb / 1000.0;
    internal const double MaxOutageTarget = HandsetSettings.MaxOutageTargetPpm / 1e6;

    // 0.07 cycles a round.
    private const double FastFadingHzMs = 70;
    private const int AmpaAgeRounds = 3;
    private const double UsualHysteresisDb = HandsetSettings.UsualHysteresisMdb / 1000.0;
    private const double UsualOutageTarget = HandsetSettings.UsualOutageTargetPpm / 1e6;

    // A program may give any seed, and a comparison's may wrap as it counts on.
    private static readonly Setting[] Ranges = [.. Setting.Of<RunOptions>().Where(each => each.Property.Name != nameof(Seed))];

    private readonly double? _hysteresisDb;

    /// <summary>By default a trace runs to its end, a moving world for 1,000 rounds, and a still one until it settles.</summary>
    [Setting(
        "run.rounds", "--rounds N", "By default until a still network settles, or {0:N0}.", Runner.SettlingLimitRounds,
        Min = 1, Max = Limits.Rounds)]
    public int? Rounds { get; init; }

    /// <summary>Decides losses, ages, update times and all that moves. It does not move the starting places.</summary>
    [Setting("run.seed", "--seed N", "Decides losses, ages, update times and movement.", Max = int.MaxValue)]
    public int Seed { get; init; } = 1;

    /// <summary>When the mobiles update.</summary>
    [Setting("run.mode", "--mode", "All mobiles update in every round, or each at its own times.")]
    public Mode Mode { get; init; }

    /// <summary>
    /// Each received power reaches a mobile up to this many rounds late. By default 0 under MPA and 3 under AMPA.
    /// </summary>
    [Setting(
        "run.max_age_rounds", "--max-age ROUNDS", "How late a received power may be: 0, or {0} under ampa.", AmpaAgeRounds,
        Max = 1000)]
    public int? MaxAgeRounds { get; init; }

    /// <summary>The chance that a frame is lost, in each direction.</summary>
    [Setting("run.loss", "--loss P", "The chance that a frame is lost.", Max = 1)]
    public double Loss { get; init; }

    /// <summary>How the handsets choose.</summary>
    public Profile Profile { get; init; } = Profile.Paper;

    /// <summary>The calls begin in input order, this many rounds apart; 0 for all at once.</summary>
    [Setting(
        "calls.arrive_every_rounds", "--arrive-every ROUNDS", "Calls begin in input order, this far apart.", Max = Limits.Rounds)]
    public int ArriveEveryRounds { get; init; }

    /// <summary>As <see cref="HandsetSettings.HysteresisMdb"/>.</summary>
    [Setting(
        "handoff.hysteresis_db", "--hysteresis-db X", "The handoff margin. By default {0}, or {1} for lte and open-loop.",
        UsualHysteresisDb, DeployedPolicy.UsualHysteresisDb, Max = MaxHysteresisDb)]
    public double HysteresisDb { get => _hysteresisDb ?? UsualHysteresisDb; init => _hysteresisDb = value; }

    /// <summary>
    /// The share of rounds that a call aims to be more than 1 dB under target, up to 0.5; 0 for no margin. By default 0.02 under
    /// <see cref="Profile.Field"/>, and 0 under the other profiles.
    /// </summary>
    [Setting(
        "run.outage_target", "--outage-target P",
        "The share of rounds that a call aims to be over 1 dB under target; 0 for no margin. Under field, by default {0}.",
        UsualOutageTarget, Max = MaxOutageTarget)]
    public double? OutageTarget { get; init; }

    /// <summary>Whether each base broadcasts where its cell will settle, which takes far fewer rounds.</summary>
    [Setting("run.look_ahead", "--look-ahead", "Bases broadcast where their cell will settle.")]
    public bool LooksAhead { get => GivenLookAhead ?? false; init => GivenLookAhead = value; }

    /// <summary>Makes a policy of your own, which then decides in place of the <see cref="Profile"/>.</summary>
    public Func<IPolicy>? NewPolicy { get; init; }

    /// <summary>Decides in place of the <see cref="Profile"/>.</summary>
    internal Rival? Rival { get; init; }

    /// <summary>The open loop of a <see cref="Rival"/>. Null for a value that suits the network.</summary>
    internal double? P0Dbm { get; init; }

    internal double Alpha { get; init; } = 1;

    /// <summary>Null leaves it to the set of aids.</summary>
    internal bool? GivenLookAhead { get; init; }

    /// <summary>Null for the profile's own.</summary>
    internal Aids? Aids { get; init; }

    /// <summary>What users call each profile and rival.</summary>
    internal static IReadOnlyList<string> ProfileNames { get; } =
        [.. Words.Choices<Profile>().Keys, .. Words.Choices<Rival>().Keys];

    internal string ProfileName => NewPolicy is not null ? PolicyName : Words.Choice(Rival ?? (Enum)Profile);

    internal bool IsFirmware => NewPolicy is null && Rival is null;

    internal Aids AidsInUse => IsFirmware ? ChooseAids(Aids ?? AidChoice.Usual(Profile, hasHost: true)) : Core.Aids.None;

    internal int OutageTargetPpm => (int)Math.Round((OutageTarget ?? UsualOutageTarget) * 1e6);

    [Setting("handoff.dwell_rounds", Max = HandsetSettings.MaxWaitRounds)]
    internal int DwellRounds { get; init; } = HandsetSettings.UsualDwellRounds;

    /// <summary>
    /// Null takes the firmware's default in a changing world. In a static world it means that calls never retry.
    /// </summary>
    [Setting("calls.retry_rounds", Max = HandsetSettings.MaxWaitRounds)]
    internal int? RetryRounds { get; init; }

    [Setting("run.round_ms", Min = 1, Max = MaxRoundMs)]
    internal int RoundMs { get; init; } = 100;

    [Setting("run.warm_up_s", "--warm-up-s N", "Leave the first N simulated seconds out of the figures.", Max = 1e9)]
    internal double WarmUpS { get; init; }

    /// <summary>What a comparison calls the user's own policy.</summary>
    internal string PolicyName { get; init; } = "policy";

    internal WorldOptions World { get; init; } = new();

    internal int OldestRounds => MaxAgeRounds ?? (Mode == Mode.Ampa ? AmpaAgeRounds : 0);

    /// <summary>The defaults, with the round of a packet log if there is one.</summary>
    internal static RunOptions ForTrace(int? roundMs) =>
        roundMs is int ms ? new() { RoundMs = Math.Clamp(ms, 1, MaxRoundMs) } : new();

    /// <summary>A set of aids, as these options change it.</summary>
    internal Aids ChooseAids(Aids aids)
    {
        static Wish Of(bool? isOn) => isOn is null ? Wish.None : isOn.Value ? Wish.On : Wish.Off;
        return AidChoice.Apply(Profile, aids, Of(OutageTarget is null ? null : OutageTarget > 0), Of(GivenLookAhead));
    }

    /// <param name="name">One of <see cref="ProfileNames"/>.</param>
    internal RunOptions WithProfile(string name) => this with
    {
        Profile = Words.Choices<Profile>().GetValueOrDefault(name) ?? Profile.Paper,
        Rival = Words.Choices<Rival>().GetValueOrDefault(name),
        NewPolicy = null,
    };

    /// <summary>A new policy for one run, or null if the firmware decides.</summary>
    internal IPolicy? PolicyFor(Network network) => NewPolicy is not null || Rival is not Rival rival
        ? NewPolicy?.Invoke()
        : new DeployedPolicy(network, rival)
        {
            P0Dbm = P0Dbm,
            Alpha = Alpha,
            OutageTarget = OutageTarget ?? DeployedPolicy.UsualOutageTarget,
            HysteresisDb = _hysteresisDb ?? DeployedPolicy.UsualHysteresisDb,
            IsHandoffDelayed = World.HandoffRounds > 0,

            // The closed loop follows slow fading better by itself. Fast fading needs the open loop's help.
            PathLossWeight = rival == Policies.Rival.Lte && !(World.Fading?.DopplerHz * RoundMs > FastFadingHzMs) ? 0.3 : 1,
        };

    /// <summary>Whether the world keeps changing, so that there is nothing to settle at.</summary>
    internal bool Moves(Network network) => World.IsTimeVarying || network.Mobiles.Any(mobile => mobile.Trace is not null);

    /// <summary>Whether the world never changes, so that one optimum holds for the whole run.</summary>
    internal bool IsStill(Network network) => !Moves(network) && World.Outages.Count == 0;

    internal int RetryRoundsIn(Network network) => RetryRounds ?? (IsStill(network) ? 0 : HandsetSettings.UsualRetryRounds);

    internal void Check()
    {
        string? name = !Enum.IsDefined(Profile) ? nameof(Profile)
            : Ranges.FirstOrDefault(each => each.IsOutOfRange(this))?.Property.Name;
        if (name is not null)
        {
            throw new InputException($"The run option {name} is out of range.");
        }
    }
}
