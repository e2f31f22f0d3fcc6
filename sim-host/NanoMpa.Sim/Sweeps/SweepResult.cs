namespace NanoMpa.Sim.Sweeps;

/// <summary>What some or all of a plan's trials showed.</summary>
/// <param name="Plan">What was asked.</param>
/// <param name="Slice">Which of its trials were run.</param>
/// <param name="Counts">By the plan's mobiles.</param>
/// <param name="Seconds">How long they took; for a merge, the sum over the shards.</param>
internal sealed record SweepResult(SweepPlan Plan, Slice Slice, Counts[] Counts, double Seconds)
{
    /// <summary>A site carries a number of mobiles when this share of their placements is feasible.</summary>
    public const double CarriedShare = 0.95;

    /// <summary>For a merge, the command that made one of the shards.</summary>
    public string? MergedFrom { get; init; }

    /// <summary>As <see cref="FirmwareEngine{T}.HasRunOutOfRange"/>, in this process.</summary>
    public bool HasRunOutOfRange { get; init; }

    /// <summary>For each number of mobiles.</summary>
    public int Trials => Slice.Of(Plan.Trials).Count;

    /// <summary>A trial counts once for each number of mobiles.</summary>
    public double TrialsPerSecond => (double)Trials * Plan.Mobiles.Length / Seconds;

    /// <summary>By positions in the plan's mobiles and rounds.</summary>
    public Fraction Unacceptable(int n, int k) =>
        Fraction.Of(Counts[n].Unacceptable[k], Trials, Plan.ListedMobiles + Plan.Mobiles[n]);

    public Fraction Feasible(int n, bool onStrongest) =>
        Fraction.OfShare(onStrongest ? Counts[n].FeasibleStrongest : Counts[n].FeasibleMpa, Trials);

    /// <summary>
    /// Where the feasible share first falls under <see cref="CarriedShare"/>; null unless the plan's mobiles span it.
    /// </summary>
    public int? Capacity(bool onStrongest)
    {
        double[] shares = [.. Plan.Mobiles.Select((_, n) => Feasible(n, onStrongest).Value)];
        int over = Array.FindIndex(shares, share => share < CarriedShare);
        return over < 1 ? null : (int)double.Lerp(
            Plan.Mobiles[over - 1], Plan.Mobiles[over], (shares[over - 1] - CarriedShare) / (shares[over - 1] - shares[over]));
    }
}
