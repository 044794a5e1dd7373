using Crumple.Modeling;

namespace Crumple.State;

/// <summary>The elements of one part that have the same number of distinct nodes, by their places in the mesh, along a space-filling curve.</summary>
internal sealed record ElementBatch(ElementKind Kind, int PartId, int DistinctNodes, int[] Members)
{
    /// <summary>In order of part, which is the order in which they are computed.</summary>
    public static ElementBatch[] Sort(Mesh mesh)
    {
        Dictionary<(int Part, int DistinctNodes, ElementKind Kind), List<int>> sorted = [];
        foreach (ElementKind kind in Enum.GetValues<ElementKind>())
        {
            MeshElement[] elements = mesh.Elements(kind);
            foreach (int index in SpaceFillingCurve.Order(Array.ConvertAll(elements, element => mesh.PositionOf(element.Nodes[0]))))
            {
                (int, int, ElementKind) key = (elements[index].PartId, CountDistinct(elements[index], Mesh.CornerCount(kind)), kind);
                if (!sorted.TryGetValue(key, out List<int>? members))
                {
                    sorted[key] = members = [];
                }

                members.Add(index);
            }
        }

        return [.. sorted.OrderBy(entry => entry.Key).Select(entry => new ElementBatch(entry.Key.Kind, entry.Key.Part, entry.Key.DistinctNodes, [.. entry.Value]))];
    }

    /// <summary>The places of the mesh's nodes in the order in which the batches first use them, so that new nodes stream in from memory. Unused ones come last.</summary>
    [MethodImpl(Stage)]
    public static int[] NodeOrder(Mesh mesh, ElementBatch[] batches)
    {
        List<int> order = new(mesh.Nodes.Length);
        var listed = new bool[mesh.Nodes.Length];
        foreach (ElementBatch batch in batches)
        {
            MeshElement[] elements = mesh.Elements(batch.Kind);
            foreach (int member in batch.Members)
            {
                foreach (int id in ((ReadOnlySpan<int>)elements[member].Nodes)[..Mesh.CornerCount(batch.Kind)])
                {
                    if (mesh.FindNode(id) is int place and >= 0 && !listed[place])
                    {
                        listed[place] = true;
                        order.Add(place);
                    }
                }
            }
        }

        return [.. order, .. Enumerable.Range(0, listed.Length).Where(place => !listed[place])];
    }

    private static int CountDistinct(in MeshElement element, int corners)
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
}
