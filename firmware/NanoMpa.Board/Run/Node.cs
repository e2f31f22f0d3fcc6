using System;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>A sensor in slots, for a nanoFramework program of your own. Use it from one thread.</summary>
    public sealed class Node
    {
        private readonly Firmware _firmware;
        private readonly SlotLoop _loop;
        private readonly Outbox _outbox;
        private int _count;

        internal Node(Platform platform)
        {
            _firmware = new Firmware(platform, Role.Handset, takesPort: false);
            _loop = _firmware.Station.Loop as SlotLoop ?? throw new InvalidOperationException(
                _firmware.Station.Loop.LastFault?.Message ?? "This board is no sensor in slots. Run nanompa flash with --site.");
            _outbox = ((SlotSensor)_loop.Controller).Outbox;
        }

        /// <summary>The longest reading, which is <c>bytes</c> in the site file.</summary>
        public int MaxBytes => _loop.Controller.Plan.Radio.ReadingBytes;

        /// <summary>The time between its slots, which is <c>every_s</c> in the site file.</summary>
        public int EveryMs => _loop.Controller.Plan.FrameMs;

        /// <summary>Whether a base has said that it heard the latest reading. The next beacon says so.</summary>
        public bool WasHeard => _outbox.HeardCount == _count;

        /// <summary>Starts the node with the settings that <c>nanompa flash</c> stored. Call it once.</summary>
        /// <exception cref="InvalidOperationException">They are missing or not a sensor's, or memory is short.</exception>
        public static Node Start() => new(new Esp32Platform());

        /// <summary>Copies a reading, and sends it in each slot until it is heard or there is a newer one.</summary>
        /// <param name="reading">From 1 to <see cref="MaxBytes"/> bytes. If two are waiting, the older is dropped.</param>
        /// <returns>Its <c>count</c>, as <c>nanompa collect</c> prints it.</returns>
        /// <exception cref="ArgumentException">It is empty or too long.</exception>
        public int Send(byte[] reading) => _count = _outbox.Add(reading, reading.Length);

        /// <summary>Does all that is due. It never throws: a fault is printed, and the radio set up again.</summary>
        /// <returns>How many ms the program may sleep or work before it must call this again.</returns>
        public int Poll()
        {
            int idleMs = _firmware.Step();

            // A radio that listens tells of a packet only through a pin.
            return _loop.IsAsleep || idleMs < Firmware.TickMs ? idleMs : Firmware.TickMs;
        }
    }
}
