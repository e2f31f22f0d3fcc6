using NanoMpa.Board;
using NanoMpa.Core;
using NanoMpa.Sim;

namespace NanoMpa.Tests.Board;

[TestClass]
public sealed class SettingsTests
{
    private const int LowestMdbm = -32800;
    private const string Classic = "ESP32_REV0";

    private static byte[] Sample => File.ReadAllBytes(Repository.Sample("board-settings-1.cfg"));

    private static byte[] SecondSample => File.ReadAllBytes(Repository.Sample("board-settings-2.cfg"));

    private static byte[] ThirdSample => File.ReadAllBytes(Repository.Sample("board-settings-3.cfg"));

    private static Pin[] FirstPins => Enum.GetValues<Pin>()[..(int)Pin.RadioSelect];

    [TestMethod]
    public void The_first_version_is_read_and_written_as_it_was_stored()
    {
        BoardSettings read = SettingsFile.Read(Sample, Role.Handset, Classic, out string complaint);

        Assert.IsNull(complaint);
        Assert.AreEqual((300, 7, -6000, -3000), (read.Address, read.NetworkId, read.TargetMdb, read.MaxMdbm));
        Assert.AreEqual((-95000, 3700, 2100, Modems.Rylr998), (read.NoiseMdbm, read.FullMdbm, read.RssiOffsetMdb, read.Modem));
        Assert.AreEqual((57600, 90000, 9000), (read.Baud, read.LinkTimeoutMs, read.BeaconPeriodMs));
        RadioSettings radio = read.Radio;
        Assert.AreEqual((869525000, 8, 250), (radio.FrequencyHz, radio.SpreadingFactor, radio.BandwidthKhz));
        Assert.AreEqual((5, 50), (radio.ModemDbm, radio.DutyPermille));
        Assert.AreEqual("Esp32 26 27 23 18 21 22 19 25", Describe(read.Pins));
        CollectionAssert.AreEqual(Sample, SettingsFile.Write(read, Role.Handset));
    }

    [TestMethod]
    public void The_fourth_version_is_read_and_written_as_it_was_stored()
    {
        byte[] sample = File.ReadAllBytes(Repository.Sample("board-settings-4.cfg"));

        BoardSettings read = SettingsFile.Read(sample, Role.Handset, null, out string complaint);

        Assert.IsNull(complaint);
        Assert.AreEqual((12, -3000, true), (read.Address, read.MinMdbm, read.Radio.HasSlots));
        Assert.AreEqual((60000, 24, 45), (read.Radio.FrameMs, read.Radio.ReadingBytes, read.Radio.SpreadMs));
        CollectionAssert.AreEqual(sample, SettingsFile.Write(read, Role.Handset));
    }

    [TestMethod]
    public void The_second_version_is_read_and_written_as_it_was_stored()
    {
        BoardSettings read = SettingsFile.Read(SecondSample, Role.Handset, "ESP32_S3_QUAD", out string complaint);

        Assert.IsNull(complaint);
        Assert.AreEqual((300, 50), (read.Address, read.Radio.DutyPermille));
        Assert.AreEqual("Esp32S3 17 18 11 12 10 5 38 7", Describe(read.Pins));
        CollectionAssert.AreEqual(SecondSample, SettingsFile.Write(read, Role.Handset));
    }

    [TestMethod]
    public void The_third_version_is_read_and_written_as_it_was_stored_and_its_key_outlives_a_refusal()
    {
        BoardSettings read = SettingsFile.Read(ThirdSample, Role.Handset, "ESP32_S3_QUAD", out string complaint);

        Assert.IsNull(complaint);
        Assert.AreEqual((Modems.Sx1262, 14000, 22000, 2400), (read.Modem, read.MaxMdbm, read.FullMdbm, read.Radio.TcxoMv));
        Assert.AreEqual((Aids.OuterLoop | Aids.FastAdmission | Aids.AdaptiveHandoff, 50000), (read.Aids, read.OutageTargetPpm));
        Assert.AreEqual(
            "47 48 -1 -1 -1 -1 35 2 8 9 10 11 12 13 14", string.Join(' ', Enum.GetValues<Pin>().Select(pin => read.Pins[pin])));
        Assert.AreEqual("000102030405060708090A0B0C0D0E0F", Convert.ToHexString(read.Key));
        CollectionAssert.AreEqual(ThirdSample, SettingsFile.Write(read, Role.Handset));
        CollectionAssert.AreEqual(read.Key, SettingsFile.Read(ThirdSample, Role.Base, "ESP32_S3_QUAD", out _).Key);
    }

