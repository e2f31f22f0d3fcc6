using NanoMpa.Board;

namespace NanoMpa.Bench.Recordings;

/// <summary>Watches one direction of a link, and tells which key its bytes were sealed with: ours, another or none.</summary>
/// <param name="key">Null if we have none. Every seal then counts as bad. So does every tag, which is the seal of slots.</param>
internal sealed class SealReader(byte[]? key)
{
    private readonly SipHash _key = Hash(key);
    private readonly SealParser _parser = new(Hash(key));
    private readonly FrameStream _frames = new();
    private long _frameCount;
    private long _goodTags;
    private long _badTags;

    public long Good => _parser.Good + _goodTags;

    public long Bad => _parser.Bad + _badTags;

    /// <summary>At least so many frames came outside any seal. The latest may be inside one that has yet to end.</summary>
    public long Unsealed => Math.Max(0, _frameCount - Good - Bad - 1);

    /// <summary>Whether most is sealed with a key that is not ours. A plain frame may hold a seal's header by chance.</summary>
    public bool HasOtherKey => Bad > 1 && Bad > Good && Bad > Unsealed;

    /// <returns>The content of each good seal that these bytes complete.</returns>
    public List<byte[]> Add(byte[] bytes)
    {
        List<byte[]> contents = [];
        foreach (byte[] piece in bytes.Chunk(Frame.MaxLength))
        {
            _parser.Add(piece, piece.Length, isPacket: false);
            while (_parser.Next())
            {
                contents.Add(_parser.Bytes[_parser.ContentAt..(_parser.ContentAt + _parser.ContentLength)]);
            }
        }

        foreach (WireFrame frame in _frames.Add(bytes))
        {
            _frameCount++;
            if (frame.HasTag && SlotFrames.IsOurs(frame.Open(), _key))
            {
                _goodTags++;
                contents.Add(frame.Bytes);
            }
            else if (frame.HasTag)
            {
                _badTags++;
            }
        }

        return contents;
    }

    // No key file may hold the key of all zeros.
    private static SipHash Hash(byte[]? key) => new(key ?? new byte[SipHash.KeyLength]);
}
