using Crumple.Materials;

namespace Crumple.Elements.Shells;

/// <summary>
/// Weak springs that keep a quadrilateral's nodes turning with it about its normal. Without them, any kink between two elements,
/// however slight, would be a hinge: the shared nodes could spin about their mean normal until each side had the slope that it liked.
/// </summary>
internal readonly struct DrillingSprings<T>(ShellStack<T> stack) where T : unmanaged, ILanes<T>
{
    /// <summary>The twists of the mean rotation and of its three modes.</summary>
    public const int Size = 4;

    /// <summary>In an explicit run they slip beyond this angle, so that they add nothing to a plastic fold.</summary>
    private const double Slip = 0.1;

    /// <summary>A hundredth of the plate's rigidity at each corner, over the cube of the thickness; a membrane has none.</summary>
    private readonly double modulus = stack.Section.ShearFactor > 0 ? 0.04 * new Elasticity(stack.Material).PlaneModulus / 12 : 0;

    /// <summary>Advances the twists and adds the work. Returns the moment on each mode.</summary>
    [MethodImpl(Stage)]
    public Four<T> Resist(ref Bundle<T> bundle, Span<T> twists, in ShellGeometry<T> geometry, in QuadModes<T> move, T thickness)
    {
        Unsafe.SkipInit(out QuadModes<T> back);
        Unsafe.SkipInit(out Four<T> change);
        ref readonly Mat3<T> frame = ref geometry.Frame;
        back.Set(bundle.Spin, -bundle.Increment.Duration);
        FiniteRotation<T> undo = new(back.Mean, bundle.Increment.Large);
        Vec3<T> byX = Vec3<T>.Fma(geometry.FirstByX, move.First, geometry.SecondByX * move.Second), byY = Vec3<T>.Fma(geometry.FirstByY, move.First, geometry.SecondByY * move.Second);
        change[0] = ((frame.X - byX).Dot(frame.Y + undo.Change(frame.Y)) - (frame.Y - byY).Dot(frame.X + undo.Change(frame.X))) * 0.5;
        (change[1], change[2], change[3]) = (-frame.Z.Dot(back.First), -frame.Z.Dot(back.Second), -frame.Z.Dot(back.Twist));
        T stiffness = thickness * thickness * thickness * modulus, limit = bundle.Increment.Large ? double.PositiveInfinity : Slip, work = default;
        for (int mode = 0; mode < Size; mode++)
        {
            T twist = T.Min(T.Max(twists[mode] + change[mode], -limit), limit);
            work = T.Fma(twists[mode] + twist, change[mode], work);
            (twists[mode], change[mode]) = (twist, twist * stiffness);
        }

        bundle.State.InternalEnergy = T.Fma(work * 0.5, stiffness, bundle.State.InternalEnergy);
        return change;
    }

    /// <summary>Adds the moments to the corners, and to the modes of motion the forces that balance their sum.</summary>
    [MethodImpl(Stage)]
    public static void AddForces(ref Bundle<T> bundle, in Four<T> moments, in ShellGeometry<T> geometry, ref QuadModes<T> force)
    {
        ref readonly Mat3<T> frame = ref geometry.Frame;
        T half = moments[0] * 0.5, even = moments[0] + moments[3], odd = moments[0] - moments[3], rising = moments[1] + moments[2], falling = moments[1] - moments[2];
        force.First = Vec3<T>.Fma(half * geometry.FirstByY, frame.X, Vec3<T>.Fma(-half * geometry.FirstByX, frame.Y, force.First));
        force.Second = Vec3<T>.Fma(half * geometry.SecondByY, frame.X, Vec3<T>.Fma(-half * geometry.SecondByX, frame.Y, force.Second));
        Vec3<T> normal = (T)0.25 * frame.Z;
        bundle.Moment[0] = Vec3<T>.Fma(even - rising, normal, bundle.Moment[0]);
        bundle.Moment[1] = Vec3<T>.Fma(odd + falling, normal, bundle.Moment[1]);
        bundle.Moment[2] = Vec3<T>.Fma(even + rising, normal, bundle.Moment[2]);
        bundle.Moment[3] = Vec3<T>.Fma(odd - falling, normal, bundle.Moment[3]);
    }
}
