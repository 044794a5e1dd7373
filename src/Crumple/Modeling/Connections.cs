namespace Crumple.Modeling;

/// <summary>When a weld lets go: (tension / Tension)^TensionPower + (shear / Shear)^ShearPower ≥ 1, or at a time or a plastic strain.</summary>
internal sealed record WeldFailure
{
    public double Time { get; init; } = double.PositiveInfinity;

    /// <summary>The mean over the elements at either node.</summary>
    public double PlasticStrain { get; init; } = double.PositiveInfinity;

    public double Tension { get; init; } = double.PositiveInfinity;

    public double Shear { get; init; } = double.PositiveInfinity;

    public double TensionPower { get; init; } = 2;

    public double ShearPower { get; init; } = 2;

    /// <summary>The forces are the means of this many cycles.</summary>
    public int FilterCycles { get; init; } = 1;

    /// <summary>The means go back no further than this.</summary>
    public double FilterTime { get; init; } = double.PositiveInfinity;

    public bool ByForce => double.IsFinite(Tension) || double.IsFinite(Shear);

    public bool IsPossible => ByForce || double.IsFinite(Time) || double.IsFinite(PlasticStrain);
}

/// <summary>Nodes that are joined rigidly. If it can fail, each link from one node to the next does so on its own.</summary>
internal sealed record Weld(int[] NodeIds, WeldFailure Failure) : Definition
{
    public override int SpareNodes => 1;

    /// <summary>It keeps only the distance between its two nodes.</summary>
    public bool IsRivet { get; init; }

    /// <summary>The direction of tension where the nodes coincide; zero takes the normal of a shell there.</summary>
    public Vector3d Normal { get; init; }
}

/// <summary>Nodes that share their velocity along some of the global axes, until a time.</summary>
internal sealed record SharedMotion(int[] NodeIds, Freedoms Shared, double Death) : Definition;

/// <summary>A node and how much each of its freedoms counts in an interpolation.</summary>
internal readonly record struct WeightedNode(int NodeId, Vector3d Along, Vector3d About);

/// <summary>Some freedoms of a node follow the rigid motion that best fits that of other nodes, over which its forces are spread.</summary>
internal sealed record Interpolation(int NodeId, Freedoms Dependent, WeightedNode[] Independent) : Definition
{
    /// <summary>None is used, but a model with a spare node has rotations.</summary>
    public override int SpareNodes => 1;
}

internal enum JointKind
{
    Spherical,
    Revolute,
    Cylindrical,
    Planar,
    Translational,
    Universal,
    Locking,
    Screw,

    /// <summary>Keeps only the distance between the nodes.</summary>
    Distance,
}

/// <summary>Joins the rigid bodies of two nodes, at the first node.</summary>
/// <param name="Kind">What it leaves free.</param>
/// <param name="FirstNodeId">A node of the first body.</param>
/// <param name="SecondNodeId">A node of the second.</param>
/// <param name="Axis">A unit vector: the axis, a plane's normal, or the first body's pin of a universal joint.</param>
internal sealed record Joint(JointKind Kind, int FirstNodeId, int SecondNodeId, Vector3d Axis) : Definition
{
    /// <summary>The second body's pin of a universal joint.</summary>
    public Vector3d SecondAxis { get; init; }

    /// <summary>How far the second body of a screw joint advances along the axis for each radian that it turns about it, both against the first.</summary>
    public double Lead { get; init; }

    public JointFailure? Failure { get; init; }
}

/// <summary>When a joint lets go.</summary>
/// <param name="Time">At this time.</param>
/// <param name="Axes">Rows, which turn with the first body.</param>
/// <param name="Force">The limit of each component; 0 for none. The squares of the ratios are summed.</param>
/// <param name="Moment">Likewise.</param>
/// <param name="Coupled">The sums for forces and for moments are added, and not tested each on its own.</param>
internal sealed record JointFailure(double Time, Matrix3d Axes, Vector3d Force, Vector3d Moment, bool Coupled);

/// <summary>What resists one of the three angles of a joint, in radians, or one of its three slides.</summary>
internal sealed record JointResistance
{
    /// <summary>Moment against angle, or force against slide.</summary>
    public Curve? Spring { get; init; }

    /// <summary>Likewise, against the rate.</summary>
    public Curve? Damper { get; init; }

    /// <summary>Of the stops, and of friction while it sticks.</summary>
    public double Stiffness { get; init; }

    /// <summary>The moment or force at which it slips, against angle or slide.</summary>
    public Curve? Friction { get; init; }

    public double LowerStop { get; init; } = double.NegativeInfinity;

    public double UpperStop { get; init; } = double.PositiveInfinity;
}

/// <summary>Resists the rotations, about x, the new y and the newest z, that take the first body's axes to the second's.</summary>
internal sealed record JointStiffness(int FirstPartId, int SecondPartId, Matrix3d FirstAxes, Matrix3d SecondAxes, JointResistance[] Laws) : Definition
{
    /// <summary>If given, it resists instead the slides of the second point, along the second body's axes, from the first.</summary>
    public (Vector3d First, Vector3d Second)? Origins { get; init; }
}
