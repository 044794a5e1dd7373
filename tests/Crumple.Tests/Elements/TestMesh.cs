using System.Text;
using Crumple.Numerics;

namespace Crumple.Tests.Elements;

/// <summary>Writes the deck of one mapped block of elements. A formulation is a shape and an ELFORM, such as "hexahedron -1".</summary>
internal static class TestMesh
{
    public const double Modulus = 210, Poisson = 0.3, Density = 7.85e-6;
    public const string Steel = "*MAT_ELASTIC\n1,7.85e-6,210,0.3\n";

    /// <summary>The nodes are numbered from 1, with the first count running slowest. Shells have no third count, and beams no second.</summary>
    public static string Block(string formulation, (int U, int V, int W) counts, Func<double, double, double, Vector3d> place, string material = Steel, double thickness = 0.2, string hourglass = "6,1.0")
    {
        (string shape, string elform) = (formulation.Split(' ')[0], formulation.Split(' ')[1]);
        (int u, int v, int w) = (counts.U, shape == "beam" ? 0 : counts.V, IsSolid(formulation) ? counts.W : 0);
        int Id(int i, int j, int k) => 1 + k + (w + 1) * (j + (v + 1) * i);
        StringBuilder deck = new($"*KEYWORD\n*CONTROL_TERMINATION\n1\n*PART\nblock\n1,1,1,{(material.Contains("*EOS", StringComparison.Ordinal) ? 1 : 0)},1\n*HOURGLASS\n1,{hourglass}\n{material}");
        deck.Append(IsSolid(formulation) ? $"*SECTION_SOLID\n1,{elform}\n" : shape == "beam" ? BeamSection(elform, thickness) : $"*SECTION_SHELL\n1,{elform},0.8333333333,3\n{thickness}\n").Append("*NODE\n");
        foreach ((int i, int j, int k) in Cells(u + 1, v + 1, w + 1))
        {
            Vector3d at = place((double)i / u, (double)j / Math.Max(v, 1), (double)k / Math.Max(w, 1));
            deck.AppendLine(null, $"{Id(i, j, k)},{at.X:R},{at.Y:R},{at.Z:R}");
        }

        deck.Append(IsSolid(formulation) ? "*ELEMENT_SOLID\n" : shape == "beam" ? "*ELEMENT_BEAM\n" : "*ELEMENT_SHELL\n");
        int element = 0;
        foreach ((int i, int j, int k) in Cells(u, Math.Max(v, 1), Math.Max(w, 1)))
        {
            int[] cell = [Id(i, j, k), Id(i + 1, j, k), Id(i + 1, j + 1, k), Id(i, j + 1, k), Id(i, j, k + 1), Id(i + 1, j, k + 1), Id(i + 1, j + 1, k + 1), Id(i, j + 1, k + 1)];
            foreach (string corners in Split(shape))
            {
                deck.AppendLine(null, $"{++element},1,{string.Join(',', corners.Select(corner => cell[corner - '0']))}");
            }
        }

        return deck.ToString();
    }

    public static bool IsSolid(string formulation) => formulation.Split(' ')[0] is "hexahedron" or "wedge" or "tetrahedron";

    /// <summary>A smooth distortion of the unit cube that leaves its faces where they are.</summary>
    public static Vector3d Distorted(double u, double v, double w) =>
        new(u + 0.5 * u * (1 - u) * Math.Sin(5 * v + 3 * w + 1), v + 0.5 * v * (1 - v) * Math.Sin(4 * u - 3 * w + 2), w + 0.5 * w * (1 - w) * Math.Sin(5 * u + 4 * v));

    /// <summary>Square, with sides of the thickness.</summary>
    private static string BeamSection(string elform, double side) => $"*SECTION_BEAM\n1,{elform},0.8333333333,{(elform == "9" ? 3 : 2)}\n" + elform switch
    {
        "2" => $"{side * side},{Math.Pow(side, 4) / 12},{Math.Pow(side, 4) / 12},{Math.Pow(side, 4) / 6},{side * side / 1.2}\n",
        "3" => $"{side * side},0\n",
        _ => $"{side},{side},{side},{side}\n",
    };

    private static string[] Split(string shape) => shape switch
    {
        "hexahedron" => ["01234567"],
        "wedge" => ["01224566", "02334677"],
        "tetrahedron" => ["0126", "0236", "0376", "0746", "0456", "0516"],
        "quadrilateral" => ["0123"],
        "triangle" => ["0122", "0233"],
        _ => ["01"],
    };

    private static IEnumerable<(int, int, int)> Cells(int u, int v, int w) => from i in Enumerable.Range(0, u) from j in Enumerable.Range(0, v) from k in Enumerable.Range(0, w) select (i, j, k);
}
