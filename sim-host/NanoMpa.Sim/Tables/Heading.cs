using System.Text.RegularExpressions;

namespace NanoMpa.Sim.Tables;

/// <summary>What the usual names of columns say about their contents.</summary>
internal static partial class Heading
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Unit = @"([ _.]?[(\[]?(s|ms|us|ns|m|cm|deg|utc|id|no|nr|number)[)\]]?)?$";

    [GeneratedRegex(
        @"^(id|name|(mobile|handset|phone|device|tag|user|ue|ms|client|terminal|node)s?([ _]?(id|name|no))?)$", AnyCase)]
    public static partial Regex OfNames { get; }

    /// <summary>What pandas, R and people put above the numbers of the rows.</summary>
    [GeneratedRegex(@"^(|#|index|row|round|no\.?|Unnamed: \d+(\.\d+)?)$", AnyCase)]
    public static partial Regex OfIndex { get; }

    [GeneratedRegex(
        "^(time|timestamp|ts|date|datetime|lat|latitude|lon|lng|long|longitude|alt|altitude|height|heading|distance|speed"
        + "|room|floor|building|noise|temp|temperature|(pos|coord)[ _]?[xyz]|[xyz][ _]?(pos|coord))" + Unit,
        AnyCase)]
    public static partial Regex OfOtherData { get; }

    /// <summary>A coordinate or a time, but bases are called X, Y and Z too.</summary>
    [GeneratedRegex("^[xyzt]" + Unit, AnyCase)]
    public static partial Regex OfAxis { get; }

    [GeneratedRegex("^((remark|note|comment)s?|description|label|location|place)$", AnyCase)]
    public static partial Regex OfRemarks { get; }

    [GeneratedRegex("^((grand )?totals?|sum|average|avg|mean|median):?$", AnyCase)]
    public static partial Regex OfTotals { get; }
}
