using NanoMpa.Sim.Scenarios;

namespace NanoMpa.Tests.Cli;

[TestClass]
public sealed class EarlyStopTests
{
    [TestMethod]
    public void Building_a_network_ends_at_Ctrl_C() =>
        Assert.Throws<OperationCanceledException>(() => Scenario.Load("city").Build(new CancellationToken(canceled: true)));

    // Building this network would break another limit, with another message.
    [TestMethod]
    public void The_limit_of_an_emulation_is_checked_before_the_network_is_built() =>
        Assert.Contains("Too large to emulate", Tool.Refusal("run", "city", "--mobiles", "1000000"));
}
