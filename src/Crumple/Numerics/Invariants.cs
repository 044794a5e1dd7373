namespace Crumple.Numerics;

/// <summary>Measures of a symmetric tensor that do not depend on the axes.</summary>
internal static class Invariants
{
    [MethodImpl(Stage)]
    public static T EffectiveStrain<T>(in Sym3<T> strain) where T : unmanaged, ILanes<T>
    {
        Sym3<T> deviator = strain.Deviator();
        return T.Sqrt(deviator.Dot(deviator) * (2.0 / 3));
    }

    /// <summary>The von Mises stress.</summary>
    [MethodImpl(Inline)]
    public static T EffectiveStress<T>(in Sym3<T> stress) where T : unmanaged, ILanes<T> => EffectiveStrain(stress) * 1.5;

    /// <summary>No principal value is above this, and the largest reaches it when the other two are equal.</summary>
    [MethodImpl(Inline)]
    public static T LargestBound<T>(in Sym3<T> tensor) where T : unmanaged, ILanes<T> => T.Fma(tensor.Trace, 1.0 / 3, EffectiveStrain(tensor));

    /// <summary>The largest and the smallest principal value.</summary>
    [MethodImpl(Stage)]
    public static T Largest<T>(in Sym3<T> tensor, out T smallest) where T : unmanaged, ILanes<T>
    {
        Sym3<T> deviator = tensor.Deviator();
        T radius = EffectiveStrain(tensor), mean = tensor.Trace * (1.0 / 3);
        deviator = 1.0 / T.Max(radius, 1e-150) * deviator;
        Vec3<T> x = new(deviator.XX, deviator.XY, deviator.ZX), y = new(deviator.XY, deviator.YY, deviator.YZ), z = new(deviator.ZX, deviator.YZ, deviator.ZZ);

        // With c = cos θ, the cubic 4c³ - 3c = cos 3θ is (2c - 1) √(c + 1) = √(1 + cos 3θ), which has no double root to slow Newton's method.
        T target = T.Sqrt(T.Max(T.Fma(x.Dot(y.Cross(z)), 4.0, 1.0), 0.0)), cosine = T.Fma(target, 0.36, 0.5);
        for (int pass = 0; pass < 3; pass++)
        {
            cosine -= (T.Fma(cosine, 2.0, -1.0) * (cosine + 1.0) - target * T.Sqrt(cosine + 1.0)) / T.Fma(cosine, 3.0, 1.5);
        }

        smallest = T.Fma(radius * -0.5, cosine + T.Sqrt(T.Max(T.Fma(-cosine, cosine, 1.0), 0.0) * 3.0), mean);
        return T.Fma(radius, cosine, mean);
    }
}
