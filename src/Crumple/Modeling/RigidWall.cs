namespace Crumple.Modeling;

internal enum WallForm
{
    /// <summary>Stops only what comes from the front.</summary>
    Flat,
    Prism,
    Cylinder,
    Sphere,
}

internal enum WallGrip
{
    Coulomb,

    /// <summary>A node may leave, but not slide.</summary>
    NoSliding,

    /// <summary>A node that hits fast enough may slide, but not leave.</summary>
    WeldedSliding,

    /// <summary>A node that hits fast enough stays where it hit.</summary>
    Welded,
}

/// <summary>A shape that nodes cannot enter.</summary>
/// <param name="Id">As in the history of walls.</param>
/// <param name="Form">Its shape.</param>
/// <param name="NodeIds">The nodes that it stops.</param>
/// <param name="Origin">A corner of the front face, the centre of a cylinder's top, or that of a sphere.</param>
/// <param name="Axes">Rows: the two edges of the front face, and its normal, which is a cylinder's axis.</param>
internal sealed record RigidWall(int Id, WallForm Form, int[] NodeIds, Vector3d Origin, Matrix3d Axes) : Definition
{
    public override int SpareNodes => Mass > 0 ? 1 : 0;

    /// <summary>The lengths along the two edges, and the depth against the normal; 0 has no end.</summary>
    public Vector3d Size { get; init; }

    public double Radius { get; init; }

    /// <summary>The nodes are kept inside the shape.</summary>
    public bool Encloses { get; init; }

    public WallGrip Grip { get; init; }

    public double Friction { get; init; }

    /// <summary>The speed of impact above which a node is welded.</summary>
    public double WeldingSpeed { get; init; }

    public double Birth { get; init; }

    public double Death { get; init; } = double.PositiveInfinity;

    /// <summary>If positive, the wall moves freely along its normal, from <see cref="Speed"/>.</summary>
    public double Mass { get; init; }

    public double Speed { get; init; }

    /// <summary>Drives a wall that has no mass, along its direction.</summary>
    public PrescribedMotion? Motion { get; init; }
}
