using NanoMpa.Sim.Policies;

namespace NanoMpa.Sim.Emulation;

/// <summary>Runs the firmware's own controllers as every mobile and base of a network.</summary>
public static class Emulator
{
    /// <summary>Runs to the end. The same network and options always give the same result.</summary>
    /// <exception cref="InputException">An option is out of range, or the policy gave a wrong answer.</exception>
    public static RunResult Run(Network network, RunOptions options, CancellationToken stop = default) =>
        RunToEnd(network, options, solves: true, stop).Result();

    internal static Runner RunToEnd(Network network, RunOptions options, bool solves, CancellationToken stop)
    {
        IPolicy? policy = options.PolicyFor(network);
        using (policy as IDisposable)
        {
            var runner = new Runner(network, options, new EmulatedNetwork(network, options, policy: policy), stop, solves);
            runner.StepToEnd();
            (policy as ProgramPolicy)?.Finish();
            return runner;
        }
    }
}
