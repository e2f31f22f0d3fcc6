using System.Text;
using NanoMpa.Bench.Recordings;

namespace NanoMpa.Bench.Hil;

/// <summary>Identifies the device on a link. If none answers, it works out the likely cause.</summary>
internal sealed class Handshake(HostLink link)
{
    private readonly long _startUs = link.NowUs;
    private readonly long _bytesBefore = link.Carrier.BytesReceived;
    private readonly long _framesBefore = link.Incoming.Frames;
    private readonly long _badCrcsBefore = link.Incoming.BadCrc;
    private bool _echoes;

    /// <param name="known">The device that is awaited, or null for any.</param>
    /// <param name="untilUs">When to give up.</param>
    /// <returns>The device, and its counters with the round that it has reached.</returns>
    /// <exception cref="DeviceLostException">There is none that can be tested.</exception>
    public (Identity Identity, WireFrame Counters) Run(Identity? known, long untilUs)
    {
        WireFrame probe = WireFrame.Empty(FrameType.Probe).With(known?.Network, known?.Address);
        bool EndsHandshake(WireFrame frame)
        {
            _echoes |= frame.IsSameAs(probe);
            return frame.Type == FrameType.Hello ? known?.Sent(frame) != false : known is null && frame.Version != Frame.Version;
        }

        WireFrame hello = link.Exchange(probe, EndsHandshake, untilUs) ?? throw new DeviceLostException(Diagnose());
        if (hello.Version != Frame.Version)
        {
            throw new DeviceLostException(
                $"the device speaks protocol version {hello.Version}, and this tool version {Frame.Version}. "
                + "Use the tool and the firmware of one release.");
        }

        Identity identity = Identity.Of(hello) ?? throw new DeviceLostException($"its hello makes no sense: {hello}.");
        if (known?.IsSameDevice(identity) == false)
        {
            throw new DeviceLostException($"another device has taken its place: {identity}.");
        }

        // Frames stay in order, so all hellos that answer the probes arrive before the counters. A later hello means a reboot.
        WireFrame query = WireFrame.Empty(FrameType.CountersQuery).With(identity.Network, identity.Address);
        untilUs = Math.Max(untilUs, link.After(link.AnswerTimeoutMs));
        bool EndsQuery(WireFrame frame)
        {
            // A reboot adds only one to the boot count.
            identity = Identity.Of(frame) is not Identity again || !identity.IsSameDevice(again) ? identity
                : !link.HasModem || again.Hello.BootCount - identity.Hello.BootCount is 0 or 1 ? again
                : throw new DeviceLostException($"two boards answer as {identity.Name}. Flash one with another --address.");
            return frame.Type == FrameType.Counters && identity.Sent(frame);
        }

        WireFrame counters = link.Exchange(query, EndsQuery, untilUs) ?? throw new DeviceLostException(
            link.Carrier.KeyProblem
            ?? (link.Line.IsLossy ? link.Line.Damage()
            : link.HasModem ? $"the device says hello, but answers nothing. Check that only one board is {identity.Name}."
            : "the device says hello, but answers nothing. It may be rebooting again and again, or its RX wire may be loose."));
        link.NoteHandshake();
        return (identity, counters);
    }

    private string Diagnose()
    {
        string time = $"{(link.NowUs - _startUs) / 1e6:0} s";
        string text = Encoding.Latin1.GetString([.. link.Carrier.Sample]);
        long bytes = link.Carrier.BytesReceived - _bytesBefore;
        return !link.Port.IsOpen ? $"the port cannot be opened. {link.Port.LastError}"
            : link.ModemError is string error ? $"the modem cannot be set up. {error}"
            : link.Carrier.KeyProblem is string problem ? problem
            : _echoes ? "the port echoes what is sent, and no device answers. "
                + "Look for TX joined to RX, or a terminal or modem with echo on."
            : link.Incoming.BadCrc > _badCrcsBefore + 1 ? link.Line.Damage()
            : link.Incoming.Frames > _framesBefore
                ? $"frames came, but no hello in {time}. The device may not hear the host: check its RX wire."
            : link.HasModem ? $"the modem works, but no device answered in {time}. "
                + "Check its power, and that both have the same radio settings. A device with a key may need a longer --wait."
            : link.Carrier.HasHeardOurKey ? $"the device has the right key, but did not answer in {time}. "
                + "It may not hear the host: check its RX wire."
            : bytes == 0 ? $"the port is silent: no answer in {time}. "
                + "Check the power, the firmware, that TX goes to RX, and the baud rate."
            : text.Contains("+ERR=", StringComparison.Ordinal)
                ? "an AT modem answers, not a device. For an RYLR998, add --modem rylr998."
            : text.Contains("NanoMpa ", StringComparison.Ordinal) || text.Contains("rst:0x", StringComparison.Ordinal)
                ? "this is the board's console, and the link is on its second serial port. Connect a USB-UART adapter there."
            : $"{Count.Of(bytes, "byte")} came in {time}, but no frame, whole or damaged. "
                + "The baud rate is probably wrong: check --baud.";
    }
}
