using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>How an anisotropic material lies in its elements at the start.</summary>
/// <param name="Fixed">The axes a, b and c as rows; null for a along the first edge and b towards the fourth node.</param>
/// <param name="Across">For shells: a is this vector's cross product with the normal, if it is not zero.</param>
/// <param name="Angle">For shells: a further turn about the normal, in radians.</param>
internal sealed record MaterialAxes(Matrix3d? Fixed = null, Vector3d Across = default, double Angle = 0)
{
    public Matrix3d OfSolid(Mesh mesh, in MeshElement element) => Fixed ?? Matrix3d.Axes(Edge(mesh, element, 1), Edge(mesh, element, 3));

    /// <summary>The direction a, in a shell's plane. The first edge serves where the stated direction is along the normal.</summary>
    public Vector3d OfShell(Mesh mesh, in MeshElement element, Vector3d normal)
    {
        Vector3d stated = (Fixed?.X ?? Vector3d.Cross(Across.Normalized(), normal)).Across(normal);
        return Matrix3d.Rotation(Angle * normal) * (stated.Length > 1e-6 ? stated : Edge(mesh, element, 1).Across(normal)).Normalized();
    }

    private static Vector3d Edge(Mesh mesh, in MeshElement element, int corner) => mesh.PositionOf(element.Nodes[corner]) - mesh.PositionOf(element.Nodes[0]);
}
