using Crumple.Contact.Surfaces;

namespace Crumple.Contact.Ties;

/// <summary>A face's normal and the gradients of its shape functions at its centre: how it tilts and spins as its corners move.</summary>
internal struct FaceFrame
{
    public Vector3d Normal;

    /// <summary>A triangle's fourth is zero.</summary>
    public Four<Vector3d> Gradients;

    [MethodImpl(Stage)]
    public FaceFrame(in Face face, VectorField positions)
    {
        Vector3d rising = positions[face.Nodes[2]] - positions[face.Nodes[0]], falling = positions[face.Nodes[3]] - positions[face.Nodes[1]];
        Vector3d doubled = Vector3d.Cross(rising, falling);
        double squared = doubled.LengthSquared, inverse = squared > 0 ? 1 / squared : 0;
        Normal = Math.Sqrt(inverse) * doubled;
        (Gradients[0], Gradients[1]) = (inverse * Vector3d.Cross(doubled, falling), inverse * Vector3d.Cross(rising, doubled));
        (Gradients[2], Gradients[3]) = face.Corners == 4 ? (-Gradients[0], -Gradients[1]) : (-Gradients[0] - Gradients[1], default(Vector3d));
    }
}
