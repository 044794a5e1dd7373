using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Beams;

/// <summary>
/// The two-node corotational beam. With fibres it is integrated at its middle, as that of Hughes and Liu (1981) is;
/// without, it is the elastic beam of Belytschko and Schwer (1977), which is exact for loads at its ends.
/// </summary>
/// <param name="part">Gives the moduli and the density.</param>
/// <param name="section">The part's.</param>
/// <param name="fibres">Null for a resultant beam.</param>
/// <param name="sideOf">A direction in the plane of an element's r and s axes.</param>
internal sealed class Beam<T>(Part part, BeamSection section, FibreStack<T>? fibres, Func<MeshElement, Vector3d> sideOf) : Kernel<T> where T : unmanaged, ILanes<T>
{
    private static readonly int OwnSize = LaneMath.SizeOf<T, History>();
    private readonly double modulus = part.Material.YoungsModulus, shearModulus = part.Material.ShearModulus;
    private readonly double slipS = Compliance(section.ShearAreaS * part.Material.ShearModulus), slipT = Compliance(section.ShearAreaT * part.Material.ShearModulus);
    private readonly double eccentricity = Math.Sqrt(Math.Pow(section.Fibres.Sum(fibre => fibre.S * fibre.Area), 2) + Math.Pow(section.Fibres.Sum(fibre => fibre.T * fibre.Area), 2)) / section.Area;
    private readonly double turningRigidity = Math.Max(
        part.Material.ShearModulus * section.TorsionConstant, part.Material.YoungsModulus * (Math.Max(section.AboutS, section.AboutT) + Math.Abs(section.Product)));

    private readonly WeldStrength? weld = part.Material is SpotWeld { Strength.IsLimited: true } material ? material.Strength : null;

    public override int[] Corners => [0, 1];

    public override bool HasRotations => true;

    public override int HistorySize => OwnSize + (fibres?.Size ?? 0);

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        ref History history = ref LaneMath.View<T, History>(bundle.History);
        Vec3<T> chord = bundle.Position[1] - bundle.Position[0];
        for (int lane = 0; lane < T.Count; lane++)
        {
            Vector3d side = Matrix3d.Axes(chord.Lane(lane), sideOf(elements[lane])).Y;
            Dyads.SetLane(ref history.Side, lane, side.LengthSquared > 0.5 ? side : chord.Lane(lane).Perpendicular());
        }

        T length = T.Sqrt(chord.Dot(chord));
        bundle.State.Mass = length * (part.Material.Density * section.Area + section.MassPerLength);
        T gyration = Math.Max(section.AboutS + section.AboutT, modulus > 0 ? turningRigidity / modulus : 0) / section.Area;
        if (!part.IsRigid && modulus > 0)
        {
            // Just enough more than the true rotary inertia that shear does not set the step.
            T axial = modulus * section.Area / length, across = T.Min(Across(length, out _) * 1.2, axial * 0.5);
            gyration = T.Max(gyration, length * length * across / ((axial - across) * 4.0));
        }

        return history.Inertia = bundle.State.Mass * gyration;
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        ref History history = ref LaneMath.View<T, History>(bundle.History);
        T length = Deform(ref bundle, ref history.Side, out Mat3<T> frame, out BeamVector<T> change), before = history.Resultants.Dot(change);
        T across = Across(length, out Vec3<T> shear), middle = T.Fma(change.Along.X, -0.5, length);
        if (fibres is null)
        {
            AddElastic(ref history.Resultants, change, middle, shear);
        }
        else
        {
            bundle.Failed = fibres.Update(bundle.History[OwnSize..], change, middle, out history.Resultants, bundle.Increment);
        }

