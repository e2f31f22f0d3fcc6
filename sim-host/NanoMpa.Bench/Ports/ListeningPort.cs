using System.Net;
using System.Net.Sockets;

namespace NanoMpa.Bench.Ports;

/// <summary>
/// A device's end of a TCP connection. A new client replaces the old one, so a dead host cannot block the port.
/// </summary>
internal sealed class ListeningPort : Port
{
    private readonly TcpListener _listener;
    private Socket? _caller;

    /// <exception cref="InputException">The address is in use, or is not this machine's.</exception>
    public ListeningPort(IPEndPoint address)
        : base("")
    {
        _listener = new TcpListener(address);
        try
        {
            _listener.Start();
        }
        catch (SocketException error)
        {
            _listener.Dispose();
            throw new InputException($"Cannot listen on {address}. {error.Message.TrimEnd('.')}.");
        }

        IPAddress reachable = address.Address.Equals(IPAddress.Any) ? IPAddress.Loopback
            : address.Address.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback
            : address.Address;
        Name = PortNames.TcpPrefix + new IPEndPoint(reachable, ((IPEndPoint)_listener.LocalEndpoint).Port);
    }

    public override void Dispose()
    {
        base.Dispose();
        _listener.Dispose();
    }

    protected override void Disconnect()
    {
        _caller?.Dispose();
        _caller = null;
    }

    protected override int Receive(byte[] buffer, int waitMs)
    {
        List<Socket> ready = _caller is null ? [_listener.Server] : [_listener.Server, _caller];
        Socket.Select(ready, null, null, TimeSpan.FromMilliseconds(waitMs));
        int count = _caller is not null && ready.Contains(_caller) ? _caller.Receive(buffer) : 0;
        if (count == 0 && ready.Count > 0)
        {
            Disconnect();
        }

        if (count == 0 && ready.Contains(_listener.Server))
        {
            _caller = _listener.AcceptSocket();
            (_caller.NoDelay, _caller.SendTimeout) = (true, WriteTimeoutMs);
        }

        return count;
    }

    protected override void Send(byte[] bytes, int count) => _caller?.Send(bytes, count, SocketFlags.None);
}
