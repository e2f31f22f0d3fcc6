using System.Runtime.InteropServices;

namespace NanoMpa.Bench.Ports;

/// <summary>Asks a POSIX system about an open file.</summary>
internal static class Descriptor
{
    public const short Readable = 1, Writable = 4, Failed = 8, HungUp = 16;

    /// <returns>What has happened, or 0. A failure or a hang-up is told even if it was not awaited.</returns>
    public static int Await(int file, short events, int waitMs)
    {
        var request = new PollRequest(file, events, Happened: 0);
        return poll(ref request, 1, waitMs) > 0 ? request.Happened : 0;
    }

    [DllImport("libc")]
    private static extern int poll(ref PollRequest request, nuint count, int timeoutMs);

    private record struct PollRequest(int File, short Events, short Happened);
}
