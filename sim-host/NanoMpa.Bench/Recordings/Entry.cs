using System.Globalization;
using System.Text;

namespace NanoMpa.Bench.Recordings;

internal enum EntryKind
{
    /// <summary>Gives a port's name.</summary>
    Port,

    /// <summary>Bytes from the host to the device.</summary>
    Sent,
    Received,

    /// <summary>Bytes on a modem's serial port. The frames inside them are recorded too.</summary>
    ModemSent,
    ModemReceived,

    /// <summary>Bytes on a keyed link. The frames inside them are recorded too.</summary>
    SealSent,
    SealReceived,

    /// <summary>The host found that the device had rebooted before its last answer.</summary>
    Reboot,

    /// <summary>The line may have damaged the last exchange in a way that the CRC missed, so the host tries it again.</summary>
    Damage,

    /// <summary>Gives --tolerance-db, in thousandths of a dB.</summary>
    Tolerance,
}

/// <summary>One line of a recording. docs/guides/hil.md specifies the format.</summary>
/// <param name="TimeUs">Since the recording began.</param>
/// <param name="Port">From 1.</param>
/// <param name="Kind">What happened.</param>
/// <param name="Bytes">What went over the line, or a name or a number in UTF-8.</param>
internal sealed record Entry(long TimeUs, int Port, EntryKind Kind, byte[] Bytes)
{
    private const decimal MaxSeconds = 1_000_000_000_000;

    private static readonly string[] Words =
        ["port", ">", "<", "modem>", "modem<", "sealout", "sealin", "reboot", "damage", "tolerance"];

    public string Word => Words[(int)Kind];

    public string Text => Encoding.UTF8.GetString(Bytes);

    /// <returns>Null for a kind of line from a later release.</returns>
    /// <exception cref="FormatException">The line is damaged.</exception>
    public static Entry? Parse(string line)
    {
        string[] parts = line.Split((char[]?)null, 4, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (parts.Length < 3
            || !decimal.TryParse(parts[0], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal seconds)
            || seconds > MaxSeconds
            || !int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out int port)
            || port is < 1 or > Limits.Ports)
        {
            throw new FormatException(
                $"a line needs a time in seconds, a port from 1 to {Limits.Ports} and what happened, as in '0.25 1 > A50E'.");
        }

        var kind = (EntryKind)Array.IndexOf(Words, parts[2]);
        string rest = parts.ElementAtOrDefault(3) ?? "";
        if (kind < 0)
        {
            // Hex in place of the direction is damage, and must not be skipped as a word from a later release.
            return parts[2].All(char.IsAsciiLetterLower) ? null : throw new FormatException("the direction must be > or <.");
        }

        if (kind == EntryKind.Tolerance && !ushort.TryParse(rest, NumberStyles.None, CultureInfo.InvariantCulture, out _))
        {
            throw new FormatException("the tolerance must be a whole number of thousandths of a dB.");
        }

        byte[] bytes = HasText(kind) ? Encoding.UTF8.GetBytes(rest)
            : rest.Length > 0 && rest.Length % 2 == 0 && rest.All(char.IsAsciiHexDigit) ? Convert.FromHexString(rest)
            : throw new FormatException("the bytes must be pairs of hex digits.");
        return new Entry((long)(seconds * 1_000_000), port, kind, bytes);
    }

    public override string ToString()
    {
        string rest = HasText(Kind) ? Text : Convert.ToHexString(Bytes);
        return FormattableString.Invariant($"{TimeUs / 1_000_000}.{TimeUs % 1_000_000:000000} {Port} {Word} {rest}").TrimEnd();
    }

    private static bool HasText(EntryKind kind) => kind is EntryKind.Port or >= EntryKind.Reboot;
}
