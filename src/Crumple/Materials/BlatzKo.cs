using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>The rubber of Blatz and Ko (1962), with Poisson's ratio fixed at 0.463: the stress is G (b / J - J^(-1 / (1 - 2ν)) I).</summary>
internal sealed record BlatzKo : DeformableMaterial
{
    private const double Poisson = 0.463, Exponent = 1 / (1 - 2 * Poisson);

    public static Material Read(IFields fields) => new BlatzKo { YoungsModulus = 2 * fields.Real("g") * (1 + Poisson), PoissonRatio = Poisson };

    public override SolidLaw<T> ForSolids<T>(Part part) => new Solid<T>(ShearModulus);

    private sealed class Solid<T>(double shear) : SolidLaw<T> where T : unmanaged, ILanes<T>
    {
        public override int ExtraSize => FiniteStretch.Size;

        public override double WaveModulus => shear * (1 + Exponent);

        public override double ShearModulus => shear;

        [MethodImpl(Stage)]
        public override void Update(ref SolidPoint<T> point, Span<T> extra, ref SolidMotion<T> motion, in Increment increment)
        {
            Sym3<T> stretch = FiniteStretch.Advance(extra, motion.Gradient).PlusDiagonal(1.0);
            T scale = shear / motion.RelativeVolume, pressure = LaneMath.Pow(T.Max(motion.RelativeVolume, 1e-3), -Exponent) * shear;
            point.Stress = (scale * stretch).PlusDiagonal(-pressure);
            motion.WaveModulus = T.Max(T.Fma(scale, Invariants.LargestBound(stretch), pressure * Exponent), motion.WaveModulus);
        }
    }
}
