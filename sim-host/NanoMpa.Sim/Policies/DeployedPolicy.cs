using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;

namespace NanoMpa.Sim.Policies;

/// <summary>The uplink control that cellular networks deploy, as rivals for the firmware's profiles.</summary>
internal enum Rival
{
    /// <summary>The open loop, corrected by the base's commands toward a target that an outer loop sets.</summary>
    Lte,

    /// <summary>The open loop alone.</summary>
    OpenLoop,
}

/// <summary>LTE's uplink power, P = P0 + alpha * path loss + f, with handoffs by the A3 rule.</summary>
/// <remarks>The constants were tuned for the best service. docs/concepts/policies.md says how.</remarks>
internal sealed class DeployedPolicy(Network network, Rival rival) : IPolicy
{
    public const double UsualHysteresisDb = 2;
    public const double UsualOutageTarget = 0.01;

    // The weight of a new reading in the gains that the A3 rule compares. Its time to trigger is one round.
    private const double HandoffWeight = 0.5;

    // The outer loop, which gives way above a noise rise of 20 dB.
    private const double StartMarginDb = 2, MaxMarginDb = 8, StepDb = 0.2, YieldFromRiseDb = 20, YieldPerDb = 0.004;

    // The usual P0 puts a call this far over what it would need on an empty channel.
    private const double UsualRiseDb = 30;

    private readonly Dictionary<string, double> _noiseDbm = network.Bases.ToDictionary(each => each.Name, each => each.NoiseDbm);
    private readonly Dictionary<string, Call> _calls = [];
    private readonly double _maxStepDb = network.Mobiles.Max(mobile => mobile.StepDb);
    private double? _usualP0Dbm;

    /// <summary>Null for a value that suits the network.</summary>
    public required double? P0Dbm { get; init; }

    public required double Alpha { get; init; }

    public required double OutageTarget { get; init; }

    public required double HysteresisDb { get; init; }

    /// <summary>The weight of a new reading in the path loss.</summary>
    public required double PathLossWeight { get; init; }

    /// <summary>Whether a mobile stays at its base for some rounds after it has chosen another.</summary>
    public required bool IsHandoffDelayed { get; init; }

    public IReadOnlyList<Choice> Decide(int round, IReadOnlyList<MobileView> mobiles) =>
        [.. mobiles.Select(mobile => mobile.Pilots.Count == 0 ? new Choice(null, null) : Decide(mobile))];

    private Choice Decide(MobileView mobile)
    {
        Call call = mobile.Base is null ? _calls[mobile.Id] = new Call() : _calls[mobile.Id];
        Cell? serving = null, strongest = null;
        foreach (PilotReading pilot in mobile.Pilots)
        {
            Cell cell = Filter(call, pilot);
            serving = pilot.Base == mobile.Base ? cell : serving;
            strongest = strongest is null || cell.HandoffDb > strongest.HandoffDb ? cell : strongest;
        }

        call.Rounds++;
        Cell chosen = serving is null || strongest!.HandoffDb > serving.HandoffDb + HysteresisDb ? strongest! : serving;
        Cell used = IsHandoffDelayed ? serving ?? chosen : chosen;
        double openLoopDbm = (P0Dbm ?? (_usualP0Dbm ??= UsualP0Dbm())) - (Alpha * used.GainDb);
        call.PowerDbm = openLoopDbm + (rival == Rival.Lte ? CorrectionDb(call, mobile, used, openLoopDbm) : 0);
        return new Choice(chosen.Pilot.Base, call.PowerDbm);
    }

    // A base that was not heard in the call's last round starts afresh.
    private Cell Filter(Call call, PilotReading pilot)
    {
        Cell cell = CollectionsMarshal.GetValueRefOrAddDefault(call.Cells, pilot.Base, out _) ??= new Cell();
        bool isKnown = cell.NextRound == call.Rounds;
        cell.GainDb = double.Lerp(isKnown ? cell.GainDb : pilot.GainDb, pilot.GainDb, PathLossWeight);
        cell.HandoffDb = double.Lerp(isKnown ? cell.HandoffDb : pilot.GainDb, pilot.GainDb, HandoffWeight);
        (cell.Pilot, cell.NextRound) = (pilot, call.Rounds + 1);
        return cell;
    }

    // The closed loop's f: the sum of the base's commands.
    private double CorrectionDb(Call call, MobileView mobile, Cell used, double openLoopDbm)
    {
        double marginDb = OutageTarget > 0 ? call.MarginDb : 0;
        if (call.Base != used.Pilot.Base || mobile is not { CirDb: double cirDb, PowerDbm: double powerDbm })
        {
            // Unless P0 is given, a new base starts the call on target, as if its P0 followed its interference.
            call.Base = used.Pilot.Base;
            return call.CorrectionDb =
                P0Dbm is null ? used.Pilot.ReceivedDbm + mobile.TargetDb + marginDb - used.GainDb - openLoopDbm : 0;
        }

        double riseDb = used.Pilot.ReceivedDbm - _noiseDbm[used.Pilot.Base];
        double changeDb = (StepDb * ((cirDb < mobile.TargetDb - 1 ? 1 : 0) - OutageTarget))
            - (YieldPerDb * Math.Max(0, riseDb - YieldFromRiseDb));
        call.MarginDb = Math.Clamp(call.MarginDb + changeDb, 0, MaxMarginDb);

        // Commands do not pile up against a power limit.
        double shortDb = mobile.TargetDb + marginDb - cirDb;
        int commandDb = shortDb > 2 ? 3 : shortDb > 0.5 ? 1 : shortDb > -0.5 ? 0 : -1;
        bool isHeld = commandDb > 0 ? powerDbm < call.PowerDbm - 0.01 : powerDbm > call.PowerDbm + _maxStepDb + 0.01;
        return call.CorrectionDb += isHeld ? 0 : commandDb;
    }

    // With an alpha under 1, it is the median mobile that gets the usual rise.
    private double UsualP0Dbm()
    {
        double[] gainsDb = [.. Enumerable.Range(0, network.Mobiles.Count)
            .Select(network.Gains).Where(links => links.IsHeard)
            .Select(links => Db.FromLinear(TensorPrimitives.Max(links.Values))).DefaultIfEmpty(0)];
        return _noiseDbm.Values.Average() + network.Mobiles.Average(mobile => mobile.TargetDb) + UsualRiseDb
            - ((1 - Alpha) * gainsDb.Median());
    }

    private sealed class Cell
    {
        public PilotReading Pilot = null!;
        public double GainDb, HandoffDb;
        public int NextRound = -1;
    }

    private sealed class Call
    {
        public Dictionary<string, Cell> Cells { get; } = [];

        public int Rounds { get; set; }

        public string? Base { get; set; }

        public double MarginDb { get; set; } = StartMarginDb;

        public double CorrectionDb { get; set; }

        /// <summary>What it last asked for, before its limits.</summary>
        public double PowerDbm { get; set; }
    }
}
