using NanoMpa.Core;
using NanoMpa.Sim.Policies;

namespace NanoMpa.Sim.Emulation;

/// <summary>A policy decides for all mobiles. It meets the same losses, delays and power limits as the firmware does.</summary>
internal sealed class PolicyHandsets(Network start, RunOptions options, EmulatedNetwork network, IPolicy policy) : IHandsets
{
    private readonly Handset[] _handsets = [.. start.Mobiles.Select(mobile => new Handset(mobile))];

    public Report this[int mobile] => _handsets[mobile].Report;

    public void RunRound(int round, int nowMs)
    {
        List<(int Index, MobileView View, int[] BaseIds)> due = [];
        foreach ((int i, Handset handset) in _handsets.Index())
        {
            if (!network.HasCall(i) || !network.Calls.Wants(i))
            {
                (handset.Report, handset.NextRound) = (new Report(), round + 1);
            }
            else if (!network.LosesFrame() && round >= handset.NextRound)
            {
                handset.NextRound = round + network.UpdateEveryRounds[i];
                due.Add(ViewOf(i, network.Selector.Pick(i, handset.Report)));
            }
        }

        if (round == 0)
        {
            return;
        }

        IReadOnlyList<Choice> choices = policy.Decide(round, [.. due.Select(each => each.View)]);
        if (choices.Count != due.Count)
        {
            throw PolicyFailure.In(
                round, $"it answered for {Count.Of(choices.Count, "mobile")}, but was asked about {due.Count}");
        }

        foreach (((int i, MobileView view, int[] baseIds), Choice choice) in due.Zip(choices))
        {
            Apply(_handsets[i], view, baseIds, choice, round);
        }
    }

    private (int Index, MobileView View, int[] BaseIds) ViewOf(int i, Pilots pilots)
    {
        var baseIds = new int[pilots.Count];
        var readings = new PilotReading[pilots.Count];
        for (int n = 0; n < readings.Length; n++)
        {
            // Sorted by insertion, since there are few.
            (Pilot pilot, int at) = (pilots.List[n], n);
            for (; at > 0 && baseIds[at - 1] > pilot.BaseId; at--)
            {
                (baseIds[at], readings[at]) = (baseIds[at - 1], readings[at - 1]);
            }

            BaseStation station = start.Bases[(baseIds[at] = pilot.BaseId) - 1];
            readings[at] = new PilotReading(station.Name, Db.FromMdb(pilot.GainMdb), Db.FromMdb(pilot.ReceivedMdbm))
            {
                NoiseDbm = station.NoiseDbm,
            };
        }

        (Mobile mobile, PowerRange range) = (start.Mobiles[i], _handsets[i].Range);
        string? own = network.BaseOf(i) is >= 0 and int k ? start.Bases[k].Name : null;
        double? powerDbm = Json.Level(Db.FromMdb(network.PowerMdbm(i)));
        var view = new MobileView(mobile.Name, mobile.TargetDb, own, powerDbm, Json.Level(network.CirDb(i)), readings)
        {
            MinDbm = Db.FromMdb(range.MinMdbm),
            MaxDbm = Db.FromMdb(range.MaxMdbm),
            StepDb = Db.FromMdb(range.StepMdb),
        };
        return (i, view, baseIds);
    }

    private void Apply(Handset handset, MobileView view, int[] baseIds, Choice? choice, int round)
    {
        if (choice is null)
        {
            throw PolicyFailure.In(round, $"its answer for mobile {view.Id} is null. To turn a mobile off, give it a null base");
        }

        if (choice is not { Base: string name, PowerDbm: double powerDbm })
        {
            handset.Report = new Report { State = baseIds.Length == 0 ? HandsetState.Unreachable : HandsetState.Blocked };
            return;
        }

        int chosenId = 0;
        for (int n = 0; n < baseIds.Length; n++)
        {
            chosenId = view.Pilots[n].Base == name ? baseIds[n] : chosenId;
        }

        if (chosenId == 0 || double.IsNaN(powerDbm))
        {
            throw PolicyFailure.In(round, chosenId == 0
                ? $"it gave mobile {view.Id} the base '{name}', which is not among that mobile's pilots"
                : $"it gave mobile {view.Id} a power that is not a number");
        }

        // While its own base can be heard, a mobile stays there until the next one has granted the handoff.
        Report report = handset.Report;
        handset.GrantRound = chosenId == report.RequestedBaseId ? handset.GrantRound : round + options.World.HandoffRounds;
        report.BaseId = round >= handset.GrantRound || !baseIds.Contains(report.BaseId) ? chosenId : report.BaseId;
        report.RequestedBaseId = chosenId == report.BaseId ? 0 : chosenId;
        report.WantedMdbm = Db.ToMdb(Math.Max(powerDbm, Db.FromMdb(-Level.Max)));
        report.PowerMdbm = handset.Range.Fit(report.WantedMdbm);
        report.State = report.WantedMdbm > handset.Range.MaxMdbm ? HandsetState.Limited : HandsetState.Served;
    }

    private sealed class Handset(Mobile mobile)
    {
        public PowerRange Range { get; } = EmulatedNetwork.IdealStage.Within(
            Db.ToMdb(mobile.MinDbm), Db.ToMdb(mobile.MaxDbm), Db.ToMdb(mobile.StepDb));

        public Report Report { get; set; } = new();

        public int NextRound { get; set; }

        public int GrantRound { get; set; }
    }
}
