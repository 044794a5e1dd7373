using static System.FormattableString;

namespace Crumple.Running;

/// <summary>How far a run has got, and how fast it is going.</summary>
internal sealed record Headway
{
    public double Time { get; init; }

    public double EndTime { get; init; }

    public double Fraction => EndTime > 0 ? Math.Min(1, Time / EndTime) : 1;

    public long Cycles { get; init; }

    public double EnergyError { get; init; }

    public TimeSpan? TimeLeft { get; init; }

    public double Step { get; init; }

    /// <summary>Zero for a quasi-static run, whose steps are not cycles.</summary>
    public double NanosecondsPerElementCycle { get; init; }

    public string Remark { get; init; } = "";

    public override string ToString() => string.Join("  ", Words());

    /// <summary>The most telling first, so that a narrow terminal can drop the last.</summary>
    public IEnumerable<string> Words() => ((string[])
    [
        Invariant($"{Math.Floor(100 * Fraction),3}%"),
        TimeLeft is { } left && Fraction < 1 ? Invariant($"{(long)left.TotalHours}:{left.Minutes:00}:{left.Seconds:00} left") : "",
        Invariant($"energy error {100 * EnergyError:F2}%"),
        NanosecondsPerElementCycle > 0 ? Invariant($"{NanosecondsPerElementCycle:F0} ns/element-cycle") : "",
        Remark,
        Invariant($"time {Time:G5}"),
        Invariant($"cycle {Cycles}"),
        Invariant($"step {Step:G3}"),
    ]).Where(word => word != "");
}
