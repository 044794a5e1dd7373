using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>Isotropic hardening along a curve, along up to eight points, or along one straight line.</summary>
internal static class PiecewiseLinearPlasticity
{
    public static Material Read(IFields fields)
    {
        double c = fields.Real("c"), p = fields.Real("p"), failure = fields.Real("fail");
        return (fields.Curve("lcss") ?? ListedPoints(fields)) is { } curve
            ? Metal.WithRateEffects(fields, new CurveHardening(curve), c, p, failure)
            : Metal.WithRateEffects(fields, new LinearHardening(Metal.YieldStress(fields), Metal.PlasticModulus(fields, "etan")), c, p, failure);
    }

    private static Curve? ListedPoints(IFields fields)
    {
        double[] Column(string name) => [.. "12345678".Select(digit => fields.Real(name + digit))];
        double[] strains = Column("eps"), stresses = Column("es");
        int count = 1;
        while (count < strains.Length && strains[count] > strains[count - 1])
        {
            count++;
        }

        return count > 1 ? new Curve(0, strains[..count], stresses[..count]) : null;
    }
}
