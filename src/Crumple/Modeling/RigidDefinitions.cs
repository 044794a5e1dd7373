namespace Crumple.Modeling;

/// <summary>Nodes that move as one rigid body, which other definitions name as they would a rigid part.</summary>
internal sealed record NodalRigidBody(int PartId, int[] NodeIds) : Definition
{
    public override int SpareNodes => 1;

    public Freedoms Fixed { get; init; }

    public Matrix3d Axes { get; init; } = Matrix3d.Identity;
}

/// <summary>Nodes that move with a rigid part.</summary>
internal sealed record ExtraNodes(int PartId, int[] NodeIds) : Definition;

/// <summary>Makes a rigid part one body with another, whose supports and motion then govern.</summary>
internal sealed record MergedRigidBodies(int LeadPartId, int PartId) : Definition;

/// <summary>Mass properties that replace those of a rigid body's mesh. The inertia is about the centre, in global axes.</summary>
internal sealed record RigidInertia(int PartId, double Mass, Vector3d Centre, Matrix3d Inertia) : Definition;
