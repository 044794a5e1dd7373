using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>
/// DYNA3D's compressible rubber: W = A (I - 3) + B (II - 3) + C (III⁻² - 1) + D (III - 1)², in the invariants of the Cauchy-Green tensor.
/// C leaves it free of stress at rest, and D gives it the stated Poisson's ratio.
/// </summary>
internal sealed record MooneyRivlin(double A, double B) : DeformableMaterial
{
    public static Material Read(IFields fields)
    {
        double a = fields.Real("a"), b = fields.Real("b"), poisson = fields.Real("pr");
        (a, b) = a == 0 && b == 0 && fields.Curve("lcid") is { } test ? Fit(test, fields.Real("sgl"), fields.Real("sw") * fields.Real("st")) : (a, b);
        if (a + b is not > 0)
        {
            fields.Error("a", "bad-value", "the shear modulus, 2 (A + B), is not positive", "Give the constants A and B, or in LCID the force of a tensile test against its change of length.");
        }

        return new MooneyRivlin(a, b) { YoungsModulus = 4 * (a + b) * (1 + poisson), PoissonRatio = poisson };
    }

    public override SolidLaw<T> ForSolids<T>(Part part) => new Solid<T>(this);

    /// <summary>By least squares: the nominal stress of an incompressible bar is 2 (λ - λ⁻²) (A + B / λ).</summary>
    private static (double A, double B) Fit(Curve test, double length, double area)
    {
        (double aa, double ab, double bb, double ay, double by) = (0, 0, 0, 0, 0);
        foreach ((double change, double force) in test.X.Zip(test.Y))
        {
            double stretch = 1 + change / length, first = 2 * (stretch - 1 / (stretch * stretch)), second = first / stretch;
            (aa, ab, bb, ay, by) = (aa + first * first, ab + first * second, bb + second * second, ay + first * force / area, by + second * force / area);
        }

        return ((ay * bb - by * ab) / (aa * bb - ab * ab), (by * aa - ay * ab) / (aa * bb - ab * ab));
    }

    private sealed class Solid<T>(MooneyRivlin rubber) : SolidLaw<T> where T : unmanaged, ILanes<T>
    {
        private readonly double a = rubber.A, b = rubber.B, c = rubber.A / 2 + rubber.B;
        private readonly double d = (rubber.A * (5 * rubber.PoissonRatio - 2) + rubber.B * (11 * rubber.PoissonRatio - 5)) / (2 * (1 - 2 * rubber.PoissonRatio));

        public override int ExtraSize => FiniteStretch.Size;

        public override double WaveModulus { get; } = new Elasticity(rubber).WaveModulus;

        public override double ShearModulus => 2 * (a + b);

        [MethodImpl(Stage)]
        public override void Update(ref SolidPoint<T> point, Span<T> extra, ref SolidMotion<T> motion, in Increment increment)
        {
            ref Sym3<T> excess = ref FiniteStretch.Advance(extra, motion.Gradient);
            Sym3<T> square = FiniteStretch.Square(excess);
            T perVolume = 1.0 / motion.RelativeVolume, third = motion.RelativeVolume * motion.RelativeVolume, trace = excess.Trace;
            T perThirdSquared = perVolume * perVolume * (perVolume * perVolume);
            T mean = T.Fma(trace, b, T.Fma(1.0 - perThirdSquared, 2 * c, third * (third - 1.0) * (2 * d)));
            point.Stress = perVolume * 2.0 * Sym3<T>.Fma(T.Fma(trace, b, a + b), excess, -b * square).PlusDiagonal(mean);

            // The fastest wave runs along the largest stretch.
            T largest = Invariants.LargestBound(excess) + 1.0, second = T.Fma(T.Fma(trace, trace, -square.Trace), 0.5, T.Fma(trace, 2.0, 3.0));
            T distortion = T.Fma(largest, 2 * a, (second - third / largest) * (2 * b));
            T stiffness = T.Fma(perThirdSquared, 20 * c, T.Fma(third * T.Fma(third, 12.0, -4.0), d, distortion));
            motion.WaveModulus = T.Max(stiffness * perVolume, motion.WaveModulus);
        }
    }
}
