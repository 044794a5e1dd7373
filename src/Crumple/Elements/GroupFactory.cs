using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Elements;

/// <summary>Makes a group, with its kernel, of each batch of elements.</summary>
internal sealed class GroupFactory(SolverState state) : ILaneFactory<ElementGroup[]>
{
    public ElementGroup[] Create<T>() where T : unmanaged, ILanes<T>
    {
        List<ElementGroup> groups = [];
        Lazy<Temperatures> temperatures = new(() => new(state.Model));
        var catalog = new KernelCatalog<T>(state.Model, state.Diagnostics);
        foreach ((_, int partId, int distinctNodes, int[] members) in state.Batches)
        {
            Part part = state.PartOf(partId);
            if (catalog.Create(part, distinctNodes) is { } kernel)
            {
                kernel = ThermalKernel<T>.Around(DampedKernel<T>.Around(kernel, part, state.Model), part, state.Model, temperatures);
                groups.Add(new LaneGroup<T>(part, members, BoltKernel<T>.Around(kernel, part, state.Model), state));
            }
        }

        return [.. groups];
    }
}
