using System.Runtime.InteropServices;
using Crumple.Output.Plot;

namespace Crumple.Output.Report;

/// <summary>
/// Vertex clustering (Rossignac and Borrel, 1993): the nodes of one part in one cell of a grid become one node, and the faces
/// that still span three cells are kept. Parts stay apart, so that they can still move apart.
/// </summary>
internal static class Coarsening
{
    private const int MostAttempts = 30;

    public static List<DrawnFace> Reduce(List<DrawnFace> faces, PlotVector[] coordinates, int[] elementParts, int mostFaces)
    {
        int[] nodeParts = new int[coordinates.Length];
        Array.Fill(nodeParts, -1);
        double edges = 0;
        foreach (DrawnFace face in faces)
        {
            nodeParts[face.A] = nodeParts[face.B] = nodeParts[face.C] = nodeParts[face.D] = elementParts[face.Element];
            edges += (coordinates[face.A].ToVector() - coordinates[face.B].ToVector()).Length;
        }

        List<DrawnFace> reduced = faces;
        double cell = edges / faces.Count;
        for (int attempt = 0; attempt < MostAttempts && reduced.Count > mostFaces; attempt++)
        {
            cell *= 1.05 * Math.Sqrt((double)reduced.Count / mostFaces);
            reduced = Collapse(faces, Representatives(coordinates, nodeParts, cell));
        }

        return reduced.Count > mostFaces ? reduced.GetRange(0, mostFaces) : reduced;
    }

    /// <summary>For each node, the one of its cluster that is nearest the middle of the cell.</summary>
    private static int[] Representatives(PlotVector[] coordinates, int[] nodeParts, double cell)
    {
        Dictionary<(long, long, long, int), int> clusters = [];
        List<(int Node, double Distance)> nearest = [];
        int[] clusterOf = new int[coordinates.Length];
        for (int node = 0; node < coordinates.Length; node++)
        {
            if (nodeParts[node] < 0)
            {
                continue;
            }

            Vector3d place = coordinates[node].ToVector() / cell, middle = new(Math.Round(place.X), Math.Round(place.Y), Math.Round(place.Z));
            ref int cluster = ref CollectionsMarshal.GetValueRefOrAddDefault(clusters, ((long)middle.X, (long)middle.Y, (long)middle.Z, nodeParts[node]), out bool known);
            if (!known)
            {
                cluster = nearest.Count;
                nearest.Add((node, double.MaxValue));
            }

            clusterOf[node] = cluster;
            double distance = (place - middle).LengthSquared;
            nearest[cluster] = distance < nearest[cluster].Distance ? (node, distance) : nearest[cluster];
        }

        return Array.ConvertAll(clusterOf, cluster => nearest[cluster].Node);
    }

    private static List<DrawnFace> Collapse(List<DrawnFace> faces, int[] to)
    {
        List<DrawnFace> kept = [];
        foreach (DrawnFace face in faces)
        {
            if (face.IsBeam && to[face.A] != to[face.B])
            {
                kept.Add(face with { A = to[face.A], B = to[face.B], C = to[face.B], D = to[face.A] });
            }
            else if (DrawnFace.Spanning(to[face.A], to[face.B], to[face.C], to[face.D], face.Element, face.Exposed) is { } spanning)
            {
                kept.Add(spanning);
            }
        }

        return kept;
    }
}
