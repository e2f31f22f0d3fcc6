using NanoMpa.Core;

namespace NanoMpa.Board
{
    /// <summary>
    /// Board settings as they are stored: "NMPA", a version byte, a role byte, 32-bit values, and the frames' CRC.
    /// </summary>
    /// <remarks>
    /// A later release may add values at the end, and raises the version if an older one must not ignore them.
    /// Version 2 adds the chip and its pins; 3 the SX1262, the aids and the key; 4 slots and the floor. The lowest version that
    /// can hold the settings is written, so that an older image takes all that it can obey, and refuses the rest.
    /// </remarks>
    internal sealed class SettingsFile
    {
        public const string Name = "nanompa.cfg";
        public const int Version = 4;
        public const int VersionAt = 4;

        private const int Magic = 'N' | ('M' << 8) | ('P' << 16) | ('A' << 24);
        private const int RoleAt = 5;
        private const int ValuesAt = 6;

        // The file that is read or written, or null while it is only measured.
        private readonly byte[]? _bytes;
        private readonly bool _isReading;
        private int _at = ValuesAt;
        private bool _isModemKnown;

        private SettingsFile(byte[]? bytes, bool isReading)
        {
            _bytes = bytes;
            _isReading = isReading;
        }

        public static byte[] Write(BoardSettings settings, Role role)
        {
            int version = settings.Radio.HasSlots || settings.MinMdbm != -BoardSettings.MaxLevelMdb ? 4
                : settings.AidBits != BoardSettings.UsualAids || settings.Key != null ? 3
                : settings.Pins.IsClassic() ? 1
                : 2;
            version = Level.Clamp(version, settings.Modem.SettingsVersion, Version);
            var file = new byte[Length(version)];
            Frame.Write32(file, 0, Magic);
            file[VersionAt] = (byte)version;
            file[RoleAt] = (byte)role;
            new SettingsFile(file, isReading: false).Pass(settings, version);
            Frame.Write16(file, file.Length - Frame.CrcLength, Crc16.Compute(file, 0, file.Length - Frame.CrcLength));
            return file;
        }

        /// <summary>Reads all of a file, or only its pins and key if the rest does not suit the program, or none of it.</summary>
        /// <param name="file">Its bytes.</param>
        /// <param name="role">The program that runs.</param>
        /// <param name="target">The name of the runtime's build, which tells the chip. It is null off an ESP32.</param>
        /// <param name="problem">Why the result is <see cref="BoardSettings.Safe"/>, or null if it is the file's.</param>
        public static BoardSettings Read(byte[] file, Role role, string? target, out string? problem)
        {
            problem =
                file.Length <= RoleAt || Frame.Read32(file, 0) != Magic ? "it is not a settings file"
                : file[VersionAt] > Version
                    ? "it has version " + file[VersionAt] + ", and this firmware reads up to version " + Version
                : !IsWhole(file) ? "it is damaged"
                : null;
            if (problem != null)
            {
                return BoardSettings.Safe(null);
            }

            var settings = new BoardSettings();
            var reader = new SettingsFile(file, isReading: true);
            reader.Pass(settings, file[VersionAt]);
            problem =
                target != null && Chips.OfTarget(target) != settings.Pins.Chip ? "its pins are for another chip"
                : !settings.Pins.IsSound() ? "its pins make no sense"
                : null;
            if (problem != null)
            {
                return BoardSettings.Safe(null);
            }

            problem =
                file[RoleAt] != (int)role ? "it is for the other program"
                : !reader._isModemKnown ? "the modem is of an unknown kind"
                : settings.Validate(role);
            return problem == null ? settings : BoardSettings.Safe(settings.Pins, settings.Key);
        }

        private static bool IsWhole(byte[] file) =>
            file[VersionAt] > 0 && file.Length >= Length(file[VersionAt]) && Crc16.Compute(file, 0, file.Length) == 0;

        private static int Length(int version)
        {
            var measure = new SettingsFile(null, isReading: false);
            measure.Pass(new BoardSettings(), version);
            return measure._at + Frame.CrcLength;
        }

        // The one list of what the file holds, in order. It serves to read, to write and to measure.
        private void Pass(BoardSettings settings, int version)
        {
            RadioSettings radio = settings.Radio;
            settings.Address = Value(settings.Address);
            settings.NetworkId = Value(settings.NetworkId);
            settings.TargetMdb = Value(settings.TargetMdb);
            settings.MaxMdbm = Value(settings.MaxMdbm);
            settings.NoiseMdbm = Value(settings.NoiseMdbm);
            settings.FullMdbm = Value(settings.FullMdbm);
            settings.RssiOffsetMdb = Value(settings.RssiOffsetMdb);
            settings.Modem = Value(settings.Modem);
            settings.Baud = Value(settings.Baud);
            settings.LinkTimeoutMs = Value(settings.LinkTimeoutMs);
            settings.BeaconPeriodMs = Value(settings.BeaconPeriodMs);
            radio.FrequencyHz = Value(radio.FrequencyHz);
            radio.SpreadingFactor = Value(radio.SpreadingFactor);
            radio.BandwidthKhz = Value(radio.BandwidthKhz);
            radio.ModemDbm = Value(radio.ModemDbm);
            radio.DutyPermille = Value(radio.DutyPermille);
            if (version >= 2)
            {
                settings.Pins.Chip = (Chip)Value((int)settings.Pins.Chip);
                PassPins(settings.Pins, Pin.SerialTx, Pin.Watchdog);
            }

            if (version >= 3)
            {
                PassPins(settings.Pins, Pin.RadioSelect, Pin.RadioDio1);
                radio.TcxoMv = Value(radio.TcxoMv);
                settings.AidBits = Value(settings.AidBits);
                settings.OutageTargetPpm = Value(settings.OutageTargetPpm);
                settings.Key = Value(settings.Key);
            }

            if (version >= 4)
            {
                settings.MinMdbm = Value(settings.MinMdbm);
                radio.HasSlots = Value(radio.HasSlots ? 1 : 0) != 0;
                radio.FrameMs = Value(radio.FrameMs);
                radio.ReadingBytes = Value(radio.ReadingBytes);
                radio.SpreadMs = Value(radio.SpreadMs);
            }
        }

        private void PassPins(PinMap pins, Pin first, Pin last)
        {
            for (Pin pin = first; pin <= last; pin++)
            {
                pins[pin] = Value(pins[pin]);
            }
        }

        private Modem Value(Modem modem)
        {
            Modem[] all = Modems.All;
            int number = all.Length - 1;
            while (number > 0 && all[number] != modem)
            {
                number--;
            }

            number = Value(number);
            _isModemKnown = !Level.Outside(number, 0, all.Length - 1);
            return _isModemKnown ? all[number] : modem;
        }

        private byte[]? Value(byte[]? key)
        {
            bool hasKey = Value(key == null ? 0 : 1) != 0;
            key ??= new byte[SipHash.KeyLength];
            for (int at = 0; at < key.Length; at += 4)
            {
                Frame.Write32(key, at, Value(Frame.Read32(key, at)));
            }

            return hasKey ? key : null;
        }

        private int Value(int value)
        {
            if (_bytes != null && !_isReading)
            {
                Frame.Write32(_bytes, _at, value);
            }

            _at += 4;
            return _isReading ? Frame.Read32(_bytes!, _at - 4) : value;
        }
    }
}
