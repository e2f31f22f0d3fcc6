using System.Reflection;
using System.Text.RegularExpressions;
using NanoMpa.Board;

namespace NanoMpa.Tests.Board;

[TestClass]
public sealed class HardwareGuideTests
{
    private static readonly FieldInfo[] Fields = typeof(Pins).GetFields();

    [TestMethod]
    [DataRow("hardware/README.md", @"\| `(?<name>\w+)` \| (?<gpio>\d+) \|")]
    [DataRow("hardware/wiring.svg", @"<g id=""(?<name>\w+)"">\s*<text[^>]*>GPIO(?<gpio>\d+)<")]
    public void The_pin_table_and_the_diagram_agree_with_the_code(string path, string pattern)
    {
        IEnumerable<string> shown = Regex.Matches(File.ReadAllText(Repository.PathOf(path)), pattern)
            .Select(match => $"{match.Groups["name"]} {match.Groups["gpio"]}");

        Assert.AreEqual(
            string.Join(", ", Fields.Select(pin => $"{pin.Name} {pin.GetValue(null)}").Order()),
            string.Join(", ", shown.Order()));
    }

    [TestMethod]
    public void No_pin_is_used_twice_or_has_another_job_on_a_devkit()
    {
        // Without the strapping pins, UART0, flash, PSRAM, the inputs, and 14, which carries a signal during boot.
        int[] free = [4, 13, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33];

        CollectionAssert.IsSubsetOf(Array.ConvertAll(Fields, pin => (int)pin.GetValue(null)), free);
    }
}
