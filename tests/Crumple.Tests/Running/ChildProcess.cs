using System.Diagnostics;

namespace Crumple.Tests.Running;

/// <summary>A program that a test has started, and that does not outlive it.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);
    private readonly Process process;
    private readonly Task<string> output, error;

    public ChildProcess(string folder, params string[] command)
    {
        process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true })!;
        (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    /// <summary>The command that starts the program which the tests were built with.</summary>
    public static string[] Crumple => ["dotnet", Path.Combine(AppContext.BaseDirectory, "Crumple.Cli.dll")];

    public int Id => process.Id;

    public string Output => output.Result;

    public string Error => error.Result;

    /// <summary>Runs a program, fails the test unless its status is 0, and returns its standard output.</summary>
    public static string Succeed(string folder, params string[] command)
    {
        using var child = new ChildProcess(folder, command);
        Assert.True(child.Wait() == 0, $"{string.Join(' ', command)}\n{child.Output}{child.Error}");
        return child.Output;
    }

    /// <summary>Returns the exit status.</summary>
    public int Wait() => process.WaitForExit(Patience) ? process.ExitCode : throw new TimeoutException($"{process.StartInfo.FileName} did not end.");

    public void WaitUntil(Func<bool> condition)
    {
        for (var watch = Stopwatch.StartNew(); !condition(); Thread.Sleep(2))
        {
            Assert.False(process.HasExited || watch.Elapsed > Patience, "The program never got that far.");
        }
    }

    /// <summary>As <c>kill -9</c> does.</summary>
    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
