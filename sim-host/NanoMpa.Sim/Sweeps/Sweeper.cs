using System.Diagnostics;
using System.Runtime.Intrinsics;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Sim.Sweeps;

/// <summary>Divides a range of trials among threads. Each job is one batch of trials at one number of mobiles.</summary>
internal static class Sweeper
{
    private const int ProgressIntervalMs = 250;

    /// <summary>Runs a sweep on the widest vectors that the processor has.</summary>
    /// <param name="scenario">Where the mobiles stand.</param>
    /// <param name="plan">What to count.</param>
    /// <param name="slice">Which of the plan's trials to run.</param>
    /// <param name="threads">How many to use at most.</param>
    /// <param name="progress">Gets the share done and the time taken, a few times a second, on the caller's thread.</param>
    /// <param name="stop">Ends it with an <see cref="OperationCanceledException"/>.</param>
    public static SweepResult Run(
        Scenario scenario, SweepPlan plan, Slice slice, int threads, Action<double, TimeSpan>? progress,
        CancellationToken stop) =>
        Vector512.IsHardwareAccelerated
            ? Run<WideLanes>(scenario, plan, slice, threads, progress, stop)
            : Run<UsualLanes>(scenario, plan, slice, threads, progress, stop);

    private static SweepResult Run<T>(
        Scenario scenario, SweepPlan plan, Slice slice, int threads, Action<double, TimeSpan>? progress, CancellationToken stop)
        where T : unmanaged, ILanes<T>
    {
        var clock = Stopwatch.StartNew();
        (int firstTrial, int allTrials) = slice.Of(plan.Trials);
        long jobs = (long)((allTrials + T.Count - 1) / T.Count) * plan.Mobiles.Length, jobsTaken = 0, jobsDone = 0;
        Task<(Counts[] Counts, IEngine Engine)>[] workers = [.. Enumerable.Range(0, (int)Math.Min(threads, jobs))
            .Select(_ => Task.Factory.StartNew(Work, stop, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        while (!Task.WaitAll(workers, ProgressIntervalMs, stop))
        {
            progress?.Invoke((double)Interlocked.Read(ref jobsDone) / jobs, clock.Elapsed);
        }

        return new SweepResult(plan, slice, Counts.Total(workers.Select(each => each.Result.Counts)), clock.Elapsed.TotalSeconds)
        {
            HasRunOutOfRange = workers.Any(each => each.Result.Engine is FirmwareEngine<T> { HasRunOutOfRange: true }),
        };

        (Counts[] Counts, IEngine Engine) Work()
        {
            var placements = new Placements<T>(scenario, plan.Seed, plan.Mobiles[^1]);
            IEngine engine =
                plan.Engine == Engine.Firmware ? new FirmwareEngine<T>(placements) : new ReferenceEngine<T>(placements);
            Feasibility<T>? feasibility = plan.Capacity ? new(placements) : null;
            Counts[] counts = Array.ConvertAll(plan.Mobiles, _ => new Counts(new CountSums[plan.Rounds.Length], 0, 0));

            // The numbers of mobiles are interleaved, so that the speed so far predicts the time left.
            for (long job; (job = Interlocked.Increment(ref jobsTaken) - 1) < jobs; Interlocked.Increment(ref jobsDone))
            {
                int n = (int)(job % counts.Length), trialsBefore = (int)(job / counts.Length) * T.Count;
                int trials = Math.Min(T.Count, allTrials - trialsBefore);
                placements.Draw(plan.Mobiles[n], firstTrial + trialsBefore);
                engine.Run(trials, plan.Rounds, counts[n].Unacceptable, stop);
                (int mpa, int strongest) = feasibility?.Count(trials) ?? default;
                counts[n] = new(counts[n].Unacceptable, counts[n].FeasibleMpa + mpa, counts[n].FeasibleStrongest + strongest);
            }

            return (counts, engine);
        }
    }
}
