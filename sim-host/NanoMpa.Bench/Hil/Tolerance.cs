using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>Judges an answer whose levels may differ a little from the model's, as those of floating point do.</summary>
/// <remarks>
/// A small difference can have a large effect: the next power level, or another base in a near tie. The model takes over every
/// such choice that it accepts, so each round is judged from the device's own state, and errors cannot add up.
/// </remarks>
internal sealed record Tolerance(int Mdb)
{
    public bool Accepts(Model model, WireFrame input, WireFrame answer, WireFrame expected)
    {
        if (answer.IsSameAs(expected) || Mdb == 0 || !answer.IsLike(expected))
        {
            return answer.IsSameAs(expected);
        }

        if (answer.AsBeacon() is Beacon beacon && expected.AsBeacon() is Beacon right)
        {
            // Only R may differ. The rest of the frame must be the same.
            byte[] payload = [.. expected.Payload[..sizeof(int)], .. answer.Payload[sizeof(int)..]];
            return IsNear(beacon.ReceivedMdbm, right.ReceivedMdbm) && answer.WithPayload(payload).IsSameAs(expected);
        }

        if (model.Controller is not HandsetController { Call: Call call } || answer.AsReport() is not Report theirs
            || !answer.Payload[Report.Length..].SequenceEqual(expected.Payload[Report.Length..])
            || !Accepts(call, input.AsPilots() ?? new Pilots(), theirs, expected.AsReport()!))
        {
            return false;
        }

        Report ours = call.Report;
        bool isNewRequest = theirs.RequestedBaseId != ours.RequestedBaseId;
        (ours.BaseId, ours.RequestedBaseId, ours.State) = (theirs.BaseId, theirs.RequestedBaseId, theirs.State);
        (ours.PowerMdbm, ours.WantedMdbm, ours.PowerHeadroomMdb) = (theirs.PowerMdbm, theirs.WantedMdbm, theirs.PowerHeadroomMdb);
        if (isNewRequest)
        {
            call.OnGrant(ours.RequestedBaseId, Grant.Released);
        }

        return true;
    }

    public override string ToString() => Mdb == 0 ? "bit for bit" : $"within {Db.FromMdb(Mdb):0.###} dB";

    private static int Preferred(Report report) => report.RequestedBaseId != 0 ? report.RequestedBaseId : report.BaseId;

    // The required power at a base. Near its pole the law is steep and has a step, so R / h is also taken one unit either way.
    private static int[] Needs(Call call, Pilot? pilot) => pilot is null ? [] :
    [
        .. Enumerable.Range(-1, 3).Select(error => call.Law.NeedMdbm(
            new Pilot { ReceivedMdbm = pilot.ReceivedMdbm + error, GainMdb = pilot.GainMdb, AgeRounds = pilot.AgeRounds })),
    ];

    private bool IsNear(int mdbm, int otherMdbm) => Math.Abs(mdbm - otherMdbm) <= Mdb;

    private bool Accepts(Call call, Pilots pilots, Report theirs, Report ours)
    {
        Pilot? Find(int id) => pilots.List.ElementAtOrDefault(pilots.IndexOf(id));

        // In a round in which the model did not apply the law to these very pilots, there was no choice to make.
        bool hasChosen = Find(ours.BaseId) is Pilot used && call.Law.NeedMdbm(used) == ours.WantedMdbm;
        bool isNearTie = hasChosen && Preferred(theirs) != Preferred(ours)
            && (Find(Preferred(theirs)), Find(Preferred(ours))) is (Pilot one, Pilot other)
            && ((one.AgeRounds == other.AgeRounds && IsNear(one.CostMdbm, other.CostMdbm))
                || Needs(call, one).Any(need => Needs(call, other).Any(rival => IsNear(need, rival))));
        int[] rightMdbm = hasChosen ? Needs(call, Find(theirs.BaseId)) : [ours.WantedMdbm];

        // Its power and its state may also be those that follow from what it wants, before that was rounded to a unit.
        (int lowMdbm, int highMdbm, PowerRange range) = (theirs.WantedMdbm - 1, theirs.WantedMdbm + 1, call.Range);
        bool isOwnLevel = hasChosen && !ours.IsManaged
            && theirs.PowerMdbm >= range.Fit(lowMdbm) && theirs.PowerMdbm <= range.Fit(highMdbm);
        bool isOwnState = ours.State is HandsetState.Served or HandsetState.Limited
            && theirs.State == (theirs.WantedMdbm > range.Top ? HandsetState.Limited : HandsetState.Served);
        isOwnState |= (ours.State, theirs.State, theirs.WantedMdbm) == (HandsetState.Served, HandsetState.Limited, range.Top);
        return (isNearTie || (theirs.BaseId, theirs.RequestedBaseId) == (ours.BaseId, ours.RequestedBaseId))
            && rightMdbm.Any(mdbm => IsNear(theirs.WantedMdbm, mdbm))
            && theirs.PowerMdbm <= range.Top
            && (isOwnLevel || IsNear(theirs.PowerMdbm, ours.PowerMdbm))
            && (isOwnState || theirs.State == ours.State)
            && (theirs.IsConfigured, theirs.IsManaged) == (ours.IsConfigured, ours.IsManaged)
            && Math.Abs(theirs.PowerHeadroomMdb - ours.PowerHeadroomMdb) <= Mdb + Load.UnitMdb;
    }
}
