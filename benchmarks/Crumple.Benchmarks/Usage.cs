using System.Diagnostics;
using System.Globalization;

namespace Crumple.Benchmarks;

/// <summary>What a program used from its start to its exit, measured from outside in the same way for every program.</summary>
internal sealed record Usage(double WallSeconds, double ProcessorSeconds, long PeakBytes)
{
    /// <summary>GNU time: .NET cannot ask for the processor time or peak memory of a process that has ended.</summary>
    public const string Meter = "/usr/bin/time";

    private static readonly TimeSpan Patience = TimeSpan.FromHours(1);

    /// <summary>Runs a command in a folder, where <paramref name="name"/>.log keeps what it printed.</summary>
    public static Usage Of(string name, string folder, IEnumerable<string> command, params (string Name, string Value)[] variables)
    {
        string figures = Path.Combine(folder, $"{name}.time"), log = Path.Combine(folder, $"{name}.log");
        var start = new ProcessStartInfo(Meter, ["-f", "%U %S %M", "-o", figures, .. command]) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        var watch = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            throw new BenchmarkException($"{name} was stopped after an hour");
        }

        double wallSeconds = watch.Elapsed.TotalSeconds;
        File.WriteAllText(log, output.Result + error.Result);
        if (process.ExitCode != 0)
        {
            throw new BenchmarkException($"{name} ended with status {process.ExitCode}; see {log}");
        }

        double[] used = [.. File.ReadAllText(figures).Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
        return new(wallSeconds, used[0] + used[1], 1024 * (long)used[2]);
    }
}
