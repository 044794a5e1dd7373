using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Solids;

/// <summary>What passes between a solid's kernel and its points.</summary>
internal struct SolidField<T> where T : unmanaged, ILanes<T>
{
    /// <summary>In: the element's mean motion, with its relative volume and length.</summary>
    public SolidMotion<T> Motion;
    public T Volume;

    /// <summary>In: how much less the element's own volume grew than the motion says, as a strain.</summary>
    public T BorrowedDilatation;

    /// <summary>In: the strain that goes with each of the shapes in which it varies over the element. Out: the stress that is its conjugate, times the volume.</summary>
    public Eight<Sym3<T>> Variation;

    /// <summary>Out: the mean stress, with the bulk viscosity.</summary>
    public Sym3<T> Stress;
}

/// <summary>
/// The equally weighted points of a solid. All share the element's rotation and change of volume, so nearly incompressible flow does not lock;
/// the deviatoric strain varies among them in shapes whose mean is zero, so any mesh passes the patch test.
/// </summary>
/// <param name="part">Gives the density and the bulk viscosity.</param>
/// <param name="law">For every point.</param>
/// <param name="mesh">For the law's start.</param>
/// <param name="shapes">By point, the value of each shape.</param>
internal sealed class SolidPoints<T>(Part part, SolidLaw<T> law, Mesh mesh, double[][] shapes) where T : unmanaged, ILanes<T>
{
    private static readonly int HeadSize = LaneMath.SizeOf<T, Head>(), PointSize = LaneMath.SizeOf<T, SolidPoint<T>>();
    private readonly BulkViscosity viscosity = new(part.Hourglass);
    private readonly double waveModulus = law.WaveModulus, density = part.Material.Density, weight = 1.0 / shapes.Length;
    private readonly double shearShare = law.WaveModulus > 0 ? Math.Min(1, 2 * law.ShearModulus / law.WaveModulus) : 0;
    private readonly int stride = PointSize + law.ExtraSize, shapeCount = shapes[0].Length;

    /// <summary>How many lane vectors of history it keeps, at the start of the kernel's.</summary>
    public int Size => HeadSize + shapes.Length * stride;

    /// <summary>That of a lone cube, which breathes in all directions at once.</summary>
    public double ExposedStepFactor => 1 / Math.Sqrt(3 - 2 * shearShare);

    [MethodImpl(Inline)]
    public static ref Head HeadOf(ref Bundle<T> bundle) => ref LaneMath.View<T, Head>(bundle.History);

