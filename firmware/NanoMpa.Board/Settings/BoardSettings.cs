using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>All that differs from one board to the next, so that one image serves them all.</summary>
    internal sealed class BoardSettings
    {
        public const int UsualAids = -1;
        public const int MaxLevelMdb = 200000;
        public const int MaxUsualPeriodMs = HandsetSettings.MaxLinkTimeoutMs / PeriodsPerLinkTimeout;
        public const int MinBaud = 9600;
        public const int MaxBaud = 921600;

        public readonly RadioSettings Radio = new();
        public Modem Modem = Modem.Wire;
        public PinMap Pins = PinMap.Classic();

        /// <summary>A handset's address, or a base's id.</summary>
        public int Address = 1;
        public int NetworkId = 1;
        public int TargetMdb = HandsetSettings.UsualTargetMdb;

        /// <summary>A handset's ceiling; the power of a base's beacons.</summary>
        public int MaxMdbm = -Pe4312.InsertionLossMdb;

        /// <summary>A handset's floor, if that is above its hardware's own.</summary>
        public int MinMdbm = -MaxLevelMdb;

        /// <summary>What a base takes itself to receive when no handset transmits, unless it measures more.</summary>
        public int NoiseMdbm = BaseSettings.UsualNoiseMdbm;

        /// <summary>The power at the antenna when the attenuator is set to 0 dB, or an SX1262 to 22 dBm.</summary>
        public int FullMdbm = -Pe4312.InsertionLossMdb;

        /// <summary>The level at the antenna less the modem's RSSI, when the attenuator is set to 0 dB.</summary>
        public int RssiOffsetMdb = Pe4312.InsertionLossMdb;
        public int Baud = 115200;

        /// <summary>0 for a time that suits the link.</summary>
        public int LinkTimeoutMs;

        /// <summary>0 for a time that suits the radio.</summary>
        public int BeaconPeriodMs;

        /// <summary>Its <see cref="Core.Aids"/>, or <see cref="UsualAids"/> for those that suit the link.</summary>
        public int AidBits = UsualAids;

        /// <summary>It counts only if the aids include the outer loop.</summary>
        public int OutageTargetPpm = HandsetSettings.UsualOutageTargetPpm;

        /// <summary>The network's key, or null.</summary>
        public byte[]? Key;

        private const int WireHailMs = 100;
        private const int PeriodsPerHail = 3;

        // A round on a radio is a beacon period, so the usual wait of a blocked call would last minutes.
        private const int RadioRetryRounds = 8;

        // With six boards on air, three packets in four then meet no other.
        private const int AirtimesPerPeriod = 40;

        // A handset forgets a base after half the link timeout, and eight beacons in a row are seldom lost.
        private const int PeriodsPerLinkTimeout = 16;
        private const int LeastPeriodsPerLinkTimeout = 4;

        /// <summary>The aids that are really used, until a host chooses others.</summary>
        public Aids Aids => AidBits != UsualAids ? (Aids)AidBits : AidChoice.Usual(Profile.Field, hasHost: !Modem.IsRadio);

        /// <summary>The levels that its hardware can take.</summary>
        public PowerRange Range => Modem.RangeAt(FullMdbm);

        /// <summary>A beacon without a forecast, which stands for the packets that boards send each other.</summary>
        public int BeaconLength => Frame.MinLength + Beacon.Length + (Key == null ? 0 : Seal.Overhead);

        /// <summary>The time between beacons that is really used.</summary>
        public int PeriodMs =>
            BeaconPeriodMs > 0 ? BeaconPeriodMs
            : Larger(LeastPeriodMs, AirtimesPerPeriod * Radio.PacketMs(Modem.PacketLength(BeaconLength)));

        /// <summary>The link timeout that is really used.</summary>
        public int TimeoutMs => LinkTimeoutMs > 0 ? LinkTimeoutMs
            : Larger(Modem.IsRadio ? PeriodsPerLinkTimeout * PeriodMs : 0, Modem.LeastTimeoutMs);

        // Turns come as close as half a period, and must keep the duty cycle even then.
        private int LeastPeriodMs => 2 * Radio.PacketSpacingMs(Modem.PacketLength(BeaconLength));

        /// <summary>
        /// For a board that has lost its settings: it uses no modem, and can go no higher than its lowest level.
        /// </summary>
        /// <param name="pins">Its wiring, or null. Any pin might enable a transmitter, so none is driven on a guess.</param>
        /// <param name="key">Its key, if that could be read.</param>
        public static BoardSettings Safe(PinMap? pins, byte[]? key = null)
        {
            var settings = new BoardSettings { Pins = pins ?? new PinMap(Chip.Other, new int[0]), Key = key };
            settings.MaxMdbm = settings.Range.Bottom;
            return settings;
        }

        /// <summary>The defaults for an uncalibrated radio or attenuator, with the ceiling at its full power.</summary>
        public static BoardSettings For(Modem modem, int modemDbm = 0)
        {
            var settings = new BoardSettings { Modem = modem, RssiOffsetMdb = modem.LossMdb, Radio = { ModemDbm = modemDbm } };
            settings.MaxMdbm = settings.FullMdbm = (1000 * modem.TopDbm(settings.Radio)) - modem.LossMdb;
            return settings;
        }

        /// <summary>A keyed link over this one, or the link itself if there is no key.</summary>
        public Link Keyed(Link link, Role role, long random) => Key == null ? link : new KeyedLink(
            link, Key, role, random, TimeoutMs,
            Modem.IsRadio ? PeriodsPerHail * PeriodMs : Level.Clamp(TimeoutMs / 8, 1, WireHailMs));

        public Controller NewController(Role role, PowerRange stage) => role == Role.Handset
            ? new HandsetController(ForHandset(), stage)
            : new BaseController(
                new BaseSettings
                {
                    Id = Address,
                    NetworkId = NetworkId,
                    NoiseMdbm = NoiseMdbm,
                    PilotMdbm = MaxMdbm,
                    SilenceMs = TimeoutMs,
                    BeaconPeriodMs = Modem.IsRadio ? PeriodMs : 0,
                    Aids = Aids,
                },
                stage);

        public SlotController NewSlotController(Role role, int bootCount, long random)
        {
            var settings = new SlotSettings
            {
                Radio = Radio,
                Range = Range.Within(MinMdbm, MaxMdbm, 1),
                Address = Address,
                NetworkId = NetworkId,
                Key = Key,
                BootCount = bootCount,
                Random = random,
            };
            return role == Role.Base ? new SlotBase(settings) : new SlotSensor(settings);
        }

        /// <summary>What is wrong with these settings, or null. The flags give each range, so it is not repeated here.</summary>
        public string? Validate(Role role) =>
            Radio.Validate() is string radioProblem ? radioProblem
            : role == Role.Base && Level.Outside(Address, 1, Addresses.MaxBaseId)
                ? "a base's address must be from 1 to " + Addresses.MaxBaseId
            : IsBadLevel(MaxMdbm) || IsBadLevel(MinMdbm) || IsBadLevel(NoiseMdbm) || IsBadLevel(FullMdbm)
                || IsBadLevel(RssiOffsetMdb) ? "a level is out of range"
            : MaxMdbm < Range.Bottom ? CeilingProblem(FullMdbm - Range.Bottom)
            : Level.Outside(AidBits, UsualAids, (int)Aids.All) ? "an aid is of an unknown kind"
            : Level.Outside(Baud, MinBaud, MaxBaud) ? "the baud rate is out of range"
            : IsBadTime(LinkTimeoutMs) || IsBadTime(BeaconPeriodMs) ? "a time is out of range"
            : MinMdbm > MaxMdbm ? "the floor is above the ceiling"
            : (Radio.HasSlots ? SlotProblem : Modem.IsRadio ? TimingProblem : null) is string timingProblem ? timingProblem
            : ForHandset().Validate() is string name ? name + " is out of range"
            : null;

        private string? SlotProblem =>
            !Modem.IsOnSpi ? "slots need an SX1262"
            : Range.Bottom < SlotFrames.MinPowerMdbm || MaxMdbm > SlotFrames.MaxPowerMdbm
                ? "in slots, every power must be from -32 to 31 dBm"
            : new SlotPlan(Radio, Key != null).Count == 0 ? "the frame is too short for the airtime and the duty cycle"
            : null;

        private string? TimingProblem =>
            PeriodMs < LeastPeriodMs ? "the duty cycle needs a beacon period of at least " + LeastPeriodMs + " ms"
            : TimeoutMs < LeastPeriodsPerLinkTimeout * PeriodMs
                ? "the link timeout (--silence-ms) must be at least 4 beacon periods of " + PeriodMs + " ms"
            : IsBadTime(TimeoutMs)
                ? "a beacon period of " + PeriodMs + " ms needs a link timeout of over an hour; use a faster radio setting"
            : null;

        private HandsetSettings ForHandset() => new()
        {
            Address = Address,
            NetworkId = NetworkId,
            TargetMdb = TargetMdb,
            MaxMdbm = MaxMdbm,
            MinMdbm = MinMdbm,
            SilenceMs = Radio.HasSlots ? HandsetSettings.UsualLinkTimeoutMs : TimeoutMs,
            Aids = Aids,
            OutageTargetPpm = OutageTargetPpm,
            RetryRounds = Modem.IsRadio ? RadioRetryRounds : HandsetSettings.UsualRetryRounds,
        };

        private static string CeilingProblem(int spanMdb) =>
            "the ceiling must be at most " + (spanMdb / 1000) + (spanMdb % 1000 == 0 ? "" : "." + (spanMdb % 1000 / 100))
            + " dB under the full power, which is all that this hardware has";

        private static int Larger(int a, int b) => a > b ? a : b;

        private static bool IsBadLevel(int levelMdb) => Level.Outside(levelMdb, -MaxLevelMdb, MaxLevelMdb);

        private static bool IsBadTime(int ms) => Level.Outside(ms, 0, HandsetSettings.MaxLinkTimeoutMs);
    }
}
