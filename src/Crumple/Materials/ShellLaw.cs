namespace Crumple.Materials;

/// <summary>The history that every law keeps at a point of a shell, in the shell's own axes, with no stress through the thickness.</summary>
internal struct ShellPoint<T> where T : unmanaged, ILanes<T>
{
    public T XX, YY, XY, YZ, ZX, PlasticStrain;
}

/// <summary>A strain increment with engineering shears. The law fills in <see cref="ZZ"/>.</summary>
internal struct ShellStrain<T> where T : unmanaged, ILanes<T>
{
    public T XX, YY, XY, YZ, ZX, ZZ;
}

/// <summary>Plane stress from strain at all the points through the thickness of a bundle of shells.</summary>
internal abstract class ShellLaw<T> where T : unmanaged, ILanes<T>
{
    /// <summary>How many more values the law keeps at each point. They start at zero.</summary>
    public virtual int ExtraSize => 0;

    /// <summary>Takes the whole stack at once, so that the processor overlaps the points' divisions and roots.</summary>
    /// <returns>The lanes whose element is to be deleted.</returns>
    public abstract T Update(Span<ShellPoint<T>> points, Span<T> extra, Span<ShellStrain<T>> strains, in Increment increment);
}