        bundle.Failed |= weld?.IsPassed(history.Resultants.Along, history.Resultants.About, section.Area, bundle.Increment.Time) ?? default;
        bundle.State.InternalEnergy = T.Fma(before + history.Resultants.Dot(change), 0.5, bundle.State.InternalEnergy);
        bundle.StableStep = Step(length, across, bundle.State.Mass, history.Inertia);
        Forces(ref bundle, frame, history.Resultants, length);
    }

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results)
    {
        ref History history = ref LaneMath.View<T, History>(bundle.History);
        Vec3<T> chord = bundle.Position[1] - bundle.Position[0];
        for (int lane = 0; lane < T.Count; lane++)
        {
            results[lane] = BeamResults.Of(Matrix3d.Axes(chord.Lane(lane), history.Side.Lane(lane)), history.Resultants.Along.Lane(lane), history.Resultants.About.Lane(lane), section.Area);
        }

        fibres?.Describe(bundle.History[OwnSize..], results);
    }

    private static double Compliance(double rigidity) => rigidity > 0 ? 1 / rigidity : 0;

    /// <summary>Each node carries the old axes along; the new ones lie on the chord and between the two. What is left over is deformation.</summary>
    [MethodImpl(Stage)]
    private static T Deform(ref Bundle<T> bundle, ref Vec3<T> side, out Mat3<T> frame, out BeamVector<T> change)
    {
        T duration = bundle.Increment.Duration, length = Chord.Stretch(ref bundle, out frame.X, out Vec3<T> oldAxis, out T stretch);
        FiniteRotation<T> first = new(duration * bundle.Spin[0], bundle.Increment.Large), second = new(duration * bundle.Spin[1], bundle.Increment.Large);
        Vec3<T> firstSide = first.Change(side), secondSide = second.Change(side), firstAxis = first.Change(oldAxis), secondAxis = second.Change(oldAxis);
        frame.Z = frame.X.Cross(Vec3<T>.Fma(0.5, firstSide + secondSide, side)).Normalized();
        side = frame.Y = frame.Z.Cross(frame.X);
        Vec3<T> lean = Vec3<T>.Fma(0.5, firstAxis + secondAxis, oldAxis), bend = secondAxis - firstAxis;
        change.Along = new(stretch, -length * frame.Y.Dot(lean), -length * frame.Z.Dot(lean));
        change.About = new(frame.Z.Dot(secondSide - firstSide), -frame.Z.Dot(bend), frame.Y.Dot(bend));
        return length;
    }

    [MethodImpl(Stage)]
    private static void Forces(ref Bundle<T> bundle, in Mat3<T> frame, in BeamVector<T> resultants, T length)
    {
        Vec3<T> force = frame.TransposedTimes(resultants.Along), moment = frame.TransposedTimes(resultants.About), couple = length * -0.5 * frame.X.Cross(force);
        (bundle.Force[0], bundle.Force[1], bundle.Moment[0], bundle.Moment[1]) = (-force, force, couple - moment, couple + moment);
    }

    /// <summary>The largest stiffness against moving one end sideways with neither end turning; and the matrix of it: along s, along t, and their coupling.</summary>
    [MethodImpl(Stage)]
    private T Across(T length, out Vec3<T> matrix)
    {
        if (fibres is not null)
        {
            matrix = default;
            return shearModulus * Math.Max(section.ShearAreaS, section.ShearAreaT) / length;
        }

        T bending = length * length * length * (1 / (12 * modulus)), alongS = length * slipS, alongT = length * slipT;
        T first = T.Fma(alongS, section.AboutT, bending), second = T.Fma(alongT, section.AboutS, bending), product = section.Product * section.Product;
        matrix = 1.0 / T.Fma(first, second, -alongS * alongT * product)
            * new Vec3<T>(T.Fma(second, section.AboutT, -alongT * product), T.Fma(first, section.AboutS, -alongS * product), bending * section.Product);
        return T.Max(matrix.X, matrix.Y) + T.Abs(matrix.Z);
    }

    [MethodImpl(Stage)]
    private void AddElastic(ref BeamVector<T> resultants, in BeamVector<T> change, T length, in Vec3<T> shear)
    {
        T stiffness = modulus / length;
        (Vec3<T> along, Vec3<T> about) = (change.Along, change.About);
        resultants.Along += new Vec3<T>(along.X * stiffness * section.Area, T.Fma(shear.X, along.Y, shear.Z * along.Z), T.Fma(shear.Y, along.Z, shear.Z * along.Y));
        resultants.About += stiffness * new Vec3<T>(
            about.X * (section.TorsionConstant * shearModulus / modulus), T.Fma(about.Y, section.AboutS, about.Z * -section.Product), T.Fma(about.Z, section.AboutT, about.Y * -section.Product));
    }

    /// <summary>From the frequencies of stretching, shearing and turning, which a section off the line of the nodes couples.</summary>
    [MethodImpl(Stage)]
    private T Step(T length, T across, T mass, T inertia)
    {
        T axial = modulus * section.Area / length, perMass = 1.0 / mass, perInertia = 1.0 / T.Max(inertia, 1e-100);
        T fastest = T.Max(T.Max(axial * perMass, turningRigidity / length * perInertia), across * T.Fma(length * length * 0.25, perInertia, perMass));
        return 1.0 / T.Sqrt(T.Fma(axial * eccentricity, T.Sqrt(perMass * perInertia), fastest));
    }

    private struct History
    {
        /// <summary>The s axis.</summary>
        public Vec3<T> Side;
        public BeamVector<T> Resultants;
        public T Inertia;
    }
}
