using System.Net;
using System.Net.Sockets;

namespace NanoMpa.Tests.Cli;

[TestClass]
[OSCondition(OperatingSystems.Linux, IgnoreMessage = "These need a POSIX shell and /dev/full.")]
public sealed class ClosedOutputTests
{
    [TestMethod]
    [DataRow("key >/dev/full 2>&1", "")]
    [DataRow("key >&-", "error: The output cannot be written. Bad file descriptor\n")]
    [DataRow("solve nowhere 2>&-", "")]
    public void A_stream_that_cannot_be_written_gives_exit_status_2(string command, string errors) =>
        Assert.AreEqual(new Tool(2, "", errors), Shell($"nanompa {command}"));

    [TestMethod]
    public void A_command_that_prints_without_end_stops_when_its_reader_has_gone()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();

        Tool run = Shell($"{{ nanompa monitor --port tcp://{silent.LocalEndpoint}; echo status $? >&2; }} | true");

        Assert.EndsWith("status 1\n", run.Errors);
    }

    private static Tool Shell(string line) => new Subprocess(
        "/bin/sh", "-c",
        $"nanompa() {{ timeout -s KILL 60 '{Subprocess.Dotnet}' '{Subprocess.Built("nanompa")}' \"$@\"; }}; {line}").Run();
}
