using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>Reads sheet metals that yield by the criterion of Hill (1948), fitted to Lankford's ratios.</summary>
internal static class HillPlasticity
{
    public static Material Read(IFields fields, MaterialAxes axes)
    {
        Vector3d ratios = new(Ratio(fields, "r00"), Ratio(fields, "r45"), Ratio(fields, "r90"));
        int rule = fields.Integer("hr");
        if (rule == 3 && fields.Curve("lcid") is { } curve)
        {
            return Create(fields, new CurveHardening(curve), ratios, axes);
        }

        if (rule == 2)
        {
            return Create(fields, PowerLaw.Hardening(fields, "p1", "p2", fields.Real("e0")), ratios, axes);
        }

        if (rule != 1 || fields.Real("p2") <= 0)
        {
            fields.Error("hr", "bad-value", "the hardening is not defined", "Use HR = 1 with a yield stress in P2, 2 for a power law, or 3 with a curve in LCID.");
        }

        return Create(fields, new LinearHardening(fields.Real("p2"), Metal.PlasticModulus(fields, "p1")), ratios, axes);
    }

    /// <summary>With one ratio for every direction in the sheet.</summary>
    public static Material ReadTransverse(IFields fields)
    {
        double ratio = Math.Abs(fields.Real("r"));
        return fields.Curve("hlcid") is { } curve
            ? Create(fields, new CurveHardening(curve), new(ratio, ratio, ratio), new())
            : Create(fields, new LinearHardening(Metal.YieldStress(fields), Metal.PlasticModulus(fields, "etan")), new(ratio, ratio, ratio), new());
    }

    private static double Ratio(IFields fields, string name)
    {
        if (fields.Real(name) <= 0)
        {
            fields.Error(name, "bad-value", "a Lankford ratio is not positive", "Give the ratio of width strain to thickness strain; 1 is isotropic.");
        }

        return fields.Real(name);
    }

    private static Sheet<THardening> Create<THardening>(IFields fields, THardening hardening, Vector3d ratios, MaterialAxes axes) where THardening : struct, IHardening =>
        new(hardening, ratios, axes) { YoungsModulus = fields.Real("e"), PoissonRatio = fields.Real("pr") };

    /// <summary>The ratios are at 0, 45 and 90 degrees to the rolling direction, and the hardening is that along it.</summary>
    private sealed record Sheet<THardening>(THardening Hardening, Vector3d Ratios, MaterialAxes Axes) : DeformableMaterial where THardening : struct, IHardening
    {
        public override ShellLaw<T> ForShells<T>(Part part) => new HillShell<T, THardening>(new(this), Hardening, Ratios, Axes);

        public override ShellLaw<T>? ForFibres<T>(Part part) => null;
    }
}
