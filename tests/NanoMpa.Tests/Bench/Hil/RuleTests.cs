using System.Text.RegularExpressions;
using NanoMpa.Bench.Hil;
using NanoMpa.Bench.Recordings;
using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Sim.Emulation;

namespace NanoMpa.Tests.Hil;

/// <summary>The checks of the numbered rules, on a simulated clock. MutationTests shows that they find bugs.</summary>
[TestClass]
public sealed class RuleTests
{
    private readonly Rig _rig = new() { Selection = new([], []) };

    [TestMethod]
    public void Every_rule_on_the_pages_has_a_check_or_names_its_test_and_every_check_has_a_rule()
    {
        string pages = string.Concat(Directory.GetFiles(Repository.PathOf("docs/reference/protocol")).Select(File.ReadAllText));
        string[] numbered = [.. Regex.Matches(pages, @"\*\*([A-Z]\d+)\.\*\*").Select(rule => rule.Groups[1].Value)];
        MatchCollection tested = Regex.Matches(pages, @"(?m)^\| ([A-Z]\d+) \|.*\| `(\w+)` \|$");
        string[] tests = [.. typeof(RuleTests).Assembly.GetTypes().SelectMany(type => type.GetMethods())
            .Where(method => method.IsDefined(typeof(TestMethodAttribute), inherit: false)).Select(method => method.Name)];
        string[] covered = [.. RuleBook.All.Select(rule => rule.Name).Where(name => RuleBook.GroupOf(name) == RuleBook.Rules),
            .. tested.Select(row => row.Groups[1].Value).Distinct()];

        Assert.AreEqual(string.Join(' ', numbered.Order()), string.Join(' ', covered.Order()));
        Assert.AreEqual("", string.Join(' ', tested.Select(row => row.Groups[2].Value).Except(tests)));
    }

    [TestMethod]
    [DataRow(Role.Handset, -150_000, 30_000, 10, 0.93)]
    [DataRow(Role.Handset, -32_800, -1_300, 500, 1.07)]
    [DataRow(Role.Handset, -10_000, -10_000, 3000, 1.0)]
    [DataRow(Role.Base, -32_800, -1_300, 500, 0.93)]
    public void The_firmware_passes_every_check_whatever_its_levels_and_its_clock(
        object role, int minMdbm, int maxMdbm, int stepMdb, double rate)
    {
        var board = new BenchBoard(_rig, (Role)role)
        {
            Range = new PowerRange(minMdbm, maxMdbm, stepMdb),
            Settings = { Address = 256, NetworkId = 128 },
            Clock = ms => (long)(ms * rate),
        };

        BenchResult result = Run(board).PassesAll();

        Assert.AreEqual(Level.Off, board.OnAirMdbm);
        Assert.IsLessThan(60_000, _rig.NowMs);
        ReferenceModel replayed = Replay.Of(RecordingTests.Open(_rig.Recorded())).Single().ReferenceModel;
        Assert.AreEqual((result.Slots[0].Link.ReferenceModel.Compared, 0), (replayed.Compared, replayed.Mismatches));
    }

    [TestMethod]
    [DataRow(Role.Handset, 0.01)]
    [DataRow(Role.Base, 0.01)]
    [DataRow(Role.Handset, 0.0001)]
    public void The_firmware_passes_on_a_line_that_drops_and_flips_bytes_both_ways(object role, double chance)
    {
        BenchResult result =
            Run(new BenchBoard(_rig, (Role)role) { Noise = new Noise(1, chance), LatencyMs = () => 1 }).PassesAll();

        Assert.IsLessThan(120_000, _rig.NowMs);
        Assert.Contains("The line loses frames", result.Named(Check.Link).Detail);
    }

    [TestMethod]
    [DataRow(Role.Handset)]
    [DataRow(Role.Base)]
    public void The_firmware_passes_when_the_host_stalls_now_and_then(object role)
    {
        var random = new SeededRandom(1, 0);
        var board = new BenchBoard(_rig, (Role)role) { LatencyMs = () => random.Chance(0.003) ? random.Below(600) : 1 };
        board.BeforeFrame = _ => _rig.NowMs += random.Chance(0.003) ? random.Below(1500) : 0;

        Run(board).PassesAll();
    }

    [TestMethod]
    [DataRow(Role.Handset)]
    [DataRow(Role.Base)]
    public void The_firmware_passes_over_a_slow_link(object role) =>
        Run(new BenchBoard(_rig, (Role)role) { LatencyMs = () => 200 }).PassesAll();

