using System.Runtime.InteropServices;
using System.Text;
using NanoMpa.Cli;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// The first signal asks the command to stop in good order, with transmitters off and files whole. A second one kills it.
using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, AskToStop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, AskToStop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, AskToStop);

return App.Run(args, Terminal.OfConsole(), stop.Token);

void AskToStop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}
