using static NanoMpa.Tests.HazardSamples;

namespace NanoMpa.Tests;

[TestClass]
public sealed class IlGuardTests
{
    private static readonly string DeviceCore = IlGuard.DeviceAssembly("Core", "NanoMpa.Core.dll");

    [TestMethod]
    public void The_device_core_holds_nothing_that_nanoCLR_mishandles()
    {
        using IlGuard guard = new(DeviceCore);

        IReadOnlyList<Finding> findings = guard.Inspect(
            "Controller.Receive", "Controller.ReceivePacket", "Controller.Poll", "Controller.Transmit", "Controller.Fault",
            "Controller.MsUntilDeadline", "Controller.get_PowerMdbm", "HandsetController.ConfirmPower",
            "SlotController.Receive", "SlotController.Poll", "SlotBase.Sample", "SlotBase.OnSent", "Outbox.Add");

        Assert.IsEmpty(findings, string.Join('\n', findings));
        Assert.StartsWith("mscorlib 1.", guard.References.Single());
    }

    [TestMethod]
    public void An_entry_that_does_not_exist_is_refused()
    {
        using IlGuard guard = new(DeviceCore);

        Assert.ThrowsExactly<ArgumentException>(() => guard.Inspect("Controller.Renamed"));
    }

    [TestMethod]
    [DataRow(nameof(GenericClass), nameof(Hazard.Generics))]
    [DataRow(nameof(GenericMethod), nameof(Hazard.Generics))]
    [DataRow(nameof(DoubleField), nameof(Hazard.FloatingPoint))]
    [DataRow(nameof(PassingFloat), nameof(Hazard.FloatingPoint))]
    [DataRow(nameof(UIntParameter), nameof(Hazard.Unsigned))]
    [DataRow(nameof(PassingULong), nameof(Hazard.Unsigned))]
    [DataRow(nameof(UnsignedWidening), nameof(Hazard.Unsigned))]
    [DataRow(nameof(Matrix), nameof(Hazard.MultiDimensionalArray))]
    [DataRow(nameof(CheckedSum), nameof(Hazard.UnsupportedInstruction))]
    [DataRow(nameof(InitialiserThroughACall), nameof(Hazard.DependentInitialiser))]
    [DataRow(nameof(NewArray), nameof(Hazard.Allocation))]
    [DataRow(nameof(Boxing), nameof(Hazard.Allocation))]
    [DataRow(nameof(Text), nameof(Hazard.Allocation))]
    [DataRow(nameof(Literal), nameof(Hazard.Allocation))]
    [DataRow(nameof(StructLocal), nameof(Hazard.Allocation))]
    [DataRow(nameof(NewInAnOverride), nameof(Hazard.Allocation))]
    [DataRow(nameof(NewBehindAnInterface), nameof(Hazard.Allocation))]
    [DataRow(nameof(Harmless), "")]
    public void A_sample_is_caught_for_its_own_hazard_and_no_other(string sample, string hazard)
    {
        using IlGuard guard = new(typeof(HazardSamples).Assembly.Location, type => type.Name == sample);

        IReadOnlyList<Finding> findings = guard.Inspect($"{sample}.Round");

        string caught = string.Join(", ", findings.Select(finding => finding.Hazard).Distinct());
        Assert.AreEqual(hazard, caught, string.Join('\n', findings));
    }
}
