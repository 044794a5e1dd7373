namespace Crumple.Modeling;

/// <summary>The force that some elements put on some of their nodes.</summary>
/// <param name="Id">As in the history of sections.</param>
/// <param name="Elements">With a plane, those that it may cut.</param>
internal sealed record CrossSection(int Id, (ElementKind Kind, int[] Ids)[] Elements) : Definition
{
    /// <summary>Without a plane: the nodes of the section.</summary>
    public int[] NodeIds { get; init; } = [];

    /// <summary>Takes the elements that it cuts at the start, and their nodes behind it, so that tension points along its normal.</summary>
    public CuttingPlane? Plane { get; init; }

    /// <summary>The axes of the results, as rows.</summary>
    public Matrix3d Axes { get; init; } = Matrix3d.Identity;

    /// <summary>Three nodes with which the axes turn; empty if they do not.</summary>
    public int[] FollowedNodeIds { get; init; } = [];

    /// <summary>A rigid body with which the axes turn; 0 for none.</summary>
    public int RigidPartId { get; init; }
}

/// <summary>A plane with its two edges and its normal as rows. A length or a radius of 0 has no end.</summary>
internal sealed record CuttingPlane(Vector3d Origin, Matrix3d Axes, double FirstLength, double SecondLength, double Radius)
{
    public bool Covers(Vector3d point)
    {
        Vector3d local = Axes * (point - Origin);
        return Radius > 0 ? double.Hypot(local.X, local.Y) <= Radius
            : (FirstLength == 0 || (local.X >= 0 && local.X <= FirstLength)) && (SecondLength == 0 || (local.Y >= 0 && local.Y <= SecondLength));
    }
}

/// <summary>A number that can be read from a run at any time.</summary>
internal abstract record Sensor : Definition;

internal sealed record TimeSensor : Sensor;

/// <summary>A vector's component along a direction, or its length if the direction is zero.</summary>
internal abstract record VectorSensor : Sensor
{
    public Vector3d Direction { get; init; }

    /// <summary>Three nodes with which the direction turns; empty if it does not.</summary>
    public int[] FollowedNodeIds { get; init; } = [];
}

internal enum NodeQuantity
{
    Position,
    Velocity,
    Acceleration,
}

internal enum Reduction
{
    Mean,
    Sum,
    Least,
    Greatest,
    LeastSize,
    GreatestSize,
    SumOfSizes,
    SizeOfSum,
    Product,
    SumOfSquares,
    RootOfSquares,
    RootOfSum,

    /// <summary>A switch is met when all the values meet it.</summary>
    All,

    /// <summary>A switch is met when one of the values meets it.</summary>
    Any,
}

/// <summary>The motion of nodes, less that of one other node or of as many.</summary>
internal sealed record NodeSensor(NodeQuantity Quantity, int[] NodeIds, int[] ReferenceNodeIds, Reduction Reduction) : VectorSensor;

/// <summary>The displacement of a rigid body's centre of mass.</summary>
internal sealed record TravelSensor(int RigidPartId) : VectorSensor;

internal enum ForceSource
{
    Wall,
    Contact,
    CrossSection,
}

/// <summary>The force of a wall on the model, on the first side of a contact, or in a cross-section.</summary>
internal sealed record ForceSensor(ForceSource Source, int Id, bool IsMoment = false) : VectorSensor;

/// <summary>How many elements of a kind some parts have lost.</summary>
internal sealed record DeletionSensor(ElementKind Kind, int[] PartIds) : Sensor;

/// <summary>Combines other sensors, each times a sign.</summary>
internal sealed record CombinedSensor(Reduction Reduction, (Sensor Sensor, int Sign)[] Terms) : Sensor;

/// <summary>A test of a sensor against a limit.</summary>
internal sealed record Switch(Sensor Sensor, bool Above, double Limit) : Definition
{
    /// <summary>The limit itself meets it.</summary>
    public bool Inclusive { get; init; }

    /// <summary>It is not looked at before this time.</summary>
    public double Birth { get; init; }

    /// <summary>How long it must be met without a break.</summary>
    public double Window { get; init; }

    /// <summary>How long after that it trips.</summary>
    public double Delay { get; init; }
}

/// <summary>Ends the run when a switch trips.</summary>
/// <param name="Switch">The test.</param>
/// <param name="Description">What was met, in the user's terms.</param>
internal sealed record EndCriterion(Switch Switch, string Description) : Definition;
