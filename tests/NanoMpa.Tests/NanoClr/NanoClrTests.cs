using System.Reflection;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Tests;

/// <summary>Builds the portable tests for the device, and runs them on the real runtime. See docs/internals/nanoclr.md.</summary>
[TestClass]
public sealed class NanoClrTests(TestContext context)
{
    [TestMethod]
    public void The_portable_tests_pass_on_nanoCLR_and_seeded_rounds_give_the_same_bytes_there()
    {
        string[] output = Run("UnitTests");

        AssertAllPassed(output);
        AssertSameBytes(output);
        for (int kind = 0; kind < BoardPair.Kinds; kind++)
        {
            var pair = new BoardPair(kind);
            string[] ours =
                [.. Enumerable.Range(0, BoardPairTests.Ticks).Select(_ => BoardPairTests.Step(pair)).OfType<string>()];
            CollectionAssert.AreEqual(ours, LinesAfter(output, BoardPairTests.Mark(kind)));
        }

        for (int keys = 0; keys < 2; keys++)
        {
            var rig = new SlotRig(8, keys > 0);
            string[] ours = [.. Enumerable.Range(0, SlotTests.Frames).Select(frame => SlotTests.Step(rig, frame))];
            CollectionAssert.AreEqual(ours, LinesAfter(output, SlotTests.Mark(keys)));
        }
    }

    [TestMethod]
    public void The_example_sends_its_pin_in_every_frame_on_nanoCLR()
    {
        string[] output = Run("Example"), delivered = LinesAfter(output, "Delivered ");

        // The stand-in for the pin starts high, which is "0", and flips at each read. A minute has 31 frames.
        Assert.IsInRange(26, 31, delivered.Length);
        CollectionAssert.AreEqual(delivered.Select((_, n) => $"{n + 1}: 3{n % 2}").ToArray(), delivered);
        Assert.Contains("Reading 25 was heard.", output);
    }

    private void AssertAllPassed(string[] output)
    {
        string[] passed = LinesAfter(output, "Test passed,"), failed = LinesAfter(output, "Test failed,");
        context.WriteLine($"On nanoCLR: {passed.Length} passed, {failed.Length} failed.");

        // nanoCLR says nothing when it stops early, so the count must be that of the desktop.
        int expected = typeof(Rig).Assembly.GetTypes()
            .Where(type => type.Namespace == typeof(Rig).Namespace)
            .SelectMany(type => type.GetMethods())
            .Where(method => method.IsDefined(typeof(TestMethodAttribute)))
            .Sum(method => Math.Max(1, method.GetCustomAttributes<DataRowAttribute>().Count()));
        Assert.IsEmpty(failed, string.Join('\n', failed));
        Assert.AreEqual(expected, passed.Length, $"The output ends:\n{string.Join('\n', output.TakeLast(10))}");
        Assert.IsGreaterThanOrEqualTo(20, passed.Length);
    }

    private static void AssertSameBytes(string[] output)
    {
        for (int kind = 0; kind <= Traffic.ToBase; kind++)
        {
            string[] theirs = LinesAfter(output, SeededRoundsTests.Mark(kind));
            Assert.HasCount(SeededRoundsTests.Rounds, theirs);

            Traffic traffic = new(kind, SeededRoundsTests.Seed);
            for (int round = 0; round < theirs.Length; round++)
            {
                traffic.Step();
                Assert.AreEqual(SeededRoundsTests.Transcribe(round, traffic), theirs[round]);
            }
        }
    }

    private static bool IsUnset(string variable) => string.IsNullOrWhiteSpace(Environment.GetEnvironmentVariable(variable));

    private static string[] LinesAfter(string[] output, string start) =>
        [.. output.Where(line => line.StartsWith(start, StringComparison.Ordinal)).Select(line => line[start.Length..])];

    private static string[] Run(string project)
    {
        if (IsUnset("NANOCLR") || IsUnset("NANO_MDP"))
        {
            Assert.Inconclusive("Set NANOCLR and NANO_MDP to run this on nanoCLR. See docs/internals/nanoclr.md.");
        }

        // It builds into a folder of its own, since other tests are reading the device assembly meanwhile.
        using Scratch scratch = new();
        string log = scratch.PathOf("nanoclr.log");
        string[] arguments =
        [
            "build", Repository.PathOf($"tests/NanoClr/{project}"), "-t:RunOnNanoClr", $"-p:NanoClrLog={log}",
            "--artifacts-path", scratch.Folder, "--disable-build-servers", "-v:quiet",
        ];
        Tool build = new Subprocess(Subprocess.Dotnet, arguments).Run();
        string hint = build.Output.Contains("NU1", StringComparison.Ordinal)
            ? "\nIf nanoFramework.TestFramework cannot be restored, set NANO_TEST_FRAMEWORK to a folder with its assemblies."
            : "";
        Assert.AreEqual(0, build.Status, build.Errors + build.Output + hint);
        return File.ReadAllLines(log);
    }
}
