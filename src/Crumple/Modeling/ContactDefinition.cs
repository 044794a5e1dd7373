namespace Crumple.Modeling;

/// <summary>One side of an interface: the surface of some parts, or shells, segments or bare nodes.</summary>
internal sealed record ContactSide
{
    public int[] PartIds { get; init; } = [];

    public int[] ShellIds { get; init; } = [];

    public Segment[] Segments { get; init; } = [];

    public int[] NodeIds { get; init; } = [];

    /// <summary>Only what starts inside this box takes part.</summary>
    public (Vector3d Low, Vector3d High)? Box { get; init; }

    /// <summary>Replaces the thickness of shells, and of bare nodes; 0 keeps their own.</summary>
    public double Thickness { get; init; }

    public double ThicknessScale { get; init; } = 1;

    /// <summary>The penalty factor over its default: SFS or SFM, times SLSFAC / 0.1.</summary>
    public double PenaltyScale { get; init; } = 1;
}

/// <summary>mu = Dynamic + (Static - Dynamic) exp(-Decay |v|), with the shear stress capped at ShearLimit where that is positive.</summary>
internal readonly record struct FrictionLaw(double Static, double Dynamic = 0, double Decay = 0, double ShearLimit = 0)
{
    public double At(double speed) => Decay == 0 ? Static : Dynamic + (Static - Dynamic) * Math.Exp(-Decay * speed);
}

/// <summary>Which nodes are checked against which faces.</summary>
internal enum ContactPairing
{
    /// <summary>The first side against itself.</summary>
    SingleSurface,
    TwoWay,

    /// <summary>The first side's surface against the second.</summary>
    OneWay,

    /// <summary>The first side's nodes, without their faces and edges, against the second.</summary>
    NodesToSurface,
}

internal enum Enforcement
{
    Penalty,
    Lagrange,
}

/// <summary>What all interfaces have.</summary>
/// <param name="Id">Unique in the model: the deck's own where that is, else the first that is free.</param>
/// <param name="Pairing">Which nodes meet which faces.</param>
/// <param name="First">The slave side.</param>
/// <param name="Second">The master side; empty for a single surface.</param>
internal abstract record ContactDefinition(int Id, ContactPairing Pairing, ContactSide First, ContactSide Second) : Definition
{
    public string Title { get; init; } = "";

    public double Birth { get; init; }

    public double Death { get; init; } = double.PositiveInfinity;
}

/// <summary>Surfaces that slide on each other. Each interface type is a choice of these options.</summary>
internal sealed record SlidingContact(int Id, ContactPairing Pairing, ContactSide First, ContactSide Second) : ContactDefinition(Id, Pairing, First, Second)
{
    public Enforcement Enforcement { get; init; }

    public FrictionLaw Friction { get; init; }

    /// <summary>Laws for pairs of parts, the lower id first, that replace <see cref="Friction"/>.</summary>
    public IReadOnlyDictionary<(int Lower, int Higher), FrictionLaw>? PairFriction { get; init; }

    /// <summary>Each part's <see cref="PartContact.Friction"/> replaces <see cref="Friction"/>; a pair takes the mean.</summary>
    public bool FrictionByPart { get; init; }

    /// <summary>Along the normal, as a fraction of critical.</summary>
    public double Damping { get; init; }

    /// <summary>Shells touch with their outer faces, not their mid-surfaces.</summary>
    public bool OffsetsShells { get; init; } = true;

    /// <summary>A shell counts as at most 0.4 of its shortest edge thick.</summary>
    public bool LimitsThickness { get; init; }

    /// <summary>Sliding only: the nodes of the first side never leave the second.</summary>
    public bool NeverOpens { get; init; }

    /// <summary>Nodes whose elements have all been deleted stay in contact, so that their momentum still arrives.</summary>
    public bool KeepsFreeNodes { get; init; }
}

/// <summary>A part's own contact properties.</summary>
/// <param name="PartId">The part.</param>
/// <param name="Friction">Used where an interface asks for friction by part.</param>
/// <param name="Thickness">Replaces the thickness of its shells; 0 keeps it.</param>
/// <param name="ThicknessScale">Scales that thickness.</param>
/// <param name="PenaltyScale">Scales the penalty factor.</param>
internal sealed record PartContact(int PartId, FrictionLaw Friction, double Thickness, double ThicknessScale, double PenaltyScale) : Definition;

/// <summary>Reports the force that other interfaces put on the first side, from the second side if that is not empty.</summary>
internal sealed record ForceTransducer(int Id, ContactSide First, ContactSide Second) : ContactDefinition(Id, ContactPairing.OneWay, First, Second);
