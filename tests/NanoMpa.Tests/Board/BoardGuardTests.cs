using NanoMpa.Board;

namespace NanoMpa.Tests.Board;

[TestClass]
public sealed class BoardGuardTests
{
    /// <summary>
    /// The desktop build stands in for the device's, which needs more packages than the tests may. NANOMPA_DEVICE_BOARD names
    /// the device's NanoMpa.Board.dll in its place.
    /// </summary>
    [TestMethod]
    public void The_board_layer_holds_nothing_that_nanoCLR_mishandles_and_allocates_only_to_open_a_pin_or_the_port()
    {
        using IlGuard guard =
            new(Environment.GetEnvironmentVariable("NANOMPA_DEVICE_BOARD") ?? typeof(Station).Assembly.Location);

        Finding[] findings = [.. guard.Inspect("Station.Step")];

        CollectionAssert.AreEquivalent(
            new[] { (Hazard.Allocation, "OutputPin.Establish"), (Hazard.Allocation, "SerialBytePort.Open") },
            findings.Select(finding => (finding.Hazard, finding.Place)).Distinct().ToArray(),
            string.Join('\n', findings));
    }
}
