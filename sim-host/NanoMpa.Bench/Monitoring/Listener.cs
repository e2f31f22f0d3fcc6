using NanoMpa.Bench.Ports;
using NanoMpa.Bench.Recordings;
using NanoMpa.Board;

namespace NanoMpa.Bench.Monitoring;

/// <summary>Takes frames from a port, and sends none. A modem is given its settings, but never a packet.</summary>
/// <param name="port">It stays the caller's.</param>
/// <param name="settings">The modem, if there is one, and the key.</param>
internal sealed class Listener(Port port, BoardSettings settings)
{
    private const int SliceMs = 50;

    private readonly Link _link = settings.Modem.NewHostLink(settings, port)!;
    private readonly SealReader _seals = new(settings.Key);
    private readonly FrameStream _frames = new();
    private readonly byte[] _buffer = new byte[Frame.MaxLength];
    private string? _modemError;

    /// <summary>Raised with all bytes as they come, before any is judged.</summary>
    public event Action<byte[]>? Received;

    /// <summary>What the user should know of the port or the key at present, or null.</summary>
    public string? Problem =>
        !port.IsOpen ? $"{port.Name}: the port is lost, and is tried again. {port.LastError}"
        : _modemError is not null ? $"the modem cannot be set up. {_modemError}"
        : _seals.HasOtherKey && settings.Key is null ? "the network has a key. Without --key-file, forged frames are shown too."
        : _seals.HasOtherKey ? "most frames were sealed with another key, and are not shown. Check --key-file."
        : _seals.Unsealed > _seals.Good && settings.Key is not null
            ? "most frames carry no key, and are not shown. Leave out --key-file to see them."
        : null;

    /// <summary>Waits briefly, and gives what came. The level is <see cref="Level.Off"/> unless a modem measured it.</summary>
    public List<(WireFrame Frame, int LevelMdbm)> Listen(TimeProvider clock)
    {
        List<(WireFrame, int)> heard = [];
        port.Wait(SliceMs);
        int nowMs = unchecked((int)(long)clock.GetElapsedTime(0).TotalMilliseconds);
        try
        {
            for (int count; (count = _link.Read(_buffer, nowMs)) > 0;)
            {
                byte[] bytes = _buffer[..count];
                Received?.Invoke(bytes);
                List<byte[]> contents = _seals.Add(bytes);
                heard.AddRange((settings.Key is null ? [bytes] : contents)
                    .SelectMany(_frames.Add).Select(frame => (frame, _link.LevelMdbm)));
            }

            _modemError = _link.CanSend(nowMs) ? null : _modemError;
        }
        catch (IOException error)
        {
            _modemError = error.Message;
        }

        return heard;
    }
}
