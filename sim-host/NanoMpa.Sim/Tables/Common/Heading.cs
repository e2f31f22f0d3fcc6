using System.Text.RegularExpressions;

namespace NanoMpa.Sim.Tables;

/// <summary>What the usual names of columns say about their contents.</summary>
internal static partial class Heading
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Measure = "s|ms|us|ns|m|cm|mm|km|ft|px|deg";
    private const string Unit = @"([ _.]?[(\[]?(" + Measure + @"|utc|id|no|nr|number)[)\]]?)?$";
    private const string Decibels = @"([ _]?[(\[]?dBm?[)\]]?)?:?$";
    private const string Level = "(rssi|level|gain|loss|signal)";
    private const string Total = @"(grand )?totals?|sum|average|avg|mean|median|maximum|minimum|std|st\.?dev";
    private const string Id = @"s?([ _.-]?(id|name|no|nr|eui|mac|addr|address)\.?)?$";
    private const string Base = "(base([ _]?station)?|bs|bts|gateway|gw|ap|access[ _]?point|receiver|anchor|enb|enodeb|gnb)";
    private const string Statistic = "(mean|average|avg|ave|median|med)";

    [GeneratedRegex(
        @"^(id|name|(mobile|handset|phone|device|tag|user|ue|ms|client|terminal|node)s?([ _]?(id|name|no))?)$", AnyCase)]
    public static partial Regex OfNames { get; }

    /// <summary>Above the senders of a log's packets.</summary>
    [GeneratedRegex(
        "^(mobile|handset|phone|dev|device|end[ _]?device|tag|user|ue|client|terminal|node|beacon|imsi|imei|sender|src"
        + "|source|from|transmitter|tx(?=[ _.-]?(id|name|mac|addr)|$))" + Id,
        AnyCase)]
    public static partial Regex OfSenders { get; }

    /// <summary>Above the places at which a survey was taken.</summary>
    [GeneratedRegex("^(spot|point|place|location|loc|position|rp)" + Id, AnyCase)]
    public static partial Regex OfSpots { get; }

    [GeneratedRegex("^(" + Base + "|bssid)" + Id, AnyCase)]
    public static partial Regex OfBases { get; }

    /// <summary>Above the bases of a long table. Elsewhere these words often mean something else.</summary>
    [GeneratedRegex("^(cell|tower|to|pci|cid|eci|sector|dst|dest|destination|rx)" + Id, AnyCase)]
    public static partial Regex OfReceivers { get; }

    /// <summary>Above the names of one end of a link, without saying of which.</summary>
    [GeneratedRegex("^(mac|ssid|essid|sensor|beacon)" + Id, AnyCase)]
    public static partial Regex OfEitherEnd { get; }

    /// <summary>"AP1", "B", "Gate C", a point of the compass or a MAC address, perhaps with a unit.</summary>
    [GeneratedRegex(
        @"^((?i:[0-9a-f]{2}(:[0-9a-f]{2}){5}|north|south|east|west)|(?<stem>\p{L}\D*)\d+|(?<stem>.*[ _-])?\p{Lu})"
        + @"( ?[(\[]?dBm?[)\]]?)?$",
        RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    public static partial Regex OfSeries { get; }

    /// <summary>One base's name, such as "AP1" or "gw-roof".</summary>
    [GeneratedRegex(@"(^|_)" + Base + @"(\d|[ _-]\w)", AnyCase)]
    public static partial Regex NameOfBase { get; }

    /// <summary>One mobile's name, such as "UE1".</summary>
    [GeneratedRegex(@"^(mobile|handset|phone|user|ue)[ _-]?\d+$", AnyCase)]
    public static partial Regex NameOfMobile { get; }

    /// <summary>Above words that change during a log and name no sender, such as "NetworkMode".</summary>
    [GeneratedRegex("(mode|state|status|type|tech|technology|band|event|rate|modulation)$", AnyCase)]
    public static partial Regex OfStates { get; }

    /// <summary>Above levels, without saying of which base: "RSRP", "mean_rssi" or "AVE (dBm)", but not "rssi_1".</summary>
    [GeneratedRegex(
        "^((" + Statistic + "[ _]?)?(rssi?|rsrp|rscp|rx[ _]?(power|lev|level)|(signal[ _]?)?(level|strength)|signal|gain"
        + "|pl|(path[ _]?)?loss)([ _]?" + Statistic + ")?|" + Statistic + "(?=.*dB)|(?=dBm))" + Decibels,
        AnyCase)]
    public static partial Regex OfLevels { get; }

    [GeneratedRegex("rss|rsrp", AnyCase)]
    public static partial Regex OfStrengths { get; }

    /// <summary>A measure of quality. It is often in dB and negative, but it is not a level.</summary>
    [GeneratedRegex(@"snr|sinr|rsrq|(^|[^a-z])(cinr|cir|cqi|lqi|ec[/_]?[in][o0])($|[^a-z])", AnyCase)]
    public static partial Regex OfQuality { get; }

    [GeneratedRegex(
        @"^((tx|transmit)[ _]?(power|pwr|(?=.?(dBm|m?W)))|t[ _]?pwr|p[ _]?tx|eirp)[ _]?[(\[]?(dBm|m?W)?[)\]]?$", AnyCase)]
    public static partial Regex OfPowers { get; }

    [GeneratedRegex("^(target_db|min_dbm|max_dbm)$", AnyCase)]
    public static partial Regex OfOwnSettings { get; }

    /// <summary>A target or a power under another heading than those of <see cref="OfOwnSettings"/>.</summary>
    [GeneratedRegex(
        "^((target|required|min|max)[ _]?(cir|sir|sinr|snr|power|tx)|(cir|sir|sinr|snr)[ _]?target"
        + "|target|required|tx([ _]?power)?)" + Decibels,
        AnyCase)]
    public static partial Regex OfTargets { get; }

    [GeneratedRegex(@"[ _.-]id$|(?-i:[a-z]I[Dd])$|^((cell|user|phone|space|building)id|imsi|imei|rnti|pci|seq|f_?cnt)$", AnyCase)]
    public static partial Regex OfIds { get; }

    [GeneratedRegex("^(t|ts|time|timestamp|date([ _]?time)?|first[ _]?seen|received[ _]?at)" + Unit, AnyCase)]
    public static partial Regex OfTimes { get; }

    [GeneratedRegex(
        "^((pos|coord)[ _]?x|(x|e)[ _]?(pos|coord)|x|easting|(current|gps)?[ _]?(lon|lng|long|longitude))" + Unit, AnyCase)]
    public static partial Regex OfEast { get; }

    [GeneratedRegex("^((pos|coord)[ _]?y|(y|n)[ _]?(pos|coord)|y|northing|(current|gps)?[ _]?(lat|latitude))" + Unit, AnyCase)]
    public static partial Regex OfNorth { get; }

    /// <summary>What pandas, R and people write above a column of row numbers.</summary>
    [GeneratedRegex(@"^(|#|index|row|round|no\.?|Unnamed: \d+(\.\d+)?)$", AnyCase)]
    public static partial Regex OfIndex { get; }

    [GeneratedRegex(
        "^(time|timestamp|ts|date|datetime|height|heading|distance|speed|room|floor|building|noise|temp|temperature"
        + "|((sender|node|gps|current|rx|tx)[ _]?)?(lat|latitude|lon|lng|long|longitude|alt|altitude|elevation)"
        + "|thr|throttle|ail|ele|rud|pitch|roll|yaw|(pos|coord|pixel|px)[ _]?[xyz]|[xyz][ _]?(pos|coord|pixel)"
        + @"|easting|northing|[xyzt]([ _.]| ?[(\[])(" + Measure + @")[)\]]?)" + Unit,
        AnyCase)]
    public static partial Regex OfOtherData { get; }

    /// <summary>The last word of a heading, which may be its unit: "ms" in "Time(ms)", "time_ms" and "timeMs".</summary>
    [GeneratedRegex(@"((?<!\p{L})[mu][WS]|\p{Lu}?\p{Ll}+|\p{Lu}+)(?=\W*$)")]
    private static partial Regex LastWord { get; }

    /// <summary>Often a coordinate or a time, though bases can also be called X, Y and Z.</summary>
    [GeneratedRegex("^[xyzt]" + Unit, AnyCase)]
    public static partial Regex OfAxis { get; }

    [GeneratedRegex("^((remark|note|comment)s?|description|label|location|place)$", AnyCase)]
    public static partial Regex OfRemarks { get; }

    /// <summary>A row worked out from the others. Max and Min are not listed, because they are also people's names.</summary>
    [GeneratedRegex("^(" + Total + ")" + Decibels, AnyCase)]
    public static partial Regex OfTotals { get; }

    /// <summary>A column worked out from the others. "AP1_mean" does not match, because it is a base.</summary>
    [GeneratedRegex(
        "^(" + Level + "[ _])?(" + Total + "|max|min|best|worst|strongest|weakest)([ _]" + Level + ")?" + Decibels, AnyCase)]
    public static partial Regex OfSummaries { get; }

    /// <summary>What an instrument or a person notes about the bases, in a row of its own.</summary>
    [GeneratedRegex(
        "^(noise([ _]?(floor|level))?|tx([ _]?power)?|threshold|sensitivity|channel|freq(uency)?|offset)" + Decibels, AnyCase)]
    public static partial Regex OfSettings { get; }

    /// <summary>Above numbers that measure something, and so name nothing.</summary>
    public static bool IsOfMeasure(string heading) =>
        OfOtherData.IsMatch(heading) || OfQuality.IsMatch(heading) || OfLevels.IsMatch(heading) || OfPowers.IsMatch(heading);

    public static bool IsOfNoBase(string heading) =>
        OfOtherData.IsMatch(heading) || OfIds.IsMatch(heading) || OfTargets.IsMatch(heading) || OfPowers.IsMatch(heading);

    /// <summary>What turns a power under this heading into dBm.</summary>
    public static Func<double, double> ToDbm(string heading) =>
        UnitOf(heading) switch { "mw" => Db.FromLinear, "w" => watts => Db.FromLinear(1000 * watts), _ => dbm => dbm };

    public static string UnitOf(string heading) => LastWord.Match(heading).Value.ToLowerInvariant();
}
