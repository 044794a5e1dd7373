using static System.Math;

namespace Crumple.Meshes;

internal readonly record struct Point(double X, double Y, double Z);

/// <summary>Structured patches, joined wherever their nodes coincide to so many decimals. The examples and the benchmarks are made of them.</summary>
internal sealed class Mesh(int decimals = 3)
{
    // Keeps two roundings of one coordinate on the same side of a half.
    private readonly double nudge = Pow(10, -4 - decimals);

    /// <summary>The id of the node at each place.</summary>
    public OrderedDictionary<Point, int> Nodes { get; } = [];

    /// <summary>The fields of each element's card: its id, its part and its nodes.</summary>
    public List<int[]> Shells { get; } = [];

    /// <inheritdoc cref="Shells"/>
    public List<int[]> Solids { get; } = [];

    /// <summary>Parts that are too many to list in an example's deck. They get section 1 and material 2.</summary>
    public List<int> Parts { get; } = [];

    /// <summary>Shells over two coordinates from 0 to 1.</summary>
    public void Sheet(int part, (int U, int V) counts, Func<double, double, Point> place)
    {
        int At(int i, int j) => Node(place((double)i / counts.U, (double)j / counts.V));
        for (int cell = 0; cell < counts.U * counts.V; cell++)
        {
            (int j, int i) = DivRem(cell, counts.U);
            Add(Shells, part, At(i, j), At(i + 1, j), At(i + 1, j + 1), At(i, j + 1));
        }
    }

    /// <summary>Four walls, over two coordinates across from -1/2 to 1/2 and one along from 0 to 1.</summary>
    public void Tube(int part, (int A, int B, int Along) counts, Func<double, double, double, Point> place)
    {
        Sheet(part, (counts.A, counts.Along), (u, v) => place(u - 0.5, -0.5, v));
        Sheet(part, (counts.B, counts.Along), (u, v) => place(0.5, u - 0.5, v));
        Sheet(part, (counts.A, counts.Along), (u, v) => place(0.5 - u, 0.5, v));
        Sheet(part, (counts.B, counts.Along), (u, v) => place(-0.5, 0.5 - u, v));
    }

    /// <summary>Hexahedra over three coordinates from 0 to 1.</summary>
    public void Block(int part, (int U, int V, int W) counts, Func<double, double, double, Point> place)
    {
        int At(int i, int j, int k) => Node(place((double)i / counts.U, (double)j / counts.V, (double)k / counts.W));
        for (int cell = 0; cell < counts.U * counts.V * counts.W; cell++)
        {
            (int i, int j, int k) = (cell % counts.U, cell / counts.U % counts.V, cell / (counts.U * counts.V));
            int[] Layer(int level) => [At(i, j, level), At(i + 1, j, level), At(i + 1, j + 1, level), At(i, j + 1, level)];
            Add(Solids, part, [.. Layer(k), .. Layer(k + 1)]);
        }
    }

    private void Add(List<int[]> elements, int part, params int[] corners) => elements.Add([Shells.Count + Solids.Count + 1, part, .. corners]);

    private int Node(Point point)
    {
        var place = new Point(Round(point.X + nudge, decimals), Round(point.Y + nudge, decimals), Round(point.Z + nudge, decimals));
        Nodes.TryAdd(place, Nodes.Count + 1);
        return Nodes[place];
    }
}
