using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>The history that every law keeps at a point of a shell, in the shell's own axes, with no stress through the thickness.</summary>
internal struct ShellPoint<T> where T : unmanaged, ILanes<T>
{
    public T XX, YY, XY, YZ, ZX, PlasticStrain;

    public Sym3<T> Stress
    {
        [MethodImpl(Inline)]
        readonly get => new(XX, YY, default, XY, YZ, ZX);
        [MethodImpl(Inline)]
        set => (XX, YY, XY, YZ, ZX) = (value.XX, value.YY, value.XY, value.YZ, value.ZX);
    }
}

/// <summary>A strain increment with engineering shears. The law fills in <see cref="ZZ"/>.</summary>
internal struct ShellStrain<T> where T : unmanaged, ILanes<T>
{
    public T XX, YY, XY, YZ, ZX, ZZ;

    /// <summary>Without the transverse shears.</summary>
    public readonly Sym3<T> Tensor { [MethodImpl(Inline)] get => new(XX, YY, ZZ, XY * 0.5, default, default); }

    /// <summary>The von Mises measure. Thinning is taken as keeping the volume, which it does wherever the rate matters.</summary>
    [MethodImpl(Stage)]
    public readonly T Effective()
    {
        T normal = T.Fma(XX, XX + YY, YY * YY), shear = T.Fma(XY, XY, T.Fma(YZ, YZ, ZX * ZX));
        return T.Sqrt(T.Fma(normal, 4.0, shear) * (1.0 / 3));
    }
}

/// <summary>Plane stress from strain at all the points through the thickness of a bundle of shells.</summary>
internal abstract class ShellLaw<T> where T : unmanaged, ILanes<T>
{
    /// <summary>How many more values the law keeps at each point. They start at zero.</summary>
    public virtual int ExtraSize => 0;

    /// <summary>Sets what does not start at zero, for the element in each lane, whose axes are the frame's rows.</summary>
    public virtual void Start(Span<ShellPoint<T>> points, Span<T> extra, in Mat3<T> frame, Mesh mesh, ReadOnlySpan<MeshElement> elements)
    {
    }

    /// <summary>Takes the whole stack at once, so that the processor overlaps the points' divisions and roots.</summary>
    /// <returns>The lanes whose element is to be deleted.</returns>
    public abstract T Update(Span<ShellPoint<T>> points, Span<T> extra, Span<ShellStrain<T>> strains, in Increment increment);
}

/// <summary>A law that adds to another. Its own values for all the points follow all of the other's.</summary>
internal abstract class ShellLawDecorator<T>(ShellLaw<T> inner, int ownSize) : ShellLaw<T> where T : unmanaged, ILanes<T>
{
    public override int ExtraSize => InnerSize + ownSize;

    protected ShellLaw<T> Inner { get; } = inner;

    protected int InnerSize { get; } = inner.ExtraSize;

    public override void Start(Span<ShellPoint<T>> points, Span<T> extra, in Mat3<T> frame, Mesh mesh, ReadOnlySpan<MeshElement> elements) =>
        Inner.Start(points, extra[..(points.Length * InnerSize)], frame, mesh, elements);

    [MethodImpl(Inline)]
    protected T UpdateInner(Span<ShellPoint<T>> points, Span<T> extra, Span<ShellStrain<T>> strains, in Increment increment) =>
        Inner.Update(points, extra[..(points.Length * InnerSize)], strains, increment);

    [MethodImpl(Inline)]
    protected Span<T> Own(Span<T> extra, int pointCount, int point) => extra.Slice(pointCount * InnerSize + point * ownSize, ownSize);
}
