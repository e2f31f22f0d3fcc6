using System.IO;
using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>The steps that bring an SX1262 from its reset to LoRa on our channel. Some take milliseconds.</summary>
    internal static class Sx1262Setup
    {
        public const int TxDone = 1 << 0;
        public const int RxDone = 1 << 1;
        public const int CrcError = 1 << 6;
        public const int Timeout = 1 << 9;
        public const int Interrupts = TxDone | RxDone | CrcError | Timeout;

        /// <summary>The chip's timers count this many steps in a millisecond.</summary>
        public const int StepsPerMs = 64;

        /// <summary>The standby in which the oscillator runs on, so that a TCXO need not start again for each packet.</summary>
        public const int StandbyXosc = 1;

        /// <summary>The step that must wait a while: BUSY has been seen to stay low through the calibration before it.</summary>
        public const int AfterImage = 2;

        private const int TcxoStartMs = 5;
        private const int ImageError = 1 << 4, ClockError = 1 << 5;

        // The chip starts on its linear regulator, which draws about twice as much while it listens.
        private const int DcDc = 1;
        private const int TxModulationRegister = 0x0889;
        private const int TxClampRegister = 0x08D8;
        private const int CurrentLimitRegister = 0x08E7;

        /// <summary>Takes one step, from 0 on. Call it only while the chip is not busy.</summary>
        /// <returns>False when there are no more.</returns>
        public static bool Take(int step, Sx1262Commands chip, RadioSettings radio)
        {
            switch (step)
            {
                case 0:
                    if (radio.TcxoCode >= 0)
                    {
                        chip.Run(Sx1262Op.SetDio3AsTcxoCtrl, 4, (radio.TcxoCode << 24) | (TcxoStartMs * StepsPerMs));
                    }

                    // With a TCXO the chip had no clock when it first calibrated itself, and noted an error.
                    chip.Run(Sx1262Op.ClearDeviceErrors, 2);
                    chip.Run(Sx1262Op.SetRegulatorMode, 1, DcDc);
                    chip.Run(Sx1262Op.Calibrate, 1, 0x7F);
                    return true;
                case 1:
                    chip.Run(Sx1262Op.CalibrateImage, 2, ImageBand(radio.FrequencyHz / 4000000));
                    return true;
                case AfterImage:
                    SetChannel(chip, radio);
                    SetAmplifier(chip);
                    chip.Run(Sx1262Op.SetBufferBaseAddress, 2);
                    chip.Run(Sx1262Op.SetDioIrqParams, 8, (long)((Interrupts << 16) | Interrupts) << 32);
                    chip.Run(Sx1262Op.SetFallbackMode, 1, 0x30);
                    chip.Run(Sx1262Op.SetStandby, 1, StandbyXosc);
                    return true;
                default:
                    // Without the image calibration it still works, and only rejects the image frequency less well.
                    chip.Run(Sx1262Op.GetDeviceErrors, 3);
                    int errors = ((chip.Received[2] << 8) | chip.Received[3]) & ~ImageError;
                    return errors == 0 ? false
                        : (errors & ClockError) != 0
                            ? throw new IOException("The SX1262 cannot start its clock. Check its SPI pins and --tcxo-volts.")
                        : throw new IOException("The SX1262 failed its calibration. Check its power supply.");
            }
        }

        /// <summary>Semtech's workaround for poor modulation at 500 kHz. The chip forgets it when it sleeps.</summary>
        public static void MendModulation(Sx1262Commands chip, RadioSettings radio) =>
            SetBits(chip, TxModulationRegister, 0x04, radio.BandwidthKhz == 500 ? 0 : 0x04);

        // A band's two ends, in steps of 4 MHz: the data sheet's for 902-928 and 863-870 MHz, and elsewhere ones like them.
        private static int ImageBand(int step)
        {
            int low = (step - 2) | 1;
            return !Level.Outside(step, 0xE1, 0xE8) ? 0xE1E9 : !Level.Outside(step, 0xD7, 0xDA) ? 0xD7DB : (low << 8) | (low + 4);
        }

        private static void SetChannel(Sx1262Commands chip, RadioSettings radio)
        {
            const int LoRa = 1;
            const int CodingRate45 = 1;
            chip.Run(Sx1262Op.SetPacketType, 1, LoRa);

            // A step of the synthesiser is 32 MHz / 2^25.
            chip.Run(Sx1262Op.SetRfFrequency, 4, (((long)radio.FrequencyHz << 25) + 16000000) / 32000000);
            int bandwidth = radio.BandwidthKhz == 125 ? 4 : radio.BandwidthKhz == 250 ? 5 : 6;
            chip.Run(Sx1262Op.SetModulationParams, 4, (radio.SpreadingFactor << 24) | (bandwidth << 16) | (CodingRate45 << 8));
            MendModulation(chip, radio);
        }

        // The 22 dBm amplifier with a limit of 140 mA, and Semtech's workaround for its overeager protection.
        private static void SetAmplifier(Sx1262Commands chip)
        {
            chip.Run(Sx1262Op.SetDio2AsRfSwitchCtrl, 1, 1);
            chip.Run(Sx1262Op.SetPaConfig, 4, 0x04070001);
            SetBits(chip, CurrentLimitRegister, 0xFF, 0x38);
            SetBits(chip, TxClampRegister, 0x1E, 0x1E);
        }

        private static void SetBits(Sx1262Commands chip, int register, int mask, int bits)
        {
            chip.Run(Sx1262Op.ReadRegister, 4, register << 16);
            chip.Run(Sx1262Op.WriteRegister, 3, (register << 8) | (chip.Received[4] & ~mask) | bits);
        }
    }
}
