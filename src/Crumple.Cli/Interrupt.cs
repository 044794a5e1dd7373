using System.Runtime.InteropServices;

namespace Crumple.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into a request to stop with a checkpoint.</summary>
internal sealed class Interrupt : IDisposable
{
    /// <summary>A second signal ends the process at once, unless it comes so soon that it is the same one, sent to a group as well.</summary>
    private const long EchoMilliseconds = 1000;
    private readonly CancellationTokenSource source = new();
    private PosixSignalRegistration[] registrations = [];
    private long firstAt;

    public CancellationToken Listen()
    {
        registrations = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];
        return source.Token;
    }

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref firstAt, Environment.TickCount64, 0);
        signal.Cancel = Environment.TickCount64 - firstAt < EchoMilliseconds;
        source.Cancel();
    }
}
