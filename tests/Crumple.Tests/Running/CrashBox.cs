using System.Text;
using static System.FormattableString;

namespace Crumple.Tests.Running;

/// <summary>A square steel tube, held at its foot and crushed by a falling wall, in kg, mm and ms. It asks for every history but sections.</summary>
internal static class CrashBox
{
    public const double Side = 40, Height = 80, Thickness = 1.2, Density = 7.85e-6, WallMass = 20, WallSpeed = 10, EndTime = 0.8, Interval = 0.02;
    public const double Mass = 4 * Side * Height * Thickness * Density;
    public const int Around = 16, Rings = 8;

    /// <summary>Each half of the tube is a part. The parameters are T, the thickness of both, and FAIL, the strain at which elements erode.</summary>
    public static string Deck(string moreCards = "") => Invariant($"""
        *KEYWORD
        *TITLE
        Crash box
        *PARAMETER
        R T,{Thickness}
        R FAIL,0.0
        *CONTROL_TERMINATION
        {EndTime}
        {string.Concat(((string[])["GLSTAT", "MATSUM", "RCFORC", "RWFORC", "SPCFORC", "NODOUT", "ELOUT"]).Select(name => Invariant($"*DATABASE_{name}\n{Interval}\n")))}*DATABASE_BINARY_D3PLOT
        0.2
        *DATABASE_HISTORY_NODE
        1,{Around * Rings + 1}
        *DATABASE_HISTORY_SHELL
        1
        *PART
        Foot
        1,1,1
        *PART
        Head
        2,1,1
        *SECTION_SHELL
        1,2,,3
        &T,&T,&T,&T
        *MAT_PIECEWISE_LINEAR_PLASTICITY
        1,{Density},210.0,0.3,0.25,1.0,&FAIL
        0,0
        0
        0
        *CONTACT_AUTOMATIC_SINGLE_SURFACE
        0,0,5
        0.2,0.2
        1.0
        *RIGIDWALL_PLANAR_MOVING
        0
        0,0,{Height + 0.1},0,0,0,0.2
        {WallMass},{WallSpeed}
        *SET_NODE_LIST_GENERATE
        1
        1,{Around}
        *BOUNDARY_SPC_SET
        1,0,1,1,1,1,1,1
        {Mesh()}{moreCards}
        *END

        """).ReplaceLineEndings("\n").Replace("\n\n", "\n", StringComparison.Ordinal);

    private static string Mesh()
    {
        var text = new StringBuilder("*NODE\n");
        for (int node = 0; node < Around * (Rings + 1); node++)
        {
            int side = node % Around / 4, ring = node / Around;

            // A dent in two sides starts the fold.
            double along = Side * (node % 4 / 4.0 - 0.5), across = Side / 2 - (ring == 5 && side % 2 == 0 && node % 4 != 0 ? 0.5 : 0);
            (double x, double y) = side switch { 0 => (along, -across), 1 => (across, along), 2 => (-along, across), _ => (-across, -along) };
            text.Append(Invariant($"{node + 1},{x},{y},{Height * ring / Rings}\n"));
        }

        text.Append("*ELEMENT_SHELL\n");
        for (int shell = 0; shell < Around * Rings; shell++)
        {
            int first = shell + 1, second = shell / Around * Around + first % Around + 1;
            text.Append(Invariant($"{first},{(2 * shell < Around * Rings ? 1 : 2)},{first},{second},{second + Around},{first + Around}\n"));
        }

        return text.ToString();
    }
}
