using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Loads;

/// <summary>Gravity, and the other inertial forces of a moving frame.</summary>
internal sealed class BodyForce : Load
{
    private readonly BodyLoad load;
    private readonly SelectedMass selected;
    private readonly bool turns;
    private double value;

    public BodyForce(SolverState state, MeshMasses mesh, BodyLoad load) : base(state)
    {
        (this.load, selected) = (load, new(state, mesh, load.Selection, nodeRotations: false));
        turns = load.Spin != default || load.CoriolisSpin != default || load.AngularAcceleration != default;
        Forces = turns ? new(state, selected.Slots, FillTurning) : new(state, selected.Slots[..selected.TranslationCount], FillUniform);
    }

    public override IEnumerable<(Curve Curve, double Start)> Curves => [(load.Curve, 0)];

    protected override SlotForces Forces { get; }

    protected override bool Prepare() => (value = load.At(State.Clock.Time)) != 0;

    [MethodImpl(Stage)]
    private void FillUniform(int first, ReadOnlySpan<int> slots, Span<Quad> forces)
    {
        var field = (Quad)(-value * load.Acceleration);
        ReadOnlySpan<double> mass = State.Nodes.Mass, shares = selected.Shares.AsSpan(first, slots.Length);
        for (int i = 0; i < slots.Length; i++)
        {
            forces[i] = shares[i] * mass[slots[i]] * field;
        }
    }

    [MethodImpl(Stage)]
    private void FillTurning(int first, ReadOnlySpan<int> slots, Span<Quad> forces)
    {
        Nodes nodes = State.Nodes;
        Matrix3d spin = Matrix3d.Skew(value * load.Spin), byPosition = spin * spin + Matrix3d.Skew(value * load.AngularAcceleration);
        Matrix3d byVelocity = Matrix3d.Skew(2 * value * load.CoriolisSpin);
        for (int i = 0; i < slots.Length; i++)
        {
            int slot = slots[i];
            Vector3d inertial = slot >= nodes.Count ? BodyMoment(slot)
                : nodes.Mass[slot] * (value * load.Acceleration + byPosition * (nodes.Position[slot] - load.Centre) + byVelocity * nodes.Velocity[slot]);
            forces[i] = -selected.Shares[first + i] * (Quad)inertial;
        }
    }

    /// <summary>The moment about a rigid body's centre of the same field, integrated over its mass.</summary>
    private Vector3d BodyMoment(int slot)
    {
        Matrix3d inertia = SelectedMass.InertiaAt(State.Nodes, slot) ?? default, spread = Matrix3d.Diagonal(0.5 * inertia.Trace) - inertia;
        Vector3d spin = value * load.Spin;
        return Vector3d.Cross(spin, inertia * spin) + value * (inertia * load.AngularAcceleration) + 2 * value * Vector3d.Cross(spread * load.CoriolisSpin, State.Nodes.Velocity[slot]);
    }
}
