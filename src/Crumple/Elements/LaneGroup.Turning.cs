namespace Crumple.Elements;

/// <summary>Rotations that are too large for a shell to take as vectors, as those of a quasi-static step are.</summary>
internal sealed partial class LaneGroup<T>
{
    /// <summary>
    /// Replaces each corner's spin by the one that gives the shell its exact change of transverse shear: that of the angle between
    /// its tangents and the normal that the corner carries. Otherwise turning about two axes at once would shear it, and since a thin
    /// shell is so much stiffer in shear than in bending, its tangent would be far from symmetric.
    /// </summary>
    [MethodImpl(Stage)]
    private void TiltNormals(ref Bundle<T> bundle)
    {
        if (Kind != Modeling.ElementKind.Shell || kernel.TurnsExactly)
        {
            return;
        }

        T step = bundle.Increment.Duration;

        // The diagonals of a quadrilateral, or two sides of a triangle.
        int from = corners - 3, to = corners == 4 ? 3 : 1;
        Vec3<T> first = bundle.Position[2] - bundle.Position[0], second = bundle.Position[to] - bundle.Position[from];
        Vec3<T> firstMove = bundle.Velocity[2] - bundle.Velocity[0], secondMove = bundle.Velocity[to] - bundle.Velocity[from];
        Vec3<T> area = first.Cross(second);
        T inverse = 1.0 / T.Sqrt(area.Dot(area));
        Vec3<T> normal = inverse * area, firstBefore = Vec3<T>.Fma(-step, firstMove, first), secondBefore = Vec3<T>.Fma(-step, secondMove, second);
        for (int corner = 0; corner < corners; corner++)
        {
            Vec3<T> spin = bundle.Spin[corner], swing = spin.Cross(normal);
            T angle = spin.Dot(spin) * step * step;

            // Rodrigues's formula by its series, backwards: the normal less what it was, over the step.
            T sine = T.Fma(T.Fma(T.Fma(T.Fma(angle, 1.0 / 362880, -1.0 / 5040), angle, 1.0 / 120), angle, -1.0 / 6), angle, 1.0);
            T versine = T.Fma(T.Fma(T.Fma(angle, -1.0 / 40320, 1.0 / 720), angle, -1.0 / 24), angle, 0.5);
            Vec3<T> change = Vec3<T>.Fma(-versine * step, spin.Cross(swing), sine * swing);
            bundle.Spin[corner] = Vec3<T>.Fma(spin.Dot(normal), normal, inverse * (firstBefore.Dot(change) * second - secondBefore.Dot(change) * first));
        }
    }
}
