using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>A metal: von Mises plasticity with some hardening, and failure at a plastic strain.</summary>
internal sealed record VonMisesMaterial<THardening>(THardening Hardening) : DeformableMaterial where THardening : struct, IHardening
{
    public double KinematicModulus { get; init; }

    public double FailureStrain { get; init; } = double.PositiveInfinity;

    public override bool CanFail => base.CanFail || double.IsFinite(FailureStrain);

    private VonMises<THardening> Law => new(this, Hardening, KinematicModulus, FailureStrain);

    public override SolidLaw<T> ForSolids<T>(Part part) => Law.ForSolids<T>();

    public override ShellLaw<T> ForShells<T>(Part part) => Law.ForShells<T>();
}

/// <summary>Reads what the cards of metals have in common.</summary>
internal static class Metal
{
    /// <summary>Decks write "never" as 0 or as some huge number.</summary>
    public static double Limit(double value) => value is > 0 and < 1e15 ? value : double.PositiveInfinity;

    /// <summary>The slope against plastic strain, from the field that gives it against total strain.</summary>
    public static double PlasticModulus(IFields fields, string tangentField)
    {
        double modulus = fields.Real("e"), tangent = fields.Real(tangentField);
        if (tangent >= modulus && modulus > 0)
        {
            fields.Error(tangentField, "bad-value", "the tangent modulus is not below Young's modulus", "Give the slope of the stress-strain curve after yield.");
            return 0;
        }

        return modulus * tangent / (modulus - tangent);
    }

    /// <summary>The metal, with Cowper-Symonds rate effects when both of their constants are given.</summary>
    public static Material WithRateEffects<THardening>(IFields fields, THardening hardening, double c, double p, double failureStrain, double kinematicModulus = 0)
        where THardening : struct, IHardening => c > 0 && p > 0
            ? Create(fields, new CowperSymonds<THardening>(hardening, c, p, fields.Real("vp") >= 1), failureStrain, kinematicModulus)
            : Create(fields, hardening, failureStrain, kinematicModulus);

    public static Material Create<THardening>(IFields fields, THardening hardening, double failureStrain, double kinematicModulus = 0)
        where THardening : struct, IHardening => new VonMisesMaterial<THardening>(hardening)
        {
            YoungsModulus = fields.Real("e"),
            PoissonRatio = fields.Real("pr"),
            KinematicModulus = kinematicModulus,
            FailureStrain = Limit(failureStrain),
        };

    public static double YieldStress(IFields fields)
    {
        if (fields.Real("sigy") <= 0)
        {
            fields.Error("sigy", "bad-value", "the yield stress is not positive", "Give the yield stress, or use *MAT_ELASTIC for a material that never yields.");
        }

        return fields.Real("sigy");
    }
}
