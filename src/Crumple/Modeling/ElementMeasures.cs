namespace Crumple.Modeling;

/// <summary>Sizes and faces of elements as the deck gives them.</summary>
internal static class ElementMeasures
{
    public static Segment Face(MeshElement shell) => new(shell.Nodes[0], shell.Nodes[1], shell.Nodes[2], shell.Nodes[3]);

    /// <summary>The faces of a solid that have not collapsed, with their normals outwards.</summary>
    public static IEnumerable<Segment> Faces(MeshElement solid)
    {
        int[][] faces = solid.Nodes[3] == solid.Nodes[4] && solid.Nodes[4] == solid.Nodes[6] ? [[0, 1, 2, 2], [0, 3, 1, 1], [1, 3, 2, 2], [2, 3, 0, 0]] : Connectivity.Faces;
        return faces.Select(face => Connectivity.Face(new(solid.Nodes[face[3]], solid.Nodes[face[2]], solid.Nodes[face[1]], solid.Nodes[face[0]]))).OfType<Segment>();
    }

    public static double Area(Mesh mesh, MeshElement shell) => AreaVector(mesh, Face(shell)).Length;

    /// <summary>By the divergence theorem, which is exact for bilinear faces.</summary>
    public static double Volume(Mesh mesh, MeshElement solid) =>
        Faces(solid).Sum(face => Vector3d.Dot(Centre(mesh, [face.A, face.B, face.C, face.D]) - mesh.PositionOf(solid.Nodes[0]), AreaVector(mesh, face))) / 3;

    public static Vector3d Centre(Mesh mesh, int[] nodeIds) => nodeIds.Aggregate(Vector3d.Zero, (sum, id) => sum + mesh.PositionOf(id)) / nodeIds.Length;

    public static Vector3d AreaVector(Mesh mesh, Segment face) => 0.5 * Vector3d.Cross(mesh.PositionOf(face.C) - mesh.PositionOf(face.A), mesh.PositionOf(face.D) - mesh.PositionOf(face.B));
}
