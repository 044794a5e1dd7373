namespace Crumple.Materials;

/// <summary>Which strain rate, if any, raises the yield stress.</summary>
internal enum RateMeasure
{
    None,
    Total,

    /// <summary>Viscoplasticity: the rate is solved for together with the stress.</summary>
    Plastic,
}

/// <summary>A yield stress and its slopes against plastic strain and against the logarithm of the strain rate.</summary>
internal struct YieldStress<T> where T : unmanaged, ILanes<T>
{
    public T Value, Slope, RateSlope;
}

/// <summary>The yield stress of a von Mises material. Implement it as a struct, so that it is inlined into the return.</summary>
internal interface IHardening
{
    /// <summary>How many values it keeps at each point. They start at zero.</summary>
    int CacheSize { get; }

    RateMeasure Rate { get; }

    void Evaluate<T>(T plasticStrain, T rate, Span<T> cache, out YieldStress<T> yield) where T : unmanaged, ILanes<T>;
}

/// <summary>Scales another hardening by 1 + (rate / C)^(1/P).</summary>
internal readonly struct CowperSymonds<TStatic>(TStatic hardening, double c, double p, bool viscoplastic) : IHardening where TStatic : struct, IHardening
{
    private readonly double perRate = 1 / c, exponent = 1 / p;

    public int CacheSize => hardening.CacheSize;

    public RateMeasure Rate => viscoplastic ? RateMeasure.Plastic : RateMeasure.Total;

    [MethodImpl(Inline)]
    public void Evaluate<T>(T plasticStrain, T rate, Span<T> cache, out YieldStress<T> yield) where T : unmanaged, ILanes<T>
    {
        hardening.Evaluate(plasticStrain, rate, cache, out yield);
        T moving = rate > 0.0;
        T excess = T.Any(moving) ? moving & LaneMath.Pow(rate * perRate, exponent) : default;
        yield.RateSlope = yield.Value * excess * exponent;
        yield.Value = T.Fma(yield.Value, excess, yield.Value);
        yield.Slope = T.Fma(yield.Slope, excess, yield.Slope);
    }
}

internal readonly struct LinearHardening(double initial, double modulus) : IHardening
{
    public int CacheSize => 0;

    public RateMeasure Rate => RateMeasure.None;

    [MethodImpl(Inline)]
    public void Evaluate<T>(T plasticStrain, T rate, Span<T> cache, out YieldStress<T> yield) where T : unmanaged, ILanes<T>
    {
        yield.Value = T.Fma(plasticStrain, modulus, initial);
        yield.Slope = modulus;
        yield.RateSlope = default;
    }
}
