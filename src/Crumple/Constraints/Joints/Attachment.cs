using Crumple.State;

namespace Crumple.Constraints.Joints;

/// <summary>Where something that can turn is, and its rotation since the start.</summary>
internal readonly record struct Pose(Vector3d Centre, Matrix3d Rotation);

/// <summary>One end of a joint: a rigid body, or a node that is treated as a small one.</summary>
internal sealed class Attachment(SolverState state, int node)
{
    private readonly Nodes nodes = state.Nodes;
    private readonly RigidBody? body = state.Nodes.Body[node];
    private Matrix3d rotation = Matrix3d.Identity;

    public int Carrier { get; } = state.Nodes.CarrierOf(node);

    public int SpinSlot => nodes.RotationOf(Carrier);

    /// <summary>A node of solids alone has no rotations.</summary>
    public bool CanTurn => body is not null || nodes.Mass[SpinSlot] > 0;

    public bool IsGone => nodes.IsRetired[Carrier];

    public Pose Pose => new(nodes.Position[Carrier], body?.Orientation ?? rotation);

    /// <summary>Over the step that led to the present time.</summary>
    public Spatial Velocity => new(nodes.Velocity[Carrier], nodes.Velocity[SpinSlot]);

    public Spatial NextVelocity => new(nodes.NextVelocity[Carrier], nodes.NextVelocity[SpinSlot]);

    public Mobility Mobility => body?.Mobility ?? new(MobilityOf(Carrier), default, MobilityOf(SpinSlot));

    /// <summary>As if nothing held it.</summary>
    public Mobility FreeMobility => body?.FreeMobility ?? new(Matrix3d.Diagonal(nodes.InverseMass[Carrier]), default, Matrix3d.Diagonal(nodes.InverseMass[SpinSlot]));

    /// <summary>Where it would be after the next step, if it went on as it came.</summary>
    public Pose Coasting => new(Pose.Centre + state.Clock.NextStep * Velocity.Linear, Matrix3d.Rotation(state.Clock.NextStep * Velocity.Angular) * Pose.Rotation);

    public void Push(Spatial load)
    {
        state.Forces[0].AddForce(Carrier, load.Linear);
        state.Forces[0].AddMoment(SpinSlot, load.Angular);
    }

    /// <summary>Called once the next step's velocities are final.</summary>
    public void Advance() => rotation = body is null ? Matrix3d.Rotation(state.Clock.NextStep * nodes.NextVelocity[SpinSlot]) * rotation : rotation;

    public void Archive(StateArchive archive) => archive.Value(ref rotation);

    private Matrix3d MobilityOf(int slot) => nodes.InverseMass[slot] * state.HeldMobilities[state.HeldIndex[slot]];
}
