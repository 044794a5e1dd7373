namespace Crumple.Elements.Beams;

/// <summary>The line between an element's two nodes.</summary>
internal static class Chord
{
    /// <summary>Returns the length, and gives the direction now and before the increment, and how much longer it has become.</summary>
    [MethodImpl(Stage)]
    public static T Stretch<T>(ref Bundle<T> bundle, out Vec3<T> axis, out Vec3<T> oldAxis, out T stretch) where T : unmanaged, ILanes<T>
    {
        Vec3<T> chord = bundle.Position[1] - bundle.Position[0], move = (T)bundle.Increment.Duration * (bundle.Velocity[1] - bundle.Velocity[0]), old = chord - move;
        T length = T.Sqrt(chord.Dot(chord)), oldLength = T.Sqrt(old.Dot(old));
        (axis, oldAxis, stretch) = (1.0 / length * chord, 1.0 / oldLength * old, move.Dot(chord + old) / (length + oldLength));
        return length;
    }

    /// <summary>Sets the forces of a tension.</summary>
    [MethodImpl(Inline)]
    public static void Pull<T>(ref Bundle<T> bundle, in Vec3<T> axis, T tension) where T : unmanaged, ILanes<T> =>
        (bundle.Force[0], bundle.Force[1]) = (-tension * axis, tension * axis);

    /// <summary>The results of an element that has only a tension.</summary>
    public static void Describe<T>(ref Bundle<T> bundle, T tension, double area, scoped Span<ElementResult> results) where T : unmanaged, ILanes<T>
    {
        Vec3<T> chord = bundle.Position[1] - bundle.Position[0];
        for (int lane = 0; lane < T.Count; lane++)
        {
            results[lane] = BeamResults.Of(new(chord.Lane(lane).Normalized(), default, default), new(LaneMath.Lane(ref tension, lane), 0, 0), default, area);
        }
    }
}

internal static class BeamResults
{
    /// <summary>The resultants in some axes, and the mean stress that the force gives on an area.</summary>
    public static ElementResult Of(in Matrix3d axes, Vector3d force, Vector3d moment, double area)
    {
        Matrix3d half = area > 0 ? Matrix3d.Outer(axes.X, (force with { X = force.X / 2 }) * axes / area) : default;
        return new() { Force = force, Moment = moment, Stress = half + half.Transposed };
    }
}
