using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>Both programs with no host, each on a bare radio. Their clock wraps after 20 s.</summary>
    internal sealed class BoardPair
    {
        /// <summary>Each radio, without a key and with one.</summary>
        public const int Kinds = 4;

        public readonly BareRadio HandsetRadio = new();
        public readonly BareRadio BaseRadio = new();
        public readonly Station Handset;
        public readonly Station Base;

        private int _nowMs = int.MaxValue - 20000;

        public BoardPair(int kind)
        {
            HandsetRadio.Other = BaseRadio;
            BaseRadio.Other = HandsetRadio;
            Handset = NewStation(kind, Role.Handset, HandsetRadio);
            Base = NewStation(kind, Role.Base, BaseRadio);
        }

        public static string Name(int kind) => (kind < 2 ? "RYLR998" : "SX1262") + (kind % 2 == 0 ? "" : ", keyed");

        /// <summary>The key of SipHash's published vectors: the bytes 0 to 15.</summary>
        public static byte[] NewKey() => new byte[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };

        public static Station NewStation(int kind, Role role, BareRadio radio)
        {
            BoardSettings settings = BoardSettings.For(kind < 2 ? Modems.Rylr998 : Modems.Sx1262);
            settings.Pins = new PinMap(Chip.Other);
            settings.Key = kind % 2 == 0 ? null : NewKey();
            settings.TargetMdb = -6000;

            // Through the settings file, as on a board.
            settings = SettingsFile.Read(SettingsFile.Write(settings, role), role, null, out string? problem);
            IBytePort port = kind < 2 ? radio : new NoPort();
            return new Station(
                role, settings, problem == null, null!, port, 1, radio, role == Role.Base ? -7 : long.MaxValue - 7);
        }

        public void Tick(int ms = 10)
        {
            _nowMs += ms;
            HandsetRadio.SentLength = BaseRadio.SentLength = 0;
            Handset.Step(_nowMs);
            Base.Step(_nowMs);
        }
    }
}