    [TestMethod]
    public void A_key_an_aid_or_an_SX1262_raises_the_version_so_that_an_old_image_cannot_ignore_it()
    {
        BoardSettings[] all = [new() { Key = new byte[16] }, new() { AidBits = 0 }, new() { Modem = Modems.Sx1262 }];

        Assert.IsTrue(all.All(settings => SettingsFile.Write(settings, Role.Base)[4] == 3));
    }

    [TestMethod]
    public void Moving_any_pin_raises_the_version_so_that_an_old_image_refuses_the_file()
    {
        foreach (Pin pin in FirstPins)
        {
            var settings = new BoardSettings { Pins = { [pin] = 4 } };
            byte[] file = SettingsFile.Write(settings, Role.Base);

            Assert.AreEqual(2, file[4]);
            Assert.AreEqual(Describe(settings.Pins), Describe(SettingsFile.Read(file, Role.Base, Classic, out _).Pins));
        }
    }

    [TestMethod]
    [DataRow(18, 17)]
    [DataRow(18, 64)]
    [DataRow(24, -2)]
    [DataRow(16, 9)]
    public void Pins_that_make_no_sense_are_not_used_although_the_crc_is_good(int index, int value)
    {
        byte[] file = SecondSample;
        Frame.Write32(file, 6 + (4 * index), value);

        Assert.AreEqual(
            "Other -1 -1 -1 -1 -1 -1 -1 -1",
            Describe(SettingsFile.Read(Sealed(file), Role.Handset, "ESP32_S3_QUAD", out _).Pins));
    }

    [TestMethod]
    public void The_other_programs_file_gives_its_pins_and_nothing_else()
    {
        BoardSettings read = SettingsFile.Read(SecondSample, Role.Base, "ESP32_S3_QUAD", out string complaint);

        Assert.AreEqual(("it is for the other program", 1, LowestMdbm), (complaint, read.Address, read.MaxMdbm));
        Assert.AreEqual(38, read.Pins[Pin.StatusLed]);
    }

    [TestMethod]
    [DataRow("Esp32", "ESP32_REV3 ESP32_PSRAM_XTAL26_REV0 ESP32_PICO ESP32_WESP32 ESP_WROVER_KIT M5Core2 M5StickCPlus")]
    [DataRow("Esp32S3", "ESP32_S3_OCTAL ESP32_S3_QUAD AtomS3")]
    [DataRow("Esp32C3", "ESP32_C3 ESP32_C3_BETA")]
    [DataRow("Other", "ESP32_S2 FEATHER_S2 ESP32_C5_THREAD ESP32_C61 ESP32_H2_THREAD ESP32_P4_REV_LESS3")]
    public void The_chip_is_told_from_the_name_of_the_runtime(string chip, string targets) =>
        Array.ForEach(targets.Split(' '), target => Assert.AreEqual(chip, $"{Chips.OfTarget(target)}", target));

