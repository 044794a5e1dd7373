using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>
/// The plane-stress return for the equivalent stress √(σ P σ). With g the plastic strain increment over the yield stress,
/// the stress is (I + g C P)⁻¹ times the trial stress, and Newton's method finds g. Transverse shear stays elastic.
/// </summary>
internal sealed class HillShell<T, THardening> : ShellLaw<T> where T : unmanaged, ILanes<T> where THardening : struct, IHardening
{
    private readonly Elasticity elasticity;
    private readonly THardening hardening;
    private readonly MaterialAxes axes;

    /// <summary>The entries of P besides the first, which is 1; and those of C P.</summary>
    private readonly double coupling, across, shear, aa, ab, ba, bb, twist;

    public HillShell(Elasticity elasticity, THardening hardening, Vector3d ratios, MaterialAxes axes)
    {
        (this.elasticity, this.hardening, this.axes) = (elasticity, hardening, axes);
        double h = ratios.X / (1 + ratios.X), f = h / ratios.Z, modulus = elasticity.PlaneModulus, lateral = elasticity.PlaneCoupling;
        (coupling, across, shear) = (-h, f + h, (2 * ratios.Y + 1) * (f + 1 - h));
        (aa, ab) = (modulus + lateral * coupling, modulus * coupling + lateral * across);
        (ba, bb, twist) = (lateral + modulus * coupling, lateral * coupling + modulus * across, elasticity.Shear * shear);
    }

    /// <summary>The cosine and sine of twice the rolling direction's angle come first.</summary>
    public override int ExtraSize => 2 + hardening.CacheSize;

    public override void Start(Span<ShellPoint<T>> points, Span<T> extra, in Mat3<T> frame, Mesh mesh, ReadOnlySpan<MeshElement> elements)
    {
        Vec3<T> rolling = default, normal = frame.Z;
        for (int lane = 0; lane < T.Count; lane++)
        {
            Dyads.SetLane(ref rolling, lane, axes.OfShell(mesh, elements[lane], normal.Lane(lane)));
        }

        rolling = frame.Times(rolling);
        for (int i = 0; i < points.Length; i++)
        {
            (extra[i * ExtraSize], extra[i * ExtraSize + 1]) = (rolling.X * rolling.X - rolling.Y * rolling.Y, rolling.X * rolling.Y * 2.0);
        }
    }

    [MethodImpl(Stage)]
    public override T Update(Span<ShellPoint<T>> points, Span<T> extra, Span<ShellStrain<T>> strains, in Increment increment)
    {
        int size = 2 + hardening.CacheSize;
        for (int i = 0; i < points.Length; i++)
        {
            ref ShellPoint<T> point = ref points[i];
            Span<T> own = extra.Slice(i * size, size);
            T before = point.XX + point.YY;
            elasticity.Add(ref point, strains[i]);
            Vec3<T> stress = Turn(new(point.XX, point.YY, point.XY), own[0], own[1]);
            hardening.Evaluate(point.PlasticStrain, default, own[2..], out YieldStress<T> yield);
            T yielding = stress.Dot(Normal(stress)) > yield.Value * yield.Value;
            if (T.Any(yielding))
            {
                Return(ref stress, ref point.PlasticStrain, yielding, own[2..], increment.Large ? 1e-13 : 1e-6);
                stress = Turn(stress, own[0], -own[1]);
                (point.XX, point.YY, point.XY) = (T.Select(yielding, stress.X, point.XX), T.Select(yielding, stress.Y, point.YY), T.Select(yielding, stress.Z, point.XY));
            }

            elasticity.Thin(ref strains[i], point.XX + point.YY - before);
        }

        return default;
    }

    /// <summary>Mohr's circle.</summary>
    [MethodImpl(Inline)]
    private static Vec3<T> Turn(in Vec3<T> stress, T cosine, T sine)
    {
        T mean = (stress.X + stress.Y) * 0.5, half = (stress.X - stress.Y) * 0.5, turned = T.Fma(half, cosine, stress.Z * sine);
        return new(mean + turned, mean - turned, T.Fma(stress.Z, cosine, -half * sine));
    }

    [MethodImpl(Inline)]
    private Vec3<T> Normal(in Vec3<T> stress) => new(T.Fma(stress.Y, coupling, stress.X), T.Fma(stress.X, coupling, stress.Y * across), stress.Z * shear);

    [MethodImpl(Stage)]
    private Vec3<T> Shrink(in Vec3<T> stress, T growth)
    {
        T first = T.Fma(growth, aa, 1.0), second = T.Fma(growth, bb, 1.0), inverse = 1.0 / T.Fma(first, second, growth * growth * (-ab * ba));
        return new(T.Fma(second, stress.X, growth * stress.Y * -ab) * inverse, T.Fma(first, stress.Y, growth * stress.X * -ba) * inverse, stress.Z / T.Fma(growth, twist, 1.0));
    }

    /// <summary>The residual is yield over equivalent stress less 1, which is nearly linear in g.</summary>
    [MethodImpl(Stage)]
    private void Return(ref Vec3<T> stress, ref T plasticStrain, T yielding, Span<T> cache, double tolerance)
    {
        Vec3<T> trial = stress;
        T growth = default, flow = default, open = yielding;
        for (int pass = 0; pass < 25 && T.Any(open); pass++)
        {
            stress = Shrink(trial, growth);
            Vec3<T> normal = Normal(stress), relief = new(T.Fma(stress.X, aa, stress.Y * ab), T.Fma(stress.X, ba, stress.Y * bb), stress.Z * twist);
            T equivalent = T.Sqrt(stress.Dot(normal)), fall = normal.Dot(Shrink(relief, growth)) / equivalent;
            flow = yielding & (growth * equivalent);
            hardening.Evaluate(plasticStrain + flow, default, cache, out YieldStress<T> yield);
            T residual = equivalent - yield.Value, slope = T.Fma(yield.Value / equivalent, fall, yield.Slope * T.Fma(-growth, fall, equivalent));
            open &= T.Abs(residual) > equivalent * tolerance;
            growth = T.Select(open, T.Max(growth + residual / slope, growth * 0.1), growth);
        }

        plasticStrain += flow;
    }
}
