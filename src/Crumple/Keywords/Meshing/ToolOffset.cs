using Crumple.Modeling;

namespace Crumple.Keywords;

/// <summary>Says that a tool's mesh has been moved, so that a second contact with it does not move it again.</summary>
internal sealed record MovedTool(int PartId, double Distance) : Definition;

/// <summary>A forming contact's negative MST: the tool was meshed as a copy of its mate, and its true surface lies back from the blank.</summary>
internal static class ToolOffset
{
    /// <summary>At a sharp corner a node goes no further than the distance over this.</summary>
    private const double SmallestCosine = 0.5;

    public static void MoveBack(Card card, ContactSide blank, Part tool, double distance)
    {
        MeshBuilder builder = card.Deck.Mesh;
        MeshElement[] shells = [.. builder.ElementsOf(ElementKind.Shell, [tool.Id])];
        MovedTool? earlier = card.Deck.Definitions.OfType<MovedTool>().FirstOrDefault(moved => moved.PartId == tool.Id);
        if (!tool.IsRigid || shells.Length == 0 || !IsOriented(shells) || (earlier is not null && earlier.Distance != distance))
        {
            card.Unsupported("mst", "only a rigid part of shells whose normals agree can be moved back from its mesh, and by one distance");
            return;
        }

        if (earlier is null)
        {
            Mesh mesh = builder.Current;
            ILookup<int, Vector3d> normals = shells.SelectMany(shell => Corners(shell).Select(id => (Id: id, Normal: Area(mesh, shell).Normalized()))).ToLookup(corner => corner.Id, corner => corner.Normal);
            double back = FacesAway(mesh, shells, [.. builder.NodesOfParts(blank.PartIds), .. blank.NodeIds, .. blank.Segments.Select(segment => segment.A)], distance) ? distance : -distance;
            builder.SetNodes(Array.ConvertAll(mesh.Nodes, node => normals.Contains(node.Id) ? node with { Position = node.Position + back * Mitre(normals[node.Id]) } : node));
            card.Add(new MovedTool(tool.Id, distance));
        }
    }

    private static int[] Corners(MeshElement shell) => [.. MeshBuilder.NodesOf(ElementKind.Shell, [shell]).Distinct()];

    private static bool IsOriented(MeshElement[] shells)
    {
        HashSet<(int, int)> edges = [];
        return shells.Select(Corners).All(corners => corners.Index().All(corner => edges.Add((corner.Item, corners[(corner.Index + 1) % corners.Length]))));
    }

    private static Vector3d Area(Mesh mesh, MeshElement shell) => ElementMeasures.AreaVector(mesh, ElementMeasures.Face(shell));

    /// <summary>The normals are taken to point at the blank, unless it clearly lies behind them. Those of a closed tool point at it if they point outwards.</summary>
    private static bool FacesAway(Mesh mesh, MeshElement[] shells, int[] blankNodeIds, double distance)
    {
        Vector3d facing = shells.Aggregate(Vector3d.Zero, (sum, shell) => sum + Area(mesh, shell)), centre = ElementMeasures.Centre(mesh, [.. shells.SelectMany(Corners)]);
        return facing.Length < 1e-3 * shells.Sum(shell => Area(mesh, shell).Length) ? shells.Sum(shell => Vector3d.Dot(Area(mesh, shell), mesh.PositionOf(shell.Nodes[0]) - centre)) < 0
            : blankNodeIds.Length > 0 && Vector3d.Dot(facing.Normalized(), ElementMeasures.Centre(mesh, blankNodeIds) - centre) < -0.01 * distance;
    }

    /// <summary>The move of a node that moves the faces around it by a unit distance.</summary>
    private static Vector3d Mitre(IEnumerable<Vector3d> normals)
    {
        Vector3d mean = normals.Aggregate((sum, normal) => sum + normal).Normalized();
        return mean / Math.Max(normals.Average(normal => Vector3d.Dot(normal, mean)), SmallestCosine);
    }
}
