using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Constraints.Joints;

/// <summary>The springs, dampers, friction and stops on the three angles between two rigid bodies.</summary>
internal sealed class JointSpring : Feature
{
    /// <summary>Near a quarter turn about y the other two axes line up, and their moments would grow without bound.</summary>
    private const double SmallestCosine = 0.05;
    private readonly SolverState state;
    private readonly JointStiffness definition;
    private readonly RigidBody first, second;

    /// <summary>The largest slopes for each angle, times the number of springs that share a body with this one.</summary>
    private readonly (double Stiffness, double Damping)[] bounds;
    private History history, trial;
    private Vector3d elastic, viscous;

    private JointSpring(SolverState state, JointStiffness definition, int sharing)
    {
        (this.state, this.definition, first, second) = (state, definition, state.BodyOfPart[definition.FirstPartId], state.BodyOfPart[definition.SecondPartId]);
        bounds = Array.ConvertAll(definition.Angles, angle => (sharing * (Steepest(angle.Spring) + 2 * angle.Stiffness), sharing * Steepest(angle.Damper)));
        history.Angles = Measure(out _);
    }

    /// <summary>Half of the limit for these springs alone, since elements may act on the bodies too.</summary>
    public override double StableStep
    {
        get
        {
            Measure(out Matrix3d levers);
            (double squared, double decay) = (0, 0);
            for (int axis = 0; axis < 3; axis++)
            {
                double mobility = Math.Abs(Vector3d.Dot(levers[axis], (first.Mobility.Angular + second.Mobility.Angular) * levers[axis]));
                (squared, decay) = (squared + bounds[axis].Stiffness * mobility, decay + 0.5 * bounds[axis].Damping * mobility);
            }

            return 1 / (Math.Sqrt(squared + decay * decay) + decay);
        }
    }

    public static IEnumerable<Feature> Create(SolverState state)
    {
        JointStiffness[] all = [.. state.Model.All<JointStiffness>().Where(spring => state.BodyOfPart.ContainsKey(spring.FirstPartId) && state.BodyOfPart.ContainsKey(spring.SecondPartId))];
        ILookup<RigidBody, RigidBody> ends = all.SelectMany(spring => new[] { state.BodyOfPart[spring.FirstPartId], state.BodyOfPart[spring.SecondPartId] }).ToLookup(body => body);
        return all.Select(spring => new JointSpring(state, spring, Math.Max(ends[state.BodyOfPart[spring.FirstPartId]].Count(), ends[state.BodyOfPart[spring.SecondPartId]].Count())));
    }

    public override void AddForces()
    {
        trial.Angles = Measure(out Matrix3d levers);
        Span<double> friction = stackalloc double[3];
        (elastic, viscous) = (default, default);
        for (int axis = 0; axis < 3; axis++)
        {
            AngleResistance law = definition.Angles[axis];
            double angle = trial.Angles[axis], limit = Math.Abs(law.Friction?.At(angle) ?? 0);
            friction[axis] = Math.Clamp(history.Friction[axis] + law.Stiffness * (angle - history.Angles[axis]), -limit, limit);
            elastic -= ((law.Spring?.At(angle) ?? 0) + friction[axis] + law.Stiffness * (angle - Math.Clamp(angle, law.LowerStop, law.UpperStop))) * levers[axis];
            viscous -= (law.Damper?.At(Vector3d.Dot(levers[axis], Relative(state.Nodes.Velocity))) ?? 0) * levers[axis];
        }

        trial.Friction = new(friction[0], friction[1], friction[2]);
        state.Forces[0].AddMoment(state.Nodes.RotationOf(second.Centre), elastic + viscous);
        state.Forces[0].AddMoment(state.Nodes.RotationOf(first.Centre), -(elastic + viscous));
    }

    public override void Settle(RowSet rows)
    {
        history = trial;
        (Vector3d before, Vector3d after) = (Relative(state.Nodes.Velocity), Relative(state.Nodes.NextVelocity));
        state.Energy.Book(Account.Internal, new(Vector3d.Dot(elastic, before), Vector3d.Dot(elastic, after)));
        state.Energy.Book(Account.Damping, new(Vector3d.Dot(viscous, before), Vector3d.Dot(viscous, after)));
    }

    public override void Archive(StateArchive archive) => archive.Value(ref history);

    private static double Steepest(Curve? curve) => curve is null ? 0 : Enumerable.Range(0, curve.X.Length).Max(line => Math.Abs(curve.Slope(line)));

    private Vector3d Relative(VectorField velocities) => velocities[state.Nodes.RotationOf(second.Centre)] - velocities[state.Nodes.RotationOf(first.Centre)];

    /// <summary>The angles that are nearest to the last ones, and for each the vector that gives its rate from the relative spin.</summary>
    private Vector3d Measure(out Matrix3d levers)
    {
        Matrix3d own = definition.FirstAxes * first.Orientation.Transposed, other = definition.SecondAxes * second.Orientation.Transposed, turn = own * other.Transposed;
        Vector3d angles = new(Math.Atan2(-turn.Y.Z, turn.Z.Z), Math.Atan2(turn.X.Z, double.Hypot(turn.X.X, turn.X.Y)), Math.Atan2(-turn.X.Y, turn.X.X));
        Vector3d change = Wrapped(angles - history.Angles), twin = Wrapped(new Vector3d(angles.X + Math.PI, Math.PI - angles.Y, angles.Z + Math.PI) - history.Angles);
        angles = history.Angles + (change.LengthSquared <= twin.LengthSquared ? change : twin);
        Vector3d middle = Math.Cos(angles.X) * own.Y + Math.Sin(angles.X) * own.Z;
        double cosine = Math.CopySign(Math.Max(Math.Abs(Math.Cos(angles.Y)), SmallestCosine), Math.Cos(angles.Y));
        levers = new(Vector3d.Cross(middle, other.Z) / cosine, middle, Vector3d.Cross(own.X, middle) / cosine);
        return angles;

        static Vector3d Wrapped(Vector3d v) => new(Math.IEEERemainder(v.X, Math.Tau), Math.IEEERemainder(v.Y, Math.Tau), Math.IEEERemainder(v.Z, Math.Tau));
    }

    private struct History
    {
        public Vector3d Angles, Friction;
    }
}
