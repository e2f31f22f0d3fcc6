using System.Net.Sockets;
using NanoMpa.Board;

namespace NanoMpa.Bench.Ports;

/// <summary>A serial port, socket or pseudo-terminal. Like a cable, it loses bytes when it fails, and throws nothing.</summary>
/// <remarks>
/// It opens on first use and again after any failure. One thread owns it and every wait is timed, because the serial
/// drivers hang when a port is closed under a write, and ignore cancellation on a silent line.
/// </remarks>
internal abstract class Port(string name) : IBytePort, IDisposable
{
    protected const int WriteTimeoutMs = 1000;

    // The delay between tries to open it again.
    private const int ReopenDelayMs = 200;

    private readonly byte[] _arrived = new byte[4096];
    private int _reopenInMs;
    private int _start;
    private int _end;

    /// <summary>As --port takes it.</summary>
    public string Name { get; protected set; } = name;

    public bool IsOpen { get; private set; }

    /// <summary>Why it last failed, as a sentence.</summary>
    public string? LastError { get; private set; }

    /// <summary>The time that a byte takes on the wire, where that is known.</summary>
    public virtual double ByteMs => 0;

    public bool TryOpen() => Attempt(() => { });

    /// <summary>Waits until bytes have come or the time is up, and keeps them for <see cref="Read"/>.</summary>
    public void Wait(int ms)
    {
        if (_start == _end && !Attempt(() => (_start, _end) = (0, Receive(_arrived, ms))))
        {
            Pause(ms);
            _reopenInMs -= ms;
        }
    }

    /// <summary>
    /// Returns only the bytes that <see cref="Wait"/> found, so none is newer than a clock read between the two.
    /// </summary>
    public int Read(byte[] buffer)
    {
        int count = Math.Min(buffer.Length, _end - _start);
        Array.Copy(_arrived, _start, buffer, 0, count);
        _start += count;
        return count;
    }

    public void Write(byte[] bytes, int count) => Attempt(() => Send(bytes, count));

    /// <summary>Closes the port. Its next use opens it again.</summary>
    public void Close()
    {
        IsOpen = false;
        try
        {
            Disconnect();
        }
        catch (Exception error) when (IsBreak(error))
        {
            // Closing an adapter that has been pulled out fails, and there is nothing left to close.
        }
    }

    public virtual void Dispose() => Close();

    protected virtual void Connect()
    {
    }

    protected virtual void Disconnect()
    {
    }

    /// <returns>How many bytes came within the time.</returns>
    protected abstract int Receive(byte[] buffer, int waitMs);

    protected abstract void Send(byte[] bytes, int count);

    protected virtual void Pause(int ms) => Thread.Sleep(ms);

    private static bool IsBreak(Exception error) => error is IOException or SocketException or TimeoutException
        or UnauthorizedAccessException or InvalidOperationException or ArgumentException;

    private bool Attempt(Action action)
    {
        if (_reopenInMs > 0)
        {
            return false;
        }

        try
        {
            if (!IsOpen)
            {
                Connect();
                IsOpen = true;
            }

            action();
            return true;
        }
        catch (Exception error) when (IsBreak(error))
        {
            LastError = error.Message.TrimEnd('.') + ".";
            _reopenInMs = ReopenDelayMs;
            Close();
            return false;
        }
    }
}
