using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Solids;

/// <summary>The uniform-strain hexahedron of Flanagan and Belytschko (1981), with its exact volume.</summary>
internal sealed class OnePointHexahedron<T>(Part part, SolidLaw<T> law, Mesh mesh) : Kernel<T> where T : unmanaged, ILanes<T>
{
    private static readonly int OwnSize = LaneMath.SizeOf<T, History>();
    private readonly HexahedronHourglass<T> hourglass = new(part.Hourglass, law.WaveModulus, law.ShearModulus);
    private readonly BulkViscosity viscosity = new(part.Hourglass);
    private readonly double waveModulus = law.WaveModulus, density = part.Material.Density;

    public override int[] Corners => [0, 1, 2, 3, 4, 5, 6, 7];

    public override bool HasRotations => false;

    public override int HistorySize => OwnSize + law.ExtraSize;

    public override double ExposedStepFactor => Math.Min(1, Math.Sqrt(waveModulus / (3 * waveModulus - 4 * law.ShearModulus)));

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        Work work = default;
        work.Shape.Set(ref bundle.Position, 1.0);
        ref History history = ref LaneMath.View<T, History>(bundle.History);
        history.Volume = work.Shape.Volume(ref work.Areas);
        history.PerFirstVolume = 1.0 / history.Volume;
        history.Hourglass.Size = LaneMath.Pow(history.Volume, 1.0 / 3);
        law.Start(ref history.Point, bundle.History[OwnSize..], mesh, elements);
        bundle.State.Mass = history.Volume * density;
        return default;
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        Unsafe.SkipInit(out Aligned<Work> workRoom);
        ref Work work = ref workRoom.Value;
        ref History history = ref LaneMath.View<T, History>(bundle.History);
        work.Shape.Set(ref bundle.Position, 1.0);
        work.Move.Set(ref bundle.Velocity, bundle.Increment.Duration);
        work.Volume = work.Shape.Volume(ref work.Areas);
        work.PerVolume = 1.0 / work.Volume;
        Gradient(ref work);
        SolidKinematics.FromEndGradient(work.Gradient, ref work.Motion);
        Stress(ref bundle, ref work, ref history);
        bundle.State.HourglassEnergy += hourglass.Resist(
            ref history.Hourglass, ref work.Hourglass, ref work.Shape, work.Motion, work.Volume, work.Impedance, work.AreasSquared, bundle.Increment);
        Forces(ref work, history.Point.Stress.PlusDiagonal(-history.ViscousPressure), ref history.Hourglass.Force);
        work.Move.Spread(ref bundle.Force);
    }

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results)
    {
        ref SolidPoint<T> point = ref LaneMath.View<T, History>(bundle.History).Point;
        for (int lane = 0; lane < T.Count; lane++)
        {
            results[lane].Stress = point.Stress.Lane(lane);
            results[lane].PlasticStrain = LaneMath.Lane(ref point.PlasticStrain, lane);
        }
    }

    [MethodImpl(Stage)]
    public static void Gradient(ref Work work)
    {
        Vec3<T> x = default, y = default, z = default;
        for (int mode = 0; mode < 6; mode++)
        {
            x = Vec3<T>.Fma(work.Move[mode].X, work.Areas[mode], x);
            y = Vec3<T>.Fma(work.Move[mode].Y, work.Areas[mode], y);
            z = Vec3<T>.Fma(work.Move[mode].Z, work.Areas[mode], z);
        }

        work.Gradient.X = work.PerVolume * x;
        work.Gradient.Y = work.PerVolume * y;
        work.Gradient.Z = work.PerVolume * z;
        for (int mode = 0; mode < 4; mode++)
        {
            work.Hourglass[mode] = work.Move[HexahedronModes<T>.Hourglass + mode] - work.Gradient.Times(work.Shape[HexahedronModes<T>.Hourglass + mode]);
        }
    }

    /// <summary>Volume over the largest mean face, less a part of what skew and taper add to the highest frequency.</summary>
    [MethodImpl(Stage)]
    public static T Length(ref Work work)
    {
        ref HexahedronModes<T> areas = ref work.Areas;
        T first = areas[0].Dot(areas[0]), second = areas[1].Dot(areas[1]), third = areas[2].Dot(areas[2]);
        T taper = areas[3].Dot(areas[3]) + areas[4].Dot(areas[4]) + areas[5].Dot(areas[5]);
        T skewFirst = T.Abs(areas[1].Dot(areas[2])), skewSecond = T.Abs(areas[2].Dot(areas[0])), skewThird = T.Abs(areas[0].Dot(areas[1]));
        T largest = T.Max(T.Fma(skewSecond + skewThird, 0.25, first), T.Max(T.Fma(skewThird + skewFirst, 0.25, second), T.Fma(skewFirst + skewSecond, 0.25, third)));
        work.AreasSquared = first + second + third + taper;
        return work.Volume * 2.0 / T.Sqrt(largest + taper);
    }

    [MethodImpl(Stage)]
    private void Stress(ref Bundle<T> bundle, ref Work work, ref History history)
    {
        ref SolidMotion<T> motion = ref work.Motion;
        ref Sym3<T> stress = ref history.Point.Stress;
        motion.RelativeVolume = work.Volume * history.PerFirstVolume;
        motion.WaveModulus = waveModulus;
        motion.Failed = default;
        T length = Length(ref work), volumeStrain = motion.Strain.Trace;
        (motion.Length, motion.ViscousPressure) = (length, history.ViscousPressure);
        stress.Rotate(motion.Rotation);
        T before = history.Volume * T.Fma(-history.ViscousPressure, volumeStrain, stress.Dot(motion.Strain));
        law.Update(ref history.Point, bundle.History[OwnSize..], ref motion, bundle.Increment);
        T presentDensity = bundle.State.Mass * work.PerVolume, waveSpeed = T.Sqrt(motion.WaveModulus * T.Abs(motion.RelativeVolume) * (1 / density));
        history.ViscousPressure = viscosity.Pressure(volumeStrain, presentDensity, waveSpeed, length, bundle.Increment, out bundle.StableStep);
        history.Volume = work.Volume;
        work.Impedance = presentDensity * waveSpeed;
        T after = work.Volume * T.Fma(-history.ViscousPressure, volumeStrain, stress.Dot(motion.Strain));
        bundle.State.InternalEnergy = T.Fma(before + after, 0.5, bundle.State.InternalEnergy);
        bundle.Failed = motion.Failed;
    }

    /// <summary>The transpose of the gradient and of the hourglass modes. The forces on the modes replace their motion.</summary>
    [MethodImpl(Stage)]
    public static void Forces(ref Work work, in Sym3<T> stress, ref Four<Vec3<T>> resistance)
    {
        Vec3<T> x = new(stress.XX, stress.XY, stress.ZX), y = new(stress.XY, stress.YY, stress.YZ), z = new(stress.ZX, stress.YZ, stress.ZZ);
        for (int mode = 0; mode < 4; mode++)
        {
            Vec3<T> lever = -work.PerVolume * work.Shape[HexahedronModes<T>.Hourglass + mode];
            ref Vec3<T> force = ref resistance[mode];
            x = Vec3<T>.Fma(force.X, lever, x);
            y = Vec3<T>.Fma(force.Y, lever, y);
            z = Vec3<T>.Fma(force.Z, lever, z);
        }

        for (int mode = 0; mode < 3; mode++)
        {
            ref Vec3<T> area = ref work.Areas[mode], taper = ref work.Areas[HexahedronModes<T>.Hourglass + mode];
            work.Move[mode] = new(x.Dot(area), y.Dot(area), z.Dot(area));
            work.Move[HexahedronModes<T>.Hourglass + mode] = new Vec3<T>(x.Dot(taper), y.Dot(taper), z.Dot(taper)) + resistance[mode];
        }

        work.Move[6] = resistance[3];
    }

    private struct History
    {
        public SolidPoint<T> Point;
        public T Volume, PerFirstVolume, ViscousPressure;
        public HexahedronHourglass<T>.History Hourglass;
    }

    public struct Work
    {
        public HexahedronModes<T> Shape, Move;

        /// <summary>The derivatives of the volume.</summary>
        public HexahedronModes<T> Areas;
        public T Volume, PerVolume, AreasSquared, Impedance;
        public Mat3<T> Gradient;
        public Four<Vec3<T>> Hourglass;
        public SolidMotion<T> Motion;
    }
}
