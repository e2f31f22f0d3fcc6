using System.Text;
using System.Text.RegularExpressions;

namespace NanoMpa.Bench.Recordings;

/// <summary>One decoded item: a frame, a run of stray bytes, or a line of a recording that holds no frames.</summary>
/// <param name="Entry">The line of the recording in which it ended; null in a capture or a dump.</param>
/// <param name="Offset">Where it starts in its own direction of its port.</param>
/// <param name="Frame">The frame, if it is one.</param>
/// <param name="SkippedBytes">How many bytes, if they are no frame.</param>
internal sealed record CaptureItem(Entry? Entry, long Offset, WireFrame? Frame, long SkippedBytes = 0);

/// <summary>A file of bytes from a line: a recording, a raw capture or a hex dump.</summary>
internal sealed partial class Capture
{
    private const double MaxBinaryShare = 0.02;

    private readonly byte[] _bytes = [];

    /// <exception cref="InputException">It is none of those, or is damaged.</exception>
    public Capture(ArraySegment<byte> file, string path)
    {
        Recording = Recording.Open(file, path);
        if (Recording is not null)
        {
            Format = "recording";
            return;
        }

        (Format, _bytes) = ("raw", [.. file]);
        if (!HasFrame() && AsText(file, path) is string text)
        {
            (Format, _bytes) = ("hex", HexDump.Read(text, path));
        }

        if (!HasFrame())
        {
            throw new InputException(_bytes.Length == 0
                ? $"{path}: there are no bytes in it."
                : $"{path}: there is no whole frame in its {Count.Of(_bytes.Length, "byte")}. "
                    + $"Was it captured at the right baud rate{(Format == "hex" ? ", and dumped in byte order" : "")}?");
        }
    }

    public string Format { get; }

    public Recording? Recording { get; }

    public static Capture Read(string path) => new(InputFile.Read(path, Limits.RecordingBytes), path);

    public IEnumerable<Entry> Entries() =>
        Recording?.Entries().Select(each => each.Entry) ?? [new Entry(0, 1, EntryKind.Received, _bytes)];

    public IEnumerable<CaptureItem> Items()
    {
        Dictionary<(int, EntryKind), Direction> directions = [];
        IEnumerable<CaptureItem> ItemsOf(Entry entry)
        {
            (int, EntryKind) key = (entry.Port, entry.Kind);
            return entry.Kind is EntryKind.Sent or EntryKind.Received
                ? (directions[key] = directions.GetValueOrDefault(key) ?? new(keepsEntries: Recording is not null)).Add(entry)
                : [new CaptureItem(entry, 0, null)];
        }

        foreach (CaptureItem item in Entries().Where(each => each.Kind is not (EntryKind.SealSent or EntryKind.SealReceived))
            .SelectMany(ItemsOf).Concat(directions.Values.SelectMany(direction => direction.End())))
        {
            yield return item;
        }
    }

    // A few bad characters are allowed, so that the hex reader can report the line that they are on.
    private static string? AsText(ArraySegment<byte> file, string path)
    {
        string text;
        try
        {
            text = TextDecoder.Decode(file, path);
        }
        catch (InputException)
        {
            text = Encoding.UTF8.GetString(file);
        }

        text = ColourCode().Replace(text, "").TrimEnd('\x1A');
        int odd = text.Count(each => each == '\uFFFD' || (char.IsControl(each) && !char.IsWhiteSpace(each)));
        return odd <= MaxBinaryShare * text.Length ? text : null;
    }

    [GeneratedRegex(@"\e\[[0-9;]*[mK]")]
    private static partial Regex ColourCode();

    private bool HasFrame() => Items().Any(item => item.Frame is not null);

    private sealed class Direction(bool keepsEntries)
    {
        private readonly FrameStream _stream = new();
        private Entry? _latest;
        private long _reportedBytes;

        public IEnumerable<CaptureItem> Add(Entry entry)
        {
            _latest = keepsEntries ? entry : null;
            return _stream.Add(entry.Bytes).SelectMany(Report);
        }

        public CaptureItem[] End() => [.. _stream.End().SelectMany(Report), .. SkipTo(_stream.Bytes)];

        private CaptureItem[] Report(WireFrame frame)
        {
            CaptureItem[] items = [.. SkipTo(frame.Offset), new CaptureItem(_latest, frame.Offset, frame)];
            _reportedBytes = frame.Offset + frame.Bytes.Length;
            return items;
        }

        private CaptureItem[] SkipTo(long offset) =>
            offset > _reportedBytes ? [new CaptureItem(_latest, _reportedBytes, null, offset - _reportedBytes)] : [];
    }
}
