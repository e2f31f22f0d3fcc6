using System.Text.RegularExpressions;
using static NanoMpa.Tests.Subprocess;

namespace NanoMpa.Tests.Manual;

/// <summary>Keeps the README, the docs and the help true, by doing what they say.</summary>
[TestClass]
public partial class ManualTests
{
    private static readonly string[] Folders = ["docs", "hardware"];

    // A board's place is taken by a virtual one or a dry run, and a long job is cut short. Nothing else is changed.
    private static readonly (string Pattern, string Replacement)[] StandIns =
    [
        (@"^(nanompa hil .*)--port \S+", "$1--virtual 1"),
        (@"^nanompa hil (?!.*--only)(?!.*--skip).*", "$0 --skip rules,random"),
        (@"^nanompa flash (?!.*--dry-run).*", "$0 --dry-run"),
        (@"^nanompa (device|monitor|collect .*--port) .*", "$0 --help"),
        (@"^(nanompa sweep .*)--trials \d+", "$1--trials 16"),
        (@"^nanompa sweep(?!.*--trials).*", "$0 --trials 16"),
        (@"^nanompa compare (?!.*(farm|estate|yard|site|--rounds)).*", "$0 --rounds 20"),
        (@"^(nanompa compare (farm|estate|yard))(?!.*--seconds).*", "$1 --seeds 1 --seconds 120 --profiles slots,adr"),
    ];

    public static IEnumerable<string> Pages => Folders
        .SelectMany(folder => Directory.EnumerateFiles(Repository.PathOf(folder), "*.md", SearchOption.AllDirectories))
        .Select(path => Path.GetRelativePath(Repository.Root, path))
        .Append("README.md")
        .Order(StringComparer.Ordinal);

    public static IEnumerable<string> PagesWithCommands => Pages.Where(page => CommandLine().IsMatch(Read(page)));

    [TestMethod]
    [DynamicData(nameof(PagesWithCommands))]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = "The commands are for a POSIX shell.")]
    public void Every_command_on_a_page_succeeds_in_the_order_given_and_prints_what_is_shown(string page)
    {
        // A block of shell is for what cannot run here, such as a build of the images.
        string markdown = Regex.Replace(Read(page), "(?s)```sh\n.*?```", "");
        using var scratch = new Scratch();
        foreach (Match file in FileBlock().Matches(markdown))
        {
            scratch.Write(file.Groups["name"].Value, file.Groups["text"].Value);
        }

        MatchCollection lines = CommandLine().Matches(markdown);
        foreach ((Match line, int end) in lines.Zip(lines.Skip(1).Select(next => next.Index).Append(markdown.Length)))
        {
            if (line.Value.Contains("python3", StringComparison.Ordinal))
            {
                Require("python3");
            }

            string command = StandIns.Aggregate(
                line.Groups["command"].Value, (text, each) => Regex.Replace(text, each.Pattern, each.Replacement));
            string script = $"nanompa() {{ dotnet \"$0\" \"$@\" 2>&3; }}; exec 3>&1; {command}";
            string printed =
                new Subprocess("sh", "-c", script, Built("nanompa")) { Info = { WorkingDirectory = scratch.Folder } }.Output();
            foreach (string shown in OutputBlock().Match(markdown[line.Index..end]).Groups["text"].Value.Split('\n'))
            {
                Assert.Contains(shown, printed);
            }
        }
    }

    [TestMethod]
    public void The_readme_shows_what_its_first_command_prints()
    {
        string shown = OutputBlock().Match(Read("README.md")).Groups["text"].Value;

        Assert.Contains("Settled", shown);
        Assert.StartsWith(shown, Tool.Run("run").Output.ReplaceLineEndings("\n"));
    }

    [TestMethod]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var links = Pages.SelectMany(page => Link().Matches(Read(page)).Select(link => (page, link))).ToArray();
        foreach ((string page, Match link) in links)
        {
            (string file, string anchor) = (link.Groups["file"].Value, link.Groups["anchor"].Value);
            string target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
            Assert.IsTrue(Path.Exists(Repository.PathOf(target)), $"{page}: {link}");
            Assert.IsTrue(anchor == "" || Anchors(target).Contains(anchor), $"{page}: {link}");
        }

        Assert.IsNotEmpty(links);
    }

    [TestMethod]
    public void The_index_leads_to_every_page()
    {
        IEnumerable<string> listed = Link().Matches(Read("docs/README.md"))
            .Select(link => Path.GetFullPath(link.Groups["file"].Value, Repository.PathOf("docs")));
        string[] others = [.. Pages.Select(page => Path.GetFullPath(page, Repository.Root)).Except(listed)];

        Assert.HasCount(2, others, $"Only the README and the index itself may be left out: {string.Join(", ", others)}");
    }

    [TestMethod]
    public void Every_command_has_an_example_in_its_help_with_flags_that_exist()
    {
        string[] commands = [.. Regex.Matches(Tool.Run("--help").Output, @"(?m)^  (\w+) <").Select(each => each.Groups[1].Value)];
        foreach (string command in commands)
        {
            MatchCollection examples = Regex.Matches(
                Tool.Run(command, "--help").Output, $@"(?m)^  nanompa ({command} [^\[\r\n]*)\r?$");
            Assert.IsNotEmpty(examples, command);
            foreach (Match example in examples)
            {
                Assert.AreEqual(0, Tool.Run([.. example.Groups[1].Value.Split(' '), "--help"]).Status, example.Value);
            }
        }

        Assert.Contains("flash", commands);
    }

    [TestMethod]
    public void The_example_program_reaches_the_optimum_worked_by_hand()
    {
        // p = g n / (h - g c) = 1.995e-10 / (1e-7 - 1.995e-8) mW, which is -26.03 dBm.
        Assert.AreEqual(
            "base 1, -26.03 dBm; the optimum is -26.03 dBm\nbase 2, -26.03 dBm; the optimum is -26.03 dBm\n",
            new Subprocess(Dotnet, Built("OwnChannel")).Output().ReplaceLineEndings("\n"));
    }

    private static string Read(string page) => File.ReadAllText(Repository.PathOf(page));

    private static IEnumerable<string> Anchors(string page) => Regex.Matches(Read(page), "(?m)^#+ (.*)")
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    [GeneratedRegex(@"^(?:    )?(?<command>nanompa [a-z]+(?: .*?)??)(?: +#.*)?$", RegexOptions.Multiline)]
    private static partial Regex CommandLine();

    [GeneratedRegex(@"```\w+ (?<name>\S+)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex FileBlock();

    [GeneratedRegex("```output\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex OutputBlock();

    [GeneratedRegex(@"\]\((?!https:)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex Link();
}
