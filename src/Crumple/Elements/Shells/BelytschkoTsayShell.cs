using Crumple.Modeling;

namespace Crumple.Elements.Shells;

/// <summary>
/// The one-point corotational quadrilateral of Belytschko, Lin and Tsay (1984). The nodes of a warped element are joined to
/// its plane by rigid links, so that turning it stirs no hourglass mode and its forces balance about every axis.
/// </summary>
internal sealed class BelytschkoTsayShell<T>(Part part, ShellStack<T> stack) : Kernel<T> where T : unmanaged, ILanes<T>
{
    private static readonly int HourglassSize = LaneMath.SizeOf<T, HourglassVector>();
    private readonly bool viscous = part.Hourglass.Form == HourglassForm.Viscous;
    private readonly double membrane = part.Hourglass.Coefficient, bending = part.Hourglass.Bending, warping = part.Hourglass.Warping;
    private readonly double modulus = part.Material.YoungsModulus, shearModulus = part.Material.ShearModulus * stack.Section.ShearFactor;
    private readonly double impedance = part.Material.Density * stack.WaveSpeed, slowness = 1 / stack.WaveSpeed;

    public override int[] Corners => [0, 1, 2, 3];

    public override bool HasRotations => true;

    public override int HistorySize => HourglassSize + stack.Size;

    public override double ExposedStepFactor => stack.ExposedStepFactor;

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        Work work = default;
        Measure(ref bundle, ref work);
        Span<T> history = bundle.History[HourglassSize..];
        bundle.State.Mass = stack.Start(history, work.Geometry.Frame, elements) * work.Area;
        T thickness = ShellStack<T>.StateOf(history).Thickness;

