using System.Runtime.InteropServices;
using System.Text;

namespace NanoMpa.Bench.Ports;

/// <summary>
/// A device's end of a new Linux pseudo-terminal. Any program can open <see cref="Port.Name"/> as a serial port.
/// </summary>
internal sealed class PseudoTerminal() : Port("")
{
    // O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC.
    private const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000;

    // TIOCNXCL.
    private const nuint EndExclusiveUse = 0x540D;

    private int _near = -1;
    private int _far = -1;

    /// <returns>Null where the system has none to give.</returns>
    public static PseudoTerminal? Create()
    {
        var terminal = new PseudoTerminal();
        if (OperatingSystem.IsLinux() && terminal.Allocate())
        {
            return terminal;
        }

        terminal.Dispose();
        return null;
    }

    public override void Dispose()
    {
        Array.ForEach(Array.FindAll([_near, _far], file => file >= 0), file => _ = close(file));
        (_near, _far) = (-1, -1);
        base.Dispose();
    }

    protected override int Receive(byte[] buffer, int waitMs)
    {
        if (Descriptor.Await(_near, Descriptor.Readable, waitMs) != 0)
        {
            return (int)Math.Max(0, read(_near, buffer, buffer.Length));
        }

        // A host that is killed leaves the port in exclusive mode, which would lock out every later host.
        _ = ioctl(_far, EndExclusiveUse);
        return 0;
    }

    // If nobody reads and the buffer fills, bytes are lost, as on a wire.
    protected override void Send(byte[] bytes, int count) => _ = write(_near, bytes, count);

    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int grantpt(int file);

    [DllImport("libc")]
    private static extern int unlockpt(int file);

    [DllImport("libc")]
    private static extern int ptsname_r(int file, [Out] byte[] name, nint length);

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    private static extern int tcgetattr(int file, [Out] byte[] settings);

    [DllImport("libc")]
    private static extern void cfmakeraw([In, Out] byte[] settings);

    [DllImport("libc")]
    private static extern int tcsetattr(int file, int when, byte[] settings);

    [DllImport("libc")]
    private static extern nint read(int file, [Out] byte[] buffer, nint count);

    [DllImport("libc")]
    private static extern nint write(int file, byte[] bytes, nint count);

    [DllImport("libc")]
    private static extern int ioctl(int file, nuint request);

    [DllImport("libc")]
    private static extern int close(int file);

    private bool Allocate()
    {
        // Both are far larger than what the C library puts in them.
        byte[] path = new byte[256], settings = new byte[256];
        _near = posix_openpt(OpenFlags);
        if (_near < 0 || grantpt(_near) != 0 || unlockpt(_near) != 0 || ptsname_r(_near, path, path.Length) != 0)
        {
            return false;
        }

        // Holding the far end open keeps the line up between hosts.
        Name = Encoding.UTF8.GetString(path).TrimEnd('\0');
        _far = open(path, OpenFlags);
        if (_far < 0 || tcgetattr(_far, settings) != 0)
        {
            return false;
        }

        // A new terminal echoes, and rewrites line ends and control characters.
        cfmakeraw(settings);
        return tcsetattr(_far, 0, settings) == 0;
    }
}
