namespace NanoMpa.Tests.Cli;

[TestClass]
public sealed class FlagEffectTests
{
    [TestMethod]
    [DataRow("run two-cells --rounds 3", "--hysteresis-db 1", true)]
    [DataRow("run two-cells --rounds 3 --profile lte", "--hysteresis-db 1", false)]
    [DataRow("compare two-cells --rounds 3 --seeds 1", "--hysteresis-db 1", false)]
    [DataRow("compare two-cells --rounds 3 --seeds 1 --profiles paper,lte", "--a3-hysteresis-db 1", true)]
    [DataRow("run two-cells --rounds 3 --profile lte", "--aids outer-loop", true)]
    [DataRow("run two-cells --rounds 3", "--aids predictor", true)]
    [DataRow("run two-cells --rounds 3 --profile a3", "--aids predictor", false)]
    [DataRow("run two-cells --rounds 3 --profile field", "--aids none", false)]
    [DataRow("run two-cells --rounds 3 --profile lte", "--look-ahead", true)]
    [DataRow("run two-cells --rounds 3 --profile open-loop", "--outage-target 0.1", true)]
    [DataRow("run two-cells --rounds 3 --profile lte", "--outage-target 0.1", false)]
    [DataRow("run two-cells --rounds 3", "--policy-timeout-s 1", true)]
    [DataRow("run two-cells --radio sx1262 --seconds 1", "--outage-target 0.1", false)]
    [DataRow("run yard --seconds 200", "--target-db 0", true)]
    [DataRow("run yard --seconds 200", "--warm-up-s 1", false)]
    public void A_flag_draws_a_warning_just_where_it_can_have_no_effect(string command, string flag, bool warns)
    {
        Tool run = Tool.Run($"{command} {flag}".Split(' '));

        Assert.AreEqual((0, warns), (run.Status, run.Errors.Contains($"{flag.Split(' ')[0]} has no effect")), run.Errors);
    }
}
