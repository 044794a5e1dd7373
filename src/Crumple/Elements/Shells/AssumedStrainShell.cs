using Crumple.Modeling;

namespace Crumple.Elements.Shells;

/// <summary>
/// The fully integrated quadrilateral, with four stacks of points. Stretch and curvature vary only as the pure bending of Pian and Sumihara (1984),
/// so it does not lock in its plane; transverse shear comes from the edges, after Bathe and Dvorkin (1985). Its fibres follow the normals of
/// its warped surface, which neighbours share. Every strain is the change of a dot product, and so is zero for a rigid rotation of any size.
/// </summary>
internal sealed class AssumedStrainShell<T>(ShellStack<T> stack) : Kernel<T> where T : unmanaged, ILanes<T>
{
    private const int Stacks = 4, Measures = 8;
    private static readonly double Gauss = 1 / Math.Sqrt(3);
    private readonly double poisson = stack.Material.PoissonRatio, slowness = 1 / stack.WaveSpeed;
    private readonly int stackSize = stack.Size;
    private readonly DrillingSprings<T> drilling = new(stack);

    public override int[] Corners => [0, 1, 2, 3];

    public override bool HasRotations => true;

    public override bool TurnsExactly => true;

    public override int HistorySize => Stacks * stackSize + DrillingSprings<T>.Size;

    public override double ExposedStepFactor => stack.ExposedStepFactor;

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        Work work = default;
        Measure(ref bundle, ref work);
        for (int i = 0; i < Stacks; i++)
        {
            bundle.State.Mass = stack.Start(bundle.History.Slice(i * stackSize, stackSize), work.Geometry.Frame, elements) * work.Geometry.Jacobian * 4.0;
        }

        T thickness = ShellStack<T>.StateOf(bundle.History).Thickness;
        return bundle.State.Mass * T.Fma(thickness * thickness, 1.0 / 12, work.Geometry.Jacobian * (4.0 / 6));
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        Unsafe.SkipInit(out Aligned<Work> workRoom);
        ref Work work = ref workRoom.Value;
        Measure(ref bundle, ref work);
        work.Move.Set(bundle.Velocity, bundle.Increment.Duration);
        Tilt(ref bundle, ref work);
        Stretch(ref work);
        Bend(ref work);
        Shear(ref work);
        Integrate(ref bundle, ref work);
        Four<T> drilled = drilling.Resist(ref bundle, bundle.History[(Stacks * stackSize)..], work.Geometry, work.Move, ShellStack<T>.StateOf(bundle.History).Thickness);
        StretchForces(ref work);
        BendForces(ref work);
        ShearForces(ref work);
        work.Tilt.Spread(bundle.Moment);
        for (int corner = 0; corner < 4; corner++)
        {
            bundle.Moment[corner] = work.Fibres[corner].Cross(bundle.Moment[corner]);
        }

