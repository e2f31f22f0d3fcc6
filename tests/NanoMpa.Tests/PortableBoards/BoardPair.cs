using NanoMpa.Board;
using NanoMpa.Core;

namespace NanoMpa.Tests.Portable
{
    /// <summary>Both programs with no host, each on a bare radio. Their clock wraps after 20 s.</summary>
    internal sealed class BoardPair
    {
        /// <summary>Each radio and then slots, without a key and with one.</summary>
        public const int Kinds = 6;
        public const int FirstInSlots = 4;
        public const int FrameMs = 2000;

        public readonly BareRadio HandsetRadio = new();
        public readonly BareRadio BaseRadio = new();
        public readonly Station Handset;
        public readonly Station Base;

        private readonly Outbox? _outbox;
        private readonly byte[] _data = NewKey();
        private int _nowMs = int.MaxValue - 20000;
        private int _sinceReadingMs;

        public BoardPair(int kind)
        {
            HandsetRadio.Other = BaseRadio;
            BaseRadio.Other = HandsetRadio;
            Handset = NewStation(kind, Role.Handset, HandsetRadio);
            Base = NewStation(kind, Role.Base, BaseRadio);
            _outbox = Handset.Loop is SlotLoop loop ? ((SlotSensor)loop.Controller).Outbox : null;
        }

        /// <summary>In slots: how many readings the sensor was given, and the latest that it knows was heard.</summary>
        public int Readings { get; private set; }

        public int HeardCount => _outbox!.HeardCount;

        public static string Name(int kind) =>
            (kind < 2 ? "RYLR998" : kind < FirstInSlots ? "SX1262" : "Slots") + (kind % 2 == 0 ? "" : ", keyed");

        /// <summary>The key of SipHash's published vectors: the bytes 0 to 15.</summary>
        public static byte[] NewKey() => new byte[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };

        public static BoardSettings NewSettings(int kind, Role role, int frameMs = FrameMs)
        {
            BoardSettings settings = BoardSettings.For(kind < 2 ? Modems.Rylr998 : Modems.Sx1262);
            settings.Pins = new PinMap(Chip.Other);
            settings.Key = kind % 2 == 0 ? null : NewKey();
            settings.TargetMdb = -6000;
            settings.Radio.HasSlots = kind >= FirstInSlots;
            settings.Radio.FrameMs = kind >= FirstInSlots ? frameMs : settings.Radio.FrameMs;

            // Through the settings file, as on a board.
            settings = SettingsFile.Read(SettingsFile.Write(settings, role), role, null, out string? problem);
            return problem == null ? settings : throw new System.InvalidOperationException(problem);
        }

        public static Station NewStation(
            int kind, Role role, BareRadio radio, int frameMs = FrameMs, IBytePort? port = null) => new(
            role, NewSettings(kind, role, frameMs), hasSettings: true, null!, kind < 2 ? radio : port ?? new NoPort(), 1, radio,
            role == Role.Base ? -7 : long.MaxValue - 7);

        public void Tick(int ms = 10)
        {
            _nowMs += ms;
            _sinceReadingMs = (_sinceReadingMs + ms) % FrameMs;
            Readings = _outbox != null && _sinceReadingMs < ms ? _outbox.Add(_data, _data.Length) : Readings;
            HandsetRadio.SentLength = BaseRadio.SentLength = 0;
            Handset.Step(_nowMs);
            Base.Step(_nowMs);
        }
    }
}
