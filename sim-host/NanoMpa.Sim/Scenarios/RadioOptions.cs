using NanoMpa.Core;

namespace NanoMpa.Sim.Scenarios;

internal enum Access
{
    Random,
    Slots,
}

/// <summary>Which of two packets a virtual radio takes. The real chip is thought to lie between them.</summary>
internal enum Receiver
{
    /// <summary>It stays with the first preamble that it can decode, unless a stronger comes within three symbols.</summary>
    Locking,

    /// <summary>The strongest wins, whenever it starts.</summary>
    Capturing,
}

/// <summary>A scenario's [radio] table, which makes it a site file. Null means the region's or the firmware's default.</summary>
internal sealed record RadioOptions
{
    [Setting("radio.kind")]
    public string? Kind { get; init; }

    [Setting("radio.access")]
    public Access Access { get; init; }

    [Setting("radio.region", "--region", "Radio: take this region's lawful defaults, and refuse what its rules forbid.")]
    public Region? Region { get; init; }

    [Setting(
        "radio.frequency_mhz", "--frequency-mhz MHZ", "Radio: the channel. Default {0}.", RadioSettings.UsualFrequencyHz / 1e6,
        Min = RadioSettings.MinFrequencyHz / 1e6, Max = RadioSettings.MaxFrequencyHz / 1e6)]
    public double? FrequencyMhz { get; init; }

    [Setting(
        "radio.bandwidth_khz", "--bandwidth-khz 125|250|500", "Radio: the bandwidth. Default {0}.", RadioSettings.MaxBandwidthKhz,
        Min = RadioSettings.MinBandwidthKhz, Max = RadioSettings.MaxBandwidthKhz)]
    public int? BandwidthKhz { get; init; }

    [Setting(
        "radio.spreading_factor", "--spreading-factor N", "Radio: the spreading factor. Default {0}.",
        RadioSettings.MinSpreadingFactor, Min = RadioSettings.MinSpreadingFactor, Max = RadioSettings.MaxSpreadingFactor)]
    public int? SpreadingFactor { get; init; }

    [Setting(
        "radio.duty_percent", "--duty-percent P", "Radio: the most of the time on air. Default {0}.",
        RadioSettings.UsualDutyPermille / 10.0, Min = 0.1, Max = RadioSettings.MaxDutyPermille / 10.0)]
    public double? DutyPercent { get; init; }

    [Setting("radio.every_s", Min = 0.001, Max = RadioSettings.MaxFrameMs / 1000.0)]
    public double? EveryS { get; init; }

    [Setting("radio.bytes", Min = 1, Max = RadioSettings.MaxReadingBytes)]
    public int? Bytes { get; init; }

    [Setting("radio.spread_ms", Min = RadioSettings.MinSpreadMs, Max = RadioSettings.MaxSpreadMs)]
    public int? SpreadMs { get; init; }

    /// <summary>In the file it is relative to the file's folder; here, to the working folder.</summary>
    [Setting("radio.key_file")]
    public string? KeyFile { get; init; }

    [Setting("radio.receiver")]
    public Receiver? Receiver { get; init; }

    [Setting("radio.fading_db", Max = 30)]
    public double FadingDb { get; init; }

    /// <summary>Null if only flags gave these options. Boards are then numbered in order.</summary>
    public Roster? Roster { get; init; }

    public static RadioOptions Read(TomlNode node)
    {
        var options = new RadioOptions();
        node.ReadInto(options);
        if (options.Access == Access.Random && (node["every_s"] ?? node["bytes"] ?? node["spread_ms"]) is TomlNode stray)
        {
            throw stray.Error($"'{stray.Key}' is for slots. Add access = \"slots\".");
        }

        var settings = new RadioSettings();
        options.ApplyTo(settings);
        return settings.Validate() is string fault ? throw node.Error($"{fault}.") : options with
        {
            Kind = node["kind"]?.Choice(options.Access == Access.Slots ? ["sx1262"] : ["sx1262", "rylr998"])
                ?? (options.Access == Access.Slots ? "sx1262" : null),
            KeyFile = options.KeyFile is null ? null : Path.Combine(Path.GetDirectoryName(node.File) ?? "", options.KeyFile),
        };
    }

    /// <summary>The duty cycle is rounded down, so that it is never passed.</summary>
    public void ApplyTo(RadioSettings radio)
    {
        Region?.SetDefaults(radio);
        radio.FrequencyHz = (int?)((decimal?)FrequencyMhz * 1_000_000) ?? radio.FrequencyHz;
        radio.BandwidthKhz = BandwidthKhz ?? radio.BandwidthKhz;
        radio.SpreadingFactor = SpreadingFactor ?? radio.SpreadingFactor;
        radio.DutyPermille = (int?)((decimal?)DutyPercent * 10) ?? radio.DutyPermille;
        radio.HasSlots = Access == Access.Slots;
        radio.FrameMs = (int?)((decimal?)EveryS * 1000) ?? radio.FrameMs;
        radio.ReadingBytes = Bytes ?? radio.ReadingBytes;
        radio.SpreadMs = SpreadMs ?? radio.SpreadMs;
    }
}
