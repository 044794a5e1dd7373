using Crumple.Modeling;

namespace Crumple.Elements;

/// <summary>LS-DYNA's ELFORM numbers: those that have a kernel of their own, and those for which a close one stands in.</summary>
internal static class Formulations
{
    /// <summary>The first of <c>Same</c> is the number by which the catalogue knows it.</summary>
    private static readonly (ElementKind Kind, string Name, int[] Same, int[] Close)[] Table =
    [
        (ElementKind.Shell, "the Belytschko-Tsay shell", [2, 4], [1, 3, 8, 10, 11, 17, 25, 27, 30]),
        (ElementKind.Shell, "the fully integrated shell", [16, -16], [6, 7, 18, 20, 21, 26]),
        (ElementKind.Shell, "the one-point membrane", [5], []),
        (ElementKind.Shell, "the fully integrated membrane", [9], []),
        (ElementKind.Solid, "the one-point solid", [1, 0, 10, 15], [9, 115]),
        (ElementKind.Solid, "the selective-reduced solid", [2], []),
        (ElementKind.Solid, "the selective-reduced solid for poor aspect ratios", [-2, -1], [3, 18, -18, 62]),
        (ElementKind.Solid, "the tetrahedron with averaged nodal pressure", [13], [4, 16, 17, 60]),
        (ElementKind.Beam, "the Hughes-Liu beam", [1], [4, 5, 11]),
        (ElementKind.Beam, "the resultant beam", [2, 13], [12]),
        (ElementKind.Beam, "the truss", [3], []),
        (ElementKind.Beam, "the discrete beam", [6], []),
        (ElementKind.Beam, "the spot-weld beam", [9], []),
        (ElementKind.Discrete, "the spring", [0], []),
    ];

    /// <summary>The formulation that runs; null after an error if none is close. A substitution gets one warning, however many parts ask for it.</summary>
    public static int? Choose(Section section, DiagnosticList diagnostics)
    {
        string asked = $"{section.Kind.ToString().ToLowerInvariant()} formulation {section.Formulation}";
        foreach ((_, string name, int[] same, int[] close) in Table.Where(entry => entry.Kind == section.Kind))
        {
            if (close.Contains(section.Formulation))
            {
                diagnostics.Warning("substituted-formulation", section.Location, $"{asked} is replaced by {same[0]}, {name}", $"Set ELFORM to {same[0]} to accept this.");
            }

            if (same.Concat(close).Contains(section.Formulation))
            {
                return same[0];
            }
        }

        diagnostics.Error("unsupported-formulation", section.Location, $"{asked} is not supported, and none is close to it",
            $"Set ELFORM to one of {string.Join(", ", Table.Where(entry => entry.Kind == section.Kind).SelectMany(entry => entry.Same).Order())}.");
        return null;
    }
}
