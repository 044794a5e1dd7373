using Crumple.Materials;

namespace Crumple.Elements.Solids;

/// <summary>Breaks a hexahedron that is a whole weld by what it carries from its first four nodes to its last four.</summary>
internal sealed class WeldSolid<T>(Kernel<T> inner, WeldStrength strength) : KernelDecorator<T>(inner) where T : unmanaged, ILanes<T>
{
    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        Inner.Update(ref bundle);
        Unsafe.SkipInit(out HexahedronModes<T> shape);
        shape.Set(ref bundle.Position, 1.0);
        Vec3<T> top = (T)0.25 * (bundle.Position[4] + bundle.Position[5] + bundle.Position[6] + bundle.Position[7]), centre = top - shape[2], force = default, moment = default;
        for (int corner = 4; corner < 8; corner++)
        {
            force += bundle.Force[corner];
            moment += (bundle.Position[corner] - centre).Cross(bundle.Force[corner]);
        }

        Vec3<T> face = shape[0].Cross(shape[1]), along = face.Normalized(), across = shape[0].Normalized();
        Mat3<T> axes = new() { X = along, Y = across, Z = along.Cross(across) };
        bundle.Failed |= strength.IsPassed(axes.Times(force), axes.Times(moment), face.Dot(along) * 4.0, bundle.Increment.Time);
    }
}