        // More than the true rotary inertia, so that transverse shear never sets the step.
        return bundle.State.Mass * (thickness * thickness * (1.0 / 12) + work.Area * (0.3 * shearModulus / (impedance * stack.WaveSpeed)));
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        Unsafe.SkipInit(out Aligned<Work> workRoom);
        ref Work work = ref workRoom.Value;
        Measure(ref bundle, ref work);
        work.Move.Set(bundle.Velocity, bundle.Increment.Duration);
        work.Turn.Set(bundle.Spin, bundle.Increment.Duration);
        Taper(ref work);
        Strain(ref work);
        Span<T> history = bundle.History[HourglassSize..];
        bundle.Failed = stack.Update(history, work.Strain, work.Area, ref bundle.State.InternalEnergy, bundle.Increment);
        ref HourglassVector resistance = ref LaneMath.View<T, HourglassVector>(bundle.History);
        bundle.StableStep = work.Area * (0.5 * slowness) / work.Shape.LongestHalfSide();
        Resist(ref bundle, ref work, ref resistance, ShellStack<T>.StateOf(history).Thickness);
        Forces(ref work, ShellStack<T>.StateOf(history).Resultants, resistance);
        work.Move.Spread(bundle.Force);
        work.Turn.Spread(bundle.Moment);
    }

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results)
    {
        Work work = default;
        Measure(ref bundle, ref work);
        stack.Describe(bundle.History[HourglassSize..], work.Geometry.Frame, 1, results);
    }

    /// <summary>Its roots take long, so what follows it should not need the frame at once.</summary>
    [MethodImpl(Inline)]
    private static void Measure(ref Bundle<T> bundle, ref Work work)
    {
        work.Shape.Set(bundle.Position, 1.0);
        work.Geometry.Set(work.Shape.First, work.Shape.Second);
        work.Area = work.Geometry.Jacobian * 4.0;
    }

    [MethodImpl(Inline)]
    private static void Taper(ref Work work) => work.Twist = work.Geometry.Frame.Times(work.Shape.Twist);

    [MethodImpl(Stage)]
    private static void Strain(ref Work work)
    {
        ref ShellGeometry<T> geometry = ref work.Geometry;
        ref Mat3<T> frame = ref geometry.Frame;
        Vec3<T> first = frame.Times(work.Move.First), second = frame.Times(work.Move.Second), twist = frame.Times(work.Move.Twist);
        Vec3<T> byX = Vec3<T>.Fma(geometry.FirstByX, first, geometry.SecondByX * second), byY = Vec3<T>.Fma(geometry.FirstByY, first, geometry.SecondByY * second);
        ShellGeometry<T>.Stretch(byX, byY, ref work.Strain);
        T aboutX = frame.X.Dot(work.Turn.Mean), aboutY = frame.Y.Dot(work.Turn.Mean);
        work.Strain.ZX = byX.Z + aboutY;
        work.Strain.YZ = byY.Z - aboutX;
        twist = Vec3<T>.Fma(-work.Twist.X, byX, Vec3<T>.Fma(-work.Twist.Y, byY, twist));
        work.Hourglass.Move = new(T.Fma(-work.Twist.Z, aboutY, twist.X), T.Fma(work.Twist.Z, aboutX, twist.Y), twist.Z);
        Curvature(ref work);
    }

    [MethodImpl(Stage)]
    private static void Curvature(ref Work work)
    {
        ref ShellGeometry<T> geometry = ref work.Geometry;
        ref Mat3<T> frame = ref geometry.Frame;
        T firstX = frame.X.Dot(work.Turn.First), secondX = frame.X.Dot(work.Turn.Second);
        T firstY = frame.Y.Dot(work.Turn.First), secondY = frame.Y.Dot(work.Turn.Second);
        T xByX = geometry.ByX(firstX, secondX), xByY = geometry.ByY(firstX, secondX), yByX = geometry.ByX(firstY, secondY), yByY = geometry.ByY(firstY, secondY);
        work.Strain.BendXX = yByX;
        work.Strain.BendYY = -xByY;
        work.Strain.BendXY = yByY - xByX;
        work.Hourglass.AboutX = frame.X.Dot(work.Turn.Twist) - T.Fma(work.Twist.X, xByX, work.Twist.Y * xByY);
        work.Hourglass.AboutY = frame.Y.Dot(work.Turn.Twist) - T.Fma(work.Twist.X, yByX, work.Twist.Y * yByY);
    }

    /// <summary>
    /// The hourglass control of Flanagan and Belytschko (1981). Its stiffnesses act on amplitudes normalised by a quarter, which gives
    /// a deck's coefficient about the effect that it has in LS-DYNA; on the plain sums they would be sixteen times as stiff.
    /// </summary>
    [MethodImpl(Stage)]
    private void Resist(ref Bundle<T> bundle, ref Work work, ref HourglassVector resistance, T thickness)
    {
        ref ShellGeometry<T> geometry = ref work.Geometry;
        ref HourglassVector change = ref work.Hourglass;
        T before = resistance.Dot(change), gyration = thickness * thickness * (1.0 / 12), inPlane, across;
        if (viscous && !bundle.Increment.Large)
        {
            across = inPlane = thickness * T.Sqrt(work.Area) * (4 * impedance * bundle.Increment.PerTime);
            resistance = default;
        }
        else
        {
            T gradients = T.Fma(geometry.FirstByX, geometry.FirstByX, geometry.FirstByY * geometry.FirstByY)
                + T.Fma(geometry.SecondByX, geometry.SecondByX, geometry.SecondByY * geometry.SecondByY);

            // An equilibrium finds any buckling that a weak mode allows, so it gets stiffer ones, which are still softer than the true sheet.
            gradients *= bundle.Increment.Large ? 16 : 1;
            inPlane = thickness * work.Area * gradients * (modulus / 32);
            across = thickness * gyration * gradients * (shearModulus / 4);
        }

        T turning = inPlane * gyration * (bending / 2);
        inPlane *= membrane;
        resistance.Move.X = T.Fma(inPlane, change.Move.X, resistance.Move.X);
        resistance.Move.Y = T.Fma(inPlane, change.Move.Y, resistance.Move.Y);
        resistance.Move.Z = T.Fma(across * warping, change.Move.Z, resistance.Move.Z);
        resistance.AboutX = T.Fma(turning, change.AboutX, resistance.AboutX);
        resistance.AboutY = T.Fma(turning, change.AboutY, resistance.AboutY);
        bundle.State.HourglassEnergy = T.Fma(before + resistance.Dot(change), 0.5, bundle.State.HourglassEnergy);
    }

    /// <summary>The transpose of the strains. The forces on the modes replace their motion.</summary>
    [MethodImpl(Stage)]
    private static void Forces(ref Work work, in SectionVector<T> resultants, in HourglassVector resistance)
    {
        ref ShellGeometry<T> geometry = ref work.Geometry;
        ref Mat3<T> frame = ref geometry.Frame;
        Vec3<T> byX = Vec3<T>.Fma(-work.Twist.X, resistance.Move, new(resultants.XX, resultants.XY, resultants.ZX));
        Vec3<T> byY = Vec3<T>.Fma(-work.Twist.Y, resistance.Move, new(resultants.XY, resultants.YY, resultants.YZ));
        work.Move.Mean = default;
        work.Move.First = frame.TransposedTimes(Vec3<T>.Fma(geometry.FirstByX, byX, geometry.FirstByY * byY));
        work.Move.Second = frame.TransposedTimes(Vec3<T>.Fma(geometry.SecondByX, byX, geometry.SecondByY * byY));
        work.Move.Twist = frame.TransposedTimes(resistance.Move);
        Moments(ref work, resultants, resistance);
    }

    [MethodImpl(Stage)]
    private static void Moments(ref Work work, in SectionVector<T> resultants, in HourglassVector resistance)
    {
        ref ShellGeometry<T> geometry = ref work.Geometry;
        ref Mat3<T> frame = ref geometry.Frame;
        T xByX = T.Fma(-work.Twist.X, resistance.AboutX, -resultants.BendXY), xByY = T.Fma(-work.Twist.Y, resistance.AboutX, -resultants.BendYY);
        T yByX = T.Fma(-work.Twist.X, resistance.AboutY, resultants.BendXX), yByY = T.Fma(-work.Twist.Y, resistance.AboutY, resultants.BendXY);
        work.Turn.Mean = Vec3<T>.Fma(T.Fma(work.Twist.Z, resistance.Move.Y, -resultants.YZ), frame.X, T.Fma(-work.Twist.Z, resistance.Move.X, resultants.ZX) * frame.Y);
        work.Turn.First = Vec3<T>.Fma(geometry.OnFirst(xByX, xByY), frame.X, geometry.OnFirst(yByX, yByY) * frame.Y);
        work.Turn.Second = Vec3<T>.Fma(geometry.OnSecond(xByX, xByY), frame.X, geometry.OnSecond(yByX, yByY) * frame.Y);
        work.Turn.Twist = Vec3<T>.Fma(resistance.AboutX, frame.X, resistance.AboutY * frame.Y);
    }

    /// <summary>The five hourglass modes in the frame, or the forces on them.</summary>
    private struct HourglassVector
    {
        public Vec3<T> Move;
        public T AboutX, AboutY;

        [MethodImpl(Inline)]
        public readonly T Dot(in HourglassVector b) => Move.Dot(b.Move) + T.Fma(AboutX, b.AboutX, AboutY * b.AboutY);
    }

    private struct Work
    {
        public ShellGeometry<T> Geometry;
        public T Area;

        /// <summary>The shape's ξη term in the frame: its taper, and in Z its warp.</summary>
        public Vec3<T> Twist;
        public QuadModes<T> Shape, Move, Turn;
        public SectionVector<T> Strain;
        public HourglassVector Hourglass;
    }
}
