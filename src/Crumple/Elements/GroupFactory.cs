using Crumple.Modeling;
using Crumple.State;

namespace Crumple.Elements;

/// <summary>Sorts the mesh's elements into groups, by part and by how many distinct nodes they have.</summary>
internal sealed class GroupFactory(SolverState state) : ILaneFactory<ElementGroup[]>
{
    public ElementGroup[] Create<T>() where T : unmanaged, ILanes<T>
    {
        List<ElementGroup> groups = [];
        Lazy<Temperatures> temperatures = new(() => new(state.Model));
        var catalog = new KernelCatalog<T>(state.Model, state.Diagnostics);
        foreach (((int partId, int distinctNodes), List<int> members) in Sort().OrderBy(entry => entry.Key))
        {
            Part part = state.PartOf(partId);
            if (catalog.Create(part, distinctNodes) is { } kernel)
            {
                kernel = ThermalKernel<T>.Around(DampedKernel<T>.Around(kernel, part, state.Model), part, state.Model, temperatures);
                groups.Add(new LaneGroup<T>(part, [.. members], BoltKernel<T>.Around(kernel, part, state.Model), state));
            }
        }

        return [.. groups];
    }

    private static int DistinctNodes(in MeshElement element, int corners)
    {
        ReadOnlySpan<int> nodes = element.Nodes;
        int distinct = 0;
        for (int corner = 0; corner < corners; corner++)
        {
            distinct += nodes[corner] == 0 || nodes[..corner].Contains(nodes[corner]) ? 0 : 1;
        }

        // Six nodes that do not make a wedge are a collapsed hexahedron like any other.
        return distinct == 6 && (nodes[4] != nodes[5] || nodes[6] != nodes[7]) ? 7 : distinct;
    }

    private Dictionary<(int Part, int DistinctNodes), List<int>> Sort()
    {
        Dictionary<(int, int), List<int>> sorted = [];
        foreach (ElementKind kind in Enum.GetValues<ElementKind>())
        {
            MeshElement[] elements = state.Model.Mesh.Elements(kind);
            foreach (int index in SpaceFillingCurve.Order(Array.ConvertAll(elements, element => state.Model.Mesh.PositionOf(element.Nodes[0]))))
            {
                (int, int) key = (elements[index].PartId, DistinctNodes(elements[index], Mesh.CornerCount(kind)));
                if (!sorted.TryGetValue(key, out List<int>? members))
                {
                    sorted[key] = members = [];
                }

                members.Add(index);
            }
        }

        return sorted;
    }
}
