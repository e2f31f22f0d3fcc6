using static NanoMpa.Sim.Tables.TableOptions;

namespace NanoMpa.Sim.Tables;

/// <summary>
/// The length of a log's rounds, and how long a level is held. In a slow log both follow the spacing of the packets, because
/// the silence between two packets of a steady link is no outage.
/// </summary>
internal sealed class LogPace
{
    // A level outlasts two lost packets.
    private const int SpacingsHeld = 3;

    private readonly long[] _holdUs;

    public LogPace(Readings packets, int senders, TableOptions options)
    {
        List<long>[] gapsUs = [.. Enumerable.Range(0, senders).Select(sender => GapsUs(packets.Of(sender)))];
        long? spacingMs = SlowSpacingMs([.. gapsUs.SelectMany(gaps => gaps)]);
        RoundMs = options.LogRoundMs ?? (int)Math.Min(spacingMs ?? DefaultLogRoundMs, int.MaxValue);
        _holdUs = [.. gapsUs.Select(gaps => 1000
            * (options.LogHoldMs ?? (SpacingsHeld * (gaps.Count > 0 ? SlowSpacingMs(gaps) : spacingMs)) ?? DefaultLogHoldMs))];
    }

    public int RoundMs { get; }

    public long RoundUs => RoundMs * 1000L;

    public long HoldUs(int sender) => _holdUs[sender];

    // Gaps are taken within a link, because several receivers stamp one packet with slightly different times.
    private static List<long> GapsUs(ReadOnlySpan<Reading> packets)
    {
        List<long> gapsUs = [];
        for (int index = 1; index < packets.Length; index++)
        {
            if (packets[index].IsOnLinkOf(packets[index - 1]) && packets[index].Us > packets[index - 1].Us)
            {
                gapsUs.Add(packets[index].Us - packets[index - 1].Us);
            }
        }

        return gapsUs;
    }

    /// <summary>The median gap, or null if the default hold already bridges it.</summary>
    private static long? SlowSpacingMs(List<long> gapsUs) =>
        gapsUs.Order().ElementAtOrDefault((gapsUs.Count - 1) / 2) / 1000 is > DefaultLogHoldMs and long ms ? ms : null;
}
