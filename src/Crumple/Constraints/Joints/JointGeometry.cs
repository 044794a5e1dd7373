using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Constraints.Joints;

/// <summary>The independent equations of a joint, in terms of the poses of its ends.</summary>
internal sealed class JointGeometry
{
    public const int MostEquations = 6;
    private readonly Joint joint;
    private readonly Vector3d firstOffset, secondOffset;
    private readonly double distance;

    /// <summary>The axis and two directions across it, as they were at the start.</summary>
    private readonly Matrix3d axes;

    /// <summary>How far a screw has turned, whole turns included.</summary>
    private double turned;

    /// <summary>The two points are where the joint is on each end, and differ only for <see cref="JointKind.Distance"/>.</summary>
    public JointGeometry(Joint joint, Vector3d firstCentre, Vector3d firstPoint, Vector3d secondCentre, Vector3d secondPoint)
    {
        (this.joint, firstOffset, secondOffset, distance) = (joint, firstPoint - firstCentre, secondPoint - secondCentre, (secondPoint - firstPoint).Length);
        axes = joint.Axis == default ? Matrix3d.Identity : Matrix3d.Axes(joint.Axis, joint.Axis.Perpendicular());
    }

    /// <summary>From the second end's centre to the joint.</summary>
    public Vector3d SecondArm(in Pose second) => second.Rotation * secondOffset;

    /// <summary>Returns how many equations there are. The first is always one of translation.</summary>
    [MethodImpl(Stage)]
    public int Evaluate(in Pose first, in Pose second, Span<Equation> equations)
    {
        Matrix3d own = axes * first.Rotation.Transposed, other = axes * second.Rotation.Transposed;
        Vector3d arm = SecondArm(second), firstArm = first.Rotation * firstOffset, apart = second.Centre + arm - first.Centre - firstArm;
        JointKind kind = joint.Kind;
        if (kind == JointKind.Distance)
        {
            equations[0] = Along(apart.Normalized()) with { Value = apart.Length - distance };
            return 1;
        }

        int count = 0;
        if (kind is not (JointKind.Cylindrical or JointKind.Translational))
        {
            equations[count++] = kind == JointKind.Screw ? Along(own.X) + -joint.Lead * Equation.Turn(Turn(own, other), own.X) : Along(own.X);
        }

        if (kind != JointKind.Planar)
        {
            (equations[count++], equations[count++]) = (Along(own.Y), Along(own.Z));
        }

        if (kind == JointKind.Universal)
        {
            equations[count++] = Angle(own.X, second.Rotation * joint.SecondAxis, Vector3d.Dot(axes.X, joint.SecondAxis));
        }
        else if (kind != JointKind.Spherical)
        {
            (equations[count++], equations[count++]) = (Angle(own.Y, other.X), Angle(own.Z, other.X));
        }

        if (kind is JointKind.Translational or JointKind.Locking)
        {
            equations[count++] = Angle(own.Z, other.Y);
        }

        return count;

        Equation Along(Vector3d direction) => Equation.Slide(direction, firstArm, arm, apart);
    }

    /// <summary>Keeps count of a screw's whole turns.</summary>
    public void Follow(in Pose first, in Pose second) =>
        turned = joint.Kind == JointKind.Screw ? Turn(axes * first.Rotation.Transposed, axes * second.Rotation.Transposed) : 0;

    public void Archive(StateArchive archive) => archive.Value(ref turned);

    /// <summary>Keeps the cosine between a direction of the first end and one of the second.</summary>
    private static Equation Angle(Vector3d first, Vector3d second, double cosine = 0) => Equation.Turn(Vector3d.Dot(first, second) - cosine, Vector3d.Cross(second, first));

    private double Turn(in Matrix3d own, in Matrix3d other) => turned + Math.IEEERemainder(Math.Atan2(Vector3d.Dot(other.Y, own.Z), Vector3d.Dot(other.Y, own.Y)) - turned, Math.Tau);
}