    public void Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements, T volume)
    {
        HeadOf(ref bundle) = new() { Volume = volume, PerFirstVolume = 1.0 / volume };
        bundle.State.Mass = volume * density;
        for (int i = 0; i < shapes.Length; i++)
        {
            Span<T> own = Own(ref bundle, i);
            law.Start(ref LaneMath.View<T, SolidPoint<T>>(own), own[PointSize..], mesh, elements);
        }
    }

    /// <summary>A length that a wave crosses in no more than the stable step of uniform strain, whatever the shape and the neighbours.</summary>
    /// <param name="areas">The sum over the corners of the outer product of the volume's derivative with itself.</param>
    /// <param name="volume">The element's.</param>
    /// <param name="corners">How many share its mass.</param>
    [MethodImpl(Inline)]
    public T SafeLength(in Sym3<T> areas, T volume, int corners) =>
        volume * 2.0 / T.Sqrt(T.Fma(Invariants.LargestBound(areas), corners * shearShare, areas.Trace * (corners * (1 - shearShare))));

    /// <summary>Advances the points, and sets the bundle's energy, step and failures.</summary>
    [MethodImpl(Stage)]
    public void Update(ref Bundle<T> bundle, ref SolidField<T> field)
    {
        Unsafe.SkipInit(out Aligned<Sums> sumsRoom);
        ref Sums sums = ref sumsRoom.Value;
        ref Head head = ref HeadOf(ref bundle);
        (sums.Before, sums.After, sums.WaveModulus, field.Stress) = (default, default, waveModulus, default);
        field.Motion.ViscousPressure = head.ViscousPressure;
        for (int shape = 0; shape < shapeCount; shape++)
        {
            field.Variation[shape] = field.Variation[shape].Deviator();
            sums.Moments[shape] = default;
        }

        for (int i = 0; i < shapes.Length; i++)
        {
            Advance(ref bundle, ref field, ref sums, i);
        }

        for (int shape = 0; shape < shapeCount; shape++)
        {
            field.Variation[shape] = field.Volume * weight * sums.Moments[shape].Deviator();
        }

        T dilatation = field.Motion.Strain.Trace, own = dilatation - field.BorrowedDilatation, presentDensity = bundle.State.Mass / field.Volume;
        T before = head.Volume * T.Fma(-head.ViscousPressure, own, sums.Before * weight);
        head.ViscousPressure = viscosity.Pressure(dilatation, presentDensity, T.Sqrt(sums.WaveModulus / T.Abs(presentDensity)), field.Motion.Length, bundle.Increment, out bundle.StableStep);
        head.Volume = field.Volume;
        field.Stress = field.Stress.PlusDiagonal(-head.ViscousPressure);
        bundle.State.InternalEnergy = T.Fma(T.Fma(field.Volume, T.Fma(-head.ViscousPressure, own, sums.After * weight), before), 0.5, bundle.State.InternalEnergy);
    }

    public void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results)
    {
        for (int i = 0; i < shapes.Length; i++)
        {
            ref SolidPoint<T> point = ref LaneMath.View<T, SolidPoint<T>>(Own(ref bundle, i));
            for (int lane = 0; lane < T.Count; lane++)
            {
                results[lane].Stress += weight * point.Stress.Lane(lane);
                results[lane].PlasticStrain += weight * LaneMath.Lane(ref point.PlasticStrain, lane);
            }
        }
    }

    [MethodImpl(Inline)]
    private Span<T> Own(ref Bundle<T> bundle, int point) => bundle.History.Slice(HeadSize + point * stride, stride);

    [MethodImpl(Stage)]
    private static void Vary(ref SolidField<T> field, double[] shape, out SolidMotion<T> motion)
    {
        Sym3<T> strain = default;
        for (int i = 0; i < shape.Length; i++)
        {
            strain = Sym3<T>.Fma(shape[i], field.Variation[i], strain);
        }

        motion = field.Motion;
        motion.Strain += strain;
        motion.Gradient.X += new Vec3<T>(strain.XX, strain.XY, strain.ZX);
        motion.Gradient.Y += new Vec3<T>(strain.XY, strain.YY, strain.YZ);
        motion.Gradient.Z += new Vec3<T>(strain.ZX, strain.YZ, strain.ZZ);
    }

    [MethodImpl(Stage)]
    private void Advance(ref Bundle<T> bundle, ref SolidField<T> field, ref Sums sums, int index)
    {
        Span<T> own = Own(ref bundle, index);
        ref SolidPoint<T> point = ref LaneMath.View<T, SolidPoint<T>>(own);
        double[] shape = shapes[index];
        Vary(ref field, shape, out SolidMotion<T> motion);
        (motion.WaveModulus, motion.Failed) = (waveModulus, default);
        Sym3<T> working = motion.Strain.PlusDiagonal(field.BorrowedDilatation * (-1.0 / 3));
        point.Stress.Rotate(motion.Rotation);
        sums.Before += point.Stress.Dot(working);
        law.Update(ref point, own[PointSize..], ref motion, bundle.Increment);
        sums.After += point.Stress.Dot(working);
        sums.WaveModulus = T.Max(sums.WaveModulus, motion.WaveModulus);
        bundle.Failed |= motion.Failed;
        field.Stress = Sym3<T>.Fma(weight, point.Stress, field.Stress);
        for (int i = 0; i < shape.Length; i++)
        {
            sums.Moments[i] = Sym3<T>.Fma(shape[i], point.Stress, sums.Moments[i]);
        }
    }

    public struct Head
    {
        public T Volume, PerFirstVolume, ViscousPressure;
    }

    private struct Sums
    {
        public T Before, After, WaveModulus;
        public Eight<Sym3<T>> Moments;
    }
}
