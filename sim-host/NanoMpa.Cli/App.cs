using System.CommandLine.Help;

namespace NanoMpa.Cli;

/// <summary>The list of commands, and the one place where a failure becomes a message and an exit status.</summary>
internal static class App
{
    public static RootCommand Root()
    {
        RootCommand root = new("Minimum-power control and base assignment for radios that share a channel.")
        {
            new RunCommand(),
            new SolveCommand(),
            new PlanCommand(),
            new CompareCommand(),
            new SweepCommand(),
            new MergeCommand(),
            new HilCommand(),
            new DeviceCommand(),
            new DecodeCommand(),
            new ReplayCommand(),
            new ScenarioCommand(),
            new FlashCommand(),
            new KeyCommand(),
            new CollectCommand(),
            new MonitorCommand(),
            new PortsCommand(),
        };
        root.Options.OfType<HelpOption>().Single().Action = new HelpWithExamples();
        return root;
    }

    public static int Run(string[] arguments, Terminal terminal, CancellationToken stop)
    {
        ParseResult parsed = Invocation.Parse(Root(), arguments.Length > 0 ? arguments : ["--help"]);
        try
        {
            UsageErrors.Check(parsed);
            return parsed is { Action: null, CommandResult.Command: ToolCommand command }
                ? (int)command.Run(new Invocation(parsed, terminal, arguments, stop))
                : parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Errors });
        }
        catch (InputException error)
        {
            terminal.Error(error.Message);
            return (int)ExitStatus.BadInput;
        }
        catch (Exception error) when (stop.IsCancellationRequested && error.GetBaseException() is OperationCanceledException)
        {
            terminal.Note("Stopped.");
            return (int)ExitStatus.Interrupted;
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            terminal.Error("There is not enough memory for this job. Take fewer mobiles, bases or threads.");
            return (int)ExitStatus.BadInput;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Files and ports report their own errors, so this one came from standard output, such as a redirect to a full disk.
            terminal.Error($"The output cannot be written. {error.GetBaseException().Message}");
            return (int)ExitStatus.BadInput;
        }
    }
}
