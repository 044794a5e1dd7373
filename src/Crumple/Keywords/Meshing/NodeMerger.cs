using Crumple.Modeling;

namespace Crumple.Keywords;

/// <summary>Replaces mergeable nodes that lie at one place by the one with the lowest id.</summary>
internal static class NodeMerger
{
    public static void Merge(Deck deck)
    {
        MeshBuilder builder = deck.Mesh;
        if (builder.Mergeable.Count == 0)
        {
            return;
        }

        MeshNode[] candidates = Array.FindAll(builder.Current.Nodes, node => builder.Mergeable.Contains(node.Id));
        FindSurvivors(candidates, Tolerance(deck, candidates), builder.Survivors);
        builder.SetNodes(Array.FindAll(builder.Current.Nodes, node => !builder.Survivors.ContainsKey(node.Id)));
        foreach (ElementKind kind in Enum.GetValues<ElementKind>())
        {
            foreach (ref MeshElement element in builder.Current.Elements(kind).AsSpan())
            {
                Renumber(deck, kind, ref element);
            }
        }

        for (int index = 0; index < deck.Definitions.Count; index++)
        {
            deck.Definitions[index] = deck.Definitions[index] switch
            {
                Support support => support with { NodeIds = [.. support.NodeIds.Select(builder.Survivor).Distinct()] },
                var other => other,
            };
        }

        deck.Registry(IdSpaces.NodeSets).Forget();
        deck.Registry(IdSpaces.SegmentSets).Forget();
    }

    /// <summary>The deck's own, or a hundred-thousandth of the mean extent of the nodes.</summary>
    private static double Tolerance(Deck deck, MeshNode[] nodes)
    {
        Vector3d extent = nodes.Select(node => node.Position).Aggregate(Vector3d.Max) - nodes.Select(node => node.Position).Aggregate(Vector3d.Min);
        double stated = deck.Setting("NODE_MERGE_TOLERANCE").Real("tolr");
        return stated > 0 ? stated : Math.Max(1e-5 * (extent.X + extent.Y + extent.Z) / 3, 1e-30);
    }

    private static void FindSurvivors(MeshNode[] nodes, double tolerance, Dictionary<int, int> survivors)
    {
        Dictionary<(long X, long Y, long Z), List<MeshNode>> cells = [];
        foreach (MeshNode node in nodes)
        {
            Vector3d scaled = node.Position / tolerance;
            (long x, long y, long z) = ((long)Math.Floor(scaled.X), (long)Math.Floor(scaled.Y), (long)Math.Floor(scaled.Z));
            int survivor = Enumerable.Range(0, 27).SelectMany(cell => cells.GetValueOrDefault((x + cell % 3 - 1, y + cell / 3 % 3 - 1, z + cell / 9 - 1)) ?? [])
                .Where(other => (other.Position - node.Position).Length <= tolerance).Select(other => other.Id).DefaultIfEmpty(node.Id).Min();
            if (survivor != node.Id)
            {
                survivors[node.Id] = survivor;
            }
            else if (!cells.TryAdd((x, y, z), [node]))
            {
                cells[(x, y, z)].Add(node);
            }
        }
    }

    private static void Renumber(Deck deck, ElementKind kind, ref MeshElement element)
    {
        Span<int> nodes = element.Nodes;
        foreach (ref int node in nodes)
        {
            node = deck.Mesh.Survivor(node);
        }

        if (!Connectivity.Normalize(kind, nodes))
        {
            deck.Error("bad-connectivity", element.Location, $"merging nodes collapses {MeshBuilder.Noun(kind)} {element.Id}", "Lower the tolerance with *NODE_MERGE_TOLERANCE.");
        }
    }
}
