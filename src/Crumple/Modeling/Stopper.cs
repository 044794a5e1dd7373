namespace Crumple.Modeling;

/// <summary>Limits how far and how fast the centre of a rigid body moves along a direction. Each limit is a curve of time, or null.</summary>
internal sealed record Stopper(int PartId, Vector3d Direction, StopperBound? Lower, StopperBound? Upper, Curve? Speed) : Definition
{
    public double Birth { get; init; }

    public double Death { get; init; } = double.PositiveInfinity;
}

/// <summary>A coordinate, or else a displacement.</summary>
internal sealed record StopperBound(Curve Curve, bool IsDisplacement);
