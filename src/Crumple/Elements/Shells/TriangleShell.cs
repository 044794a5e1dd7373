using Crumple.Modeling;

namespace Crumple.Elements.Shells;

/// <summary>
/// The one-point C0 triangle of Belytschko, Stolarski and Carpenter (1984). Its transverse shear is what the nodes' deflections
/// leave over after the Kirchhoff deflection that goes with its curvature, so that pure bending gives none and it does not lock.
/// </summary>
internal sealed class TriangleShell<T>(ShellStack<T> stack) : Kernel<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Equilateral triangles are a little faster than their height suggests.</summary>
    private const double StepMargin = 0.95;

    public override int[] Corners => [0, 1, 2];

    public override bool HasRotations => true;

    public override int HistorySize => stack.Size;

    public override double ExposedStepFactor => stack.ExposedStepFactor;

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        Work work = default;
        Measure(ref bundle, ref work);
        bundle.State.Mass = stack.Start(bundle.History, work.Geometry.Frame, elements) * work.Area;
        T thickness = ShellStack<T>.StateOf(bundle.History).Thickness;
        return bundle.State.Mass * (thickness * thickness * (1.0 / 12) + work.Area * (1.0 / 3));
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        Unsafe.SkipInit(out Aligned<Work> workRoom);
        ref Work work = ref workRoom.Value;
        Measure(ref bundle, ref work);
        Strain(ref bundle, ref work);
        bundle.Failed = stack.Update(bundle.History, work.Strain, work.Area, ref bundle.State.InternalEnergy, bundle.Increment);
        Forces(ref bundle, ref work, ShellStack<T>.StateOf(bundle.History).Resultants);
    }

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results)
    {
        Work work = default;
        Measure(ref bundle, ref work);
        stack.Describe(bundle.History, work.Geometry.Frame, 1, results);
    }

    [MethodImpl(Stage)]
    private void Measure(ref Bundle<T> bundle, ref Work work)
    {
        // These tangents map an equilateral triangle onto this one, so that no node is special.
        Vec3<T> a = bundle.Position[1] - bundle.Position[0], b = bundle.Position[2] - bundle.Position[0], c = b - a;
        ref ShellGeometry<T> geometry = ref work.Geometry;
        geometry.Set(a, Second(a, b));
        work.Area = geometry.Jacobian * (Math.Sqrt(3) / 4);
        bundle.StableStep = work.Area * (2 * StepMargin / stack.WaveSpeed) / T.Sqrt(T.Max(a.Dot(a), T.Max(b.Dot(b), c.Dot(c))));

        // The nodes about the centroid, and at each the deflection that a unit of each curvature gives, less that of the first node.
        T ax = geometry.Frame.X.Dot(a), ay = geometry.Frame.Y.Dot(a), bx = geometry.Frame.X.Dot(b), by = geometry.Frame.Y.Dot(b);
        T x = (ax + bx) * (-1.0 / 3), y = (ay + by) * (-1.0 / 3);
        Vec3<T> atA = new(ax * T.Fma(ax, 0.5, x), ay * T.Fma(ay, 0.5, y), (ax * (ay + y) + ay * x) * 0.5);
        Vec3<T> atB = new(bx * T.Fma(bx, 0.5, x), by * T.Fma(by, 0.5, y), (bx * (by + y) + by * x) * 0.5);
        atB = Second(atA, atB);
        work.ShearXByBend = Vec3<T>.Fma(geometry.FirstByX, atA, geometry.SecondByX * atB);
        work.ShearYByBend = Vec3<T>.Fma(geometry.FirstByY, atA, geometry.SecondByY * atB);
    }

    /// <summary>The slope along the second parameter, from the differences to the second and third nodes.</summary>
    [MethodImpl(Inline)]
    private static Vec3<T> Second(in Vec3<T> a, in Vec3<T> b) => Vec3<T>.Fma(2 / Math.Sqrt(3), b, (T)(-1 / Math.Sqrt(3)) * a);

    [MethodImpl(Stage)]
    private static void Derivatives(ReadOnlySpan<Vec3<T>> rates, in ShellGeometry<T> geometry, T duration, out Vec3<T> byX, out Vec3<T> byY)
    {
        Vec3<T> first = duration * geometry.Frame.Times(rates[1] - rates[0]);
        Vec3<T> second = Second(first, duration * geometry.Frame.Times(rates[2] - rates[0]));
        byX = Vec3<T>.Fma(geometry.FirstByX, first, geometry.SecondByX * second);
        byY = Vec3<T>.Fma(geometry.FirstByY, first, geometry.SecondByY * second);
    }

    /// <summary>The transpose of <see cref="Derivatives"/>, with a share that every node gets.</summary>
    [MethodImpl(Stage)]
    private static void Spread(Span<Vec3<T>> corners, in ShellGeometry<T> geometry, in Vec3<T> byX, in Vec3<T> byY, in Vec3<T> each)
    {
        Vec3<T> second = (T)(1 / Math.Sqrt(3)) * geometry.Frame.TransposedTimes(Vec3<T>.Fma(geometry.SecondByX, byX, geometry.SecondByY * byY));
        Vec3<T> first = geometry.Frame.TransposedTimes(Vec3<T>.Fma(geometry.FirstByX, byX, geometry.FirstByY * byY));
        corners[0] = each - first - second;
        corners[1] = each + first - second;
        corners[2] = each + second + second;
    }

    [MethodImpl(Stage)]
    private static void Strain(ref Bundle<T> bundle, ref Work work)
    {
        T duration = bundle.Increment.Duration;
        Derivatives(bundle.Velocity, work.Geometry, duration, out Vec3<T> byX, out Vec3<T> byY);
        Derivatives(bundle.Spin, work.Geometry, duration, out Vec3<T> turnByX, out Vec3<T> turnByY);
        ShellGeometry<T>.Stretch(byX, byY, ref work.Strain);
        Vec3<T> bend = new(turnByX.Y, -turnByY.X, turnByY.Y - turnByX.X);
        Vec3<T> turn = duration * (1.0 / 3) * (bundle.Spin[0] + bundle.Spin[1] + bundle.Spin[2]);
        (work.Strain.BendXX, work.Strain.BendYY, work.Strain.BendXY) = (bend.X, bend.Y, bend.Z);
        work.Strain.ZX = byX.Z + work.Geometry.Frame.Y.Dot(turn) + work.ShearXByBend.Dot(bend);
        work.Strain.YZ = byY.Z - work.Geometry.Frame.X.Dot(turn) + work.ShearYByBend.Dot(bend);
    }

    [MethodImpl(Stage)]
    private static void Forces(ref Bundle<T> bundle, ref Work work, in SectionVector<T> resultants)
    {
        Spread(bundle.Force, work.Geometry, new(resultants.XX, resultants.XY, resultants.ZX), new(resultants.XY, resultants.YY, resultants.YZ), default);
        Vec3<T> bend = Vec3<T>.Fma(resultants.ZX, work.ShearXByBend, Vec3<T>.Fma(resultants.YZ, work.ShearYByBend, new(resultants.BendXX, resultants.BendYY, resultants.BendXY)));
        Vec3<T> each = Vec3<T>.Fma(resultants.ZX * (1.0 / 3), work.Geometry.Frame.Y, resultants.YZ * (-1.0 / 3) * work.Geometry.Frame.X);
        Spread(bundle.Moment, work.Geometry, new(-bend.Z, bend.X, default), new(-bend.Y, bend.Z, default), each);
    }

    private struct Work
    {
        public ShellGeometry<T> Geometry;
        public T Area;

        /// <summary>What each of the three curvatures adds to the two transverse shears.</summary>
        public Vec3<T> ShearXByBend, ShearYByBend;
        public SectionVector<T> Strain;
    }
}
