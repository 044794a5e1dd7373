using Crumple.Modeling;

namespace Crumple.Elements.Beams;

/// <summary>A pin-ended bar of one fibre, whose area stays as it is.</summary>
internal sealed class Truss<T>(Material material, BeamSection section, FibreStack<T> fibre) : Kernel<T> where T : unmanaged, ILanes<T>
{
    public override int[] Corners => [0, 1];

    public override bool HasRotations => false;

    /// <summary>The tension comes first.</summary>
    public override int HistorySize => 1 + fibre.Size;

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        bundle.State.Mass = Chord.Stretch(ref bundle, out _, out _, out _) * (material.Density * section.Area + section.MassPerLength);
        return default;
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        BeamVector<T> change = default;
        T length = Chord.Stretch(ref bundle, out Vec3<T> axis, out _, out change.Along.X);
        bundle.Failed = fibre.Update(bundle.History[1..], change, T.Fma(change.Along.X, -0.5, length), out BeamVector<T> resultants, bundle.Increment);
        bundle.State.InternalEnergy = T.Fma((bundle.History[0] + resultants.Along.X) * 0.5, change.Along.X, bundle.State.InternalEnergy);
        bundle.History[0] = resultants.Along.X;
        bundle.StableStep = T.Sqrt(bundle.State.Mass * length / (material.YoungsModulus * section.Area));
        Chord.Pull(ref bundle, axis, resultants.Along.X);
    }

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results)
    {
        Chord.Describe(ref bundle, bundle.History[0], section.Area, results);
        fibre.Describe(bundle.History[1..], results);
    }
}
