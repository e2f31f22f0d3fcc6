using System.CommandLine;
using System.Globalization;
using System.Text;
using NanoMpa.Cli;
using NanoMpa.Sim;
using NanoMpa.Sim.Tables;

namespace NanoMpa.Tests.Tables;

/// <summary>Reads a table as the tool would, and writes the result on one line: "A B / m1: -70 -80 / m2: -90 x".</summary>
internal static class Reading
{
    public static GainTable Of(string text, string flags = "") => Of(Encoding.UTF8.GetBytes(text), flags);

    /// <summary>The flags are separated by spaces. "--trace" among them reads a trace.</summary>
    public static GainTable Of(byte[] bytes, string flags = "")
    {
        using var scratch = new Scratch();
        string path = scratch.PathOf("survey.csv");
        File.WriteAllBytes(path, bytes);
        string[] words = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        TableOptions options = Options([.. words.Where(word => word != "--trace")]);
        return words.Contains("--trace") ? GainTable.ReadTrace(path, options) : GainTable.Read(path, options);
    }

    public static string Text(this GainTable table) => string.Join(" / ", table.RowNames
        .Select(
            (name, row) => $"{name}: {string.Join(' ', table.BaseNames.Select((_, column) => Text(table.GainDb(row, column))))}")
        .Prepend(string.Join(' ', table.BaseNames)));

    public static void AssertRefused(Action read, params string[] parts)
    {
        string message = Assert.ThrowsExactly<InputException>(read).Message;
        Array.ForEach(parts, part => Assert.Contains(part, message));
    }

    private static string Text(double gainDb) =>
        double.IsNegativeInfinity(gainDb) ? "x" : (Math.Round(gainDb, 3) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static TableOptions Options(string[] words)
    {
        var flags = new SettingFlags<TableOptions>();
        var command = new Command("read");
        flags.All.ToList().ForEach(command.Options.Add);
        ParseResult parsed = command.Parse(words);
        UsageErrors.Check(parsed);
        var call = new Invocation(parsed, new Terminal(TextWriter.Null, TextWriter.Null), words, CancellationToken.None);
        return flags.ReadInto(call, new TableOptions());
    }
}