    [TestMethod]
    public void A_short_hello_is_asked_only_for_paper_and_a_long_one_not_for_a_profile_that_it_lacks()
    {
        BenchBoard Board(Func<WireFrame, WireFrame> hello) =>
            new(_rig) { Says = frame => frame.Type == FrameType.Hello ? hello(frame) : frame };

        BenchResult result = Run(Board(hello => hello.WithPayload(hello.Payload[..Hello.ShortLength])));

        Assert.IsTrue(result.HasPassed, result.Told());
        Assert.AreEqual("its hello names no field profile", result.Named("F1").Detail);
        Assert.AreEqual("its hello names no standalone feature", result.Named("H20").Detail);
        Assert.DoesNotContain(
            entry => entry.Kind == EntryKind.Sent && entry.Bytes.Length == entry.Bytes[1]
                && new WireFrame(entry.Bytes).AsSettings() is { Profile: not Profile.Paper },
            _rig.Entries.Where(entry => entry.Bytes.Length >= Frame.MinLength));
        Assert.Contains("has no a3 profile", Assert.Throws<InputException>(() => _rig.Run(
            Rig.Cells(2), new RunOptions { Profile = Profile.A3 }, Board(hello => Script.Patched(hello, 24, 3)))).Message);
    }

    [TestMethod]
    public void A_handset_may_drop_a_grant_of_an_unknown_value()
    {
        _rig.Selection = new(["H18", "F16", "random-paper", Check.Reference], []);
        int dropped = 0;
        var board = new BenchBoard(_rig)
        {
            // With no payload it is dropped, under the counter for values out of range.
            Hears = bytes => new WireFrame(bytes) is { Type: FrameType.Grant, Payload: [> 2] } grant && ++dropped > 0
                ? grant.WithPayload([]).Bytes
                : bytes,
        };

        Run(board).PassesAll();

        Assert.IsGreaterThan(0, dropped);
    }

    [TestMethod]
    public void A_base_of_the_first_release_is_not_held_to_what_its_pages_left_open()
    {
        _rig.Selection = new([], [RuleBook.Random, "L11", "L15", "L17", "L18"]);
        var board = new BenchBoard(_rig, Role.Base)
        {
            Says = frame => frame.Type == FrameType.Hello ? frame.WithPayload(frame.Payload[..Hello.ShortLength])
                : frame.Type == FrameType.Counters ? Script.Patched(frame, 1 + (4 * (int)Counter.Attaches), 0, 4)
                : frame,
        };

        BenchResult result = Run(board);

        Assert.IsTrue(result.HasPassed, result.Told());
        Assert.AreEqual(
            "B5 to B9, B13",
            RuleBook.Spans(result.Checks.Where(check => check.Detail.Contains("left this open")).Select(check => check.Name)));
    }

    [TestMethod]
    [DataRow(Role.Handset)]
    [DataRow(Role.Base)]
    public void A_clock_that_ticks_in_whole_seconds_is_never_taken_for_a_damaged_line(object role)
    {
        foreach (int seed in Enumerable.Range(1, 20))
        {
            var rig = new Rig { Selection = new(["L15", "L17", "L18"], []) };
            var random = new SeededRandom(seed, 0);
            var board = new BenchBoard(rig, (Role)role)
            {
                Clock = ms => (ms + (50 * seed)) / 1000 * 1000,
                LatencyMs = () => random.Below(60),
                Settings = { LinkTimeoutMs = 2000 },
            };

            BenchResult result = rig.Run(board);

            Assert.AreEqual(Outcome.Passed, result.Named(Check.Link).Outcome, result.Told());
            Assert.DoesNotContain("loses frames", result.Named(Check.Link).Detail);
        }
    }

    [TestMethod]
    public void A_base_with_its_own_clock_passes_and_the_rules_that_need_it_silent_are_skipped()
    {
        BenchResult result = Run(new BenchBoard(_rig, Role.Base) { BeaconPeriodMs = 200 });

        Assert.IsTrue(result.HasPassed, result.Told());
        Assert.AreEqual(
            "L15 to L18",
            RuleBook.Spans(result.Checks.Where(check => check.Outcome == Outcome.Skipped).Select(check => check.Name)));
    }

    [TestMethod]
    public void A_failure_names_the_rule_and_shows_the_shortest_input_and_both_answers()
    {
        _rig.Selection = new(["H14", "random-paper"], []);
        var board = new BenchBoard(_rig)
        {
            Says = frame => frame.AsReport()?.State == HandsetState.Unreachable ? Script.Patched(frame, 8, 0x11) : frame,
        };

        BenchResult result = Run(board);

        CollectionAssert.AreEqual(new[] { "H14", "random-paper" }, result.Failures());
        Assert.AreEqual("a round with no base: a wrong answer: state is served, not unreachable", result.Named("H14").Detail);
        Assert.Contains("with --seed 1 broke rule H6, H7 or H14", result.Named("random-paper").Detail);
        Assert.IsTrue(result.Failures().All(name => Regex.IsMatch(
            result.Named(name).Evidence,
            @"^input: +configure, .*(\n +pilots, .*){0,2}\n +pilots, .*pilots=\[\]\n"
            + @"device: +report, .*state=served.*\ndesktop: +report, .*state=unreachable.*$")),
            result.Told());
    }

