using System.Globalization;
using System.Text;

namespace NanoMpa.Bench.Recordings;

/// <summary>A validated recording. Its entries are parsed on each pass and not stored, to save memory.</summary>
internal sealed class Recording
{
    public const string Magic = "nanompa-recording";
    public const int Version = 1;

    private readonly ArraySegment<byte> _bytes;
    private readonly string _path;
    private readonly Dictionary<int, string> _names = [];

    private Recording(ArraySegment<byte> bytes, string path)
    {
        (_bytes, _path) = (bytes, path);
        foreach ((_, Entry entry) in Entries().Where(each => each.Entry.Kind == EntryKind.Port))
        {
            _names[entry.Port] = entry.Text;
        }
    }

    /// <summary>Says so if a crash cut the last line short.</summary>
    public string? Warning { get; private set; }

    /// <returns>Null if the file is something else.</returns>
    /// <exception cref="InputException">It is a recording, but damaged or of a newer version.</exception>
    public static Recording? Open(ArraySegment<byte> bytes, string path)
    {
        // After a power cut, a file can end in zeros where its last blocks should be.
        if (bytes.AsSpan().StartsWith(Encoding.ASCII.GetBytes(Magic)))
        {
            return new Recording(bytes[..bytes.AsSpan().TrimEnd((byte)0).Length], path);
        }

        // An editor may have saved it in another encoding, or with a comment on top.
        byte[] ascii = [.. bytes.Take(1 << 16).Where(each => each is > 0 and < 0x80)];
        using var start = new StringReader(Encoding.ASCII.GetString(ascii));
        string first = Lines(start).Select(line => line.Text).FirstOrDefault("");
        return first.StartsWith(Magic, StringComparison.Ordinal) ? new Recording(bytes, path) : null;
    }

    public string NameOf(int port) => _names.GetValueOrDefault(port) ?? FormattableString.Invariant($"port {port}");

    public IEnumerable<(long Line, Entry Entry)> Entries()
    {
        using TextReader reader = TextDecoder.Open(_bytes, _path);
        long lastUs = 0;
        foreach ((int index, (long number, string text)) in Lines(reader).Index())
        {
            if (index == 0)
            {
                CheckHeader(number, text);
            }
            else if (Parse(number, text, reader) is Entry entry)
            {
                lastUs = entry.TimeUs >= lastUs
                    ? entry.TimeUs
                    : throw new InputException(_path, number, "the time runs backwards.");
                yield return (number, entry);
            }
        }
    }

    private static IEnumerable<(long Number, string Text)> Lines(TextReader reader)
    {
        long number = 0;
        while (reader.ReadLine()?.Trim() is string line)
        {
            number++;
            if (line is not ("" or ['#', ..]))
            {
                yield return (number, line);
            }
        }
    }

    private void CheckHeader(long number, string text)
    {
        if (!text.StartsWith(Magic, StringComparison.Ordinal)
            || !int.TryParse(text.AsSpan(Magic.Length), CultureInfo.InvariantCulture, out int version) || version < 1)
        {
            throw new InputException(_path, number, $"a recording starts with '{Magic} {Version}'.");
        }

        if (version > Version)
        {
            throw new InputException(
                _path, number, $"this recording has version {version}, and this release reads {Version}. Update nanompa.");
        }
    }

    private Entry? Parse(long number, string text, TextReader rest)
    {
        try
        {
            return Entry.Parse(text);
        }
        catch (FormatException) when (rest.Peek() < 0 && _bytes[^1] is not ((byte)'\n' or 0))
        {
            Warning = $"{_path}, line {number}: the recording was cut short here. All before it is whole.";
            return null;
        }
        catch (FormatException error)
        {
            throw new InputException(_path, number, error.Message);
        }
    }
}
