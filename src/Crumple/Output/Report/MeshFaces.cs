using Crumple.Output.Plot;

namespace Crumple.Output.Report;

/// <summary>Something to draw. A triangle repeats its third node, and a beam is a, b, b, a.</summary>
/// <param name="A">The first node.</param>
/// <param name="B">The second.</param>
/// <param name="C">The third.</param>
/// <param name="D">The fourth.</param>
/// <param name="Element">A place in <see cref="PlotState.Deleted"/>.</param>
/// <param name="Exposed">The state from which it is on the outside; <see cref="MeshFaces.Never"/> if only a cut shows it.</param>
internal readonly record struct DrawnFace(int A, int B, int C, int D, int Element, int Exposed = 0)
{
    public int this[int corner] => corner switch { 0 => A, 1 => B, 2 => C, _ => D };

    public bool IsBeam => B == C;

    /// <summary>The quadrilateral or triangle that is left when repeated nodes are dropped, if any.</summary>
    public static DrawnFace? Spanning(int a, int b, int c, int d, int element, int exposed = 0)
    {
        DrawnFace face = a == b ? new(a, c, d, d, element, exposed) : b == c ? new(a, b, d, d, element, exposed) : d == a ? new(a, b, c, c, element, exposed) : new(a, b, c, d, element, exposed);
        return face.A == face.B || face.B == face.C || face.A == face.C || face.B == face.D ? null : face;
    }
}

/// <summary>Finds the faces of a mesh that can ever be seen.</summary>
internal static class MeshFaces
{
    public const int Never = int.MaxValue;
    private const int FacesOfSolid = 6;

    private static ReadOnlySpan<byte> Hexahedron => [0, 3, 2, 1, 4, 5, 6, 7, 0, 1, 5, 4, 1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7];

    private static ReadOnlySpan<byte> Tetrahedron => [0, 2, 1, 1, 0, 1, 3, 3, 1, 2, 3, 3, 2, 0, 3, 3, 0, 0, 0, 0, 0, 0, 0, 0];

    /// <param name="mesh">The elements.</param>
    /// <param name="deletedAt">For each element, the first state without it, or <see cref="Never"/>.</param>
    /// <param name="withInterior">Also gives the faces inside solids, after all the others.</param>
    public static List<DrawnFace> Find(PlotMesh mesh, int[] deletedAt, bool withInterior)
    {
        List<DrawnFace> faces = [], interior = [];
        int[] neighbours = Neighbours(mesh);
        for (int slot = 0; slot < neighbours.Length; slot++)
        {
            // A face between two parts counts as outer, since either can be hidden.
            int solid = slot / FacesOfSolid, neighbour = neighbours[slot];
            int exposed = neighbour < 0 || mesh.Solids.Parts[neighbour] != mesh.Solids.Parts[solid] ? 0 : deletedAt[neighbour] < deletedAt[solid] ? deletedAt[neighbour] : Never;
            if ((exposed != Never || withInterior) && FaceAt(mesh.Solids, slot) is { } face)
            {
                (exposed == Never ? interior : faces).Add(face with { Exposed = exposed });
            }
        }

        for (int shell = 0; shell < mesh.Shells.Count; shell++)
        {
            ReadOnlySpan<int> nodes = mesh.Shells.NodesOf(shell);
            if (DrawnFace.Spanning(nodes[0], nodes[1], nodes[2], nodes[3], mesh.Solids.Count + shell) is { } face)
            {
                faces.Add(face);
            }
        }

        for (int beam = 0; beam < mesh.Beams.Count; beam++)
        {
            ReadOnlySpan<int> nodes = mesh.Beams.NodesOf(beam);
            faces.Add(new(nodes[0], nodes[1], nodes[1], nodes[0], mesh.Solids.Count + mesh.Shells.Count + beam));
        }

        faces.AddRange(interior);
        return faces;
    }

    private static DrawnFace? FaceAt(PlotElements solids, int slot)
    {
        ReadOnlySpan<int> nodes = solids.NodesOf(slot / FacesOfSolid);
        ReadOnlySpan<byte> corners = (nodes[3] == nodes[4] ? Tetrahedron : Hexahedron)[(4 * (slot % FacesOfSolid))..];
        return DrawnFace.Spanning(nodes[corners[0]], nodes[corners[1]], nodes[corners[2]], nodes[corners[3]], slot / FacesOfSolid);
    }

    /// <summary>The solid behind each face, or -1. Faces are binned by their lowest node and matched by that node's two neighbours.</summary>
    private static int[] Neighbours(PlotMesh mesh)
    {
        int[] neighbours = new int[FacesOfSolid * mesh.Solids.Count], next = new int[neighbours.Length], first = new int[mesh.NodeIds.Length];
        long[] keys = new long[neighbours.Length];
        Array.Fill(neighbours, -1);
        Array.Fill(first, -1);
        for (int slot = 0; slot < neighbours.Length; slot++)
        {
            if (FaceAt(mesh.Solids, slot) is not { } face)
            {
                continue;
            }

            (int lowest, keys[slot]) = KeyOf(face);
            ref int link = ref first[lowest];
            while (link >= 0 && keys[link] != keys[slot])
            {
                link = ref next[link];
            }

            if (link < 0)
            {
                (link, next[slot]) = (slot, -1);
            }
            else
            {
                (neighbours[slot], neighbours[link]) = (link / FacesOfSolid, slot / FacesOfSolid);
                link = next[link];
            }
        }

        return neighbours;
    }

    private static (int Lowest, long Key) KeyOf(DrawnFace face)
    {
        int count = face.C == face.D ? 3 : 4, lowest = 0;
        for (int corner = 1; corner < count; corner++)
        {
            lowest = face[corner] < face[lowest] ? corner : lowest;
        }

        int after = face[(lowest + 1) % count], before = face[(lowest + count - 1) % count];
        return (face[lowest], ((long)Math.Min(after, before) << 32) + Math.Max(after, before));
    }
}
