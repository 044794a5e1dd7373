using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Solids;

/// <summary>
/// The hexahedron with eight points for the deviator and one for the pressure (Hughes, 1980). Its hourglass modes strain the points
/// through the Jacobian at its centre, so a badly distorted corner cannot end a run.
/// </summary>
/// <param name="part">Its part.</param>
/// <param name="law">For every point.</param>
/// <param name="mesh">For the law's start.</param>
/// <param name="slender">After Borrvall (2009): the false shear that bending causes is cut to that of a cube, so thin elements do not lock.</param>
internal sealed class SelectiveHexahedron<T>(Part part, SolidLaw<T> law, Mesh mesh, bool slender) : Kernel<T> where T : unmanaged, ILanes<T>
{
    private readonly SolidPoints<T> points = new(part, law, mesh, [.. Enumerable.Range(0, 8).Select(Shapes)]);

    public override int[] Corners => [0, 1, 2, 3, 4, 5, 6, 7];

    public override bool HasRotations => false;

    public override int HistorySize => points.Size;

    public override double ExposedStepFactor => points.ExposedStepFactor;

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        (HexahedronModes<T> shape, HexahedronModes<T> areas) = (default, default);
        shape.Set(ref bundle.Position, 1.0);
        points.Start(ref bundle, elements, shape.Volume(ref areas));
        return default;
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        Unsafe.SkipInit(out Aligned<OnePointHexahedron<T>.Work> meanRoom);
        ref OnePointHexahedron<T>.Work mean = ref meanRoom.Value;
        Unsafe.SkipInit(out Aligned<SolidField<T>> fieldRoom);
        ref SolidField<T> field = ref fieldRoom.Value;
        Unsafe.SkipInit(out Aligned<Basis> basisRoom);
        ref Basis basis = ref basisRoom.Value;
        mean.Shape.Set(ref bundle.Position, 1.0);
        mean.Move.Set(ref bundle.Velocity, bundle.Increment.Duration);
        field.Volume = mean.Volume = mean.Shape.Volume(ref mean.Areas);
        mean.PerVolume = 1.0 / mean.Volume;
        OnePointHexahedron<T>.Gradient(ref mean);
        SolidKinematics.FromEndGradient(mean.Gradient, ref field.Motion);
        field.Motion.RelativeVolume = mean.Volume * SolidPoints<T>.HeadOf(ref bundle).PerFirstVolume;
        field.Motion.Length = OnePointHexahedron<T>.Length(ref mean);
        field.BorrowedDilatation = default;
        basis.Set(ref mean.Shape, slender);
        Strain(ref basis, ref mean.Hourglass, ref field);
        points.Update(ref bundle, ref field);
        Resist(ref basis, ref mean.Hourglass, ref field);
        OnePointHexahedron<T>.Forces(ref mean, field.Stress, ref mean.Hourglass);
        mean.Move.Spread(ref bundle.Force);
    }

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results) => points.Describe(ref bundle, results);

    /// <summary>ξ, η, ζ, ηζ, ζξ and ξη at a Gauss point.</summary>
    private static double[] Shapes(int point)
    {
        double[] at = [.. Enumerable.Range(0, 3).Select(axis => ((point >> axis & 1) * 2 - 1) / Math.Sqrt(3))];
        return [.. at, at[1] * at[2], at[2] * at[0], at[0] * at[1]];
    }

    /// <summary>Hourglass mode j lacks direction j, so its derivative along k varies along i.</summary>
    [MethodImpl(Stage)]
    private static void Strain(ref Basis basis, ref Four<Vec3<T>> modes, ref SolidField<T> field)
    {
        for (int i = 0, j = 1, k = 2; i < 3; i++, (j, k) = (k, i - 1))
        {
            field.Variation[i] = Dyads.Symmetric(basis.Soften(modes[j], i, k), basis.Dual[k]) + Dyads.Symmetric(basis.Soften(modes[k], i, j), basis.Dual[j]);
            field.Variation[3 + i] = Dyads.Symmetric(basis.Soften(basis.Soften(modes[3], j, i), k, i), basis.Dual[i]);
        }
    }

    /// <summary>The transpose. The forces on the modes replace their motion.</summary>
    [MethodImpl(Stage)]
    private static void Resist(ref Basis basis, ref Four<Vec3<T>> modes, ref SolidField<T> field)
    {
        modes = default;
        for (int i = 0, j = 1, k = 2; i < 3; i++, (j, k) = (k, i - 1))
        {
            modes[j] += basis.SoftenForce(field.Variation[i].Times(basis.Dual[k]), i, k);
            modes[k] += basis.SoftenForce(field.Variation[i].Times(basis.Dual[j]), i, j);
            modes[3] += basis.SoftenForce(basis.SoftenForce(field.Variation[3 + i].Times(basis.Dual[i]), k, i), j, i);
        }
    }

    /// <summary>The tangents at the centre, and the gradients of the three parameters there.</summary>
    private struct Basis
    {
        public Four<Vec3<T>> Dual;
        private Four<Vec3<T>> tangent;
        private Four<T> size, perSize;

        [MethodImpl(Stage)]
        public void Set(ref HexahedronModes<T> shape, bool slender)
        {
            T inverse = 1.0 / shape[0].Dot(shape[1].Cross(shape[2]));
            for (int i = 0, j = 1, k = 2; i < 3; i++, (j, k) = (k, i - 1))
            {
                (tangent[i], Dual[i]) = (shape[i], inverse * shape[j].Cross(shape[k]));
                size[i] = slender ? T.Sqrt(shape[i].Dot(shape[i])) : 1.0;
                perSize[i] = slender ? 1.0 / size[i] : 1.0;
            }
        }

        /// <summary>A mode, as its derivative across one direction sees it: with less of its motion along another, if that is the longer.</summary>
        [MethodImpl(Stage)]
        public readonly Vec3<T> Soften(in Vec3<T> mode, int along, int across) => Vec3<T>.Fma(Cut(along, across) * tangent[along].Dot(mode), Dual[along], mode);

        [MethodImpl(Stage)]
        public readonly Vec3<T> SoftenForce(in Vec3<T> force, int along, int across) => Vec3<T>.Fma(Cut(along, across) * Dual[along].Dot(force), tangent[along], force);

        [MethodImpl(Inline)]
        private readonly T Cut(int along, int across) => T.Min(T.Fma(size[across], perSize[along], -1.0), 0.0);
    }
}
