using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>A material that can give elements its law. It returns null for a kind of element that it does not serve.</summary>
internal abstract record DeformableMaterial : Material
{
    /// <summary>Whether elements of it may be deleted, so that contact must be ready for the faces beneath them.</summary>
    public virtual bool CanFail => false;

    public virtual SolidLaw<T>? ForSolids<T>(Part part) where T : unmanaged, ILanes<T> => null;

    public virtual ShellLaw<T>? ForShells<T>(Part part) where T : unmanaged, ILanes<T> => null;
}
