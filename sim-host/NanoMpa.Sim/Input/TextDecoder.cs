using System.Text;
using System.Text.Unicode;

namespace NanoMpa.Sim;

/// <summary>Turns a file's bytes into text, in whichever encoding an editor or a spreadsheet saved them.</summary>
internal static class TextDecoder
{
    private const int SampleBytes = 4096;

    // UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
    private static readonly Encoding[] Wide =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    public static string Decode(ArraySegment<byte> bytes, string path)
    {
        using TextReader reader = Open(bytes, path);
        return reader.ReadToEnd();
    }

    /// <summary>The same text as <see cref="Decode"/>, a little at a time.</summary>
    public static TextReader Open(ArraySegment<byte> bytes, string path)
    {
        Encoding encoding = Detect(bytes, path);
        var stream = new MemoryStream(bytes.Array ?? [], bytes.Offset, bytes.Count, writable: false);
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false);
    }

    private static Encoding Detect(ReadOnlySpan<byte> bytes, string path)
    {
        foreach (Encoding wide in Wide)
        {
            if (bytes.StartsWith(wide.Preamble))
            {
                return wide;
            }
        }

        if (bytes.Contains((byte)0))
        {
            return UnmarkedUtf16(bytes[..Math.Min(bytes.Length, SampleBytes)])
                ?? throw new InputException(path, bytes[..bytes.IndexOf((byte)0)].Count((byte)'\n') + 1, "this is not text: it holds a zero byte.");
        }

        return bytes.StartsWith(Encoding.UTF8.Preamble) || Utf8.IsValid(bytes)
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    // Digits and separators are ASCII, so in UTF-16 most of one byte of each pair are zero, and few of the other.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> sample)
    {
        int pairs = sample.Length / 2, first = 0, second = 0;
        for (int pair = 0; pair < pairs; pair++)
        {
            first += sample[2 * pair] == 0 ? 1 : 0;
            second += sample[(2 * pair) + 1] == 0 ? 1 : 0;
        }

        return Math.Max(first, second) <= pairs / 2 || Math.Min(first, second) > pairs / 20 ? null
            : second > first ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }
}
