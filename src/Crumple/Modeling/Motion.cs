namespace Crumple.Modeling;

[Flags]
internal enum Freedoms
{
    None = 0,
    X = 1,
    Y = 2,
    Z = 4,
    AboutX = 8,
    AboutY = 16,
    AboutZ = 32,
    Translations = X | Y | Z,
    Rotations = AboutX | AboutY | AboutZ,
    All = Translations | Rotations,
}

/// <summary>Holds nodes still along, or about, some of three axes.</summary>
internal sealed record Support(int[] NodeIds, Freedoms Fixed) : Definition
{
    /// <summary>The directions, as rows.</summary>
    public Matrix3d Axes { get; init; } = Matrix3d.Identity;

    public double Birth { get; init; }

    public double Death { get; init; } = double.PositiveInfinity;
}

internal enum MotionQuantity
{
    Velocity,
    Acceleration,
    Displacement,
}

internal enum MotionShape
{
    /// <summary>Along the direction; motion across it is free.</summary>
    Along,

    /// <summary>Along the direction, with no motion across it.</summary>
    OnlyAlong,

    /// <summary>The rotational freedom about the direction.</summary>
    About,

    /// <summary>The rotational freedom about the direction, with none about the other two.</summary>
    OnlyAbout,

    /// <summary>Nodes circle the axis through <see cref="PrescribedMotion.Centre"/>, keeping their radius, and are free along it.</summary>
    Circling,

    /// <summary>Nodes circle the axis, and their radius is free too.</summary>
    CirclingFreely,
}

/// <summary>Drives nodes, or the centre of mass of a rigid part. The curve's time counts from <see cref="Birth"/>.</summary>
internal sealed record PrescribedMotion(MotionShape Shape, Vector3d Direction, MotionQuantity Quantity, Curve Curve, double Scale) : Definition
{
    public int[] NodeIds { get; init; } = [];

    /// <summary>A rigid part or nodal rigid body; 0 when nodes are driven.</summary>
    public int RigidPartId { get; init; }

    /// <summary>The direction turns with the rigid body.</summary>
    public bool TurnsWithBody { get; init; }

    public Vector3d Centre { get; init; }

    public double Birth { get; init; }

    public double Death { get; init; } = double.PositiveInfinity;
}

/// <summary>A node at x starts at Velocity + Spin × (x - Centre), turning at NodalSpin. A later definition replaces an earlier one.</summary>
internal sealed record InitialVelocity(int[] NodeIds, Vector3d Velocity) : Definition
{
    public Vector3d Spin { get; init; }

    public Vector3d Centre { get; init; }

    public Vector3d NodalSpin { get; init; }
}

/// <summary>The starting velocity of a rigid body's centre of mass, which overrides that of its nodes.</summary>
internal sealed record RigidInitialVelocity(int PartId, Vector3d Velocity, Vector3d Spin) : Definition
{
    /// <summary>It came with the body's mass properties, so that a card of initial velocities may ask to replace it.</summary>
    public bool IsReplaceable { get; init; }
}

/// <summary>Adds the mass to each of the nodes.</summary>
internal sealed record PointMass(int[] NodeIds, double Mass) : Definition
{
    /// <summary>Rotary inertia, the same about every axis.</summary>
    public double Inertia { get; init; }
}
