using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Beams;

/// <summary>A bar that goes slack. Its strain is measured from its first length less the section's offset.</summary>
internal sealed class Cable<T>(CableMaterial material, BeamSection section) : Kernel<T> where T : unmanaged, ILanes<T>
{
    public override int[] Corners => [0, 1];

    public override bool HasRotations => false;

    /// <summary>The tension, and the length at rest.</summary>
    public override int HistorySize => 2;

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        T length = Chord.Stretch(ref bundle, out _, out _, out _);
        bundle.History[1] = length - section.Offset;
        bundle.State.Mass = (section.Volume > 0 ? section.Volume : length * section.Area) * material.Density;
        return default;
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        T length = Chord.Stretch(ref bundle, out Vec3<T> axis, out _, out T stretch), rest = bundle.History[1], strain = (length - rest) / rest;
        T tension = T.Max(T.Fma(CurveLine.Values(material.Stress, strain), section.Area, T.Fma(length - rest, material.Stiffness, material.Preload)), 0.0);
        bundle.State.InternalEnergy = T.Fma((bundle.History[0] + tension) * 0.5, stretch, bundle.State.InternalEnergy);
        bundle.History[0] = tension;
        bundle.Failed = (strain >= material.FailureStrain) | (tension >= material.FailureForce);
        bundle.StableStep = T.Sqrt(bundle.State.Mass / (material.YoungsModulus * section.Area / rest + material.Stiffness));
        Chord.Pull(ref bundle, axis, tension);
    }

    public override void Describe(ref Bundle<T> bundle, scoped Span<ElementResult> results) => Chord.Describe(ref bundle, bundle.History[0], section.Area, results);
}
