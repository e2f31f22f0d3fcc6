using NanoMpa.Bench.Ports;

namespace NanoMpa.Bench.Flashing;

/// <summary>The next step after each error that our commands can meet. The numbers are those of nanoff's ExitCodes.cs.</summary>
internal static class NanoffErrors
{
    public const int NotOffered = 9005;
    public const string ListAdvice = "'nanoff --listtargets --platform esp32' lists the last month's builds.";

    private static readonly int[] Codes =
        [2000, 2001, 2002, 2003, 4000, 4001, 4002, 4003, 4004, 4005, 6000, 6001, 6002, 9000, 9005, 9006, 9007];

    /// <summary>nanoff's own code, or 0. Unix keeps only 8 bits of an exit code, and ours all differ in those.</summary>
    public static int CodeOf(NanoffResult result) => Codes.FirstOrDefault(code => (byte)code == (byte)result.ExitCode);

    /// <summary>Whether the runtime did not answer, as it may not while the board is still starting.</summary>
    public static bool IsNoAnswer(NanoffResult result) => CodeOf(result) is 2000 or 2001 or 2002;

    public static string Advice(NanoffResult result, FlashPlan plan) => CodeOf(result) switch
    {
        2000 or 2001 or 2002 => PortAccess.Diagnose(plan.Port)
            ?? $"No nanoFramework runtime answers properly on {plan.Port}. Press the board's reset button, and flash again "
            + (plan.KeepsRuntime ? "with --mass-erase in place of --keep-runtime. "
                : plan.Erases ? "with another cable or USB socket. "
                : "with --mass-erase, which a board with a USB link always needs. ")
            + "If you gave --target, leave it out, so that the chip is detected.",
        2003 => $"nanoff could not send the settings. Check that it may read {Path.GetTempPath()}, and flash again.",

        // Except on Windows, this is also the code for a port that is forbidden or busy.
        4000 => PortAccess.Diagnose(plan.Port)
            ?? $"The bootloader on {plan.Port} did not answer, or stopped answering. Flash again, and hold the BOOT button "
            + $"when nanoff asks for it. If that fails, {SaferWrite(plan)}",
        4001 => "nanoFramework needs from 2 to 64 MB of flash memory, and nanoff read another size. "
            + "Take all wires off the board and flash again. If the size is true, use another board.",
        4002 or 4003 or 4004 => $"The flash memory could not be erased, written or read. Flash again, and {SaferWrite(plan)}",
        4005 or 6000 or 6001 =>
            PortAccess.Diagnose(plan.Port) ?? $"{plan.Port} cannot be opened as a serial port. 'nanompa ports' lists them.",
        6002 => PortAccess.Busy(plan.Port),
        9000 => $"nanoff refused its arguments, or does not support this revision of the chip. {Nanoff.InstallAdvice}",
        9005 when plan.Asked is null => $"No runtime is offered for {plan.Target}. Give another build as --target. {ListAdvice}",
        9005 => $"Runtime {plan.Asked} is not offered for {plan.Target}. Leave out --runtime, or give another. {ListAdvice}",
        9006 => $"nanoff cannot write to {Nanoff.CacheFolder}. Check that the folder is yours, and that the disk has space.",
        9007 => "The runtime could not be downloaded from api.cloudsmith.io. Check the network, and flash again.",
        _ => $"It ended with status {result.ExitCode}. Flash again. {Nanoff.InstallAdvice}",
    };

    private static string SaferWrite(FlashPlan plan) =>
        (plan.Baud == FlashPlan.DefaultBaud ? "" : "leave out --flash-baud, ")
        + (plan.Erases ? "" : "add --mass-erase, ")
        + "try another USB cable, or take all other wires off the board.";
}
