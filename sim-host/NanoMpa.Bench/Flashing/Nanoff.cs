using System.ComponentModel;
using System.Diagnostics;
using System.IO.Compression;
using System.Text.RegularExpressions;

namespace NanoMpa.Bench.Flashing;

/// <summary>A step of flashing that failed. The message says what to do, and is fit to show as it is.</summary>
internal sealed class FlashException(string message) : Exception(message);

/// <summary>How a run of nanoff ended, and the lines that it printed.</summary>
internal sealed record NanoffResult(int ExitCode, string Output)
{
    private const int QuotedLines = 8;

    /// <summary>Its last lines, to end a message with.</summary>
    public string Tail => string.Concat(
        Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).TakeLast(QuotedLines).Select(line => $"\n{Quote(line)}"));

    public static string Quote(string line) => $"  nanoff: {line}";

    /// <summary>The first group of a pattern in the output, or null.</summary>
    public string? Find(string pattern) => Regex.Match(Output, pattern) is { Success: true } match ? match.Groups[1].Value : null;
}

/// <summary>The nanoFramework firmware flasher, as a program on this machine.</summary>
internal sealed class Nanoff
{
    /// <summary>The version whose source we have read. Version 3 has another command line.</summary>
    public const string InstallCommand = "dotnet tool install -g nanoff --version 2.5.162 --allow-roll-forward";
    public const string InstallAdvice = $"Install the nanoff that NanoMpa is written for: {InstallCommand} --allow-downgrade";

    /// <summary>nanoff is built for .NET 8, and starts on a later one only with this variable set to Major.</summary>
    public const string RollForward = "DOTNET_ROLL_FORWARD";

    private static readonly string Home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);

    private readonly string _path;

    /// <param name="path">The program, or null to look on the PATH and then among the global .NET tools.</param>
    /// <exception cref="FlashException">It is not there.</exception>
    public Nanoff(string? path)
    {
        IEnumerable<string> places = path is not null ? [path] : (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Append(Path.Combine(Home, ".dotnet", "tools"))
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff"));
        _path = Path.GetFullPath(places.FirstOrDefault(File.Exists)
            ?? throw new FlashException(
                $"nanoff was not found {(path is null ? "on the PATH" : $"at {path}")}. Install it with: {InstallCommand}"));
    }

    /// <summary>Where nanoff keeps the runtimes that it has downloaded.</summary>
    public static string CacheFolder { get; } = Path.Combine(Home, ".nanoFramework", "fw_cache");

    /// <summary>Deletes downloads that were cut off. nanoff would take one for whole, and fail on it ever after.</summary>
    public static void DropBrokenDownloads(string target)
    {
        try
        {
            foreach (string path in Directory.GetFiles(Path.Combine(CacheFolder, target), $"{target}-*.zip"))
            {
                try
                {
                    ZipFile.OpenRead(path).Dispose();
                }
                catch (InvalidDataException)
                {
                    File.Delete(path);
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Usually there is no download yet. If the cache is out of reach, nanoff says so.
        }
    }

    /// <summary>Runs nanoff, and gives each line to <paramref name="show"/> as it comes.</summary>
    public NanoffResult Run(IEnumerable<string> arguments, Action<string> show, int timeoutMinutes, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
        timeout.CancelAfter(TimeSpan.FromMinutes(timeoutMinutes));
        List<string> lines = [];
        using Process process = Start(arguments);
        try
        {
            Task.WaitAll(
                [Relay(process.StandardOutput), Relay(process.StandardError), process.WaitForExitAsync(CancellationToken.None)],
                timeout.Token);
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            stop.ThrowIfCancellationRequested();
            throw new FlashException(
                $"nanoff did not finish in {timeoutMinutes} minutes. Plug the board in again, and flash with --mass-erase.");
        }

        // Ctrl-C also stops nanoff, and that must not be reported as a failure.
        stop.ThrowIfCancellationRequested();
        return new NanoffResult(process.ExitCode, string.Join('\n', lines));

        async Task Relay(StreamReader reader)
        {
            while (await reader.ReadLineAsync(CancellationToken.None) is string line)
            {
                lock (lines)
                {
                    lines.Add(line.Trim());
                    show(lines[^1]);
                }
            }
        }
    }

    private Process Start(IEnumerable<string> arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(_path, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { [RollForward] = "Major" },
            })!;
        }
        catch (Win32Exception error)
        {
            throw new FlashException($"nanoff cannot be started. {error.Message}\n{InstallAdvice}");
        }
    }
}
