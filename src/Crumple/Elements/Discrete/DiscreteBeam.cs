using Crumple.Elements.Beams;
using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Discrete;

/// <summary>
/// Six springs between two nodes, which may be at one place, in axes that turn with one node or with both.
/// The nodes that turn the axes also take the couple of the forces, so that it keeps angular momentum at any length.
/// </summary>
/// <param name="material">Its laws.</param>
/// <param name="section">Its axes and mass.</param>
/// <param name="sideOf">A direction in the plane of an element's r and s axes; zero if it has none.</param>
internal sealed class DiscreteBeam<T>(BushingMaterial material, BeamSection section, Func<MeshElement, Vector3d> sideOf) : Kernel<T> where T : unmanaged, ILanes<T>
{
    private static readonly int OwnSize = LaneMath.SizeOf<T, History>();
    private readonly double secondShare = 0.5 + 0.5 * Math.Sign(section.Triad);

    public override int[] Corners => [0, 1];

    public override bool HasRotations => true;

    public override int HistorySize => OwnSize + 12;

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        ref History history = ref LaneMath.View<T, History>(bundle.History);
        Vec3<T> chord = bundle.Position[1] - bundle.Position[0];
        for (int lane = 0; lane < T.Count; lane++)
        {
            Dyads.SetLane(ref history.Axes, lane, FirstAxes(chord.Lane(lane), sideOf(elements[lane])));
        }

        history.Chord = history.Axes.Times(chord);
        bundle.State.Mass = material.Density * section.Volume;

        // Without one of its own, it has the inertia of a ball of its volume.
        return section.Inertia > 0 ? section.Inertia : bundle.State.Mass * (0.4 * Math.Pow(0.75 * section.Volume / Math.PI, 2.0 / 3));
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        ref History history = ref LaneMath.View<T, History>(bundle.History);
        Vec3<T> chord = bundle.Position[1] - bundle.Position[0], relative = (T)bundle.Increment.Duration * (bundle.Spin[1] - bundle.Spin[0]);
        Turn(ref history.Axes, Vec3<T>.Fma(secondShare, relative, (T)bundle.Increment.Duration * bundle.Spin[0]), bundle.Increment.Large);
        Vec3<T> local = history.Axes.Times(chord);
        BeamVector<T> change = new() { Along = local - history.Chord, About = history.Axes.Times(relative) };
        history.Chord = local;
        T before = history.Resultants.Dot(change);
        bundle.Failed = Resist(bundle.History[OwnSize..], ref history, ref change, bundle.Increment);
        bundle.State.InternalEnergy = T.Fma(before + history.Resultants.Dot(change), 0.5, bundle.State.InternalEnergy);
        bundle.StableStep = double.PositiveInfinity;
        Vec3<T> force = history.Axes.TransposedTimes(history.Resultants.Along), moment = history.Axes.TransposedTimes(history.Resultants.About), couple = force.Cross(chord);
        (bundle.Force[0], bundle.Force[1]) = (-force, force);
        (bundle.Moment[0], bundle.Moment[1]) = (Vec3<T>.Fma(1 - secondShare, couple, -moment), Vec3<T>.Fma(secondShare, couple, moment));
    }

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results)
    {
        ref BeamVector<T> resultants = ref LaneMath.View<T, History>(bundle.History).Resultants;
        for (int lane = 0; lane < T.Count; lane++)
        {
            (results[lane].Force, results[lane].Moment) = (resultants.Along.Lane(lane), resultants.About.Lane(lane));
        }
    }

    [MethodImpl(Stage)]
    private static void Turn(ref Mat3<T> axes, in Vec3<T> turn, bool large)
    {
        FiniteRotation<T> rotation = new(turn, large);
        axes.X = (axes.X + rotation.Change(axes.X)).Normalized();
        axes.Z = axes.X.Cross(axes.Y + rotation.Change(axes.Y)).Normalized();
        axes.Y = axes.Z.Cross(axes.X);
    }

    /// <summary>With SCOOR = ±2 or ±12, r starts along the line between the nodes.</summary>
    private Matrix3d FirstAxes(Vector3d chord, Vector3d side)
    {
        if (Math.Abs(section.Triad) % 10 != 2 || chord == default)
        {
            return section.Axes;
        }

        Matrix3d axes = Matrix3d.Axes(chord, side == default ? section.Axes.Y : side);
        return axes.Y.LengthSquared > 0.5 ? axes : Matrix3d.Axes(chord, chord.Perpendicular());
    }

    /// <summary>Returns the lanes that failed. Along r, only tension counts towards that.</summary>
    [MethodImpl(Stage)]
    private T Resist(Span<T> memory, ref History history, ref BeamVector<T> change, in Increment increment)
    {
        T byForce = default, byDeflection = default;
        for (int i = 0; i < 6; i++)
        {
            T step = Unsafe.Add(ref change.Along.X, i), deflection = Unsafe.Add(ref history.Deflection.Along.X, i) += step;
            T force = Unsafe.Add(ref history.Resultants.Along.X, i) = material.Laws[i].Update(memory.Slice(2 * i, 2), deflection, step, increment);
            force = (i == 0 ? T.Max(force, 0.0) : force) * material.PerFailureForce[i];
            deflection = (i == 0 ? T.Max(deflection, 0.0) : deflection) * material.PerFailureDeflection[i];
            (byForce, byDeflection) = (T.Fma(force, force, byForce), T.Fma(deflection, deflection, byDeflection));
        }

        return T.Max(byForce, byDeflection) >= 1.0;
    }

    private struct History
    {
        public Mat3<T> Axes;

        /// <summary>From the first node to the second, in those axes.</summary>
        public Vec3<T> Chord;
        public BeamVector<T> Deflection, Resultants;
    }
}
