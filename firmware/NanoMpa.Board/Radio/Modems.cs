using System.Device.Gpio;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>The kinds of radio.</summary>
    internal static class Modems
    {
        public static readonly Modem Rylr998 = new Rylr998Modem();
        public static readonly Modem Sx1262 = new Sx1262Modem();

        /// <summary>The settings file stores a place in this list, so add at the end.</summary>
        public static Modem[] All => new[] { Modem.Wire, Rylr998, Sx1262 };

        /// <summary>A REYAX RYLR998 on the serial pins, with a PE4312 between it and the antenna.</summary>
        private sealed class Rylr998Modem : Modem
        {
            public override string Name => "rylr998";

            public override int SettingsVersion => 1;

            public override bool IsRadio => true;

            public override bool IsOnSpi => false;

            public override bool MeasuresNoise => false;

            public override int LossMdb => Pe4312.InsertionLossMdb;

            public override int LeastTimeoutMs => 0;

            public override int TopDbm(RadioSettings radio) => radio.ModemDbm;

            public override PowerRange RangeAt(int fullMdbm) => Pe4312.RangeAt(fullMdbm);

            public override int PacketLength(int frameLength) => Rylr998Link.PacketLength(frameLength);

            public override Transceiver NewDriver(BoardSettings settings, GpioController gpio, IBytePort port, ISx1262Bus? bus) =>
                new AttenuatedModem(
                    (Rylr998Link)NewHostLink(settings, port), new Pe4312(gpio, settings.Pins, settings.FullMdbm), settings);

            public override Link NewHostLink(BoardSettings settings, IBytePort port) =>
                new Rylr998Link(port, settings.Radio, settings.Baud);
        }

        /// <summary>A Semtech SX1262, which sets its own power from -9 to +22 dBm.</summary>
        private sealed class Sx1262Modem : Modem
        {
            public override string Name => "sx1262";

            public override int SettingsVersion => 3;

            public override bool IsRadio => true;

            public override bool IsOnSpi => true;

            public override bool MeasuresNoise => true;

            public override int LossMdb => 0;

            // Its beacon period is short, but a base needs some seconds to restart, and must not be forgotten meanwhile.
            public override int LeastTimeoutMs => 20000;

            public override int TopDbm(RadioSettings radio) => RadioSettings.MaxModemDbm;

            public override PowerRange RangeAt(int fullMdbm) => new(fullMdbm - 31000, fullMdbm, 1000);

            public override int PacketLength(int frameLength) => frameLength;

            public override Transceiver NewDriver(BoardSettings settings, GpioController gpio, IBytePort port, ISx1262Bus? bus) =>
                new Sx1262Link(bus!, port, settings);

            public override Link? NewHostLink(BoardSettings settings, IBytePort port) => null;
        }
    }
}
