using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>Isotropic hypoelasticity.</summary>
internal sealed record Elastic : DeformableMaterial
{
    public static Material Read(IFields fields) => new Elastic { YoungsModulus = fields.Real("e"), PoissonRatio = fields.Real("pr") };

    public override SolidLaw<T> ForSolids<T>(Part part) => new Solid<T>(new(this));

    public override ShellLaw<T> ForShells<T>(Part part) => new Shell<T>(new(this));

    private sealed class Solid<T>(Elasticity elasticity) : SolidLaw<T> where T : unmanaged, ILanes<T>
    {
        public override double WaveModulus => elasticity.WaveModulus;

        public override double ShearModulus => elasticity.Shear;

        [MethodImpl(Stage)]
        public override void Update(ref SolidPoint<T> point, Span<T> extra, ref SolidMotion<T> motion, in Increment increment) =>
            elasticity.Add(ref point.Stress, motion.Strain);
    }

    private sealed class Shell<T>(Elasticity elasticity) : ShellLaw<T> where T : unmanaged, ILanes<T>
    {
        [MethodImpl(Stage)]
        public override T Update(Span<ShellPoint<T>> points, Span<T> extra, Span<ShellStrain<T>> strains, in Increment increment)
        {
            for (int i = 0; i < points.Length; i++)
            {
                ref ShellPoint<T> point = ref points[i];
                T before = point.XX + point.YY;
                elasticity.Add(ref point, strains[i]);
                elasticity.Thin(ref strains[i], point.XX + point.YY - before);
            }

            return default;
        }
    }
}
