using NanoMpa.Core;
using NanoMpa.Sim;
using NanoMpa.Sim.Emulation;
using NanoMpa.Sim.Policies;
using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Tests.Field;

/// <summary>A base tells a handset what it received. A lone handset at a gain of -60 dB needs -53 dBm.</summary>
[TestClass]
public class FeedbackTests
{
    [TestMethod]
    [DataRow(true, -53)]
    [DataRow(false, -58)]
    public void Feedback_corrects_a_pilot_that_reads_5_dB_high(bool isTold, double powerDbm)
    {
        var handset = new LoneHandset { IsTold = isTold, Reading = db => db + 5 };

        Assert.AreEqual(powerDbm, handset.Join(-60).PowerDbm, isTold ? 0.005 : 0.2);
        Assert.IsFalse(handset.Controller.Call.Path.Uplink.IsPilotLoose);
    }

    [TestMethod]
    public void A_handset_finds_out_when_its_pilot_fades_by_itself_and_when_that_ends()
    {
        var random = new SeededRandom(1, 0);
        LoneHandset handset = new LoneHandset { IsTold = true }.Join(-60);

        handset.Reading = db => db + (4 * random.Normal());
        Assert.AreEqual(-53, handset.Run(30, -60).PowerDbm, 0.005);
        Assert.IsTrue(handset.Controller.Call.Path.Uplink.IsPilotLoose);
        handset.Reading = db => db;
        Assert.IsFalse(handset.Run(60, -60).Controller.Call.Path.Uplink.IsPilotLoose);
    }

    [TestMethod]
    [DataRow("walk", 0.94)]
    [DataRow("drive", 0.83)]
    public void Field_holds_its_calls_where_the_pilot_does_not_fade_with_the_uplink(string world, double service)
    {
        Scenario scenario = Scenario.Load(world);
        RunOptions options = scenario.Run with
        {
            Rounds = 1000,
            World = scenario.Run.World with { Fading = scenario.Run.World.Fading with { IsReciprocal = false } },
        };

        CallStatistics field = Emulator.Run(scenario.Build(), options with { Profile = Profile.Field }).Statistics;
        CallStatistics lte = Emulator.Run(scenario.Build(), options with { Rival = Rival.Lte }).Statistics;

        Assert.IsGreaterThanOrEqualTo(Math.Max(service, lte.Service), field.Service);
        Assert.IsLessThanOrEqualTo(0.03, field.Blocking);
    }
}
