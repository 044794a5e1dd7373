namespace Crumple.Modeling;

internal sealed record Termination : Definition
{
    public double EndTime { get; init; }

    /// <summary>The deck's own limit on cycles; 0 for none.</summary>
    public long EndCycle { get; init; }

    /// <summary>The run ends, or elements erode, when the step falls to this fraction of the first; 0 for never.</summary>
    public double SmallestStepRatio { get; init; }

    /// <summary>The imbalance of energy, in percent, above which the run warns; 0 for none.</summary>
    public double EnergyPercent { get; init; }

    /// <summary>The added mass, in percent, at which the run ends; 0 for never.</summary>
    public double AddedMassPercent { get; init; }
}

internal sealed record TimeStepControl : Definition
{
    /// <summary>A limit on the first step; 0 for none.</summary>
    public double FirstStep { get; init; }

    /// <summary>The fraction of the stable step that is taken.</summary>
    public double Scale { get; init; } = 0.9;

    /// <summary>Mass is added to elements whose stable step is below this; 0 for no mass scaling.</summary>
    public double MassScaledStep { get; init; }

    /// <summary>Mass is added on the first cycle only.</summary>
    public bool ScalesMassOnce { get; init; }

    /// <summary>The largest step, against time.</summary>
    public Curve? LargestStep { get; init; }

    /// <summary>Elements that invert, or reach <see cref="Termination.SmallestStepRatio"/>, are deleted and the run goes on.</summary>
    public bool Erodes { get; init; }
}

internal enum HistoryKind
{
    Energy,
    Parts,
    Contacts,
    Walls,
    Reactions,
    Nodes,
    Elements,
    Sections,

    /// <summary>The states of d3plot.</summary>
    States,
}

/// <summary>Asks for a history at an interval of time.</summary>
internal sealed record HistoryRequest(HistoryKind Kind, double Interval) : Definition;

internal sealed record RecordedNodes(int[] NodeIds) : Definition;

internal sealed record RecordedElements(ElementKind Kind, int[] ElementIds) : Definition;
