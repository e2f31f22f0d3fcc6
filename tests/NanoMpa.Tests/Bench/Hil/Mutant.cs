using System.Text.RegularExpressions;

namespace NanoMpa.Tests.Hil;

/// <summary>One bug to plant in a <see cref="CDevice"/>. Mutants/planted.txt gives the format.</summary>
internal sealed partial record Mutant(string Check, string File, string Role, string Title, string Old, string New)
{
    /// <summary>In the place of a check, this marks a change that breaks no rule.</summary>
    public const string Harmless = "none";

    /// <summary>This marks a bug that hil is known not to find. It counts against the score.</summary>
    public const string Missed = "missed";

    public static Mutant[] Read(string list)
    {
        string text = System.IO.File.ReadAllText(Repository.PathOf($"tests/NanoMpa.Tests/Bench/Hil/Mutants/{list}.txt"));
        Mutant[] mutants =
        [
            .. Entry().Matches(text).Select(entry => entry.Groups).Select(parts => new Mutant(
                parts["check"].Value,
                parts["file"].Value,
                parts["role"].Success ? parts["role"].Value : Path.GetFileNameWithoutExtension(parts["file"].Value),
                parts["title"].Value,
                parts["old"].Value,
                parts["new"].Value)),
        ];
        Assert.HasCount(Regex.Count(text, "(?m)^- "), mutants, $"An entry of {list}.txt cannot be read.");
        return mutants;
    }

    public bool IsJudgedRightly(string[] failed) =>
        Check is Harmless or Missed ? failed.Length == 0 : Check == "" ? failed.Length > 0 : failed.Contains(Check);

    public string Planted()
    {
        string[] around = CDevice.Source(File, Role).Split(Old);
        Assert.HasCount(2, around, $"'{Old}' must stand just once in {File}.");
        return string.Join(New, around);
    }

    [GeneratedRegex(@"(?m)^((?<check>\w+) )?(?<file>\w+\.[ch])( (?<role>\w+))?: (?<title>.+)\n- (?<old>.+)\n\+ ?(?<new>.*)$")]
    private static partial Regex Entry();
}
