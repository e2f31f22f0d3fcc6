using NanoMpa.Sim.Policies;

namespace NanoMpa.Sim.Emulation;

/// <summary>Runs the firmware's own controllers as every mobile and base of a network.</summary>
public static class Emulator
{
    /// <summary>Runs to the end. The same network and options always give the same result.</summary>
    /// <exception cref="InputException">An option is out of range, or the policy gave a wrong answer.</exception>
    public static RunResult Run(Network network, RunOptions options, CancellationToken stop = default) =>
        RunToEnd(network, [options], solves: true, stop)[0].Result();

    /// <summary>Runs one world under several options, in step, so that its gains are worked out only once.</summary>
    internal static Runner[] RunToEnd(Network network, RunOptions[] options, bool solves, CancellationToken stop)
    {
        List<IPolicy?> policies = [];
        List<Runner> runners = [];
        try
        {
            foreach (RunOptions each in options)
            {
                policies.Add(each.PolicyFor(network));
                var emulated =
                    new EmulatedNetwork(network, each, policy: policies[^1], leader: runners.FirstOrDefault()?.Emulated.Channel);
                runners.Add(new Runner(network, each, emulated, stop, solves));
            }

            while (!runners[0].IsDone)
            {
                runners.ForEach(runner => runner.Step());
            }

            policies.ForEach(policy => (policy as ProgramPolicy)?.Finish());
            return [.. runners];
        }
        finally
        {
            policies.ForEach(policy => (policy as IDisposable)?.Dispose());
        }
    }
}
