using System.Net;
using System.Net.Sockets;

namespace NanoMpa.Sim.Ports;

/// <summary>A connection to a virtual device or to a serial server.</summary>
internal sealed class TcpPort(string name, DnsEndPoint address) : Port(name)
{
    private const int ConnectMs = 1000;

    private Socket? _socket;

    protected override void Connect()
    {
        _socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, SendTimeout = WriteTimeoutMs };
        using var patience = new CancellationTokenSource(ConnectMs);
        try
        {
            _socket.ConnectAsync(address, patience.Token).AsTask().GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            throw new TimeoutException("The connection timed out.");
        }
    }

    protected override void Disconnect() => _socket?.Dispose();

    protected override int Receive(byte[] buffer, int waitMs) =>
        !_socket!.Poll(TimeSpan.FromMilliseconds(waitMs), SelectMode.SelectRead) ? 0
        : _socket.Receive(buffer) is > 0 and int count ? count
        : throw new IOException("The far end closed the connection.");

    protected override void Send(byte[] bytes, int count) => _socket!.Send(bytes, count, SocketFlags.None);
}
