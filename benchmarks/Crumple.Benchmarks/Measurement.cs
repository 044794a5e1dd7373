namespace Crumple.Benchmarks;

/// <summary>One finished run of either program.</summary>
/// <param name="SetupSeconds">Reading and set-up.</param>
/// <param name="LoopSeconds">The time loop, with its contact and output.</param>
internal abstract record Measurement(Usage Usage, long Cycles, double SetupSeconds, double LoopSeconds, double EnergyError)
{
    public double NanosecondsAnElementCycle(int elements) => 1e9 * LoopSeconds / ((double)elements * Cycles);
}

/// <summary>The runs of one trial by one program, or why there are none.</summary>
internal sealed class Series<T> where T : Measurement
{
    private readonly List<T> runs = [];

    public string? Failure { get; private set; }

    /// <summary>The run of median wall time; of two, the slower. Taking one run whole keeps a row's figures consistent.</summary>
    public T? Median => Failure is null && runs.Count > 0 ? runs.OrderBy(run => run.Usage.WallSeconds).ElementAt(runs.Count / 2) : null;

    /// <summary>The range of the wall times over their median.</summary>
    public double? Spread => runs.Count > 1 ? (runs.Max(run => run.Usage.WallSeconds) - runs.Min(run => run.Usage.WallSeconds)) / Median?.Usage.WallSeconds : null;

    /// <summary>Adds a run, unless one has failed. A failure costs only its own row.</summary>
    public void Take(Func<T> run)
    {
        try
        {
            if (Failure is null)
            {
                runs.Add(run());
            }
        }
        catch (BenchmarkException failure)
        {
            Failure = failure.Message;
        }
    }
}
