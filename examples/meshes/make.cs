#!/usr/bin/env dotnet
// Writes the meshes of the examples into the current folder:  dotnet run make.cs
#:property PublishAot=false
#:include Mesh.cs

using System.Text;
using Crumple.Meshes;
using static System.FormattableString;
using static System.Math;

Write(TubeCrush(), "tube-crush");
Write(WideFlangeBeam(), "wide-flange-beam");
Write(WallOfBlocks(), "wall-of-blocks");
Write(FrontFrame(), "front-frame");

static Mesh TubeCrush()
{
    var mesh = new Mesh();
    mesh.Tube(1, (12, 12, 42), (a, b, along) =>
    {
        // Dents near the top start the folds, with opposite walls going the same way.
        (double x, double y) = Dented(72 * a, 72 * b, a, b, 3 * Sin(PI * Max(0, 6 * along - 4)));
        return new(x, y, 252 * along);
    });
    return mesh;
}

static Mesh WideFlangeBeam()
{
    var mesh = new Mesh();
    mesh.Sheet(1, (30, 12), (u, v) => new(Sin(2 * PI * u) + Sin(PI * u), 60 * v, 100 * u));
    mesh.Sheet(2, (20, 12), (u, v) => new(100 * u - 50, 60 * v, 100));
    mesh.Sheet(3, (20, 12), (u, v) => new(100 * u - 50, 60 * v, 0));
    return mesh;
}

static Mesh WallOfBlocks()
{
    var mesh = new Mesh();
    mesh.Block(1, (4, 4, 4), (u, v, w) => new(200 * u - 220, 200 * v - 40, 200 * w + 60));
    for (int brick = 0; brick < 36; brick++)
    {
        (int course, int place) = DivRem(brick, 6);
        mesh.Block(101 + brick, (1, 1, 1), (u, v, w) => new(202 * place + 101 * (course % 2) + 200 * u, 100 * v, 1 + 101 * course + 100 * w));
        mesh.Parts.Add(101 + brick);
    }

    return mesh;
}

static Mesh FrontFrame()
{
    var mesh = new Mesh();

    // The front is swept back towards its ends, and what lies behind it follows.
    static Point Swept(double x, double y, double z) => new(x + 60 * Pow(y / 600, 2) * Max(0, 1 - x / 300), y, z);

    void Channel(int part, double x, double bottom, int width)
    {
        mesh.Sheet(part, (width, 5), (u, v) => Swept(x, 25 * width * u, bottom + 125 * v));
        mesh.Sheet(part, (2, width), (u, v) => Swept(x + 50 * u, 25 * width * v, bottom + 125));
        mesh.Sheet(part, (width, 2), (u, v) => Swept(x + 50 * v, 25 * width * u, bottom));
    }

    void Member(int part, double front, double back, int length, double middle, double drop) => mesh.Tube(part, (3, 3, length), (a, b, along) =>
    {
        double x = front + (back - front) * along, lobe = along * length is > 0.5 and < 8 ? Sin(PI * along * length / 4) : 0;
        (double y, double z) = Dented(75 * a, 75 * b, a, b, 3 * lobe);
        return Swept(x, 412.5 + y, middle + z - drop * (1 - Cos(PI * Max(0, 2 * along - 1))) / 2);
    });

    Channel(1, 0, 250, 24);
    Channel(2, 40, -25, 20);
    Member(3, 0, 300, 16, 312.5, 0);
    Member(4, 40, 300, 14, 37.5, 0);
    Channel(5, 300, 250, 20);
    Channel(6, 300, -25, 20);
    mesh.Sheet(7, (20, 6), (u, v) => new(300, 500 * u, 100 + 150 * v));
    Member(8, 300, 1100, 32, 312.5, 60);
    Member(9, 300, 1100, 32, 37.5, -30);
    mesh.Sheet(10, (3, 3), (u, v) => new(600 + 75 * u, 300 + 75 * v, 350));
    mesh.Sheet(10, (3, 3), (u, v) => new(600 + 75 * u, 300 + 75 * v, 75));
    mesh.Block(11, (6, 4, 5), (u, v, w) => new(400 + 450 * u, 290 * v, 60 + 330 * w));
    mesh.Sheet(12, (8, 6), (u, v) => new(1105, 600 * u, 450 * v));
    return mesh;
}

// Pushes two opposite walls of a tube out and the other two in, leaving the corners.
static (double, double) Dented(double first, double second, double a, double b, double depth) =>
    (first + 2 * a * depth * Cos(PI * b), second - 2 * b * depth * Cos(PI * a));

static void Write(Mesh mesh, string name)
{
    var text = new StringBuilder("*KEYWORD\n$ Written by examples/meshes/make.cs in Crumple's source.\n");
    (string Keyword, IEnumerable<string> Lines)[] blocks =
    [
        ("*PART", mesh.Parts.Select(part => $"block\n{part},1,2")),
        ("*NODE", mesh.Nodes.Select(node => Invariant($"{node.Value},{node.Key.X},{node.Key.Y},{node.Key.Z}"))),
        ("*ELEMENT_SHELL", mesh.Shells.Select(fields => string.Join(',', fields))),
        ("*ELEMENT_SOLID", mesh.Solids.Select(fields => string.Join(',', fields))),
    ];
    foreach ((string keyword, IEnumerable<string> lines) in blocks.Where(block => block.Lines.Any()))
    {
        text.AppendJoin('\n', lines.Prepend(keyword)).Append('\n');
    }

    File.WriteAllText($"{name}.k", text.Append("*END\n").ToString());
}
