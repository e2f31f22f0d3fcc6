using NanoMpa.Board;

namespace NanoMpa.Bench.Flashing;

/// <summary>A board that --board names. hardware/README.md lists the pins, and a test holds it to this table.</summary>
/// <param name="Name">As --board takes it.</param>
/// <param name="Target">The runtime's build for its usual module. Detection may find another for the same chip.</param>
/// <param name="Gpio">In the order of <see cref="Pin"/>, as far as it has them.</param>
/// <param name="Modem">The radio that it comes with. Such a board has one module only, so its build is not detected.</param>
internal sealed record KnownBoard(string Name, string Target, int[] Gpio, Modem? Modem = null)
{
    /// <summary>The first board of each chip gives its pins when no board is named.</summary>
    public static IReadOnlyList<KnownBoard> All { get; } =
    [
        new("esp32-devkitc", "ESP32_REV0", [.. Enum.GetValues<Pin>().Select(pin => PinMap.Classic()[pin]).Except([PinMap.None])]),
        new("esp32-s3-devkitc", "ESP32_S3_OCTAL", [17, 18, 11, 12, 10, 5, 6, 7]),

        // These are all the free pins of a C3. GPIO6 may be pulled up during a reset, which does a clock line no harm.
        new("esp32-c3-devkitm", "ESP32_C3", [0, 1, 7, 6, 10, 3, 4, 5]),

        // Detection would choose ESP32_S3_OCTAL, which takes the LED's pin for a PSRAM that this board does not have.
        new("heltec-v3", "ESP32_S3_QUAD", [47, 48, 4, 5, 6, 7, 35, 2, 8, 9, 10, 11, 12, 13, 14], Modems.Sx1262),
    ];

    public Chip Chip => Chips.OfTarget(Target);
}
