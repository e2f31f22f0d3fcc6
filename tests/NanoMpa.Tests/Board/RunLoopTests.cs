using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Tests.Board;

[TestClass]
public sealed class RunLoopTests
{
    private readonly FakePort _port = new();
    private readonly FakeStage _stage = new();
    private readonly RunLoop _loop;

    public RunLoopTests()
    {
        var settings = new HandsetSettings { Profile = Profile.Paper, TargetMdb = 0, MaxMdbm = 0, SilenceMs = 3000 };
        _loop = new RunLoop(new HandsetController(settings, _stage.Range), new TransparentLink(_port), _stage, bootCount: 7);
    }

    [TestMethod]
    public void The_first_step_turns_the_stage_off_and_says_hello()
    {
        Assert.AreEqual(Controller.NoDeadline, _loop.Step(0));

        var hello = new Hello();
        Assert.IsTrue(hello.Read(HostFrames.Parse(_port.Written.Single())));
        Assert.AreEqual(7, hello.BootCount);
        CollectionAssert.AreEqual(new[] { Level.Off }, _stage.Asked);
    }

    [TestMethod]
    public void Every_round_of_a_burst_is_applied_and_answered()
    {
        int[] powers = [.. Enumerable.Range(1, 30).Select(round => -1000 * round)];
        _port.Give(powers.SelectMany((mdbm, round) => HostFrames.Round(round, mdbm)));
        _loop.Step(0);

        CollectionAssert.AreEqual(powers, _stage.Asked[1..]);
        CollectionAssert.AreEqual(powers, _port.Written[1..].ConvertAll(frame => HostFrames.ReadReport(frame).PowerMdbm));
    }

    [TestMethod]
    public void The_report_holds_the_power_that_the_stage_really_gave()
    {
        _stage.Deliver = mdbm => mdbm - 300;
        for (int round = 0; round < 2; round++)
        {
            _port.Give(HostFrames.Round(round, -20000));
            _loop.Step(round);
            Assert.AreEqual(-20300, HostFrames.ReadReport(_port.Written[^1]).PowerMdbm);
        }

        CollectionAssert.AreEqual(new[] { Level.Off, -20000 }, _stage.Asked);
    }

    [TestMethod]
    public void A_stage_that_overshoots_the_ceiling_is_turned_off()
    {
        _stage.Deliver = _ => 1;
        _port.Give(HostFrames.Round(0, -20000));
        _loop.Step(0);

        Assert.AreEqual(Level.Off, _stage.Asked[^1]);
        Assert.AreEqual(1, _loop.Faults);
    }

    [TestMethod]
    public void Silence_turns_the_transmitter_off_across_the_wrap_of_the_clock()
    {
        const int Start = int.MaxValue - 1000;
        _port.Give(HostFrames.Round(0, -20000));

        Assert.AreEqual(3000, _loop.Step(Start));
        Assert.AreEqual(1, _loop.Step(unchecked(Start + 2999)));
        Assert.AreEqual(-20000, _loop.AppliedMdbm);
        _loop.Step(unchecked(Start + 3000));
        Assert.AreEqual(Level.Off, _loop.AppliedMdbm);
    }

    [TestMethod]
    public void A_flood_does_not_hold_a_step_for_ever()
    {
        _port.OnUse = () => _port.Give(new byte[Frame.MaxLength]);

        Assert.AreEqual(0, _loop.Step(0));
    }
}
