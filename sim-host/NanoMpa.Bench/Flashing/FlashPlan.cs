using NanoMpa.Board;

namespace NanoMpa.Bench.Flashing;

internal enum FlashStep
{
    /// <summary>Asks the chip's bootloader what it is, and writes nothing.</summary>
    Identify,
    InstallRuntime,
    UploadSettings,

    /// <summary>Writes the image, and reboots the board.</summary>
    Deploy,

    /// <summary>Asks the runtime for its version and the assemblies that it has loaded.</summary>
    Describe,
}

/// <summary>The nanoff 2.5 commands that install NanoMpa on a board.</summary>
/// <param name="Port">The board's USB serial port.</param>
/// <param name="Target">nanoff's name for the runtime's build, or null until the chip has been detected.</param>
/// <param name="KeepsRuntime">Whether the runtime on the board stays.</param>
/// <param name="Asked">The version of the runtime that the user named, or null for the target's default.</param>
/// <param name="Baud">The speed at which the runtime is written.</param>
/// <param name="Erases">Whether all of the flash memory is erased first.</param>
/// <param name="HasUsbLink">Whether the program will take the port from the debugger.</param>
/// <param name="TakesNewest">Set once the default has turned out not to be offered.</param>
internal sealed record FlashPlan(
    string Port, string? Target, bool KeepsRuntime, string? Asked, int Baud, bool Erases, bool HasUsbLink,
    bool TakesNewest = false)
{
    // nanoFramework builds its runtimes in two pipelines, and each numbers its own. Both of these match CoreLibrary
    // 1.17.11, and have the fix for a memory leak in serial writes.
    public const string NightlyRuntime = "1.17.0.339";
    public const string MainRuntime = "1.18.0.30";

    /// <summary>The bootloader's own speed, so nanoff never has to change it. Common USB bridges fail at its 1.5 Mbaud.</summary>
    public const int DefaultBaud = 115200;

    public bool IsNightly =>
        Target is not (null or "ESP32_PSRAM_REV0" or "ESP32_BLE_REV0") && Chips.OfTarget(Target) == Chip.Esp32;

    /// <summary>The version to install, or null for the newest.</summary>
    public string? Runtime =>
        Asked ?? (TakesNewest ? null : Target is null ? "VERSION" : IsNightly ? NightlyRuntime : MainRuntime);

    /// <summary>The step that finds out what is on the port, or null if we have been told.</summary>
    public FlashStep? Survey => KeepsRuntime ? FlashStep.Describe : Target is null ? FlashStep.Identify : null;

    /// <summary>
    /// The settings go before the image, so that the program has them at its first start. But with a USB link they would end
    /// all contact at that start. They then go after the check, and a second deployment reboots the board.
    /// </summary>
    public FlashStep[] Steps
    {
        get
        {
            FlashStep[] program = HasUsbLink
                ? [FlashStep.Deploy, FlashStep.Describe, FlashStep.UploadSettings, FlashStep.Deploy]
                : [FlashStep.UploadSettings, FlashStep.Deploy, FlashStep.Describe];
            return KeepsRuntime ? program : [FlashStep.InstallRuntime, .. program];
        }
    }

    public string[] Arguments(FlashStep step, string imagePath = "", string listPath = "")
    {
        string[] own = step switch
        {
            FlashStep.Identify => ["--platform", "esp32", "--identifyfirmware", "--baud", $"{Baud}"],

            // At normal verbosity this step moves the cursor, which throws when its output is not a terminal. Its backup of the
            // board's files can hang, and they survive without it.
            FlashStep.InstallRuntime =>
            [
                "--update", "--target", Target ?? "TARGET", .. Runtime is null ? [] : new[] { "--fwversion", Runtime },
                "--baud", $"{Baud}", Erases ? "--masserase" : "--nobackupconfig", "--verbosity", "m",
            ],
            FlashStep.UploadSettings => ["--filedeployment", listPath],

            // With --nanodevice the runtime gives the address. On a classic ESP32, nanoff's default would overwrite the runtime.
            FlashStep.Deploy => ["--nanodevice", "--deploy", "--image", imagePath],
            _ => ["--nanodevice", "--devicedetails"],
        };
        return [.. own, "--serialport", Port, "--suppressnanoffversioncheck"];
    }
}
