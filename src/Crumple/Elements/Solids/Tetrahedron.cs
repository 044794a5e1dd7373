using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Solids;

/// <summary>The constant-strain tetrahedron. It locks in plastic flow and in rubber; see <see cref="AveragedTetrahedron{T}"/>.</summary>
internal class Tetrahedron<T>(Part part, SolidLaw<T> law, Mesh mesh) : Kernel<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Tetrahedra that fill space cannot all swing in their own fastest modes at once, so a mesh bears a longer step than a lone one.</summary>
    private const double InMesh = 1.2;

    public override int[] Corners => [0, 1, 2, 3];

    public override bool HasRotations => false;

    public override int HistorySize => Points.Size;

    public override double ExposedStepFactor => 1 / InMesh;

    protected SolidPoints<T> Points { get; } = new(part, law, mesh, [[]]);

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        Points.Start(ref bundle, elements, Measure(ref bundle, out _));
        return default;
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        Unsafe.SkipInit(out Aligned<SolidField<T>> fieldRoom);
        ref SolidField<T> field = ref fieldRoom.Value;
        field.Volume = Measure(ref bundle, out Four<Vec3<T>> areas);
        Move(ref bundle, ref areas, ref field);
        Dilate(ref bundle, ref field);
        Points.Update(ref bundle, ref field);
        for (int corner = 0; corner < 4; corner++)
        {
            bundle.Force[corner] = field.Stress.Times(areas[corner]);
        }
    }

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results) => Points.Describe(ref bundle, results);

    /// <summary>The volume, and its derivative at each corner.</summary>
    [MethodImpl(Stage)]
    protected static T Measure(ref Bundle<T> bundle, out Four<Vec3<T>> areas)
    {
        Unsafe.SkipInit(out areas);
        T sixth = 1.0 / 6;
        Vec3<T> a = bundle.Position[1] - bundle.Position[0], b = bundle.Position[2] - bundle.Position[0], c = bundle.Position[3] - bundle.Position[0];
        (areas[1], areas[2], areas[3]) = (sixth * b.Cross(c), sixth * c.Cross(a), sixth * a.Cross(b));
        areas[0] = -(areas[1] + areas[2] + areas[3]);
        return a.Dot(areas[1]);
    }

    /// <summary>Says what change of volume the law sees.</summary>
    [MethodImpl(Stage)]
    protected virtual void Dilate(ref Bundle<T> bundle, ref SolidField<T> field) =>
        (field.Motion.RelativeVolume, field.BorrowedDilatation) = (field.Volume * SolidPoints<T>.HeadOf(ref bundle).PerFirstVolume, default);

    [MethodImpl(Stage)]
    private void Move(ref Bundle<T> bundle, ref Four<Vec3<T>> areas, ref SolidField<T> field)
    {
        T scale = bundle.Increment.Duration / field.Volume;
        Mat3<T> gradient = default;
        Sym3<T> squares = Dyads.Symmetric(areas[0], areas[0]);
        for (int corner = 1; corner < 4; corner++)
        {
            Dyads.Add(ref gradient, scale * (bundle.Velocity[corner] - bundle.Velocity[0]), areas[corner]);
            squares += Dyads.Symmetric(areas[corner], areas[corner]);
        }

        SolidKinematics.FromEndGradient(gradient, ref field.Motion);
        field.Motion.Length = Points.SafeLength(squares, field.Volume, 4) * InMesh;
    }
}

/// <summary>The tetrahedron of Bonet and Burton (1998): its change of volume is the mean of that around its nodes, within its part, which does not lock.</summary>
internal sealed class AveragedTetrahedron<T>(Part part, SolidLaw<T> law, Mesh mesh) : Tetrahedron<T>(part, law, mesh), INodalAverage<T> where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// The share of its own change of volume that it feels, where its nodes are moved with no new averaging, as they are to find its stiffness.
    /// It cancels in a whole update.
    /// </summary>
    private const double OwnShare = 0.5;

    public override int HistorySize => Points.Size + 2;

    public override INodalAverage<T> Average => this;

    [MethodImpl(Stage)]
    public T Give(ref Bundle<T> bundle, out T weight)
    {
        weight = 1.0 / SolidPoints<T>.HeadOf(ref bundle).PerFirstVolume;
        return Growth(ref bundle, Measure(ref bundle, out _));
    }

    [MethodImpl(Stage)]
    public void Take(Span<T> history, T given, T average) => history[^1] = T.Fma(given, -OwnShare, average);

    [MethodImpl(Stage)]
    protected override void Dilate(ref Bundle<T> bundle, ref SolidField<T> field)
    {
        ref T swelling = ref bundle.History[^2], taken = ref bundle.History[^1];
        ref SolidMotion<T> motion = ref field.Motion;
        T growth = T.Fma(Growth(ref bundle, field.Volume), OwnShare, taken);
        field.BorrowedDilatation = growth / (T.Fma(growth, 0.5, swelling) + 1.0) - motion.Strain.Trace;
        (swelling, taken) = (swelling + growth, default);
        T third = field.BorrowedDilatation * (1.0 / 3);
        (motion.RelativeVolume, motion.Strain) = (swelling + 1.0, motion.Strain.PlusDiagonal(third));
        (motion.Gradient.X.X, motion.Gradient.Y.Y, motion.Gradient.Z.Z) = (motion.Strain.XX, motion.Strain.YY, motion.Strain.ZZ);
    }

    /// <summary>Of the relative volume, since the last update.</summary>
    [MethodImpl(Inline)]
    private static T Growth(ref Bundle<T> bundle, T volume) => (volume - SolidPoints<T>.HeadOf(ref bundle).Volume) * SolidPoints<T>.HeadOf(ref bundle).PerFirstVolume;
}
