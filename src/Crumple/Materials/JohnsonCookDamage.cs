namespace Crumple.Materials;

/// <summary>
/// Adiabatic heating by all of the plastic work, and the damage of Johnson and Cook (1985): the sum of plastic strain over
/// (D1 + D2 exp(D3 pressure / effective stress)) (1 + D4 ln(rate / reference)) (1 + D5 T), where T goes from 0 at room temperature to 1 at melting.
/// </summary>
internal sealed record JohnsonCookDamage(double[] D, double SmallestFailureStrain, double ReferenceRate)
{
    public const int Size = 2;

    /// <summary>A molten or broken point keeps a trace of strength, so that the plane-stress return stays finite.</summary>
    private const double MostLost = 1 - 1e-6;

    public double HeatingPerWork { get; init; }

    public double SofteningExponent { get; init; }

    /// <summary>Otherwise a broken point only loses its strength in shear.</summary>
    public bool Erodes { get; init; }

    /// <inheritdoc cref="FailureCriteria.Points"/>
    public double Points { get; init; }

    /// <summary>The factor for the rate is (1 + rate / reference)^D4.</summary>
    public bool RateIsPower { get; init; }

    /// <summary>If positive, the damage is that of Cockcroft and Latham (1968): the plastic work of the largest tension, over this.</summary>
    public double CriticalWork { get; init; }

    /// <summary>The T at which a point breaks.</summary>
    public double CriticalTemperature { get; init; } = double.PositiveInfinity;

    public bool CanErode => Erodes && (Accumulates || CriticalWork > 0 || CriticalTemperature <= 1);

    private bool Accumulates => D[0] != 0 || D[1] != 0;

    /// <summary>Books a point's plastic flow, sets the share of strength that it has lost, and returns the lanes that are broken.</summary>
    [MethodImpl(Stage)]
    public T Advance<T>(Span<T> own, ref T lost, in Sym3<T> stress, T flow, in Increment increment) where T : unmanaged, ILanes<T>
    {
        ref T temperature = ref own[0], damage = ref own[1];
        T flowing = flow > 0.0;
        if (T.Any(flowing))
        {
            T effective = Invariants.EffectiveStress(stress);
            temperature = T.Min(T.Fma(effective * flow, HeatingPerWork, temperature), 1.0);
            if (Accumulates)
            {
                T confinement = T.Min(stress.Trace * (-D[2] / 3) / T.Max(effective, 1e-100), 100.0);
                T rate = flow * (increment.PerTime / ReferenceRate), speed = RateIsPower ? LaneMath.Pow(rate + 1.0, D[3]) : T.Fma(LaneMath.Log(T.Max(rate, 1.0)), D[3], 1.0);
                damage += flow / T.Max(T.Fma(LaneMath.Exp(confinement), D[1], D[0]) * speed * T.Fma(temperature, D[4], 1.0), SmallestFailureStrain);
            }

            damage += CriticalWork > 0 ? T.Max(Invariants.Largest(stress, out _), 0.0) * flow * (1 / CriticalWork) : default;
            T softening = SofteningExponent > 0 ? LaneMath.Pow(temperature, SofteningExponent) : default;
            lost = T.Select(flowing, T.Select(damage >= 1.0, MostLost, T.Min(softening, MostLost)), lost);
        }

        return Erodes ? (damage >= 1.0) | (temperature >= CriticalTemperature) : default;
    }
}

internal sealed class DamagedSolid<T>(SolidLaw<T> inner, JohnsonCookDamage damage) : SolidLawDecorator<T>(inner, JohnsonCookDamage.Size) where T : unmanaged, ILanes<T>
{
    [MethodImpl(Stage)]
    public override void Update(ref SolidPoint<T> point, Span<T> extra, ref SolidMotion<T> motion, in Increment increment)
    {
        T before = point.PlasticStrain;
        Inner.Update(ref point, extra[..InnerSize], ref motion, increment);
        motion.Failed |= damage.Advance(extra[InnerSize..], ref extra[0], point.Stress, point.PlasticStrain - before, increment);
    }
}

/// <summary>A shell is also deleted as soon as one point spalls.</summary>
internal sealed class DamagedShell<T>(ShellLaw<T> inner, JohnsonCookDamage damage, Spall spall, int stacks) : ShellLawDecorator<T>(inner, JohnsonCookDamage.Size)
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(Stage)]
    public override T Update(Span<ShellPoint<T>> points, Span<T> extra, Span<ShellStrain<T>> strains, in Increment increment)
    {
        Span<T> before = stackalloc T[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            before[i] = points[i].PlasticStrain;
        }

        T failed = UpdateInner(points, extra, strains, increment), broken = default;
        for (int i = 0; i < points.Length; i++)
        {
            Sym3<T> stress = points[i].Stress;
            broken += 1.0 & damage.Advance(Own(extra, points.Length, i), ref extra[i * InnerSize], stress, points[i].PlasticStrain - before[i], increment);
            failed |= spall.IsReached(stress);
        }

        return failed | (broken >= FailureCriteria.PointsToDelete(damage.Points, points.Length, stacks));
    }
}
