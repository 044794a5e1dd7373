using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Solvers.Static;

/// <summary>The inertial forces of Newmark's (1959) method, as one more function of a step's displacement.</summary>
internal sealed class Inertia(SolverState state, Configuration configuration, Equations equations)
{
    private readonly ImplicitDynamics control = state.Model.Control<ImplicitDynamics>();
    private readonly Nodes nodes = state.Nodes;

    /// <summary>The first two are at the start of the step, the others at its end.</summary>
    private readonly VectorField velocity = Field(state), acceleration = Field(state), nextVelocity = Field(state), nextAcceleration = Field(state);

    /// <summary>How much of the mass acts in this step.</summary>
    public double Share { get; private set; }

    public bool Acts => Share > 0;

    public void Open(bool isReleased) => Share = isReleased ? 0 : control.ShareAt(0.5 * (configuration.From + configuration.To));

    /// <summary>Takes over the velocities that the nodes have.</summary>
    public void Adopt()
    {
        for (int slot = 0; slot < velocity.Length; slot++)
        {
            (velocity.Quads[slot], acceleration.Quads[slot]) = (nodes.VelocityNow(slot, state.Clock.ShareBefore), default);
        }
    }

    /// <summary>Adds the accelerations that some unbalanced forces, gathered to the bodies, give.</summary>
    public void Accelerate(VectorField forces)
    {
        for (int slot = 0; slot < nodes.SlotCount; slot++)
        {
            acceleration[slot] += nodes.InverseMass[slot] / Share * (state.HeldMobilities[state.HeldIndex[slot]] * forces[slot]);
        }

        foreach (RigidBody body in state.Bodies.Where(body => !body.IsReleased))
        {
            Spatial change = 1 / Share * (body.Mobility * new Spatial(forces[body.Centre], forces[nodes.RotationOf(body.Centre)]));
            acceleration[body.Centre] += change.Linear;
            acceleration[nodes.RotationOf(body.Centre)] += change.Angular;
        }
    }

    public void Predict(VectorField move) => velocity.ScaleInto(configuration.Step, move);

    /// <summary>The end of the step has the motion of its start.</summary>
    public void Hold()
    {
        velocity.Quads.CopyTo(nextVelocity.Quads);
        acceleration.Quads.CopyTo(nextAcceleration.Quads);
    }

    [MethodImpl(Stage)]
    public void Resolve(VectorField move)
    {
        double step = configuration.Step, scale = 1 / (control.Beta * step * step);
        for (int slot = 0; slot < velocity.Length; slot++)
        {
            Quad before = acceleration.Quads[slot], after = scale * (move.Quads[slot] - step * velocity.Quads[slot] - (0.5 - control.Beta) * step * step * before);
            (nextAcceleration.Quads[slot], nextVelocity.Quads[slot]) = (after, velocity.Quads[slot] + step * ((1 - control.Gamma) * before + control.Gamma * after));
        }
    }

    /// <summary>Along driven directions the method would ring for ever after each corner of a curve, so plain differences replace it.</summary>
    public void SteadyDriven(VectorField move, VectorField scratch)
    {
        double rate = 1 / configuration.Step;
        Replace(nextVelocity, slot => rate * move.Quads[slot]);
        Replace(nextAcceleration, slot => rate * (nextVelocity.Quads[slot] - velocity.Quads[slot]));

        void Replace(VectorField field, Func<int, Quad> driven)
        {
            for (int slot = 0; slot < field.Length; slot++)
            {
                scratch.Quads[slot] = field.Quads[slot] - driven(slot);
            }

            equations.Project(scratch, scratch, ofForces: false);
            for (int slot = 0; slot < field.Length; slot++)
            {
                field.Quads[slot] = scratch.Quads[slot] + driven(slot);
            }
        }
    }

    [MethodImpl(Stage)]
    public void AddForces(VectorField forces)
    {
        for (int slot = 0; slot < nodes.SlotCount && Acts; slot++)
        {
            forces.Quads[slot] -= Share * nodes.Mass[slot] * nextAcceleration.Quads[slot];
        }

        foreach (RigidBody body in state.Bodies.Where(body => Acts && !body.IsReleased))
        {
            (int slot, Matrix3d inertia) = (nodes.RotationOf(body.Centre), InertiaOf(body));
            forces[slot] -= Share * (inertia * nextAcceleration[slot] + Vector3d.Cross(nextVelocity[slot], inertia * nextVelocity[slot]));
        }
    }

    public void AddStiffness(Assembly assembly)
    {
        double scale = Share / (control.Beta * configuration.Step * configuration.Step);
        for (int slot = 0; slot < nodes.SlotCount && Acts; slot++)
        {
            RigidBody? spinning = slot >= nodes.Count + nodes.MeshCount ? nodes.Body[slot - nodes.Count] : null;
            assembly.AddTerm(slot, Matrix3d.Identity);
            assembly.AddSpring(scale * (spinning is null ? Matrix3d.Diagonal(nodes.Mass[slot]) : InertiaOf(spinning)));
        }
    }

    /// <summary>The step is accepted.</summary>
    public void Advance()
    {
        nextVelocity.ScaleInto(Acts ? 1 : 0, velocity);
        nextAcceleration.ScaleInto(Acts ? 1 : 0, acceleration);
    }

    /// <summary>Gives the nodes velocities on either side of the present time, from which output takes the velocity and the acceleration.</summary>
    public void Show()
    {
        Show(0.5 * state.Clock.NextStep);
        nodes.Velocity.Quads.CopyTo(nodes.NextVelocity.Quads);
        Show(-0.5 * state.Clock.PreviousStep);
    }

    public void Archive(StateArchive archive)
    {
        archive.Values(velocity.Quads);
        archive.Values(acceleration.Quads);
    }

    private static VectorField Field(SolverState state) => new(state.Model.All<ImplicitDynamics>().Any() ? state.Nodes.SlotCount : 0);

    private static Matrix3d InertiaOf(RigidBody body) => body.Orientation * body.Inertia * body.Orientation.Transposed;

    private void Show(double ahead)
    {
        nodes.Velocity.Quads.Clear();
        for (int slot = 0; slot < velocity.Length && Acts; slot++)
        {
            nodes.Velocity.Quads[slot] = Quad.Fma(ahead, acceleration.Quads[slot], velocity.Quads[slot]);
        }

        foreach (RigidBody body in state.Bodies.Where(body => !body.IsReleased))
        {
            body.Launch(nodes.Velocity[body.Centre], nodes.Velocity[nodes.RotationOf(body.Centre)]);
        }
    }
}
