using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>The desktop's build of a device's controller, as the device boots it. Its clock moves only in silences.</summary>
internal sealed class Model
{
    private readonly Identity _identity;
    private int _nowMs;
    private int _orderMs;

    public Model(Identity identity)
    {
        _identity = identity;
        Hello own = identity.Hello;
        Controller = identity.IsBase
            ? new BaseController(
                new BaseSettings
                {
                    Id = identity.BaseId,
                    NetworkId = identity.Network,
                    PilotMdbm = own.MaxMdbm,
                    SilenceMs = own.LinkTimeoutMs,
                    Capacity = own.Capacity,
                },
                identity.Range)
            : new HandsetController(
                new HandsetSettings { Address = identity.Address, NetworkId = identity.Network, SilenceMs = own.LinkTimeoutMs },
                identity.Range);
        Controller.Hello.Aids &= own.Aids;
    }

    public Controller Controller { get; }

    public int Round => Controller.Round;

    public bool IsLive => Controller.IsLive;

    public int LinkTimeoutMs => Controller.LinkTimeoutMs;

    /// <returns>The answers that the bytes draw.</returns>
    public List<WireFrame> Feed(byte[] bytes)
    {
        (List<WireFrame> answers, int round) = ([], Round);
        for (int at = 0; at < bytes.Length;)
        {
            at += Controller.Receive(bytes, at, bytes.Length - at);
            while (Controller.Poll(_nowMs))
            {
                answers.AddRange(WireFrame.Of(Controller.Transmit) is { Bytes.Length: > 0 } answer ? [AsOwn(answer)] : []);
            }
        }

        _orderMs = Round == round ? _orderMs : _nowMs;
        return answers;
    }

    /// <summary>Lets a silence last until this share of the link timeout has passed since the last new order.</summary>
    public void Wait(int untilPercent)
    {
        // The clock may wrap, so only differences are compared.
        _nowMs += Math.Max(0, (int)((long)LinkTimeoutMs * untilPercent / 100) - (_nowMs - _orderMs));
        Controller.Poll(_nowMs);
    }

    // A device's hello is its own. It must stay as it was at the handshake, but for the round.
    private WireFrame AsOwn(WireFrame answer) =>
        answer.Type == FrameType.Hello ? answer.WithPayload(_identity.HelloFrame.Payload) : answer;
}
