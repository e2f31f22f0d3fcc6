using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Tests.Board;
using NanoMpa.Tests.Portable;

namespace NanoMpa.Tests.Radio;

/// <summary>What a fault in one part of a board may do to the rest.</summary>
[TestClass]
public sealed class FaultTests
{
    [TestMethod]
    [DynamicData(nameof(NoHostTests.Radios), typeof(NoHostTests))]
    public void A_keyed_handset_is_silent_for_a_link_timeout_after_a_fault_and_can_then_find_a_base(object modem)
    {
        using var network = new SmallNetwork(modem, targetDb: -6, [[-85]], key: BoardPair.NewKey());
        network.Bases[0].SwitchOff();
        network.Run(60);
        network.Handsets[0].Station.Loop.Fail(new IOException());
        network.Run(0.2);
        long sent = network.Uses[0].Packets;

        network.Run((network.Handsets[0].Settings.TimeoutMs / 1000.0) - 0.3);
        Assert.AreEqual(sent, network.Uses[0].Packets);

        network.Bases[0].SwitchOn();
        network.Run(120);
        Assert.AreEqual(HandsetState.Served, network.Handset().State);
    }

    [TestMethod]
    public void A_monitors_port_that_fails_costs_no_packet_and_no_call()
    {
        using var network = new SmallNetwork(Modems.Sx1262, targetDb: -6, [[-85]]);
        foreach (RadioBoard board in network.Boards)
        {
            board.SerialPort = new FakePort { OnUse = () => throw new IOException() };
            network.Reboot(board, seconds: 0);
        }

        network.Run(60);

        Assert.AreEqual((HandsetState.Served, 1), (network.Handset().State, network.Base().AttachedCount));
        Assert.AreEqual(0, network.Boards.Sum(board => board.Station.Loop.Faults));
    }
}
