using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using NanoMpa.Board;
using NanoMpa.Cli;
using NanoMpa.Core;
using NanoMpa.Tests.Flashing;

namespace NanoMpa.Tests.Release;

/// <summary>Checks today's tool against samples that each release wrote. Anything may be added, but nothing may go.</summary>
/// <remarks>The public types are guarded by the build: see Directory.Build.targets.</remarks>
[TestClass]
public sealed class ReleaseTests
{
    private const string First = "release-0.1.0";
    private const string Second = "release-c352b39";
    private const string SecondAids = " --aids outer-loop,predictor,fade-limit,fast-admission,adaptive-handoff";

    // Results are rounded to 0.0001, and their last digit may depend on the processor and the maths library.
    private const double Tolerance = 0.0002;

    // What lies under these keys depends on the clock or on a path, so only its keys and types are compared.
    private static readonly string[] Unrepeatable = ["trials_per_second", "seconds", "command", "port", "detail", "devices"];

    private static readonly string[] Releases = [First, Second];

    /// <summary>Each line holds a command, its exit status, its JSON output, and the files that it wrote.</summary>
    private static readonly Dictionary<(string Release, string Command), JsonNode> Results = Releases
        .SelectMany(release => Lines(release, "results.jsonl"), (release, line) => (release, json: JsonNode.Parse(line)))
        .ToDictionary(each => (each.release, (string)each.json["command"]), each => each.json);

    public static IEnumerable<(string Release, string Command)> Commands => Results.Keys;

    /// <summary>Each line holds commands, a flag of theirs, and all its choices or both ends of its range.</summary>
    public static IEnumerable<string> Flags => Releases.SelectMany(release => Lines(release, "flags.txt")).Distinct();

    [TestMethod]
    [DynamicData(nameof(Flags))]
    public void A_released_flag_still_takes_its_values(string line)
    {
        string[] words = line.Split(' ');
        string[][] values = words.Length == 2 ? [[]] : [.. words[2..].Select(value => new[] { value })];
        foreach ((string command, string[] value) in words[0].Split(',').SelectMany(_ => values, (a, b) => (a, b)))
        {
            // The argument also keeps an unknown flag from being taken for a file's name.
            Command root = App.Root();
            string[] argument = root.Subcommands.Single(each => each.Name == command).Arguments.Count > 0 ? ["base"] : [];
            ParseResult parsed = root.Parse([command, .. argument, words[1], .. value]);

            Assert.IsEmpty(parsed.Errors.Select(error => error.Message).Concat(parsed.UnmatchedTokens), $"{command}: {line}");
        }
    }

    [TestMethod]
    [DynamicData(nameof(Commands))]
    public void A_released_command_still_gives_its_keys_values_and_files(string release, string command)
    {
        using var scratch = new Scratch();
        JsonNode released = Results[(release, command)];

        // The field profile had no aids in the first release. Without them it must give the values of that time.
        command += release == First && (command.Contains("field") || command.Contains("compare")) ? " --aids none" : "";

        // Nor had it feedback in the second.
        bool hasUsualAids = release == Second && command.Contains("--profile field") && !command.Contains("--aids");
        command += hasUsualAids ? SecondAids : "";
        Tool run = Tool.Run([.. command.Split(' ').Select(word =>
            word.Replace("{out}", scratch.Folder).Replace("{samples}", Repository.Sample(".")))]);

        Assert.AreEqual((int)released["status"], run.Status, run.Errors);
        JsonNode output = JsonNode.Parse(run.Output);
        if (release == Second && command.StartsWith("compare", StringComparison.Ordinal))
        {
            // --aids would reach paper and a3 too. So their lines come from one run, and all that holds field from another.
            JsonNode aided = JsonNode.Parse(Tool.Run($"{command} --profiles field,lte,open-loop{SecondAids}".Split(' ')).Output);
            output["profiles"][1] = aided["profiles"][0].DeepClone();
            AssertKept(released["output"]["field_less"], output["field_less"], "field_less", comparesValues: false);
            output["field_less"] = new JsonArray(
                [.. released["output"]["field_less"].AsArray().Take(2).Concat(aided["field_less"].AsArray()).Select(Copy)]);
        }

        AssertKept(released["output"], output, "output");
        foreach ((string name, JsonNode content) in released["files"].AsObject())
        {
            string text = File.ReadAllText(scratch.PathOf(name));
            if (content is not null)
            {
                bool isCsv = name.EndsWith(".csv", StringComparison.Ordinal);
                AssertKept(isCsv ? Rows((string)content) : content, isCsv ? Rows(text) : JsonNode.Parse(text), name);
            }
        }
    }

