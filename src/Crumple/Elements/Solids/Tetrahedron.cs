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
