using Crumple.State;

namespace Crumple.Constraints.Joints;

/// <summary>A measure of how the two ends of a joint stand, and its rate for their unit velocities and spins.</summary>
internal readonly record struct Equation(double Value, Spatial First, Spatial Second)
{
    public static Equation operator +(in Equation a, in Equation b) => new(a.Value + b.Value, a.First + b.First, a.Second + b.Second);

    public static Equation operator *(double scale, in Equation a) => new(scale * a.Value, scale * a.First, scale * a.Second);

    /// <summary>How far apart two points, each at an arm from its end's centre, are along a direction that turns with the first end.</summary>
    public static Equation Slide(Vector3d direction, Vector3d firstArm, Vector3d secondArm, Vector3d apart) =>
        new(Vector3d.Dot(direction, apart), new(-direction, Vector3d.Cross(direction, firstArm + apart)), new(direction, Vector3d.Cross(secondArm, direction)));

    /// <summary>A value whose rate is the relative spin times a lever.</summary>
    public static Equation Turn(double value, Vector3d lever) => new(value, new(default, -lever), new(default, lever));

    public double Dot(Spatial ofFirst, Spatial ofSecond) => Spatial.Dot(First, ofFirst) + Spatial.Dot(Second, ofSecond);
}
