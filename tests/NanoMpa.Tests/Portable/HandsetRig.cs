#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>A handset of the paper's profile, with a target of -10 dB and a stage from -60 to +20 dBm.</summary>
    internal sealed class HandsetRig : Rig
    {
        public const int Address = 300;
        public const int ReceivedMdbm = -90000;

        public readonly HandsetController Handset;
        public readonly Report Report = new();
        public int Round;

        private readonly Pilots _pilots = new();

        public HandsetRig(HandsetSettings? settings = null)
            : base(new HandsetController(settings ?? Settings(), new PowerRange(-60000, 20000, 1))) =>
            Handset = (HandsetController)Device;

        public static HandsetSettings Settings() =>
            new() { Address = Address, NetworkId = Network, Profile = Profile.Paper, TargetMdb = -10000 };

        /// <summary>Adds a base to the next round. Its cost is R / h.</summary>
        public HandsetRig Hears(int baseId, int costMdbm, int ageRounds = 0)
        {
            _pilots.Add(baseId, ReceivedMdbm, ReceivedMdbm - costMdbm, ageRounds);
            return this;
        }

        /// <summary>Writes the next round into <see cref="Rig.Out"/>, and does not send it.</summary>
        public int Write(int roundsOn = 1)
        {
            Round = (Round + roundsOn) & 0xFFFF;
            int length = _pilots.Write(Out, Network, Address, Round);
            _pilots.Clear();
            return length;
        }

        /// <summary>Plays a round, and returns the power that the handset reports.</summary>
        public int Play(int roundsOn = 1) => Answer(Write(roundsOn));

        public int Configure(HandsetSettings settings) => Answer(Core.Configure.Write(Out, settings, ++Round));

        public void Grant(int baseId, Grant grant) =>
            Send(ShortFrames.WriteGrant(Out, grant, Network, Addresses.OfBase(baseId), Address, Round));

        /// <summary>A beacon sent at 10 dBm, and heard at the level that gives this cost.</summary>
        public void Beacon(int baseId, int round, int costMdbm)
        {
            var beacon = new Beacon { ReceivedMdbm = ReceivedMdbm, PilotMdbm = 10000 };
            Send(beacon.Write(Out, Network, Addresses.OfBase(baseId), round), 10000 + ReceivedMdbm - costMdbm);
        }

        public void AssertState(HandsetState state, int baseId)
        {
            Assert.AreEqual((int)state, (int)Handset.State);
            Assert.AreEqual(baseId, Handset.BaseId);
            Assert.AreEqual(state == HandsetState.Off || state == HandsetState.Unreachable, Handset.PowerMdbm == Level.Off);
        }

        private int Answer(int length)
        {
            Send(length);
            AssertReply(FrameType.Report, Addresses.Host, Round);
            Assert.IsTrue(Report.Read(Reply));
            Assert.AreEqual(Handset.PowerMdbm, Report.PowerMdbm);
            Assert.AreEqual(Handset.BaseId, Report.BaseId);
            return Report.PowerMdbm;
        }
    }
}
