namespace Crumple;

/// <summary>How far a run has got.</summary>
public sealed class RunProgress
{
    internal RunProgress()
    {
    }

    /// <summary>The time in the model, in the deck's units.</summary>
    public double Time { get; internal init; }

    /// <summary>The time at which the run is to end.</summary>
    public double EndTime { get; internal init; }

    /// <summary>From 0 at the start to 1 at the end time.</summary>
    public double Fraction => EndTime > 0 ? Math.Min(1, Time / EndTime) : 1;

    /// <summary>The cycles of an explicit run, or the steps of a quasi-static one.</summary>
    public long Cycles { get; internal init; }

    /// <summary>The worst imbalance of energy so far, over the most energy in play.</summary>
    public double EnergyError { get; internal init; }

    /// <summary>An estimate from the recent pace; null until there is one.</summary>
    public TimeSpan? TimeLeft { get; internal init; }

    internal double Step { get; init; }

    /// <summary>Zero for a quasi-static run, whose steps are not cycles.</summary>
    internal double NanosecondsPerElementCycle { get; init; }

    internal string Remark { get; init; } = "";

    /// <summary>One line, as the log has it.</summary>
    public override string ToString() => string.Join("  ", Words());

    /// <summary>The most telling first, so that a narrow terminal can drop the last.</summary>
    internal IEnumerable<string> Words() => ((string[])
    [
        FormattableString.Invariant($"{Math.Floor(100 * Fraction),3}%"),
        TimeLeft is { } left && Fraction < 1 ? FormattableString.Invariant($"{(long)left.TotalHours}:{left.Minutes:00}:{left.Seconds:00} left") : "",
        FormattableString.Invariant($"energy error {100 * EnergyError:F2}%"),
        NanosecondsPerElementCycle > 0 ? FormattableString.Invariant($"{NanosecondsPerElementCycle:F0} ns/element-cycle") : "",
        Remark,
        FormattableString.Invariant($"time {Time:G5}"),
        FormattableString.Invariant($"cycle {Cycles}"),
        FormattableString.Invariant($"step {Step:G3}"),
    ]).Where(word => word != "");
}
