namespace NanoMpa.Bench.Radio;

/// <summary>What two radios must have in common to hear each other. The defaults are an RYLR998's from the factory.</summary>
internal sealed record LoRaChannel(
    int FrequencyHz = 915_000_000,
    int NetworkId = 18,
    int SpreadingFactor = 9,
    int BandwidthKhz = 125,
    int CodingRate = 1,
    int PreambleSymbols = 12)
{
    /// <summary>A real chip reports no higher SNR, however strong the packet.</summary>
    public const double TopSnrDb = 12;

    private const int HeaderBytes = 8;
    private const double NoiseFigureDb = 6;

    public static LoRaChannel Of(RadioSettings radio) =>
        new(radio.FrequencyHz, 0, radio.SpreadingFactor, radio.BandwidthKhz, 1, radio.PreambleSymbols);

    /// <summary>The bandwidth as AT+PARAMETER gives it.</summary>
    public int BandwidthCode => 7 + int.Log2(BandwidthKhz / 125);

    public double NoiseDbm => -174 + Db.FromLinear(BandwidthKhz * 1000) + NoiseFigureDb;

    /// <summary>Each step of the spreading factor reaches 2.5 dB further under the noise.</summary>
    public double LeastSnrDb => 10 - (2.5 * SpreadingFactor);

    public double SymbolMs => (double)(1 << SpreadingFactor) / BandwidthKhz;

    /// <summary>For an RYLR998, which adds a header of its own.</summary>
    public double AirtimeMs(int dataLength) => RawAirtimeMs(dataLength + HeaderBytes);

    /// <summary>Semtech's formula, with an explicit header and a CRC.</summary>
    public double RawAirtimeMs(int length)
    {
        double blocks = Math.Ceiling(((8.0 * length) - (4 * SpreadingFactor) + 44) / (4 * SpreadingFactor));
        return (PreambleSymbols + 4.25 + 8 + (blocks * (4 + CodingRate))) * (1 << SpreadingFactor) / BandwidthKhz;
    }
}
