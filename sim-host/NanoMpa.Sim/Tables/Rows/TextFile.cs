using System.Text;

namespace NanoMpa.Sim.Tables;

/// <summary>A file's bytes as text, within the limits on its lines.</summary>
internal sealed class TextFile
{
    private const int ChunkChars = 4096, MostRowChars = Limits.TableRowChars + ChunkChars;

    private readonly ArraySegment<byte> _bytes;
    private readonly Encoding _encoding;
    private readonly int _plainStart;

    public TextFile(ReadContext context, ArraySegment<byte> bytes)
    {
        (Context, _bytes) = (context, bytes);
        (int feeds, int returns) = (bytes.AsSpan().Count((byte)'\n'), bytes.AsSpan().Count((byte)'\r'));
        MostLines = feeds + returns + 1L;
        if (Math.Max(feeds, returns) > Limits.TableLines)
        {
            throw context.At().Error($"the file is over the limit of {Count.Of(Limits.TableLines, "line")}.");
        }

        try
        {
            _encoding = TextDecoder.Detect(bytes, context.Path);
        }
        catch (InputException) when (context.Options.SkipBadLines)
        {
            // A noisy serial line leaves zeros and stray bytes, which spoil only the lines that they are in.
            _encoding = Encoding.UTF8;
        }

        if (_encoding.IsSingleByte && TextDecoder.LineInForeignCodePage(bytes) is int line)
        {
            context.At(line).Warn(
                "the file is not UTF-8, and was read as Windows-1252.", "If names look wrong, save it as UTF-8.");
        }

        ReadOnlySpan<byte> all = bytes;
        int lastQuote = all.LastIndexOf((byte)'"');
        _plainStart = lastQuote < 0 ? (all.StartsWith(_encoding.Preamble) ? _encoding.Preamble.Length : 0)
            : lastQuote + all[lastQuote..].IndexOf((byte)'\n') + 1;

        // After an odd quote, or with lines that end in a lone return, only the parser knows where a row ends.
        bool isPlain = _encoding is UTF8Encoding && _plainStart > lastQuote && all[.._plainStart].Count((byte)'"') % 2 == 0
            && (returns == 0 || returns == all.Count("\r\n"u8));
        FirstPlainLine = isPlain ? all[.._plainStart].Count((byte)'\n') + 1 : int.MaxValue;
    }

    public ReadContext Context { get; }

    public long MostLines { get; }

    /// <summary>The first of <see cref="PlainLines"/>, or int.MaxValue if they cannot be used.</summary>
    public int FirstPlainLine { get; }

    public bool MayHold(char ascii) => _bytes.AsSpan().Contains((byte)ascii) || !Ascii.IsValid(_bytes);

    /// <summary>The lines below the last quote, as they are written.</summary>
    public IEnumerable<(int Line, string Text)> PlainLines()
    {
        for (int line = FirstPlainLine, at = _plainStart, length; at < _bytes.Count; line++, at += length + 1)
        {
            length = _bytes.AsSpan(at).IndexOf((byte)'\n') is >= 0 and int end ? end : _bytes.Count - at;
            ReadOnlySpan<byte> text = _bytes.AsSpan(at, length).TrimEnd((byte)'\r');
            yield return length > MostRowChars && _encoding.GetCharCount(text) > MostRowChars
                ? throw RowTooLong(line)
                : (line, _encoding.GetString(text));
        }
    }

    public IEnumerable<(int Line, string Text)> Lines()
    {
        using var reader = new BoundedReader(this);
        for (int line = 1; reader.ReadLine() is string text; reader.StartRow(++line))
        {
            yield return (line, text.Trim('\uFEFF', '\u001A'));
        }
    }

    private InputException RowTooLong(int line) => Context.At(line).Error(
        $"the row is over the limit of {Count.Of(Limits.TableRowChars, "character")}. Is a quote left open?");

    /// <summary>Stops an endless row before the parser has buffered it.</summary>
    internal sealed class BoundedReader(TextFile file) : TextReader
    {
        private readonly TextReader _text = TextDecoder.Open(file._bytes, file._encoding);
        private int _line = 1;
        private int _chars;

        public void StartRow(int line) => (_line, _chars) = (line, 0);

        public override int Peek() => _text.Peek();

        public override int Read()
        {
            Take(1);
            return _text.Read();
        }

        public override int Read(char[] buffer, int index, int count) =>
            Take(_text.Read(buffer, index, Math.Min(count, ChunkChars)));

        private int Take(int count) => (_chars += count) <= MostRowChars ? count : throw file.RowTooLong(_line);
    }
}