        DrillingSprings<T>.AddForces(ref bundle, drilled, work.Geometry, ref work.Move);
        work.Move.Spread(bundle.Force);
    }

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results)
    {
        Work work = default;
        Measure(ref bundle, ref work);
        for (int i = 0; i < Stacks; i++)
        {
            stack.Describe(bundle.History.Slice(i * stackSize, stackSize), work.Geometry.Frame, 1.0 / Stacks, results);
        }
    }

    /// <summary>How much a · b has grown, from the present vectors and what has been added to them.</summary>
    [MethodImpl(Inline)]
    private static T Growth(in Vec3<T> a, in Vec3<T> moveA, in Vec3<T> b, in Vec3<T> moveB) => moveA.Dot(b - moveB) + a.Dot(moveB);

    [MethodImpl(Inline)]
    private static ref Vec3<T> Stretches(ref SectionVector<T> section) => ref Unsafe.As<T, Vec3<T>>(ref section.XX);

    [MethodImpl(Inline)]
    private static ref Vec3<T> Bends(ref SectionVector<T> section) => ref Unsafe.As<T, Vec3<T>>(ref section.BendXX);

    /// <summary>What is left of a field's twist after the part that the element's taper gives to a linear field.</summary>
    [MethodImpl(Inline)]
    private static Vec3<T> Hourglass(in QuadModes<T> field, ref Work work) => Vec3<T>.Fma(-work.TaperFirst, field.First, Vec3<T>.Fma(-work.TaperSecond, field.Second, field.Twist));

    [MethodImpl(Inline)]
    private static void AddHourglassForce(ref QuadModes<T> field, in Vec3<T> force, ref Work work) =>
        (field.First, field.Second, field.Twist) = (Vec3<T>.Fma(-work.TaperFirst, force, field.First), Vec3<T>.Fma(-work.TaperSecond, force, field.Second), force);

    /// <summary>The fibres at the corners, and the modes of what the nodes' rotations have added to them.</summary>
    [MethodImpl(Stage)]
    private static void Tilt(ref Bundle<T> bundle, ref Work work)
    {
        Unsafe.SkipInit(out Four<Vec3<T>> undone);
        Vec3<T> normal = work.Geometry.Frame.Z, rising = work.NormalFirst + work.NormalSecond, falling = work.NormalFirst - work.NormalSecond;
        (work.Fibres[0], work.Fibres[1], work.Fibres[2], work.Fibres[3]) = (normal - rising, normal + falling, normal + rising, normal - falling);
        for (int corner = 0; corner < 4; corner++)
        {
            undone[corner] = new FiniteRotation<T>((T)(-bundle.Increment.Duration) * bundle.Spin[corner], bundle.Increment.Large).Change(work.Fibres[corner]);
        }

        work.Tilt.Set(undone, -1.0);
    }

    [MethodImpl(Stage)]
    private static void Stretch(ref Work work)
    {
        ref ShellGeometry<T> geometry = ref work.Geometry;
        Vec3<T> first = geometry.Frame.Times(work.Move.First), second = geometry.Frame.Times(work.Move.Second);
        ShellGeometry<T>.Stretch(Vec3<T>.Fma(geometry.FirstByX, first, geometry.SecondByX * second), Vec3<T>.Fma(geometry.FirstByY, first, geometry.SecondByY * second), ref work.Mean);
        Vec3<T> hourglass = Hourglass(work.Move, ref work);
        Stretches(ref work.AlongSecond) = Growth(work.Shape.First, work.Move.First, work.Warp, hourglass) * work.PullFirst;
        Stretches(ref work.AlongFirst) = Growth(work.Shape.Second, work.Move.Second, work.Warp, hourglass) * work.PullSecond;
    }

    [MethodImpl(Stage)]
    private static void Bend(ref Work work)
    {
        ref QuadModes<T> shape = ref work.Shape, move = ref work.Move, tilt = ref work.Tilt;
        Bends(ref work.Mean) = work.ToFrame.TransposedTimes(new(
            Growth(shape.First, move.First, work.NormalFirst, tilt.First),
            Growth(shape.Second, move.Second, work.NormalSecond, tilt.Second),
            Growth(shape.First, move.First, work.NormalSecond, tilt.Second) + Growth(shape.Second, move.Second, work.NormalFirst, tilt.First)));
        Vec3<T> hourglass = Hourglass(tilt, ref work);
        Bends(ref work.AlongSecond) = Growth(shape.First, move.First, work.NormalHourglass, hourglass) * work.PullFirst;
        Bends(ref work.AlongFirst) = Growth(shape.Second, move.Second, work.NormalHourglass, hourglass) * work.PullSecond;
    }

    /// <summary>The shears along two opposite edges, at their middles, as their mean and half their difference.</summary>
    [MethodImpl(Stage)]
    private static void Shear(ref Work work)
    {
        ref QuadModes<T> shape = ref work.Shape, move = ref work.Move, tilt = ref work.Tilt;
        ref ShellGeometry<T> geometry = ref work.Geometry;
        T twist = Growth(shape.Twist, move.Twist, geometry.Frame.Z, tilt.Mean);
        T first = Growth(shape.First, move.First, geometry.Frame.Z, tilt.Mean) + Growth(shape.Twist, move.Twist, work.NormalSecond, tilt.Second);
        T second = Growth(shape.Second, move.Second, geometry.Frame.Z, tilt.Mean) + Growth(shape.Twist, move.Twist, work.NormalFirst, tilt.First);
        (work.Mean.ZX, work.Mean.YZ) = (geometry.ByX(first, second), geometry.ByY(first, second));
        first = twist + Growth(shape.First, move.First, work.NormalSecond, tilt.Second);
        second = twist + Growth(shape.Second, move.Second, work.NormalFirst, tilt.First);
        (work.AlongSecond.ZX, work.AlongSecond.YZ) = (first * geometry.FirstByX, first * geometry.FirstByY);
        (work.AlongFirst.ZX, work.AlongFirst.YZ) = (second * geometry.SecondByX, second * geometry.SecondByY);
    }

    /// <summary>The transposes of the three kinds of strain follow. The forces on the modes replace their motion.</summary>
    [MethodImpl(Stage)]
    private static void StretchForces(ref Work work)
    {
        ref QuadModes<T> shape = ref work.Shape, force = ref work.Move;
        Vec3<T> mean = work.ToFrame.Times(Stretches(ref work.Mean));
        T first = Stretches(ref work.AlongSecond).Dot(work.PullFirst), second = Stretches(ref work.AlongFirst).Dot(work.PullSecond);
        force.Mean = default;
        force.First = Vec3<T>.Fma(mean.X, shape.First, Vec3<T>.Fma(mean.Z, shape.Second, first * work.Warp));
        force.Second = Vec3<T>.Fma(mean.Y, shape.Second, Vec3<T>.Fma(mean.Z, shape.First, second * work.Warp));
        AddHourglassForce(ref force, Vec3<T>.Fma(first, shape.First, second * shape.Second), ref work);
    }

    [MethodImpl(Stage)]
    private static void BendForces(ref Work work)
    {
        ref QuadModes<T> shape = ref work.Shape, force = ref work.Move, tilt = ref work.Tilt;
        Vec3<T> mean = work.ToFrame.Times(Bends(ref work.Mean));
        T first = Bends(ref work.AlongSecond).Dot(work.PullFirst), second = Bends(ref work.AlongFirst).Dot(work.PullSecond);
        force.First = Vec3<T>.Fma(mean.X, work.NormalFirst, Vec3<T>.Fma(mean.Z, work.NormalSecond, Vec3<T>.Fma(first, work.NormalHourglass, force.First)));
        force.Second = Vec3<T>.Fma(mean.Y, work.NormalSecond, Vec3<T>.Fma(mean.Z, work.NormalFirst, Vec3<T>.Fma(second, work.NormalHourglass, force.Second)));
        tilt.First = Vec3<T>.Fma(mean.X, shape.First, mean.Z * shape.Second);
        tilt.Second = Vec3<T>.Fma(mean.Y, shape.Second, mean.Z * shape.First);
        AddHourglassForce(ref tilt, Vec3<T>.Fma(first, shape.First, second * shape.Second), ref work);
    }

    [MethodImpl(Stage)]
    private static void ShearForces(ref Work work)
    {
        ref QuadModes<T> shape = ref work.Shape, force = ref work.Move, tilt = ref work.Tilt;
        ref ShellGeometry<T> geometry = ref work.Geometry;
        T first = geometry.OnFirst(work.Mean.ZX, work.Mean.YZ), firstSlope = geometry.OnFirst(work.AlongSecond.ZX, work.AlongSecond.YZ);
        T second = geometry.OnSecond(work.Mean.ZX, work.Mean.YZ), secondSlope = geometry.OnSecond(work.AlongFirst.ZX, work.AlongFirst.YZ);
        force.First = Vec3<T>.Fma(first, geometry.Frame.Z, Vec3<T>.Fma(firstSlope, work.NormalSecond, force.First));
        force.Second = Vec3<T>.Fma(second, geometry.Frame.Z, Vec3<T>.Fma(secondSlope, work.NormalFirst, force.Second));
        force.Twist = Vec3<T>.Fma(firstSlope + secondSlope, geometry.Frame.Z, Vec3<T>.Fma(first, work.NormalSecond, Vec3<T>.Fma(second, work.NormalFirst, force.Twist)));
        tilt.Mean = Vec3<T>.Fma(first, shape.First, Vec3<T>.Fma(second, shape.Second, (firstSlope + secondSlope) * shape.Twist));
        tilt.First = Vec3<T>.Fma(second, shape.Twist, Vec3<T>.Fma(secondSlope, shape.Second, tilt.First));
        tilt.Second = Vec3<T>.Fma(first, shape.Twist, Vec3<T>.Fma(firstSlope, shape.First, tilt.Second));
    }

    [MethodImpl(Stage)]
    private void Measure(ref Bundle<T> bundle, ref Work work)
    {
        ref QuadModes<T> shape = ref work.Shape;
        ref ShellGeometry<T> geometry = ref work.Geometry;
        shape.Set(bundle.Position, 1.0);
        geometry.Set(shape.First, shape.Second);
        bundle.StableStep = geometry.Jacobian * (2 * slowness) / shape.LongestHalfSide();
        Vec3<T> twist = geometry.Frame.Times(shape.Twist);
        (work.TaperFirst, work.TaperSecond, work.Warp) = (geometry.OnFirst(twist.X, twist.Y), geometry.OnSecond(twist.X, twist.Y), twist.Z * geometry.Frame.Z);
        work.NormalFirst = -twist.Z * Vec3<T>.Fma(geometry.SecondByX, geometry.Frame.X, geometry.SecondByY * geometry.Frame.Y);
        work.NormalSecond = -twist.Z * Vec3<T>.Fma(geometry.FirstByX, geometry.Frame.X, geometry.FirstByY * geometry.Frame.Y);
        work.NormalHourglass = Vec3<T>.Fma(-work.TaperFirst, work.NormalFirst, -work.TaperSecond * work.NormalSecond);
        Convert(ref work);
    }

    [MethodImpl(Stage)]
    private void Convert(ref Work work)
    {
        (T ax, T ay, T bx, T by) = (work.Geometry.FirstByX, work.Geometry.FirstByY, work.Geometry.SecondByX, work.Geometry.SecondByY);
        work.ToFrame = new() { X = new(ax * ax, ay * ay, ax * ay * 2.0), Y = new(bx * bx, by * by, bx * by * 2.0), Z = new(ax * bx, ay * by, T.Fma(ax, by, ay * bx)) };
        work.PullFirst = Pull(by * work.Geometry.Jacobian, -bx * work.Geometry.Jacobian);
        work.PullSecond = Pull(-ay * work.Geometry.Jacobian, ax * work.Geometry.Jacobian);
    }

    /// <summary>The strains of a free strip along a tangent, for a unit of strain in that tangent's parameter.</summary>
    [MethodImpl(Inline)]
    private Vec3<T> Pull(T x, T y)
    {
        T xx = x * x, yy = y * y, square = xx + yy;
        return 1.0 / (square * square) * new Vec3<T>(T.Fma(yy, -poisson, xx), T.Fma(xx, -poisson, yy), x * y * (2 + 2 * poisson));
    }

    /// <summary>Advances the stacks. The sums and first moments of their resultants replace the strains.</summary>
    [MethodImpl(Stage)]
    private void Integrate(ref Bundle<T> bundle, ref Work work)
    {
        Unsafe.SkipInit(out SectionVector<T> strain);
        for (int i = 0; i < Stacks; i++)
        {
            T first = (i & 1) == 0 ? -Gauss : Gauss, second = i < 2 ? -Gauss : Gauss;
            for (int measure = 0; measure < Measures; measure++)
            {
                Unsafe.Add(ref strain.XX, measure) =
                    T.Fma(first, Unsafe.Add(ref work.AlongFirst.XX, measure), T.Fma(second, Unsafe.Add(ref work.AlongSecond.XX, measure), Unsafe.Add(ref work.Mean.XX, measure)));
            }

            bundle.Failed |= stack.Update(bundle.History.Slice(i * stackSize, stackSize), strain, work.Geometry.Jacobian, ref bundle.State.InternalEnergy, bundle.Increment);
        }

        for (int measure = 0, size = stackSize; measure < Measures; measure++)
        {
            ref T a = ref Unsafe.Add(ref ShellStack<T>.StateOf(bundle.History).Resultants.XX, measure);
            ref T b = ref Unsafe.Add(ref a, size), c = ref Unsafe.Add(ref b, size), d = ref Unsafe.Add(ref c, size);
            Unsafe.Add(ref work.Mean.XX, measure) = a + b + (c + d);
            Unsafe.Add(ref work.AlongFirst.XX, measure) = (b - a + (d - c)) * Gauss;
            Unsafe.Add(ref work.AlongSecond.XX, measure) = (c - a + (d - b)) * Gauss;
        }
    }

    private struct Work
    {
        public ShellGeometry<T> Geometry;
        public QuadModes<T> Shape, Move, Tilt;

        /// <summary>The shape's twist, as so much of each tangent and a rest along the normal.</summary>
        public T TaperFirst, TaperSecond;
        public Vec3<T> Warp;

        /// <summary>The slopes of the normal along the two parameters, and its hourglass part.</summary>
        public Vec3<T> NormalFirst, NormalSecond, NormalHourglass;
        public Four<Vec3<T>> Fibres;

        /// <summary>Its rows are the frame's strains for a unit of each of the three in the parameters.</summary>
        public Mat3<T> ToFrame;
        public Vec3<T> PullFirst, PullSecond;

        /// <summary>The strains at the centre, and their slopes along the parameters.</summary>
        public SectionVector<T> Mean, AlongFirst, AlongSecond;
    }
}
