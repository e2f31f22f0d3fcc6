using System.Text.Json;
using System.Text.RegularExpressions;
using NanoMpa.Bench.Hil;
using NanoMpa.Core;

namespace NanoMpa.Tests.Hil;

/// <summary>The devices in C pass hil, and fail it with any one bug planted in them.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux, IgnoreMessage = "The devices in C need a Linux pseudo-terminal.")]
public sealed class MutationTests(TestContext context)
{
    // A run spends most of its time waiting.
    private static readonly int RunsAtOnce = 5 * Environment.ProcessorCount;

    private static readonly string[] Lists = ["planted", "blind", "drawn", "widths", "listings"];
    private static readonly string[] Roles = ["handset", "base", "field", "cell"];

    [TestMethod]
    public void The_examples_and_the_listings_in_C_pass_and_so_does_floating_point_within_a_tolerance()
    {
        Subprocess.Require("gcc");
        using CDevice handset = new("handset"), station = new("base"), floating = new("handset", null, "-DFLOATING");
        using CDevice field = new("field"), cell = new("cell");
        string[][] runs =
        [
            ["two-cells", "--port", field.Port, "--port", cell.Port, "--profile", "field", "--look-ahead"],
            ["two-cells", "--port", handset.Port, "--port", station.Port],
            ["office", "--port", floating.Port, "--tolerance-db", "0.1", "--reset-command", floating.ResetCommand],
        ];

        string[][] failures = InParallel(runs, Failures);

        Assert.IsEmpty(failures.SelectMany(names => names), string.Join(' ', failures.SelectMany(names => names)));
        Assert.AreEqual("H8", Failures("--port", floating.Port, "--only", "H8").Single());
    }

    [TestMethod]
    [DataRow(50, true)]
    [DataRow(300, false)]
    public void Within_a_tolerance_a_near_tie_may_fall_either_way_but_a_clear_choice_may_not(int biasMdb, bool passes)
    {
        Subprocess.Require("gcc");
        string bias = $"lead += {biasMdb} * (best->id % 2 - e->id % 2);";
        var biased = new Mutant("", "handset.c", "handset", "", "bool wins_tie", $"{bias} bool wins_tie");
        using var device = new CDevice("handset", biased);

        string[] failures = Failures("office", "--port", device.Port, "--tolerance-db", "0.1", "--only", "shadow,H16,random");

        Assert.AreEqual(passes, failures.Length == 0, string.Join(' ', failures));
    }

    [TestMethod]
    public void Every_bug_can_be_planted_and_every_rule_that_the_devices_have_has_one()
    {
        IEnumerable<Rule> rules = RuleBook.All.Where(rule =>
            rule is { Profile: Profile.Paper, Features: Features.None, Aids: Aids.None }
            && RuleBook.GroupOf(rule.Name) == RuleBook.Rules);

        Assert.IsTrue(Lists.SelectMany(Mutant.Read).All(mutant => mutant.Planted() != CDevice.Source(mutant.File, mutant.Role)));
        Assert.AreEqual(
            "", string.Join(' ', rules.Select(rule => rule.Name).Except(Mutant.Read("planted").Select(bug => bug.Check))));
    }

    /// <summary>NANOMPA_MUTANTS is "all", the name of a list, or words from a bug's title.</summary>
    [TestMethod]
    public void The_default_run_finds_every_bug()
    {
        Subprocess.Require("gcc");
        string wanted = Environment.GetEnvironmentVariable("NANOMPA_MUTANTS");
        if (string.IsNullOrEmpty(wanted))
        {
            Assert.Inconclusive(
                "Set NANOMPA_MUTANTS=all for the mutation score. It takes minutes. See docs/internals/conformance.md.");
        }

        (string List, Mutant Bug)[] bugs = [.. Lists
            .SelectMany(list => Mutant.Read(list).Select(bug => (list, bug)))
            .Where(each => wanted == "all" || wanted == each.list || each.bug.Title.Contains(wanted, StringComparison.Ordinal))];

        // Sound devices run among them, so that a busy machine cannot raise the score unseen.
        (string Role, Mutant Bug)[] runs =
            [.. Roles.Select(role => (role, (Mutant)null)), .. bugs.Select(each => (each.Bug.Role, each.Bug))];
        string[][] failures = InParallel(runs, run =>
        {
            using var device = new CDevice(run.Role, run.Bug);
            return Failures("--port", device.Port);
        });

        var results = bugs.Zip(failures[Roles.Length..], (each, failed) => (each.List, each.Bug, Failed: failed)).ToArray();
        foreach ((_, Mutant bug, string[] failed) in results)
        {
            context.WriteLine($"{bug.Role}: {bug.Title}: {(failed.Length == 0 ? "PASSED" : RuleBook.Spans(failed))}");
        }

        foreach (var group in results.Where(each => each.Bug.Check != Mutant.Harmless)
            .GroupBy(each => (each.List, each.Bug.Role)))
        {
            context.WriteLine($"{group.Key}: {group.Count(each => each.Failed.Length > 0)} of {group.Count()} found");
        }

        Assert.IsNotEmpty(bugs);
        Assert.AreEqual("", string.Join(' ', failures[..Roles.Length].SelectMany(names => names)), "A sound device failed.");
        Assert.AreEqual("", string.Join('\n', results
            .Where(each => !each.Bug.IsJudgedRightly([.. each.Failed.Select(text => text.Split(':')[0])]))
            .Select(each => each.Bug.Title)));
    }

    private static string[] Failures(params string[] arguments)
    {
        Tool run = Tool.Run(["hil", .. arguments, "--json"]);
        Assert.IsInRange(0, 1, run.Status, run.Errors);
        string[] failed = [.. JsonSerializer.Deserialize<JsonElement>(run.Output).GetProperty("checks").EnumerateArray()
            .Where(check => check.GetProperty("outcome").GetString() == "failed")
            .Select(check => $"{check.GetProperty("name")}")
            .Select(name => name == Check.Link ? Regex.Match(run.Errors, "link: .*").Value : name)];
        Assert.AreEqual(failed.Length == 0 ? 0 : 1, run.Status, run.Errors);
        return failed;
    }

    private static string[][] InParallel<T>(T[] runs, Func<T, string[]> play)
    {
        // Serial ports write on the thread pool, where each device's process also holds a thread.
        ThreadPool.SetMinThreads(4 * RunsAtOnce, 4 * RunsAtOnce);
        var results = new string[runs.Length][];
        int next = -1;
        Task.WaitAll(Enumerable.Range(0, RunsAtOnce).Select(_ => Task.Factory.StartNew(
            () =>
            {
                for (int n; (n = Interlocked.Increment(ref next)) < runs.Length;)
                {
                    results[n] = play(runs[n]);
                }
            },
            TaskCreationOptions.LongRunning)));
        return results;
    }
}
