using System;
using System.IO.Ports;
#if NANOFRAMEWORK_1_0
using nanoFramework.Hardware.Esp32;
#endif

namespace NanoMpa.Board
{
    /// <summary>A UART at 8N1. It opens on first use, and again after any failure.</summary>
    internal sealed class SerialBytePort : IBytePort, IDisposable
    {
        // Overflow is silent on the ESP32. This is 90 ms of a full line at 115200 baud, for a pause to collect garbage.
        private const int BufferBytes = 1024;

        // The longest modem command at the lowest baud rate takes 270 ms.
        private const int WriteTimeoutMs = 500;

        private readonly string _name;
        private readonly int _baud;
        private readonly PinMap? _pins;
        private SerialPort? _port;

        /// <summary>With pins, it is the ESP32's COM2, which can be routed to any.</summary>
        public SerialBytePort(string name, int baud, PinMap? pins = null)
        {
            _pins = pins != null && pins.HasLink ? pins : null;
            _name = name;
            _baud = baud;
        }

        public int Read(byte[] buffer)
        {
            try
            {
                // nanoFramework's Read waits for every byte asked for, and its events can stop, so ask only for what is there.
                SerialPort port = _port ?? Open();
                int waiting = port.BytesToRead;
                return waiting == 0 ? 0 : port.Read(buffer, 0, waiting < buffer.Length ? waiting : buffer.Length);
            }
            catch
            {
                Dispose();
                throw;
            }
        }

        public void Write(byte[] bytes, int count)
        {
            try
            {
                (_port ?? Open()).Write(bytes, 0, count);
            }
            catch
            {
                Dispose();
                throw;
            }
        }

        // Close would leave the ESP32's driver running, and the next Open would fail.
        public void Dispose()
        {
            SerialPort? port = _port;
            _port = null;
            port?.Dispose();
        }

        private SerialPort Open()
        {
            if (_pins != null)
            {
#if NANOFRAMEWORK_1_0
                Configuration.SetPinFunction(_pins[Pin.SerialTx], DeviceFunction.COM2_TX);
                Configuration.SetPinFunction(_pins[Pin.SerialRx], DeviceFunction.COM2_RX);
#endif
            }

            _port = new SerialPort(_name, _baud);
            _port.ReadBufferSize = BufferBytes;
            _port.WriteTimeout = WriteTimeoutMs;
#if NANOFRAMEWORK_1_0
            // With a threshold above the buffer's size, arriving bytes post no events, each of which would be an allocation.
            _port.ReceivedBytesThreshold = BufferBytes + 1;
#endif
            _port.Open();
            return _port;
        }
    }
}
