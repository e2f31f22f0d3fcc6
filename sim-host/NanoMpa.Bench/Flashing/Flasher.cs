using System.Text.Json.Nodes;
using NanoMpa.Board;

namespace NanoMpa.Bench.Flashing;

/// <summary>Carries out a plan. nanoff can exit with 0 after a failure, so the output of each step is checked too.</summary>
/// <remarks>No step needs what an earlier run left behind, so a flash that was cut off can be run again.</remarks>
internal sealed class Flasher(Nanoff nanoff, FlashPlan plan, Action<string> progress, CancellationToken stop)
{
    public const string ListName = "settings.json";

    private const int RebootMs = 2000;

    // The longest step downloads and writes about 2 MB. This is its limit at the default speed.
    private const int TimeoutMinutes = 10;

    private const string TakeDefault = "Flash without --runtime or --keep-runtime, which installs one that suits.";

    // The upload of files changed on the wire, and nanoff and the runtime must have the same form.
    private static readonly Version NewUploadNanoff = new(2, 5, 158);
    private static readonly Version LastOldMainRuntime = new(1, 17, 0, 257);

    // nanoff's heading, and what it says of the settings that a new board does not have yet.
    private static readonly string[] Unshown = [".NET nanoFramework Firmware", "Copyright", "Deleting", "Error deleting"];

    private FlashPlan _plan = plan;

    /// <summary>Checks the versions and finds the chip. It writes nothing to the board.</summary>
    /// <exception cref="FlashException">The board cannot be flashed.</exception>
    public FoundChip Survey()
    {
        NanoffResult said = nanoff.Run(["--version"], _ => { }, TimeoutMinutes, stop);
        if (!Version.TryParse(said.Find(@"(\d+\.\d+\.\d+)"), out Version? tool) || said.ExitCode != 0)
        {
            throw new FlashException($"nanoff does not start, or does not give its version. {Nanoff.InstallAdvice}{said.Tail}");
        }

        if (tool is not { Major: 2, Minor: 5 })
        {
            throw new FlashException($"This is nanoff {tool}, and flash needs nanoff 2.5. {Nanoff.InstallAdvice}");
        }

        NanoffResult? found = _plan.Survey is FlashStep survey ? Run(survey) : null;
        string target = found is null ? _plan.Target!
            : Needed(found, _plan.KeepsRuntime ? @"Target: +(\S+)" : @"Target '(\w+)' best matches");
        _plan = _plan with { Target = target };
        CheckPair(tool, _plan.KeepsRuntime ? Needed(found!, @"CLR Version: *(\d{1,5}(\.\d{1,5}){3})") : _plan.Runtime!);
        return new FoundChip(target, found?.Find(@"Connected to:\n(.*)") ?? "");
    }

    /// <summary>Writes the board, after <see cref="Survey"/>.</summary>
    /// <exception cref="FlashException">A step failed.</exception>
    public void Flash(FirmwareImage image, byte[] settingsFile)
    {
        foreach (FlashStep step in _plan.Steps)
        {
            switch (step)
            {
                case FlashStep.InstallRuntime:
                    Nanoff.DropBrokenDownloads(_plan.Target!);
                    Run(step);
                    break;
                case FlashStep.UploadSettings:
                    Upload(settingsFile);
                    break;
                case FlashStep.Deploy:
                    Run(step, imagePath: image.Path);
                    break;
                default:
                    Verify(image, Run(step));
                    break;
            }
        }
    }

    private static string Needed(NanoffResult result, string pattern) => result.Find(pattern)
        ?? throw new FlashException(
            $"nanoff did not say what the board is. Flash again with --target, and without --keep-runtime.{result.Tail}");

    // A build's number means something only in its own pipeline. Where we cannot tell its form, the upload will.
    private void CheckPair(Version tool, string runtime)
    {
        var version = Version.Parse(runtime);
        if (version.Major != 1)
        {
            throw new FlashException($"The image needs a 1.x runtime, not {runtime}. {TakeDefault}");
        }

        bool isOld = version <= (_plan.IsNightly ? new Version(1, 17) : LastOldMainRuntime);
        bool isNew = version >= Version.Parse(_plan.IsNightly ? FlashPlan.NightlyRuntime : "1.18");
        if (tool < NewUploadNanoff ? isNew : isOld)
        {
            throw new FlashException(
                $"nanoff {tool} cannot upload the settings to runtime {runtime}, so nothing was written. "
                + (isNew ? Nanoff.InstallAdvice : TakeDefault));
        }
    }