    [TestMethod]
    public void Values_added_by_a_later_release_are_skipped_and_a_newer_version_is_refused()
    {
        Assert.AreEqual(300, SettingsFile.Read(Sealed([.. Sample, 1, 2, 3, 4]), Role.Handset, Classic, out _).Address);

        byte[] newer = Sample;
        newer[4] = 5;
        Assert.AreEqual(LowestMdbm, SettingsFile.Read(Sealed(newer), Role.Handset, Classic, out string complaint).MaxMdbm);
        Assert.Contains("has version 5", complaint);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void Every_flipped_bit_every_cut_and_the_other_role_give_the_safe_defaults(int version)
    {
        byte[] sample = version == 1 ? Sample : version == 2 ? SecondSample : ThirdSample;
        IEnumerable<byte[]> flipped = Enumerable.Range(0, 8 * sample.Length)
            .Select(bit => sample.Select((value, i) => (byte)(i == bit / 8 ? value ^ (1 << (bit % 8)) : value)).ToArray());
        IEnumerable<byte[]> cut = Enumerable.Range(0, sample.Length).Select(length => sample[..length]);
        foreach (byte[] file in flipped.Concat(cut).Append(SettingsFile.Write(new BoardSettings(), Role.Base)))
        {
            BoardSettings read = SettingsFile.Read(file, Role.Handset, null, out string complaint);

            Assert.IsNotNull(complaint);
            Assert.AreEqual((LowestMdbm, Modem.Wire), (read.MaxMdbm, read.Modem));
        }
    }

    [TestMethod]
    public void Whatever_a_file_with_a_good_crc_holds_the_board_boots_within_its_ceiling()
    {
        int[] edges = [0, 1, -1, 7, 11, 125, 500, 1000, 4094, 61439, 200000, -200000, 3600000, int.MaxValue, int.MinValue];
        var random = new SeededRandom(1, 0);
        byte[][] samples = [Sample, SecondSample, ThirdSample];
        using var pins = new WiredPins();
        long files = FuzzLength.Or(20000), accepted = 0;
        for (long n = 0; n < files; n++)
        {
            Role role = random.Chance(0.5) ? Role.Base : Role.Handset;
            byte[] file = [.. samples[n % 3]];
            file[5] = (byte)role;
            for (int changes = 1 + random.Below(3); changes > 0; changes--)
            {
                int value = random.Chance(0.7)
                    ? edges[random.Below(edges.Length)] + random.Below(3) - 1
                    : (int)random.Next() >> random.Below(32);
                Frame.Write32(file, 6 + (4 * random.Below((file.Length - 8) / 4)), value);
            }

            if (random.Chance(0.1))
            {
                file[random.Below(file.Length)] = (byte)random.Next();
                Array.Resize(ref file, 2 + random.Below(2 * file.Length));
            }

            BoardSettings read = SettingsFile.Read(Sealed(file), role, null, out string complaint);
            var station = new Station(role, read, complaint is null, pins.Controller, new FakePort(), (int)n);

            accepted += complaint is null ? 1 : 0;
            Assert.IsInRange(
                read.FullMdbm - 31500, complaint is null ? Frame.Read32(file, 18) : LowestMdbm,
                station.Controller.Hello.MaxMdbm);
        }

        Assert.IsInRange(files / 10, files * 9 / 10, accepted);
    }

    [TestMethod]
    public void A_board_with_no_file_says_so_in_its_banner_and_counts_its_boots()
    {
        using var scratch = new Scratch();
        string folder = scratch.Folder + Path.DirectorySeparatorChar;
        BoardSettings settings = Storage.LoadSettings(folder, Role.Base, Classic, out string complaint);

        Assert.AreEqual((1, 2), (Storage.CountBoot(folder), Storage.CountBoot(folder)));
        Assert.AreEqual(0, Storage.CountBoot(scratch.PathOf("gone") + Path.DirectorySeparatorChar));
        Assert.AreEqual(LowestMdbm, settings.MaxMdbm);
        Assert.Contains("nanompa.cfg is not used: it is missing", Firmware.Banner(Role.Base, settings, complaint, 2));

        File.WriteAllBytes(folder + SettingsFile.Name, Sample);
        Assert.AreEqual(300, Storage.LoadSettings(folder, Role.Handset, Classic, out _).Address);
    }

    [TestMethod]
    [DataRow(100, 1200, 19200)]
    [DataRow(10, 6000, 96000)]
    public void The_period_and_the_silence_follow_the_duty_cycle(int dutyPermille, int periodMs, int silenceMs)
    {
        // A beacon is on air for 114.25 symbols, or 30 ms. The period is 40 of those, or twice what the duty cycle asks.
        var settings = new BoardSettings { Modem = Modems.Rylr998, Radio = { DutyPermille = dutyPermille } };

        Assert.AreEqual((periodMs, silenceMs), (settings.PeriodMs, settings.TimeoutMs));
        Assert.AreEqual(settings.BeaconLength, new Beacon().Write(new byte[Frame.MaxLength], 1, 1, 0));
    }

    private static string Describe(PinMap pins) =>
        $"{pins.Chip} {string.Join(' ', FirstPins.Select(pin => pins[pin]))}";

    private static byte[] Sealed(byte[] file)
    {
        Frame.Write16(file, file.Length - 2, Crc16.Compute(file, 0, file.Length - 2));
        return file;
    }
}
