using System.Device.Gpio;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>A kind of hardware that carries a board's frames and sets its power: all that differs between kinds.</summary>
    /// <remarks>Nothing here has a default, so that a new radio cannot inherit another's figures.</remarks>
    internal abstract class Modem
    {
        public static readonly Modem Wire = new WireModem();

        /// <summary>As <c>--modem</c> takes it.</summary>
        public abstract string Name { get; }

        /// <summary>The first version of the settings file that can name it.</summary>
        public abstract int SettingsVersion { get; }

        /// <summary>Whether it sends packets on shared air, so that a board can run with no host.</summary>
        public abstract bool IsRadio { get; }

        /// <summary>Whether it is a chip on the radio pins, in place of a part on the serial pins and an attenuator.</summary>
        public abstract bool IsOnSpi { get; }

        /// <summary>Whether it reads the level between packets.</summary>
        public abstract bool MeasuresNoise { get; }

        /// <summary>The usual loss between it and the antenna.</summary>
        public abstract int LossMdb { get; }

        /// <summary>The shortest link timeout that it takes by default.</summary>
        public abstract int LeastTimeoutMs { get; }

        /// <summary>Its own highest power, before the loss.</summary>
        public abstract int TopDbm(RadioSettings radio);

        /// <summary>The levels that it can take, given the highest.</summary>
        public abstract PowerRange RangeAt(int fullMdbm);

        /// <summary>The bytes that it sends for a frame.</summary>
        public abstract int PacketLength(int frameLength);

        /// <summary>Its driver on a board, or null for a wire.</summary>
        /// <param name="settings">The board's.</param>
        /// <param name="gpio">Its pins.</param>
        /// <param name="port">Its serial port.</param>
        /// <param name="bus">Its radio pins, if it has them.</param>
        public abstract Transceiver? NewDriver(BoardSettings settings, GpioController gpio, IBytePort port, ISx1262Bus? bus);

        /// <summary>Its driver on a computer's serial port. One that <see cref="IsOnSpi"/> has none.</summary>
        public abstract Link? NewHostLink(BoardSettings settings, IBytePort port);

        public override string ToString() => Name;

        /// <summary>A wire, or a radio that acts as one, beside a transmitter with a PE4312 after it.</summary>
        private sealed class WireModem : Modem
        {
            public override string Name => "wire";

            public override int SettingsVersion => 1;

            public override bool IsRadio => false;

            public override bool IsOnSpi => false;

            public override bool MeasuresNoise => false;

            public override int LossMdb => Pe4312.InsertionLossMdb;

            public override int LeastTimeoutMs => HandsetSettings.UsualLinkTimeoutMs;

            public override int TopDbm(RadioSettings radio) => 0;

            public override PowerRange RangeAt(int fullMdbm) => Pe4312.RangeAt(fullMdbm);

            public override int PacketLength(int frameLength) => frameLength;

            public override Transceiver? NewDriver(
                BoardSettings settings, GpioController gpio, IBytePort port, ISx1262Bus? bus) =>
                null;

            public override Link NewHostLink(BoardSettings settings, IBytePort port) => new TransparentLink(port);
        }
    }
}
