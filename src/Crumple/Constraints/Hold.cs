using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Constraints;

/// <summary>One direction in which a node, or a point of a rigid body, is held still or driven.</summary>
/// <param name="Node">A node, or the centre of a rigid body.</param>
/// <param name="Direction">A unit vector; for a circling node, the axis.</param>
/// <param name="Turning">It holds the rotation about the direction.</param>
/// <param name="Birth">When it starts to act.</param>
/// <param name="Death">When it stops.</param>
/// <param name="Drive">Null holds it still.</param>
internal readonly record struct Hold(int Node, Vector3d Direction, bool Turning, double Birth, double Death, Drive? Drive = null)
{
    /// <summary>For a circling node: this hold keeps its radius.</summary>
    public bool Radial { get; init; }

    public bool ActsAt(double time) => time >= Birth && time < Death;

    /// <summary>Every hold of a model. Driven ones come first, since they win where a support holds the same direction.</summary>
    public static IEnumerable<Hold> All(SolverState state, List<Drive> drives)
    {
        Model model = state.Model;
        IEnumerable<Hold> supported = model.All<Support>().SelectMany(support => state.Nodes.IndicesOf(support.NodeIds)
            .SelectMany(node => Still(node, support.Fixed, support.Axes, support.Birth, support.Death)));
        IEnumerable<Hold> centres = model.Parts.Where(part => part.Material is RigidMaterial)
            .Select(part => (PartId: part.Id, ((RigidMaterial)part.Material).Fixed, ((RigidMaterial)part.Material).Axes))
            .Concat(model.All<NodalRigidBody>().Select(body => (body.PartId, body.Fixed, body.Axes)))
            .Where(entry => state.BodyOfPart.GetValueOrDefault(entry.PartId)?.PartId == entry.PartId)
            .SelectMany(entry => Still(state.BodyOfPart[entry.PartId].Centre, entry.Fixed, entry.Axes, 0, double.PositiveInfinity));
        return drives.SelectMany(drive => Driven(state, drive)).Concat(centres).Concat(supported)
            .Where(hold => !hold.Turning || state.Nodes.HasRotations);
    }

    private static IEnumerable<Hold> Still(int node, Freedoms freedoms, Matrix3d axes, double birth, double death) =>
        Enumerable.Range(0, 6).Where(bit => ((int)freedoms >> bit & 1) != 0).Select(bit => new Hold(node, axes[bit % 3], bit >= 3, birth, death));

    private static IEnumerable<Hold> Driven(SolverState state, Drive drive)
    {
        PrescribedMotion motion = drive.Motion;
        Vector3d along = motion.Direction.Normalized(), across = along.Perpendicular();
        bool turning = motion.Shape is MotionShape.About or MotionShape.OnlyAbout;
        int[] nodes = state.BodyOfPart.TryGetValue(motion.RigidPartId, out RigidBody? body) ? [body.Centre] : state.Nodes.IndicesOf(motion.NodeIds);
        foreach (int node in nodes)
        {
            Hold hold = new(node, along, turning, motion.Birth, motion.Death, drive);
            yield return hold;
            if (motion.Shape is MotionShape.OnlyAlong or MotionShape.OnlyAbout)
            {
                yield return hold with { Direction = across, Drive = null };
                yield return hold with { Direction = Vector3d.Cross(along, across), Drive = null };
            }
            else if (motion.Shape == MotionShape.Circling)
            {
                yield return hold with { Radial = true };
            }
        }
    }

    /// <summary>The direction that it holds over the next step, and the speed along it.</summary>
    [MethodImpl(Stage)]
    public (Vector3d Direction, double Speed) Demand(SolverState state)
    {
        if (Drive is null)
        {
            return (Direction, 0);
        }

        if (Drive.Motion.Shape is not (MotionShape.Circling or MotionShape.CirclingFreely))
        {
            Vector3d direction = Drive.Motion.TurnsWithBody && state.Nodes.Body[Node] is { } body ? body.MiddleOrientation * Direction : Direction;
            return (direction, Drive.Motion.Quantity != MotionQuantity.Acceleration ? Drive.Speed
                : Vector3d.Dot(direction, state.Nodes.Velocity[Turning ? state.Nodes.RotationOf(Node) : Node]) + Drive.Gain);
        }

        // The chord of the arc, so that the radius does not creep.
        Vector3d arm = (state.Nodes.Position[Node] - Drive.Motion.Centre).Across(Direction);
        double step = state.Clock.NextStep, radius = arm.Length;
        Vector3d outward = radius > 0 ? arm / radius : Direction.Perpendicular();
        (double sine, double cosine) = Drive.Turn;
        return Radial ? (outward, radius * (cosine - 1) / step) : (Vector3d.Cross(Direction, outward), radius * sine / step);
    }
}

/// <summary>Follows the curve of a prescribed motion.</summary>
internal sealed class Drive(PrescribedMotion motion, double endTime)
{
    public PrescribedMotion Motion => motion;

    public bool EndsEarly { get; } = motion.Curve.Within(Math.Min(endTime, motion.Death) - motion.Birth) < Math.Min(endTime, motion.Death) - motion.Birth;

    /// <summary>For an acceleration: what it adds to the speed of the step before.</summary>
    public double Gain { get; private set; }

    /// <summary>The mean over the next step.</summary>
    public double Speed { get; private set; }

    /// <summary>The sine and cosine of what it travels in the next step, taken as an angle.</summary>
    public (double Sine, double Cosine) Turn { get; private set; }

    public static Drive Create(SolverState state, PrescribedMotion motion)
    {
        Drive drive = new(motion, state.Model.Control<Termination>().EndTime);
        if (drive.EndsEarly && (motion.Quantity == MotionQuantity.Displacement ? motion.Curve.SlopeAt(motion.Curve.X[^1]) : motion.Curve.Y[^1]) != 0)
        {
            state.Diagnostics.Warning("curve-ends-early", motion.Location,
                FormattableString.Invariant($"curve {motion.Curve.Id} ends at {motion.Curve.X[^1]:G6}, before the run does, and then drives no further"),
                "Add a point at or after the end time if the motion is to go on.");
        }

        return drive;
    }

    /// <summary>Depends on the clock alone, so a step may be tried again.</summary>
    public void Prepare(Clock clock)
    {
        double from = clock.Time - motion.Birth, to = from + clock.NextStep;
        if (from < 0)
        {
            return;
        }

        // A displacement is measured from where the drive took hold, even if its curve does not start at zero.
        bool first = clock.Cycle == 0 || from < clock.PreviousStep;
        Speed = motion.Scale * motion.Quantity switch
        {
            MotionQuantity.Displacement => (Displacement(to) - (first ? 0 : Displacement(from))) / clock.NextStep,
            MotionQuantity.Velocity => Integral(from, to) / clock.NextStep,
            _ => Integral(0, 0.5 * (from + to)),
        };
        Turn = Math.SinCos(Speed * clock.NextStep);
        Gain = motion.Scale * Integral(first ? 0 : from - 0.5 * clock.PreviousStep, 0.5 * (from + to));
    }

    /// <summary>Beyond the ends of its curve, a displacement stays.</summary>
    private double Displacement(double time) => motion.Curve.At(Within(time));

    /// <summary>Beyond the ends of its curve, a velocity or an acceleration is zero.</summary>
    private double Integral(double from, double to) => motion.Curve.Integral(Within(from), Within(to));

    /// <summary>The step after the end time gives the last velocities, so a curve that lasts until then goes on.</summary>
    private double Within(double time) => time > motion.Curve.X[0] && !EndsEarly ? time : motion.Curve.Within(time);
}
