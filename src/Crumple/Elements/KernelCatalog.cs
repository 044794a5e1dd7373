using Crumple.Elements.Shells;
using Crumple.Elements.Solids;
using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements;

/// <summary>Chooses the kernel for the elements of a part that have the same number of distinct nodes. A new formulation is one line here.</summary>
internal static class KernelCatalog
{
    /// <summary>Null after reporting why there is none.</summary>
    public static Kernel<T>? Create<T>(Part part, int distinctNodes, Model model, DiagnosticList diagnostics) where T : unmanaged, ILanes<T>
    {
        // Nothing of a rigid part deforms; an elastic twin gives its mass, and the step of a model that has nothing else.
        DeformableMaterial material = part.IsRigid || part.Material is not DeformableMaterial deformable
            ? new Elastic { Density = part.Material.Density, YoungsModulus = part.Material.YoungsModulus, PoissonRatio = part.Material.PoissonRatio }
            : deformable;
        Kernel<T>? kernel = part.Section switch
        {
            ShellSection section when material.ForShells<T>(part) is { } law => Shell(part, new ShellStack<T>(part, section, law, model.Mesh), distinctNodes),
            SolidSection when material.ForSolids<T>(part) is { } law => new OnePointHexahedron<T>(part, law),
            _ => null,
        };
        if (kernel is null)
        {
            diagnostics.Error("material-unfit", part.Location, $"part {part.Id} has {part.Section.Kind.ToString().ToLowerInvariant()} elements, which material {part.Material.Id} cannot be used with",
                "Choose a material that serves this kind of element; docs/keywords.md lists them.");
        }

        return kernel;
    }

    private static Kernel<T> Shell<T>(Part part, ShellStack<T> stack, int distinctNodes) where T : unmanaged, ILanes<T> =>
        distinctNodes == 3 ? new TriangleShell<T>(stack) : new BelytschkoTsayShell<T>(part, stack);
}
