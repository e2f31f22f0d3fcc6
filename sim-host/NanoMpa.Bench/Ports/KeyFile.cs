using System.Security.Cryptography;

namespace NanoMpa.Bench.Ports;

/// <summary>A network's key as it is stored: 32 hex digits. No message quotes any of it.</summary>
internal static class KeyFile
{
    private const int Digits = 2 * SipHash.KeyLength;
    private const int MaxBytes = 1 << 20;
    private const string Advice = "'nanompa key > network.key' makes a key file.";

    public static string NewText() => RandomNumberGenerator.GetHexString(Digits, lowercase: true);

    /// <summary>The first stamp of a keyed link on a desktop.</summary>
    public static long NewStamp() => BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long)));

    /// <exception cref="InputException">The file does not hold a key, and nothing else.</exception>
    public static byte[] Read(string path)
    {
        if (path.Trim().Length == Digits && path.Trim().All(char.IsAsciiHexDigit) && !File.Exists(path))
        {
            throw new InputException(
                $"--key-file takes a file's name, not the key. Other users may have seen that key, so make a new one: {Advice}");
        }

        string text = TextDecoder.Decode(InputFile.Read(path, MaxBytes), path).Trim();
        string? fault =
            text.Length == 0 ? "the file is empty"
            : !text.All(char.IsAsciiHexDigit) ? "the file holds more than hex digits"
            : text.Length != Digits ? $"the file holds {Count.Of(text.Length, "hex digit")}"
            : text.All(digit => digit == text[0]) ? "all of its digits are the same, so anyone can guess it"
            : null;
        return fault is null
            ? Convert.FromHexString(text)
            : throw new InputException($"{path}: this is not a key, which is {Digits} random hex digits: {fault}. {Advice}");
    }
}
