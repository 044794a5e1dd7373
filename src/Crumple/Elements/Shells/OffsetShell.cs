using Crumple.Modeling;

namespace Crumple.Elements.Shells;

/// <summary>A shell whose mid-surface is off its nodes stretches as they turn, which raises its highest frequency.</summary>
internal sealed class OffsetShell<T>(Kernel<T> inner, ShellSection section, Mesh mesh) : KernelDecorator<T>(inner) where T : unmanaged, ILanes<T>
{
    public override int HistorySize => InnerSize + 1;

    public override T Start(ref Bundle<T> bundle, ReadOnlySpan<MeshElement> elements)
    {
        T inertia = Inner.Start(ref bundle, elements), offset = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            LaneMath.Lane(ref offset, lane) = section.Offset * mesh.ShellThickness.GetValueOrDefault(elements[lane].Id, section.Thickness);
        }

        bundle.History[InnerSize] = T.Sqrt(inertia / T.Fma(offset * offset, bundle.State.Mass, inertia));
        return inertia;
    }

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        Inner.Update(ref bundle);
        bundle.StableStep *= bundle.History[InnerSize];
    }
}
