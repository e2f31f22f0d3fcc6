#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>Base 5, with a pilot of 10 dBm over a noise of -100 dBm.</summary>
    internal sealed class BaseRig : Rig
    {
        public const int Id = 5;

        public readonly BaseController Base;
        public int Round;

        public BaseRig(int capacity = 8, int beaconPeriodMs = 0)
            : base(new BaseController(
                new() { Id = Id, NetworkId = Network, PilotMdbm = 10400, Capacity = capacity, BeaconPeriodMs = beaconPeriodMs },
                new PowerRange(0, 20000, 1000))) =>
            Base = (BaseController)Device;

        public Beacon Measure(int receivedMdbm = -90000, int roundsOn = 1) => Order(FrameType.Measure, receivedMdbm, roundsOn);

        public Beacon Order(FrameType type, int levelMdbm, int roundsOn = 1)
        {
            Round = (Round + roundsOn) & 0xFFFF;
            Send(ShortFrames.WriteLevel(Out, type, levelMdbm, Network, Device.Address, Round));
            return LatestBeacon(Round);
        }

        public Beacon LatestBeacon(int round)
        {
            AssertReply(FrameType.Beacon, Addresses.Broadcast, round);
            var beacon = new Beacon();
            Assert.IsTrue(beacon.Read(Reply));
            return beacon;
        }

        /// <summary>A handset's report, sent to this base alone. Returns the grant.</summary>
        public int Ask(int handset, int baseId, int requestedId = 0)
        {
            Send(WriteReport(handset, baseId, requestedId, Device.Address));
            AssertReply(FrameType.Grant, handset, Round);
            return (int)ShortFrames.ReadGrant(Reply);
        }

        /// <summary>A handset's report to all, heard on a radio.</summary>
        public void Overhear(int handset, int baseId, int levelMdbm, int requestedId = 0) =>
            Send(WriteReport(handset, baseId, requestedId, Addresses.Broadcast), levelMdbm);

        public int WriteReport(int handset, int baseId, int requestedId, int destination) =>
            new Report { BaseId = baseId, RequestedBaseId = requestedId, PowerMdbm = 0, State = HandsetState.Served }
                .Write(Out, Network, handset, destination, Round);
    }
}
