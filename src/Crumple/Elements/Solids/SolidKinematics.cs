using Crumple.Materials;

namespace Crumple.Elements.Solids;

/// <summary>Strain and rotation increments after Hughes and Winget (1980), which are exact for a rigid rotation of any size.</summary>
internal static class SolidKinematics
{
    /// <param name="end">G: the gradient of the displacement increment on the shape at its end.</param>
    /// <param name="motion">Gets the gradient at mid-step, G (I - G/2)⁻¹, with its strain and rotation.</param>
    [MethodImpl(Stage)]
    public static void FromEndGradient<T>(in Mat3<T> end, ref SolidMotion<T> motion) where T : unmanaged, ILanes<T>
    {
        T half = -0.5;
        Vec3<T> x = new(T.Fma(half, end.X.X, 1.0), half * end.X.Y, half * end.X.Z);
        Vec3<T> y = new(half * end.Y.X, T.Fma(half, end.Y.Y, 1.0), half * end.Y.Z);
        Vec3<T> z = new(half * end.Z.X, half * end.Z.Y, T.Fma(half, end.Z.Z, 1.0));
        Mat3<T> cofactors = new() { X = y.Cross(z), Y = z.Cross(x), Z = x.Cross(y) };
        T inverse = 1.0 / x.Dot(cofactors.X);
        motion.Gradient.X = inverse * cofactors.Times(end.X);
        motion.Gradient.Y = inverse * cofactors.Times(end.Y);
        motion.Gradient.Z = inverse * cofactors.Times(end.Z);
        Split(ref motion);
    }

    /// <summary>Sets the strain and the rotation from the gradient at mid-step.</summary>
    [MethodImpl(Stage)]
    public static void Split<T>(ref SolidMotion<T> motion) where T : unmanaged, ILanes<T>
    {
        ref Mat3<T> gradient = ref motion.Gradient;
        motion.Strain = new(gradient.X.X, gradient.Y.Y, gradient.Z.Z,
            (gradient.X.Y + gradient.Y.X) * 0.5, (gradient.Y.Z + gradient.Z.Y) * 0.5, (gradient.Z.X + gradient.X.Z) * 0.5);
        Vec3<T> a = (T)0.25 * new Vec3<T>(gradient.Z.Y - gradient.Y.Z, gradient.X.Z - gradient.Z.X, gradient.Y.X - gradient.X.Y);
        T scale = 2.0 / (a.Dot(a) + 1.0), diagonal = scale - 1.0;
        Vec3<T> b = scale * a;
        motion.Rotation.X = new(T.Fma(b.X, a.X, diagonal), T.Fma(b.X, a.Y, -b.Z), T.Fma(b.X, a.Z, b.Y));
        motion.Rotation.Y = new(T.Fma(b.Y, a.X, b.Z), T.Fma(b.Y, a.Y, diagonal), T.Fma(b.Y, a.Z, -b.X));
        motion.Rotation.Z = new(T.Fma(b.Z, a.X, -b.Y), T.Fma(b.Z, a.Y, b.X), T.Fma(b.Z, a.Z, diagonal));
    }
}
