using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>A material that can give elements its law. It returns null for a kind of element that it does not serve.</summary>
internal abstract record DeformableMaterial : Material
{
    /// <summary>Each set fails points on its own, on top of what the law does.</summary>
    public FailureCriteria[] Criteria { get; init; } = [];

    /// <summary>Of solids and shells; null for none.</summary>
    public IncrementalDamage? Softening { get; init; }

    /// <summary>An element whose time step falls below this is deleted; 0 for never.</summary>
    public double SmallestStep { get; init; }

    /// <summary>Whether elements of it may be deleted, so that contact must be ready for the faces beneath them.</summary>
    public virtual bool CanFail => Criteria.Length > 0 || Softening is not null || SmallestStep > 0;

    /// <summary>Foams do without it: they are crushed at speeds at which it would carry much of the load.</summary>
    public virtual bool HasBulkViscosity => true;

    /// <summary>Whether its solids take their pressure from the part's equation of state.</summary>
    public virtual bool UsesEquationOfState => false;

    public virtual SolidLaw<T>? ForSolids<T>(Part part) where T : unmanaged, ILanes<T> => null;

    public virtual ShellLaw<T>? ForShells<T>(Part part) where T : unmanaged, ILanes<T> => null;

    /// <summary>The fibres of a beam are points of a shell that are kept free of stress across it.</summary>
    public virtual ShellLaw<T>? ForFibres<T>(Part part) where T : unmanaged, ILanes<T> => ForShells<T>(part);
}