    [TestMethod]
    [DataRow(First, "paper", 173, "state=served base=2", "state=limited base=2", "fail_safes=1")]
    [DataRow(First, "a3", 173, "state=served base=2", "state=limited base=2", "fail_safes=1")]
    [DataRow(First, "field", 173, "state=joining base=1", "state=served base=2", "state=blocked", "fail_safes=1")]
    [DataRow(First, "base", 291, "grant=refused", "grant=released", "filling=true", "fail_safes=1")]
    [DataRow(Second, "aids", 115, "adaptive_handoff] outage_target=0.020", "state=served base=1", "state=served base=2")]
    [DataRow(Second, "base-aids", 125, "aids=[fast_admission; look_ahead]", "levels=", "forecast_dbm=", "fail_safes=1")]
    [DataRow(Second, "key", 21, "state=served base=1", "fail_safes=1")]
    public void A_released_recording_replays_bit_for_bit(string release, string name, int minAnswers, params string[] events)
    {
        string path = Repository.Sample($"{release}/recording-{name}.txt"), frames = Tool.Run("decode", path).Output;

        JsonElement compared = Tool.Json("replay", path).GetProperty("devices")[0].GetProperty("shadow").GetProperty("compared");

        Assert.IsGreaterThanOrEqualTo(minAnswers, compared.GetInt32());
        Array.ForEach(events, each => Assert.Contains(each, frames));
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = FakeBoard.Unix)]
    [DataRow(
        2,
        FakeBoard.C3,
        "--address 41 --network 9 --target-db -8 --max-dbm -6 --modem rylr998 --spreading-factor 9 --pin SerialTx=8")]
    [DataRow(
        3,
        FakeBoard.S3,
        "--board heltec-v3 --address 42 --frequency-mhz 869.525 --bandwidth-khz 250 --outage-target 0.1 --key-file key")]
    public void Released_flags_still_give_their_settings_file_and_a_board_reads_all_of_it(int version, string chip, string flags)
    {
        byte[] released = File.ReadAllBytes(Repository.Sample($"{Second}/settings-{version}.cfg"));
        using var board = new FakeBoard();
        board.Set("chip", chip);
        board.Set("key", Lines(Second, "network.key").Single());

        board.Flash(flags);

        CollectionAssert.AreEqual(released, File.ReadAllBytes(board.PathOf("cfg")));
        CollectionAssert.AreEqual(released, SettingsFile.Write(board.Boot(), Role.Handset));
    }

    private static JsonNode Copy(JsonNode node) => node.DeepClone();

    private static IEnumerable<string> Lines(string release, string name) =>
        File.ReadLines(Repository.Sample($"{release}/{name}"));

    // No cell of the samples is quoted.
    private static JsonArray Rows(string csv)
    {
        string[][] lines = [.. csv.TrimEnd().Split("\r\n").Select(line => line.Split(','))];
        return [.. lines[1..].Select(cells => new JsonObject(lines[0].Zip(cells, (column, cell) => KeyValuePair.Create(
            column, double.TryParse(cell, CultureInfo.InvariantCulture, out double number) ? number : (JsonNode)cell))))];
    }

    private static void AssertKept(JsonNode released, JsonNode today, string path, bool comparesValues = true)
    {
        Assert.AreEqual(released?.GetValueKind(), today?.GetValueKind(), path);
        switch (released)
        {
            case JsonObject fields:
                foreach ((string key, JsonNode value) in fields)
                {
                    Assert.IsTrue(today.AsObject().ContainsKey(key), $"{path}.{key} has gone.");
                    AssertKept(value, today[key], $"{path}.{key}", comparesValues && !Unrepeatable.Contains(key));
                }

                break;
            case JsonArray items:
                // Checks and profiles are found by name, so that new ones may stand anywhere among them.
                foreach ((int n, JsonNode item) in items.Index())
                {
                    JsonNode match = NameOf(item) is string name
                        ? today.AsArray().FirstOrDefault(each => NameOf(each) == name)
                        : today.AsArray().ElementAtOrDefault(n);
                    AssertKept(item, match, $"{path}[{NameOf(item) ?? $"{n}"}]", comparesValues);
                }

                break;
            case JsonValue value when comparesValues && value.TryGetValue(out double number):
                Assert.AreEqual(number, (double)today, Tolerance, path);
                break;
            case JsonValue when comparesValues:
                Assert.AreEqual(released.ToString(), today.ToString(), path);
                break;
        }
    }

    private static string NameOf(JsonNode item) =>
        item is JsonObject fields ? (string)(fields["name"] ?? fields["profile"]) : null;
}
