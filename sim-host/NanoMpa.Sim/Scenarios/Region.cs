using NanoMpa.Core;

namespace NanoMpa.Sim.Scenarios;

internal enum Region
{
    Eu868,
    Us915,
}

/// <summary>The rules for one fixed channel that does not listen before it sends. An antenna's gain is not counted.</summary>
internal static class Regions
{
    // The most lenient come first.
    private static readonly Band[] Bands =
    [
        new(Region.Eu868, 869.4, 869.65, MaxDbm: 27, DutyPercent: 10),
        new(Region.Eu868, 865, 868, MaxDbm: 14, DutyPercent: 1),
        new(Region.Eu868, 868, 868.6, MaxDbm: 14, DutyPercent: 1),
        new(Region.Eu868, 869.7, 870, MaxDbm: 14, DutyPercent: 1),
        new(Region.Eu868, 863, 868.6, MaxDbm: 14, DutyPercent: 0.1),
        new(Region.Eu868, 868.7, 869.2, MaxDbm: 14, DutyPercent: 0.1),
        new(Region.Us915, 902, 928, MaxDbm: 30, DutyPercent: 100, LeastKhz: 500),
    ];

    /// <summary>The ceiling of a board that is given none.</summary>
    public static int CeilingDbm(this Region region) => region == Region.Eu868 ? 14 : 30;

    /// <summary>The firmware's own defaults suit us915.</summary>
    public static void SetDefaults(this Region region, RadioSettings radio)
    {
        if (region == Region.Eu868)
        {
            (radio.FrequencyHz, radio.BandwidthKhz, radio.DutyPermille) = (868_300_000, 125, 10);
        }
    }

    /// <summary>The region that a channel lies in, if any.</summary>
    public static Region? Around(RadioSettings radio) => Bands.GroupBy(band => band.Region)
        .FirstOrDefault(bands => radio.FrequencyHz / 1e6 is double mhz
            && mhz >= bands.Min(band => band.LowMhz) && mhz <= bands.Max(band => band.HighMhz))?.Key;

    /// <summary>The rule that these settings break, with its source, or null.</summary>
    public static string? Breach(this Region region, RadioSettings radio, double maxDbm)
    {
        double mhz = radio.FrequencyHz / 1e6, halfMhz = (radio.BandwidthKhz / 2000.0) - 1e-9, percent = radio.DutyPermille / 10.0;
        Band[] bands = [.. Bands.Where(band => band.Region == region)];
        Band? band = Array.Find(bands, each => mhz - halfMhz >= each.LowMhz && mhz + halfMhz <= each.HighMhz);
        string? breach =
            band is null
                ? $"a channel of {radio.BandwidthKhz} kHz at {mhz} MHz does not lie within one of these bands: "
                    + string.Join<Band>(", ", bands.OrderBy(each => each.LowMhz))
            : radio.BandwidthKhz < band.LeastKhz
                ? $"{band} needs a bandwidth of at least {band.LeastKhz} kHz, not {radio.BandwidthKhz}"
            : maxDbm > band.MaxDbm ? $"{band} allows {band.MaxDbm} dBm, not {maxDbm:0.###}"
            : percent > band.DutyPercent ? $"{band} allows a duty cycle of {band.DutyPercent}%, not {percent}%"
            : null;
        string source = region == Region.Eu868 ? "ERC Recommendation 70-03, annex 1" : "47 CFR 15.247";
        return breach is null ? null : $"in {Words.Choice(region)}, {breach} ({source})";
    }

    private sealed record Band(Region Region, double LowMhz, double HighMhz, int MaxDbm, double DutyPercent, int LeastKhz = 0)
    {
        public override string ToString() => $"{LowMhz} to {HighMhz} MHz";
    }
}
