using System.CommandLine;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Policies;

namespace NanoMpa.Cli;

/// <summary>The flags of the algorithms that run on the host: the rivals, and the user's own program.</summary>
internal sealed class PolicyFlags
{
    private const double UsualTimeoutS = 10;

    private readonly Option<double?> _p0Dbm = Flag.Number(
        "--p0-dbm", "X", "P0 of lte and open-loop. By default one that suits the network.", -Limits.LevelDb, Limits.LevelDb);

    private readonly Option<double?> _alpha = Flag.Number(
        "--alpha", "X", "The share of the path loss that lte and open-loop make up. By default 1.", 0, 1);

    private readonly Option<string[]> _policy = Flag.Texts(
        "--policy", "COMMAND", "Your own program chooses bases and powers, in lines of JSON. In compare it may repeat.");

    private readonly Option<double?> _timeoutS = Flag.Number(
        "--policy-timeout-s", "X", $"How long that program may take over a round. By default {UsualTimeoutS}.", 0.1, 86_400);

    public void AddTo(Command command) => Array.ForEach<Option>([_p0Dbm, _alpha, _policy, _timeoutS], command.Options.Add);

    /// <summary>The options for each of the profiles, and then for each of the user's programs.</summary>
    public RunOptions[] Read(Invocation call, RunOptions shared, IEnumerable<string> profiles)
    {
        shared = shared with { P0Dbm = call.Get(_p0Dbm), Alpha = call.Get(_alpha) ?? shared.Alpha };
        RunOptions[] all = [.. profiles.Select(shared.WithProfile)];
        if ((call.Has(_p0Dbm) || call.Has(_alpha)) && all.All(each => each.Rival is null))
        {
            throw new InputException("--p0-dbm and --alpha belong to the profiles lte and open-loop. Choose one of those.");
        }

        TimeSpan timeout = TimeSpan.FromSeconds(call.Get(_timeoutS) ?? UsualTimeoutS);
        string[] commands = call.Get(_policy)!;
        return commands.Contains("") ? throw new InputException($"{_policy.Name} needs a value.") :
        [
            .. all,
            .. commands.Select((command, n) => shared with
            {
                Rival = null,
                NewPolicy = () => new ProgramPolicy(command, timeout, call.Stop),
                PolicyName = commands.Length > 1 ? $"{shared.PolicyName}-{n + 1}" : shared.PolicyName,
            }),
        ];
    }
}
