using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace NanoMpa.Sim.Policies;

/// <summary>A policy in any language: a program that reads a line of JSON in each round, and answers with one.</summary>
/// <remarks>Its standard error is left as it is, so that its own messages reach the user.</remarks>
internal sealed class ProgramPolicy : IPolicy, IDisposable
{
    private const string Example = """{"mobiles":[{"base":"north","power_dbm":-21.1}]}""";
    private const int ShownChars = 80;

    // A program whose input has ended gets this long to finish its own work.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly Process _process;
    private readonly TimeSpan _timeout;
    private readonly CancellationToken _stop;
    private readonly byte[] _chunk = new byte[1 << 16];
    private ArraySegment<byte> _unread = ArraySegment<byte>.Empty;
    private int _round;
    private bool _isStuck;

    /// <param name="command">A line for the system's shell.</param>
    /// <param name="timeout">The longest that a round may take.</param>
    /// <param name="stop">Ends the wait for an answer.</param>
    public ProgramPolicy(string command, TimeSpan timeout, CancellationToken stop)
    {
        (_timeout, _stop) = (timeout, stop);
        ProcessStartInfo start =
            OperatingSystem.IsWindows() ? new("cmd", $"/s /c \"{command}\"") : new("/bin/sh", ["-c", command]);
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        start.StandardInputEncoding = new UTF8Encoding(false);
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException($"The policy cannot be started. {error.Message}");
        }
    }

    public IReadOnlyList<Choice> Decide(int round, IReadOnlyList<MobileView> mobiles)
    {
        if (_unread.Count > 0)
        {
            throw OutOfStep(Encoding.UTF8.GetString(_unread).Split('\n')[0]);
        }

        _round = round;
        string line = Exchange(round, JsonSerializer.Serialize(new Question(round, mobiles), Format));
        try
        {
            return (JsonSerializer.Deserialize<Answer>(line, Format) ?? throw new JsonException()).Mobiles;
        }
        catch (JsonException error)
        {
            throw PolicyFailure.In(
                round,
                $"its answer is not of the form {Example}{(error.Path is null or "$" ? "" : $", at {error.Path[2..]}")}. "
                    + $"It wrote '{Printable.Short(line, ShownChars)}'");
        }
    }

    /// <summary>Ends a run. An answer that is left over shows that earlier ones were taken for the wrong rounds.</summary>
    public void Finish()
    {
        Send(_process.StandardInput.Close);
        Task<string?> spare = OnOwnThread(() => Lines().FirstOrDefault(line => line.Contains("\"power_dbm\"")));
        _isStuck = Task.WaitAny([spare], Grace) < 0;
        if (!_isStuck && spare.GetAwaiter().GetResult() is string answer)
        {
            throw OutOfStep(answer);
        }
    }

    public void Dispose()
    {
        if (!_isStuck)
        {
            Send(_process.StandardInput.Close);
            _process.WaitForExit(Grace);
        }

        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    private static void Send(Action write)
    {
        try
        {
            write();
        }
        catch (IOException)
        {
            // It has stopped reading. What it wrote before that, or the end of its output, tells more.
        }
    }

    private InputException OutOfStep(string line) => PolicyFailure.In(
        _round, $"by then it had written more lines than it was asked for, such as '{Printable.Short(line, ShownChars)}'");

    private Task<string?> OnOwnThread(Func<string?> work) =>
        Task.Factory.StartNew(work, _stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private string Exchange(int round, string question)
    {
        // Writing blocks too, if the program does not read. So both run on a thread of their own.
        Task<string?> answer = OnOwnThread(() =>
        {
            Send(() => _process.StandardInput.Write(question + "\n"));
            return Lines().FirstOrDefault();
        });
        _isStuck = true;
        if (Task.WaitAny([answer], (int)_timeout.TotalMilliseconds, _stop) < 0)
        {
            throw PolicyFailure.In(
                round, $"it gave no answer within {_timeout.TotalSeconds} s. It must write one line and flush its output");
        }

        _isStuck = answer.IsFaulted;
        if (answer.GetAwaiter().GetResult() is string line)
        {
            return line;
        }

        // Ctrl-C reaches the program too, and may end it first.
        bool hasEnded = _process.WaitForExit(Grace);
        _stop.WaitHandle.WaitOne(100);
        _stop.ThrowIfCancellationRequested();
        throw PolicyFailure.In(round, hasEnded ? $"the program ended with status {_process.ExitCode}" : "it closed its output");
    }

    private IEnumerable<string> Lines()
    {
        using var line = new MemoryStream();
        while (_unread.Count > 0 || (_unread = new(_chunk, 0, _process.StandardOutput.BaseStream.Read(_chunk))).Count > 0
            || line.Length > 0)
        {
            int end = _unread.AsSpan().IndexOf((byte)'\n');
            bool isWhole = end >= 0 || _unread.Count == 0;
            line.Write(end < 0 ? _unread : _unread[..end]);
            _unread = _unread[(end < 0 ? _unread.Count : end + 1)..];
            if (line.Length > Limits.AnswerBytes)
            {
                throw PolicyFailure.In(_round, $"its line is over the limit of {Limits.AnswerBytes >> 20} MiB");
            }

            if (isWhole)
            {
                yield return Encoding.UTF8.GetString(line.ToArray()).Trim('\uFEFF', '\r');
                line.SetLength(0);
            }
        }
    }

    private sealed record Question(int Round, IReadOnlyList<MobileView> Mobiles);

    private sealed record Answer(IReadOnlyList<Choice> Mobiles);
}

internal static class PolicyFailure
{
    public static InputException In(int round, string cause) => new($"The policy failed in round {round}: {cause}.");
}
