using System.Runtime.InteropServices;
using System.Text;

namespace NanoMpa.Cli;

/// <summary>What <see cref="Console"/> does not do for a program in a pipeline.</summary>
internal static class StandardStreams
{
    private const short PollOut = 4, PollError = 8, PollHangUp = 16;

    /// <summary>Standard error, which drops what it cannot write: there is nowhere left to say so.</summary>
    public static TextWriter Errors { get; } = new Lossy();

    /// <summary>Whether the reader of standard output has gone, as `head` does. .NET hides that from a writer.</summary>
    public static bool IsOutputClosed()
    {
        var request = new PollRequest(File: 1, PollOut, Happened: 0);
        return !OperatingSystem.IsWindows() && poll(ref request, 1, 0) > 0 && (request.Happened & (PollError | PollHangUp)) != 0;
    }

    /// <summary>A full disk gives the first, and a closed descriptor the second.</summary>
    public static bool IsWriteFailure(Exception error) => error is IOException or UnauthorizedAccessException;

    [DllImport("libc")]
    private static extern int poll(ref PollRequest request, nuint count, int timeoutMs);

    private readonly record struct PollRequest(int File, short Events, short Happened);

    private sealed class Lossy : TextWriter
    {
        public override Encoding Encoding => Console.OutputEncoding;

        public override void Write(char value) => Write($"{value}");

        public override void WriteLine(string? value) => Write(value + NewLine);

        public override void Write(string? value)
        {
            try
            {
                Console.Error.Write(value);
            }
            catch (Exception error) when (IsWriteFailure(error))
            {
                // The work goes on, and the exit status still tells how it ended.
            }
        }
    }
}
