using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>The history that every law keeps at a point of a solid.</summary>
internal struct SolidPoint<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Cauchy stress in global axes.</summary>
    public Sym3<T> Stress;
    public T PlasticStrain;
}

/// <summary>How a point of a solid moved in one increment, and what its law answers besides the stress.</summary>
internal struct SolidMotion<T> where T : unmanaged, ILanes<T>
{
    /// <summary>L: the gradient of the displacement increment at mid-step. The deformation increment is (I - L/2)⁻¹ (I + L/2).</summary>
    public Mat3<T> Gradient;
    public Sym3<T> Strain;

    /// <summary>The stress has been turned by this already; a law turns its other tensors.</summary>
    public Mat3<T> Rotation;

    /// <summary>Present over initial volume.</summary>
    public T RelativeVolume;

    /// <summary>The distance that a wave must cross, and the bulk viscosity's pressure over the last increment.</summary>
    public T Length, ViscousPressure;

    /// <summary>Density times the square of the wave speed. It comes in as <see cref="SolidLaw{T}.WaveModulus"/>; a law that stiffens raises it.</summary>
    public T WaveModulus;

    /// <summary>Comes in clear; the law sets the lanes whose element is to be deleted.</summary>
    public T Failed;
}

/// <summary>Stress from strain at a point of a bundle of solids.</summary>
internal abstract class SolidLaw<T> where T : unmanaged, ILanes<T>
{
    /// <summary>How many more values the law keeps at each point. They start at zero.</summary>
    public virtual int ExtraSize => 0;

    /// <summary>K + 4G/3 at the start.</summary>
    public abstract double WaveModulus { get; }

    /// <summary>At the start; for hourglass control.</summary>
    public abstract double ShearModulus { get; }

    /// <summary>Sets what does not start at zero, for the element in each lane.</summary>
    public virtual void Start(ref SolidPoint<T> point, Span<T> extra, Mesh mesh, ReadOnlySpan<MeshElement> elements)
    {
    }

    public abstract void Update(ref SolidPoint<T> point, Span<T> extra, ref SolidMotion<T> motion, in Increment increment);
}

/// <summary>A law that adds to another. Its own values follow the other's.</summary>
internal abstract class SolidLawDecorator<T>(SolidLaw<T> inner, int ownSize) : SolidLaw<T> where T : unmanaged, ILanes<T>
{
    public override int ExtraSize => InnerSize + ownSize;

    public override double WaveModulus => Inner.WaveModulus;

    public override double ShearModulus => Inner.ShearModulus;

    protected SolidLaw<T> Inner { get; } = inner;

    protected int InnerSize { get; } = inner.ExtraSize;

    public override void Start(ref SolidPoint<T> point, Span<T> extra, Mesh mesh, ReadOnlySpan<MeshElement> elements) => Inner.Start(ref point, extra[..InnerSize], mesh, elements);
}
