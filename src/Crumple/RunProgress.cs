using Crumple.Running;

namespace Crumple;

/// <summary>How far a run has got.</summary>
public sealed class RunProgress
{
    private readonly Headway headway;

    internal RunProgress(Headway headway) => this.headway = headway;

    /// <summary>The time in the model, in the deck's units.</summary>
    public double Time => headway.Time;

    /// <summary>The time at which the run is to end.</summary>
    public double EndTime => headway.EndTime;

    /// <summary>From 0 at the start to 1 at the end time.</summary>
    public double Fraction => headway.Fraction;

    /// <summary>The cycles of an explicit run, or the steps of a quasi-static one.</summary>
    public long Cycles => headway.Cycles;

    /// <summary>The worst imbalance of energy so far, over the most energy in play.</summary>
    public double EnergyError => headway.EnergyError;

    /// <summary>An estimate from the recent pace; null until there is one.</summary>
    public TimeSpan? TimeLeft => headway.TimeLeft;

    /// <summary>One line, as the log has it.</summary>
    public override string ToString() => headway.ToString();
}
