using System.Buffers;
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
    public static TextReader Open(ArraySegment<byte> bytes, string path) => Open(bytes, Detect(bytes, path));

    public static TextReader Open(ArraySegment<byte> bytes, Encoding encoding)
    {
        var stream = new MemoryStream(bytes.Array ?? [], bytes.Offset, bytes.Count, writable: false);
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false);
    }

    /// <summary>The first line with three non-ASCII bytes in a row. In Windows-1252 that suggests Cyrillic or Chinese.</summary>
    public static int? LineInForeignCodePage(ReadOnlySpan<byte> bytes)
    {
        for (int at = 0, run = 0; at < bytes.Length; at++)
        {
            run = bytes[at] < 0x80 ? 0 : run + 1;
            if (run == 3)
            {
                return LineOf(bytes, at);
            }
        }

        return null;
    }

    /// <summary>Guesses the encoding. Refuses a file that is not text, or that mixes two encodings.</summary>
    public static Encoding Detect(ReadOnlySpan<byte> bytes, string path)
    {
        foreach (Encoding wide in Wide)
        {
            if (bytes.StartsWith(wide.Preamble))
            {
                return wide;
            }
        }

        if (bytes.IndexOf((byte)0) is >= 0 and int zero)
        {
            return UnmarkedUtf16(bytes[..Math.Min(bytes.Length, SampleBytes)])
                ?? throw new InputException(path, LineOf(bytes, zero), "this is not a text file: it holds a zero byte.");
        }

        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8;
        }

        // Windows-1252 accepts any bytes, so it would quietly garble the names in a file that is mostly UTF-8.
        int letters = 0, strays = 0, firstStray = 0;
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            if (Rune.DecodeFromUtf8(bytes[at..], out _, out length) != OperationStatus.Done)
            {
                firstStray = strays++ == 0 ? at : firstStray;
            }
            else if (length > 1)
            {
                letters++;
            }
        }

        return letters < strays && !bytes.StartsWith(Encoding.UTF8.Preamble)
            ? CodePagesEncodingProvider.Instance.GetEncoding(1252)!
            : throw new InputException(
                path, LineOf(bytes, firstStray), "the file mixes UTF-8 with another encoding. Save it again as UTF-8.");
    }

    private static int LineOf(ReadOnlySpan<byte> bytes, int at) =>
        Math.Max(bytes[..at].Count((byte)'\n'), bytes[..at].Count((byte)'\r')) + 1;

    // Digits and separators are ASCII, so in UTF-16 one byte of each pair is mostly zero, and the other seldom is.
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
