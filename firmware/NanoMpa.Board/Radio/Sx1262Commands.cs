using System.IO;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>The SX1262's commands that we use, with the numbers of Semtech's sx126x_driver.</summary>
    internal enum Sx1262Op
    {
        ClearIrqStatus = 0x02,
        ClearDeviceErrors = 0x07,
        SetDioIrqParams = 0x08,
        WriteRegister = 0x0D,
        WriteBuffer = 0x0E,
        GetIrqStatus = 0x12,
        GetRxBufferStatus = 0x13,
        GetPacketStatus = 0x14,
        GetRssiInst = 0x15,
        GetDeviceErrors = 0x17,
        ReadRegister = 0x1D,
        ReadBuffer = 0x1E,
        SetStandby = 0x80,
        SetRx = 0x82,
        SetTx = 0x83,
        SetSleep = 0x84,
        SetRfFrequency = 0x86,
        Calibrate = 0x89,
        SetPacketType = 0x8A,
        SetModulationParams = 0x8B,
        SetPacketParams = 0x8C,
        SetTxParams = 0x8E,
        SetBufferBaseAddress = 0x8F,
        SetFallbackMode = 0x93,
        SetPaConfig = 0x95,
        SetRegulatorMode = 0x96,
        SetDio3AsTcxoCtrl = 0x97,
        CalibrateImage = 0x98,
        SetDio2AsRfSwitchCtrl = 0x9D,
        GetStatus = 0xC0,
    }

    /// <summary>Gives an SX1262 one command at a time, each once its BUSY line is low.</summary>
    internal sealed class Sx1262Commands
    {
        /// <summary>The next command. A caller may put bytes here after those that <see cref="Run"/> fills in.</summary>
        public readonly byte[] Sent = new byte[Frame.MaxLength + 3];

        /// <summary>What came back during the latest command. Byte 1 is the chip's status.</summary>
        public readonly byte[] Received = new byte[Frame.MaxLength + 3];

        // After its set-up the chip is busy for under 0.2 ms at a time. This many reads of a pin take far longer.
        private const int MaxBusyReads = 500;

        private readonly ISx1262Bus _bus;

        public Sx1262Commands(ISx1262Bus bus) => _bus = bus;

        /// <summary>Sends a command with so many bytes after it, which hold this value with its highest byte first.</summary>
        public void Run(Sx1262Op op, int count, long value = 0)
        {
            for (int at = count; at > 0; at--, value >>= 8)
            {
                Sent[at] = (byte)value;
            }

            RunFilled(op, count);
        }

        /// <summary>A sleeping chip stays busy until its select line falls, so this one command does not wait.</summary>
        public void Wake()
        {
            Sent[0] = (byte)Sx1262Op.GetStatus;
            _bus.Transfer(Sent, Received, 2);
        }

        /// <summary>Sends a command with so many bytes after it, which are already in <see cref="Sent"/>.</summary>
        public void RunFilled(Sx1262Op op, int count)
        {
            for (int reads = 0; _bus.IsBusy; reads++)
            {
                if (reads == MaxBusyReads)
                {
                    throw new IOException("The SX1262 stays busy. Check its power and its BUSY pin.");
                }
            }

            Sent[0] = (byte)op;
            _bus.Transfer(Sent, Received, count + 1);
        }
    }
}
