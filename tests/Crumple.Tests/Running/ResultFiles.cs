using System.Security.Cryptography;

namespace Crumple.Tests.Running;

internal static class ResultFiles
{
    /// <summary>These tell how long a run took and where it was.</summary>
    private static readonly string[] Circumstantial = ["summary.json", "run.log", "report.html", "checkpoint"];

    /// <summary>The name and a hash of each file.</summary>
    public static string[] All(string folder) =>
        [.. Directory.GetFiles(folder).Order(StringComparer.Ordinal).Select(path => $"{Path.GetFileName(path)} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}")];

    /// <summary>What must be the same however a deck was run.</summary>
    public static string[] Lasting(string folder)
    {
        RunResults results = RunResults.Open(folder);
        return [.. All(folder).Where(entry => !Circumstantial.Contains(entry.Split(' ')[0])), FormattableString.Invariant($"{results.Status} {results.Cycles} {results.StateHash} {results.EnergyError}")];
    }
}