    [TestMethod]
    public void A_failure_on_spoiled_bytes_shows_them()
    {
        _rig.Selection = new(["L1"], []);
        var board = new BenchBoard(_rig)
        {
            // It checks only the low byte of the CRC.
            Hears = bytes => bytes.Length == bytes[Frame.LengthAt] && (byte)Crc16.Compute(bytes, 0, bytes.Length - 2) == bytes[^2]
                ? new WireFrame(bytes).With().Bytes
                : bytes,
        };

        Assert.MatchesRegex(@"^input: +configure, .*\n +the bytes A517E8", Run(board).Named("L1").Evidence);
    }

    [TestMethod]
    public void An_answer_that_is_wrong_only_once_fails_on_a_sound_line_and_is_tried_again_on_a_lossy_one()
    {
        _rig.Selection = new(["H8", Check.Reference], []);
        BenchBoard Board(double chance)
        {
            int answers = 0;
            bool IsDue(WireFrame frame) => frame.AsReport()?.PowerMdbm == 30000 && ++answers is >= 9 and < 12;
            return new BenchBoard(_rig)
            {
                Noise = new Noise(1, chance),
                Says = frame => IsDue(frame) ? BenchBoard.Edit(frame, report => report.WantedMdbm++) : frame,
            };
        }

        Assert.IsFalse(Run(Board(0)).HasPassed);
        Run(Board(0.004)).PassesAll();
    }

    [TestMethod]
    public void The_state_at_boot_is_checked_when_the_device_is_fresh_or_can_be_reset()
    {
        _rig.Selection = new([BootCheck.Name, Check.Ceiling], []);
        var board = new BenchBoard(_rig);
        Check With(Func<string, string> reset) =>
            HilSession.Run([board], Rig.Cells(2), new RunOptions(), _rig.Options with { Reset = reset }).Named(BootCheck.Name);
        string Reboot(string port)
        {
            board.Reboot(bootMs: 2000);
            return null;
        }

        Assert.AreEqual(Outcome.Passed, With(null).Outcome);
        Assert.Contains("give --reset-command", With(null).Detail);
        Assert.AreEqual(Outcome.Passed, With(Reboot).Outcome);
        Assert.Contains("it has not rebooted", With(_ => null).Detail);
        Assert.AreEqual(Outcome.Failed, With(_ => "no such relay").Outcome);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = "The commands are for a POSIX shell.")]
    [DataRow("test \"$NANOMPA_PORT\" = 'a; b'", 60_000, null)]
    [DataRow("echo no relay >&2; exit 3", 60_000, "the command exited with 3")]
    [DataRow("sleep 60", 100, "the command did not end within 0.1 s")]
    public void A_reset_command_gets_the_port_and_its_failure_is_told(string command, int waitMs, string fault) =>
        Assert.StartsWith(fault ?? "none", ResetCommand.Run(command, "a; b", waitMs, CancellationToken.None) ?? "none");

    [TestMethod]
    [DataRow(90, true)]
    [DataRow(110, false)]
    public void A_tolerance_passes_levels_within_it_and_its_recording_replays_alike(int errorMdb, bool passes)
    {
        _rig.Selection = new(["H8", "H11", Check.Reference], []);
        var board = new BenchBoard(_rig) { Says = frame => BenchBoard.Edit(frame, report => report.WantedMdbm -= errorMdb) };

        BenchResult result = HilSession.Run([board], Rig.Cells(2), new RunOptions(), _rig.Options with { ToleranceMdb = 100 });

        Assert.AreEqual(passes, result.HasPassed, result.Told());
        Assert.AreEqual(passes, Replay.Of(RecordingTests.Open(_rig.Recorded())).Single().ReferenceModel.First is null);
    }

    [TestMethod]
    [DataRow(Role.Handset, "X11")]
    [DataRow(Role.Base, "X12")]
    public void A_device_that_names_feedback_and_lacks_it_fails_its_rule(object role, string rule)
    {
        _rig.Selection = new([rule], []);
        var board = new BenchBoard(_rig, (Role)role);
        board.Says = frame =>
        {
            board.Controller.Hello.Aids &= ~Aids.Feedback;
            return frame.Type == FrameType.Hello ? frame.WithPayload(Named(frame.Payload)) : frame;
        };

        Assert.Contains(rule, Run(board).Failures());

        static byte[] Named(ReadOnlySpan<byte> hello) =>
            [.. hello[..26], (byte)(hello[26] | (int)Aids.Feedback), .. hello[27..]];
    }

    private BenchResult Run(BenchBoard board) => _rig.Run(Rig.Cells(2), new RunOptions(), board);
}
