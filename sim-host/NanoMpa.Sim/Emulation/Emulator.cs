namespace NanoMpa.Sim.Emulation;

/// <summary>Runs the firmware's own controllers as every mobile and base of a network.</summary>
public static class Emulator
{
    /// <summary>Runs to the end. The same network and options always give the same result.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static RunResult Run(Network network, RunOptions options, CancellationToken stop = default)
    {
        var run = new Runner(network, options, new EmulatedNetwork(network, options), stop);
        run.StepToEnd();
        return run.Result();
    }
}
