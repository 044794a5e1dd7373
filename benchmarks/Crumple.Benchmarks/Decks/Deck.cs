using System.Globalization;
using Crumple.Meshes;

namespace Crumple.Benchmarks.Decks;

/// <summary>A keyword deck in fixed columns, the form that every reader takes. All that it defines is numbered from one counter.</summary>
internal sealed class Deck(string title, double endTime)
{
    private const int CardWidth = 10, IdWidth = 8, CoordinateWidth = 16;
    private readonly List<string> lines = [];
    private int lastId;

    public Mesh Mesh { get; } = new(decimals: 7);

    /// <summary>Each row is a card, and a card of one string is a title.</summary>
    public void Add(string keyword, params IEnumerable<object[]> rows) =>
        lines.AddRange([$"*{keyword}", .. rows.Select(row => row is [string text] ? text : string.Concat(row.Select(value => Field(value, CardWidth))))]);

    /// <summary>Adds a keyword whose first field is a new id, and returns the id.</summary>
    public int Define(string keyword, object[] restOfFirstRow, params IEnumerable<object[]> rows)
    {
        Add(keyword, [[++lastId, .. restOfFirstRow], .. rows]);
        return lastId;
    }

    /// <summary>Bilinear, with isotropic hardening.</summary>
    public int Metal(double density, double modulus, double poisson, double yield, double tangent, double failureStrain = 0) =>
        Define("MAT_PLASTIC_KINEMATIC", [density, modulus, poisson, yield, tangent, 1.0], [[0.0, 0.0, failureStrain]]);

    /// <summary>With five points through the thickness.</summary>
    public int ShellPart(int material, int formulation, double thickness) => Part(
        Define("SECTION_SHELL", [formulation, 0.833333, 5], [[thickness, thickness, thickness, thickness]]), material, Define("HOURGLASS", [4, 0.05, 0, 1.5, 0.06, 0.05, 0.05]));

    /// <summary>Of one-point hexahedra.</summary>
    public int SolidPart(int material, int hourglassType, double coefficient) =>
        Part(Define("SECTION_SOLID", [1]), material, Define("HOURGLASS", [hourglassType, coefficient, 0, 1.5, 0.06]));

    public int NodeSet(Func<Point, bool> contains) => List("SET_NODE_LIST", Mesh.Nodes.Where(node => contains(node.Key)).Select(node => node.Value));

    /// <param name="freedoms">x, y and z for translations, u, v and w for the rotations about them.</param>
    public void Fix(Func<Point, bool> where, string freedoms) =>
        Add("BOUNDARY_SPC_SET", [[NodeSet(where), 0, .. "xyzuvw".Select(freedom => (object)(freedoms.Contains(freedom) ? 1 : 0))]]);

    public void Launch(Func<Point, bool> where, Point velocity) => Add("INITIAL_VELOCITY", [NodeSet(where)], [velocity.X, velocity.Y, velocity.Z]);

    public void Wall(Point on, Point inFront, double friction) => Add("RIGIDWALL_PLANAR", [0], [on.X, on.Y, on.Z, inFront.X, inFront.Y, inFront.Z, friction]);

    /// <summary>Contact of the parts with themselves and each other.</summary>
    public void Contact(string keyword, IEnumerable<int> parts, double friction, params object[][] moreRows) =>
        Define($"{keyword}_ID", ["contact"], [[List("SET_PART_LIST", parts), 0, 2, 0, 0, 0, 1, 1], [friction, friction, 0.0, 0.0, 0.0], [1.0, 1.0], .. moreRows]);

    /// <summary>The deck asks for a hundred rows of each history, and ten states.</summary>
    public void Write(TextWriter writer)
    {
        void Block(string keyword, params IEnumerable<string> cards)
        {
            foreach (string line in cards.Any() ? cards.Prepend(keyword) : [])
            {
                writer.WriteLine(line);
            }
        }

        writer.WriteLine("*KEYWORD");
        Block("*TITLE", title);
        Block("*CONTROL_TERMINATION", Field(endTime, CardWidth));
        Block("*CONTROL_ENERGY", string.Concat(Enumerable.Repeat(Field(2, CardWidth), 4)));
        lines.ForEach(writer.WriteLine);
        Array.ForEach(["GLSTAT", "MATSUM", "RCFORC", "RWFORC"], history => Block($"*DATABASE_{history}", Field(endTime / 100, CardWidth)));
        Block("*DATABASE_BINARY_D3PLOT", Field(endTime / 10, CardWidth));
        Block("*NODE", Mesh.Nodes.Select(node => Field(node.Value, IdWidth) + Field(node.Key.X, CoordinateWidth) + Field(node.Key.Y, CoordinateWidth) + Field(node.Key.Z, CoordinateWidth)));
        Block("*ELEMENT_SHELL", Mesh.Shells.Select(ElementCard));
        Block("*ELEMENT_SOLID", Mesh.Solids.Select(ElementCard));
        writer.WriteLine("*END");
    }

    private static string ElementCard(int[] fields) => string.Concat(fields.Select(field => Field(field, IdWidth)));

    /// <summary>A real number gets as many digits as the field holds.</summary>
    private static string Field(object value, int width)
    {
        string text = Convert.ToString(value, CultureInfo.InvariantCulture)!;
        for (int digits = width; text.Length > width && value is double real; digits--)
        {
            text = real.ToString($"G{digits}", CultureInfo.InvariantCulture);
        }

        return text.PadLeft(width);
    }

    private int List(string keyword, IEnumerable<int> members) => Define(keyword, [], members.Cast<object>().Chunk(8));

    private int Part(int section, int material, int hourglass)
    {
        Add("PART", [$"part {++lastId}"], [lastId, section, material, 0, hourglass]);
        return lastId;
    }
}
