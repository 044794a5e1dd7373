using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>Hooke's law in increments: the whole of an elastic law, and the trial step of a plastic one.</summary>
internal readonly struct Elasticity(Material material)
{
    public readonly double Shear = material.ShearModulus, Bulk = material.BulkModulus;
    public readonly double Lame = material.BulkModulus - 2.0 / 3 * material.ShearModulus;
    public readonly double PlaneModulus = material.YoungsModulus / (1 - material.PoissonRatio * material.PoissonRatio);
    public readonly double PlaneCoupling = material.PoissonRatio * material.YoungsModulus / (1 - material.PoissonRatio * material.PoissonRatio);

    /// <summary>The volume strain for a unit rise in the trace of stress.</summary>
    public readonly double VolumeCompliance = (1 - 2 * material.PoissonRatio) / material.YoungsModulus;

    public double WaveModulus => Bulk + 4.0 / 3 * Shear;

    public static (double YoungsModulus, double PoissonRatio) FromBulkAndShear(double bulk, double shear) =>
        bulk > 0 && shear > 0 ? (9 * bulk * shear / (3 * bulk + shear), (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear)) : default;

    [MethodImpl(Inline)]
    public void Add<T>(ref Sym3<T> stress, in Sym3<T> strain) where T : unmanaged, ILanes<T> =>
        stress = Sym3<T>.Fma(2 * Shear, strain, stress).PlusDiagonal(strain.Trace * Lame);

    [MethodImpl(Inline)]
    public void Add<T>(ref ShellPoint<T> point, in ShellStrain<T> strain) where T : unmanaged, ILanes<T>
    {
        point.XX = T.Fma(PlaneModulus, strain.XX, T.Fma(PlaneCoupling, strain.YY, point.XX));
        point.YY = T.Fma(PlaneModulus, strain.YY, T.Fma(PlaneCoupling, strain.XX, point.YY));
        point.XY = T.Fma(Shear, strain.XY, point.XY);
        point.YZ = T.Fma(Shear, strain.YZ, point.YZ);
        point.ZX = T.Fma(Shear, strain.ZX, point.ZX);
    }

    /// <summary>Only elastic strain changes the volume, so the change in the trace of stress gives the thinning.</summary>
    [MethodImpl(Inline)]
    public void Thin<T>(ref ShellStrain<T> strain, T traceChange) where T : unmanaged, ILanes<T> =>
        strain.ZZ = T.Fma(VolumeCompliance, traceChange, -(strain.XX + strain.YY));
}
