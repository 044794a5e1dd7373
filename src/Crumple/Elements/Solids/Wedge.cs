using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Solids;

/// <summary>
/// The six-node wedge, with six points for the deviator and one for the pressure. Its fields are a r + b s + ζ (c + d r + e s),
/// where r and s span an equilateral triangle of unit side, so that no node is special.
/// </summary>
internal sealed class Wedge<T>(Part part, SolidLaw<T> law, Mesh mesh) : Kernel<T> where T : unmanaged, ILanes<T>
{
    private const int ModeCount = 5;
    private static readonly double Root3 = Math.Sqrt(3);
    private readonly SolidPoints<T> points = new(part, law, mesh, [.. Enumerable.Range(0, 6).Select(Shapes)]);

    /// <summary>One triangle, anticlockwise as seen from the other, and then that other.</summary>
    public override int[] Corners => [0, 4, 1, 3, 6, 2];

    public override bool HasRotations => false;

    public override int HistorySize => points.Size;

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        Work work = default;
        points.Start(ref bundle, elements, Measure(ref bundle, ref work));
        return default;
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        Unsafe.SkipInit(out Aligned<Work> workRoom);
        ref Work work = ref workRoom.Value;
        Unsafe.SkipInit(out Aligned<SolidField<T>> fieldRoom);
        ref SolidField<T> field = ref fieldRoom.Value;
        field.Volume = Measure(ref bundle, ref work);
        (field.Motion.RelativeVolume, field.BorrowedDilatation) = (field.Volume * SolidPoints<T>.HeadOf(ref bundle).PerFirstVolume, default);
        Modes(ref bundle.Velocity, bundle.Increment.Duration, ref work.Move);
        Gradient(ref work, ref field);
        Vary(ref work, ref field);
        points.Update(ref bundle, ref field);
        Forces(ref work, ref field);
        Spread(ref work.Move, ref bundle.Force);
    }

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results) => points.Describe(ref bundle, results);

    /// <summary>r, s and ζ at a point, which lies halfway from the triangle's centre to a corner.</summary>
    private static double[] Shapes(int point)
    {
        (double sine, double cosine) = Math.SinCos(point % 3 * 2 * Math.PI / 3);
        return [sine / (2 * Root3), cosine / (2 * Root3), (point / 3 * 2 - 1) / Root3];
    }

    [MethodImpl(Stage)]
    private static void Modes(ref Eight<Vec3<T>> corners, T scale, ref Eight<Vec3<T>> modes)
    {
        Vec3<T> lowR = corners[1] - corners[0], lowS = corners[2] - corners[0] + (corners[2] - corners[1]);
        Vec3<T> highR = corners[4] - corners[3], highS = corners[5] - corners[3] + (corners[5] - corners[4]);
        T first = scale * 0.5, second = scale * (0.5 / Root3);
        (modes[0], modes[1], modes[3], modes[4]) = (first * (highR + lowR), second * (highS + lowS), first * (highR - lowR), second * (highS - lowS));
        modes[2] = scale * (1.0 / 6) * (corners[3] - corners[0] + (corners[4] - corners[1]) + (corners[5] - corners[2]));
    }

    /// <summary>The transpose of <see cref="Modes"/>.</summary>
    [MethodImpl(Stage)]
    private static void Spread(ref Eight<Vec3<T>> modes, ref Eight<Vec3<T>> corners)
    {
        for (int end = 0; end < 2; end++)
        {
            T side = 2.0 * end - 1;
            Vec3<T> r = (T)0.5 * Vec3<T>.Fma(side, modes[3], modes[0]), s = (T)(0.5 / Root3) * Vec3<T>.Fma(side, modes[4], modes[1]), each = side * (1.0 / 6) * modes[2];
            (corners[3 * end], corners[3 * end + 1], corners[3 * end + 2]) = (each - s - r, each - s + r, each + s + s);
        }
    }

    /// <summary>The exact volume, with its derivatives.</summary>
    [MethodImpl(Stage)]
    private static T Measure(ref Bundle<T> bundle, ref Work work)
    {
        Modes(ref bundle.Position, 1.0, ref work.Shape);
        ref Eight<Vec3<T>> shape = ref work.Shape, areas = ref work.Areas;
        T whole = Root3 / 2, third = Root3 / 6;
        (areas[0], areas[1]) = (whole * shape[1].Cross(shape[2]), whole * shape[2].Cross(shape[0]));
        areas[2] = Vec3<T>.Fma(whole, shape[0].Cross(shape[1]), third * shape[3].Cross(shape[4]));
        (areas[3], areas[4]) = (third * shape[4].Cross(shape[2]), third * shape[2].Cross(shape[3]));
        return areas[2].Dot(shape[2]);
    }

    [MethodImpl(Stage)]
    private static void Vary(ref Work work, ref SolidField<T> field)
    {
        Vec3<T> first = work.Move[3] - work.Gradient.Times(work.Shape[3]), second = work.Move[4] - work.Gradient.Times(work.Shape[4]);
        (field.Variation[0], field.Variation[1]) = (Dyads.Symmetric(first, work.Duals[2]), Dyads.Symmetric(second, work.Duals[2]));
        field.Variation[2] = Dyads.Symmetric(first, work.Duals[0]) + Dyads.Symmetric(second, work.Duals[1]);
    }

    /// <summary>The transpose of the gradient and of the variations. The forces on the modes replace their motion.</summary>
    [MethodImpl(Stage)]
    private static void Forces(ref Work work, ref SolidField<T> field)
    {
        Mat3<T> levers = default;
        for (int mode = 0; mode < 2; mode++)
        {
            work.Move[mode] = default;
            work.Move[3 + mode] = field.Variation[mode].Times(work.Duals[2]) + field.Variation[2].Times(work.Duals[mode]);
            Dyads.Add(ref levers, work.Move[3 + mode], work.Shape[3 + mode]);
        }

        work.Move[2] = default;
        for (int mode = 0; mode < ModeCount; mode++)
        {
            work.Move[mode] += field.Stress.Times(work.Areas[mode]) - levers.Times(work.Duals[mode]);
        }
    }

    [MethodImpl(Stage)]
    private void Gradient(ref Work work, ref SolidField<T> field)
    {
        T perVolume = 1.0 / field.Volume;
        Sym3<T> squares = default;
        work.Gradient = default;
        for (int mode = 0; mode < ModeCount; mode++)
        {
            work.Duals[mode] = perVolume * work.Areas[mode];
            Dyads.Add(ref work.Gradient, work.Move[mode], work.Duals[mode]);
            squares = Sym3<T>.Fma(mode == 2 ? 1.0 / 6 : 1, Dyads.Symmetric(work.Areas[mode], work.Areas[mode]), squares);
        }

        SolidKinematics.FromEndGradient(work.Gradient, ref field.Motion);
        field.Motion.Length = points.SafeLength(squares, field.Volume, 6);
    }

    private struct Work
    {
        public Eight<Vec3<T>> Shape, Move;

        /// <summary>The derivatives of the volume, and those over the volume: the mean gradients of the modes.</summary>
        public Eight<Vec3<T>> Areas, Duals;
        public Mat3<T> Gradient;
    }
}
