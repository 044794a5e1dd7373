using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Crumple.Benchmarks;

/// <summary>A run of the peer. The usage and the loop are its engine's, and the set-up is its starter's.</summary>
/// <param name="Shells">The formulations that its deck reader chose.</param>
internal sealed record PeerRun(Usage Usage, long Cycles, double SetupSeconds, double EnergyError, string Shells) : Measurement(Usage, Cycles, SetupSeconds, Usage.WallSeconds, EnergyError);

/// <summary>An installed OpenRadioss for Linux, in double precision.</summary>
internal sealed partial class OpenRadioss
{
    private readonly string root, starter, engine;

    /// <param name="folder">Holds exec and hm_cfg_files.</param>
    public OpenRadioss(string folder)
    {
        root = Path.GetFullPath(folder);
        (starter, engine) = (Program("starter"), Program("engine"));
    }

    public PeerRun Measure(Trial trial, string deck, string folder)
    {
        // It writes its results beside the deck, so it gets a copy, with the files that the deck may include.
        string name = Path.GetFileNameWithoutExtension(deck), controls = Path.Combine(folder, $"{name}_0001.rad");
        CopyWithIncludes(deck, folder);
        (string, string)[] variables =
        [
            ("OPENRADIOSS_PATH", root), ("RAD_CFG_PATH", $"{root}/hm_cfg_files"), ("RAD_H3D_PATH", $"{root}/extlib/h3d/lib/linux64"),
            ("LD_LIBRARY_PATH", $"{root}/exec:{root}/extlib/hm_reader/linux64"), ("OMP_STACKSIZE", "400m"), ("OMP_NUM_THREADS", Invariant($"{trial.Threads}")),
        ];
        Usage setup = Usage.Of("starter", folder, [starter, "-i", Path.GetFileName(deck), "-np", "1"], variables);
        if (!File.Exists(controls))
        {
            throw new BenchmarkException($"the starter wrote no input for the engine; see {folder}");
        }

        if (trial.EndTime is { } time)
        {
            File.WriteAllText(controls, WithEndTime(File.ReadAllText(controls), time));
        }

        Usage usage = Usage.Of("engine", folder, [engine, "-i", Path.GetFileName(controls)], variables);
        return Read(usage, setup.WallSeconds, File.ReadAllText(Path.Combine(folder, $"{name}_0000.out")), File.ReadAllText(Path.Combine(folder, $"{name}_0001.out")))
            ?? throw new BenchmarkException($"the engine did not reach the end time; see {folder}");
    }

    public static string WithEndTime(string controls, double time) => EndTime().IsMatch(controls)
        ? EndTime().Replace(controls, Invariant($"{time}"), 1)
        : throw new BenchmarkException("the engine's input has no end time to change");

    /// <summary>From the listings of the starter and the engine. Null unless the run ended normally.</summary>
    public static PeerRun? Read(Usage usage, double setupSeconds, string starterListing, string engineListing)
    {
        if (!engineListing.Contains("NORMAL TERMINATION", StringComparison.Ordinal) || engineListing.Contains("USER BREAK", StringComparison.Ordinal) || CycleCount().Match(engineListing) is not { Success: true } cycles)
        {
            return null;
        }

        double worstError = EnergyPercent().Matches(engineListing).Select(error => Math.Abs(double.Parse(error.Groups[1].Value, CultureInfo.InvariantCulture)) / 100).DefaultIfEmpty(double.NaN).Max();
        IEnumerable<string> shells = ShellFlag().Matches(starterListing).Select(flag => flag.Groups[1].Value switch { "1" => "Belytschko-Tsay", "24" => "QEPH", var other => $"Ishell {other}" });
        return new(usage, long.Parse(cycles.Groups[1].Value, CultureInfo.InvariantCulture), setupSeconds, worstError, string.Join(", ", shells.Distinct()));
    }

    /// <summary>Follows each <c>*INCLUDE</c> that names a file in or below the deck's folder.</summary>
    private static void CopyWithIncludes(string deck, string folder)
    {
        string source = Path.GetDirectoryName(deck)!;
        for (Stack<string> names = new([Path.GetFileName(deck)]); names.TryPop(out string? name);)
        {
            string from = Path.GetFullPath(name, source), inside = Path.GetRelativePath(source, from), to = Path.Combine(folder, inside);
            if (!inside.StartsWith("..", StringComparison.Ordinal) && File.Exists(from) && !File.Exists(to))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(to)!);
                File.Copy(from, to);
                Include().Matches(File.ReadAllText(from)).ToList().ForEach(include => names.Push(include.Groups[1].Value.Trim()));
            }
        }
    }

    [GeneratedRegex(@"^\*INCLUDE.*\n(?:\$.*\n)*(.+)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Include();

    [GeneratedRegex(@"(?<=^/RUN/.*\n(?:#.*\n)*) *[-+.\d][-+.\dEe]*", RegexOptions.Multiline)]
    private static partial Regex EndTime();

    [GeneratedRegex(@"TOTAL NUMBER OF CYCLES *: *(\d+)")]
    private static partial Regex CycleCount();

    [GeneratedRegex(@"^ *\d+ +[.\d][.\dE+-]* +[.\d][.\dE+-]* +[A-Z].*?(-?\d+\.\d)%", RegexOptions.Multiline)]
    private static partial Regex EnergyPercent();

    [GeneratedRegex(@"^ *SHELL FORMULATION FLAG[ .]*= *(\d+)", RegexOptions.Multiline)]
    private static partial Regex ShellFlag();

    private string Program(string kind) => $"{root}/exec/{kind}_linux64_gf" is var path && File.Exists(path)
        ? path
        : throw new BenchmarkException($"{path} does not exist. Give --peer the folder of OpenRadioss that holds exec and hm_cfg_files.");
}
