using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>The yield stress A + B (offset + plastic strain)ⁿ, up to a cap. A point keeps its last answer, which serves until it yields again.</summary>
internal readonly struct PowerHardening(double a, double b, double n, double offset = 0, double cap = double.PositiveInfinity) : IHardening
{
    /// <summary>Below this strain a straight line takes over, because the power starts with an infinite slope.</summary>
    private const double Straight = 1e-6;

    public int CacheSize => 3;

    public RateMeasure Rate => RateMeasure.None;

    [MethodImpl(Inline)]
    public void Evaluate<T>(T plasticStrain, T rate, Span<T> cache, out YieldStress<T> yield) where T : unmanaged, ILanes<T>
    {
        ref Answer<T> last = ref LaneMath.View<T, Answer<T>>(cache);
        if (T.Any((plasticStrain > last.Strain) | (plasticStrain < last.Strain) | (last.Value <= 0.0)))
        {
            Compute(plasticStrain, ref last);
        }

        (yield.Value, yield.Slope, yield.RateSlope) = (last.Value, last.Slope, default);
    }

    [MethodImpl(Stage)]
    private void Compute<T>(T plasticStrain, ref Answer<T> answer) where T : unmanaged, ILanes<T>
    {
        T strain = plasticStrain + offset, secant = LaneMath.Pow(T.Max(strain, Straight), n - 1) * b;
        T value = n == 0 ? a + b : T.Fma(secant, strain, a);
        answer.Strain = plasticStrain;
        answer.Value = T.Min(value, cap);
        answer.Slope = n == 0 ? default : (value < cap) & T.Select(strain > Straight, secant * n, secant);
    }

    private struct Answer<T> where T : unmanaged, ILanes<T>
    {
        public T Strain, Value, Slope;
    }
}

/// <summary>Isotropic hardening as K times the strain to the power n.</summary>
internal static class PowerLaw
{
    public static Material Read(IFields fields)
    {
        double start = fields.Real("sigy");

        // The field is a strain if it is small enough to be one, and a stress if not.
        PowerHardening hardening = Hardening(fields, "k", "n", start < 0.02 ? start : Math.Pow(start / fields.Real("k"), 1 / fields.Real("n")));
        return Metal.WithRateEffects(fields, hardening, fields.Real("src"), fields.Real("srp"), fields.Real("epsf"));
    }

    /// <summary>With a first strain of 0, yield starts where the power meets the elastic line.</summary>
    public static PowerHardening Hardening(IFields fields, string strengthField, string exponentField, double firstStrain)
    {
        double strength = fields.Real(strengthField), exponent = fields.Real(exponentField);
        if (strength <= 0 || exponent is < 0 or >= 1)
        {
            fields.Error(strength <= 0 ? strengthField : exponentField, "bad-value", "a power law needs a positive strength and an exponent from 0 to below 1", "Correct the value, and check that it is in its own columns.");
        }

        return new(0, strength, exponent, firstStrain > 0 ? firstStrain : Math.Pow(fields.Real("e") / strength, 1 / (exponent - 1)));
    }
}