    private void Verify(FirmwareImage image, NanoffResult result)
    {
        // The runtime loads nothing if any library's native half is missing or of another build.
        string details = result.Output;
        string[] unmet = [.. image.Parts
            .Where(part => part.NativeChecksum != 0)
            .Where(part => !details.Contains($"0x{part.NativeChecksum:X8}", StringComparison.OrdinalIgnoreCase))
            .Select(part => $"{part.Name} {part.Version}")];
        if (unmet.Length > 0 && details.Contains("Native Assemblies:", StringComparison.Ordinal))
        {
            throw new FlashException(
                $"The board's runtime {result.Find(@"CLR Version: *(\S+)")} does not match the image: "
                + $"it lacks the native code for {string.Join(", ", unmet)}. "
                + (_plan.KeepsRuntime || _plan.Asked is not null ? TakeDefault
                    : _plan.TakesNewest ? $"Give an older one as --runtime. {NanoffErrors.ListAdvice}"
                    : $"Check that --target {_plan.Target} is a full build, and that the image is from this release."));
        }

        string[] absent = [.. image.Parts
            .Where(part => part.Name.StartsWith("NanoMpa.", StringComparison.Ordinal))
            .Select(part => $"{part.Name}, {part.Version}")
            .Except(details.Split('\n'))];
        if (absent.Length > 0)
        {
            throw new FlashException(
                $"nanoff reported success, but the board does not list {string.Join("; ", absent)}. "
                + "Press its reset button, and flash again with --mass-erase.");
        }
    }

    private void Upload(byte[] settingsFile)
    {
        DirectoryInfo? folder = null;
        try
        {
            folder = Directory.CreateTempSubdirectory("nanompa-flash-");
            string source = Path.Combine(folder.FullName, SettingsFile.Name);
            string list = Path.Combine(folder.FullName, ListName), destination = Storage.Drive + SettingsFile.Name;
            File.WriteAllBytes(source, settingsFile);

            // Some runtimes write over a file without shortening it, so it is deleted first: that is an entry with no source.
            var delete = new JsonObject { ["DestinationFilePath"] = destination };
            var write = new JsonObject { ["DestinationFilePath"] = destination, ["SourceFilePath"] = source };
            File.WriteAllText(list, Json.Text(new JsonObject { ["files"] = new JsonArray(delete, write) }));

            if (Run(FlashStep.UploadSettings, listPath: list).Output.Contains("deploying content file", StringComparison.Ordinal))
            {
                throw new FlashException(
                    "The board did not store its settings. Press its reset button, and flash again with --mass-erase. "
                    + "An old runtime also refuses them, so leave out any --runtime or --keep-runtime.");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FlashException($"The settings cannot be written to the temporary folder. {error.Message}");
        }
        finally
        {
            folder?.Delete(recursive: true);
        }
    }

    private NanoffResult Run(FlashStep step, string imagePath = "", string listPath = "")
    {
        progress(step switch
        {
            FlashStep.Identify => "Detecting the chip.",
            FlashStep.InstallRuntime => $"Installing runtime {_plan.Runtime ?? "(the newest)"} for {_plan.Target}. "
                + "This takes a few minutes, and shows no progress.",
            FlashStep.UploadSettings => "Uploading the settings.",
            FlashStep.Deploy => "Deploying the image.",
            _ => "Reading what the board runs.",
        });

        // The board's details fill a screen and ask nothing of the user, so they are shown only after a failure.
        bool isShown = step != FlashStep.Describe;
        int minutes = TimeoutMinutes * Math.Max(1, FlashPlan.DefaultBaud / _plan.Baud);
        NanoffResult result = Once();
        if (NanoffErrors.IsNoAnswer(result) && !stop.WaitHandle.WaitOne(RebootMs))
        {
            progress("The board may still be starting. Trying once more.");
            result = Once();
        }

        if (NanoffErrors.CodeOf(result) == NanoffErrors.NotOffered && _plan is { Asked: null, TakesNewest: false })
        {
            progress($"Runtime {_plan.Runtime} is not offered. The check at the end shows whether the newest suits the image.");
            _plan = _plan with { TakesNewest = true };
            return Run(step);
        }

        stop.ThrowIfCancellationRequested();
        return result.ExitCode == 0
            ? result
            : throw new FlashException($"nanoff failed. {NanoffErrors.Advice(result, _plan)}{(isShown ? "" : result.Tail)}");

        NanoffResult Once() => nanoff.Run(_plan.Arguments(step, imagePath, listPath), Show, minutes, stop);

        void Show(string line)
        {
            if (isShown && line.Length > 0 && !Unshown.Any(start => line.StartsWith(start, StringComparison.Ordinal)))
            {
                progress(NanoffResult.Quote(line));
            }
        }
    }
}
