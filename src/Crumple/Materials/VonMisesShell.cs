namespace Crumple.Materials;

/// <summary>
/// The plane-stress return. With g the plastic strain increment over the yield stress, the mean stress shrinks by 1 + a g
/// and the rest by 1 + b g. One over the equivalent stress is then nearly linear in g, so that for an explicit step
/// one Newton step on it, and a final scaling onto the yield surface, are enough.
/// </summary>
internal sealed class VonMisesShell<T, THardening>(VonMises<THardening> definition) : ShellLaw<T>
    where T : unmanaged, ILanes<T> where THardening : struct, IHardening
{
    private readonly VonMises<THardening> law = definition;
    private readonly int centreSize = definition.KinematicModulus != 0 ? 5 : 0;
    private readonly double meanStiffness = 0.5 * (definition.Elasticity.PlaneModulus + definition.Elasticity.PlaneCoupling) + definition.KinematicModulus;
    private readonly double restStiffness = 3 * definition.Elasticity.Shear + definition.KinematicModulus;

    public override int ExtraSize => centreSize + law.Hardening.CacheSize;

    [MethodImpl(Stage)]
    public override T Update(Span<ShellPoint<T>> points, Span<T> extra, Span<ShellStrain<T>> strains, in Increment increment)
    {
        int size = centreSize + law.Hardening.CacheSize;
        for (int i = 0; i < points.Length; i++)
        {
            ref ShellPoint<T> point = ref points[i];
            ref ShellStrain<T> strain = ref strains[i];
            Span<T> own = extra.Slice(i * size, size);
            T before = point.XX + point.YY;
            law.Elasticity.Add(ref point, strain);
            if (centreSize > 0)
            {
                Shift(ref point, own, -1.0);
            }

            T mean = (point.XX + point.YY) * 0.5, half = (point.XX - point.YY) * 0.5;
            T meanPart = mean * mean;
            T restPart = (T.Fma(half, half, point.XY * point.XY) + T.Fma(point.YZ, point.YZ, point.ZX * point.ZX)) * 3.0;
            T rate = law.Hardening.Rate == RateMeasure.Total ? strain.Effective() * increment.PerTime : default;
            law.Hardening.Evaluate(point.PlasticStrain, rate, own[centreSize..], out YieldStress<T> yield);
            T yielding = meanPart + restPart > yield.Value * yield.Value, growth = default;
            if (T.Any(yielding))
            {
                T radius = yield.Value, slope = yield.Slope, growthPerExcess = default;
                if (increment.Large || law.Hardening.Rate == RateMeasure.Plastic)
                {
                    Converged converged = Converge(meanPart, restPart, point.PlasticStrain, rate, own[centreSize..], increment);
                    (growth, radius, slope) = (converged.Growth, converged.Radius, converged.Slope);
                }
                else
                {
                    T square = meanPart + restPart, trial = T.Sqrt(square);
                    growthPerExcess = square / T.Fma(radius, T.Fma(meanPart, meanStiffness, restPart * restStiffness), slope * square * trial);
                    growth = (trial - radius) * growthPerExcess;
                }

                growth = yielding & T.Min(T.Max(growth, 0.0), 1e30);
                T meanFactor = T.Fma(growth, restStiffness, 1.0), restFactor = T.Fma(growth, meanStiffness, 1.0);
                T equivalent = T.Sqrt(T.Fma(meanPart * meanFactor, meanFactor, restPart * restFactor * restFactor));
                T scale = radius / (T.Fma(-slope, growth, 1.0) * equivalent);

                // What the scaling still takes off is plastic flow too.
                T reached = scale * equivalent, shortfall = T.Fma(-scale * meanFactor, restFactor, 1.0) * reached * growthPerExcess;
                point.PlasticStrain += yielding & (reached * (growth + T.Max(shortfall, 0.0)));
                mean *= scale * meanFactor;
                restFactor = T.Select(yielding, scale * restFactor, 1.0);
                point.XX = T.Select(yielding, T.Fma(half, restFactor, mean), point.XX);
                point.YY = T.Select(yielding, T.Fma(-half, restFactor, mean), point.YY);
                point.XY *= restFactor;
                point.YZ *= restFactor;
                point.ZX *= restFactor;
            }

            if (centreSize > 0)
            {
                MoveCentre(ref point, own, growth * law.KinematicModulus);
                Shift(ref point, own, 1.0);
            }

            law.Elasticity.Thin(ref strain, point.XX + point.YY - before);
        }

        return double.IsFinite(law.FailureStrain) ? Fail(points) : default;
    }

    [MethodImpl(Stage)]
    private static void Shift(ref ShellPoint<T> point, Span<T> centre, T sign)
    {
        for (int i = 0; i < 5; i++)
        {
            ref T component = ref Unsafe.Add(ref point.XX, i);
            component = T.Fma(sign, centre[i], component);
        }
    }

    [MethodImpl(Stage)]
    private static void MoveCentre(ref ShellPoint<T> relative, Span<T> centre, T share)
    {
        for (int i = 0; i < 5; i++)
        {
            centre[i] = T.Fma(share, Unsafe.Add(ref relative.XX, i), centre[i]);
        }
    }

    /// <summary>A failed point carries nothing; the element goes when all have failed.</summary>
    [MethodImpl(Stage)]
    private T Fail(Span<ShellPoint<T>> points)
    {
        T all = ~default(T);
        foreach (ref ShellPoint<T> point in points)
        {
            T whole = point.PlasticStrain < law.FailureStrain;
            all &= ~whole;
            point.XX &= whole;
            point.YY &= whole;
            point.XY &= whole;
            point.YZ &= whole;
            point.ZX &= whole;
        }

        return all;
    }

    /// <summary>The same return, iterated. The yield stress at its end is Radius + Slope times the plastic strain increment.</summary>
    [MethodImpl(Stage)]
    private Converged Converge(T meanPart, T restPart, T plasticStrain, T rate, Span<T> cache, in Increment increment)
    {
        if (law.Hardening.Rate == RateMeasure.Plastic)
        {
            law.Hardening.Evaluate(plasticStrain, default, cache, out YieldStress<T> resting);
            T square = meanPart + restPart, stiffness = T.Fma(meanPart, meanStiffness, restPart * restStiffness) / square;
            rate = law.PlasticRate(T.Sqrt(square), resting.Value, stiffness, plasticStrain, cache, increment.PerTime);
        }

        Converged result = default;
        T flow = default;
        for (int pass = increment.Large ? VonMises<THardening>.LargePasses : 1; pass > 0; pass--)
        {
            law.Hardening.Evaluate(plasticStrain + flow, rate, cache, out YieldStress<T> yield);
            result.Slope = yield.Slope;
            result.Radius = T.Fma(-yield.Slope, flow, yield.Value);
            T meanShrink = 1.0 / T.Fma(result.Growth, meanStiffness, 1.0), restShrink = 1.0 / T.Fma(result.Growth, restStiffness, 1.0);
            T mean = meanPart * meanShrink * meanShrink, rest = restPart * restShrink * restShrink, inverse = 1.0 / T.Sqrt(mean + rest);
            T inverseSlope = T.Fma(mean * meanShrink, meanStiffness, rest * restShrink * restStiffness) * inverse * inverse * inverse;
            T step = (T.Fma(-result.Slope, result.Growth, 1.0) - result.Radius * inverse) / T.Fma(result.Radius, inverseSlope, result.Slope);
            result.Growth = T.Max(result.Growth + step, 0.0);
            flow = T.Max(result.Growth / T.Fma(step, inverseSlope, inverse), 0.0);
        }

        return result;
    }

    private struct Converged
    {
        public T Growth, Radius, Slope;
    }
}
