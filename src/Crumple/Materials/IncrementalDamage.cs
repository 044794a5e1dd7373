using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>
/// The damage of Neukamm, Feucht and Haufe (2009), known as GISSMO. D is the sum of plastic strain over the failure strain, to a power.
/// From the damage at which the point becomes unstable, its stress fades, and it fails at D = 1.
/// </summary>
/// <param name="FailureStrain">Against triaxiality, for each Lode parameter.</param>
/// <param name="Exponent">The power.</param>
internal sealed record IncrementalDamage(CurveTable FailureStrain, double Exponent)
{
    /// <summary>As the failure strain; without it, the stress fades from <see cref="CriticalDamage"/>.</summary>
    public CurveTable? CriticalStrain { get; init; }

    public double CriticalDamage { get; init; }

    /// <summary>Against the element's size.</summary>
    public Curve FadingExponent { get; init; } = Curve.Constant(1);

    /// <summary>Scales the failure strain, against the element's size.</summary>
    public Curve SizeScale { get; init; } = Curve.Constant(1);

    /// <summary>The shares of that scaling which are left out in shear and in equal biaxial tension.</summary>
    public (double Shear, double Biaxial) SizeRelief { get; init; }

    /// <summary>Scales the failure strain, against the plastic strain rate, or its logarithm if the curve starts below zero.</summary>
    public Curve? RateScale { get; init; }

    public bool RateScalesCriticalStrain { get; init; }

    /// <inheritdoc cref="FailureCriteria.Points"/>
    public double Points { get; init; } = 1;

    public static CurveTable Everywhere(Curve curve) => new(curve.Id, [0], [curve]);

    public void Start<T>(ref DamagePoint<T> point, int lane, double size) where T : unmanaged, ILanes<T>
    {
        LaneMath.Lane(ref point.SizeScale, lane) = Held(SizeScale, size);
        LaneMath.Lane(ref point.FadingExponent, lane) = Held(FadingExponent, size);
        LaneMath.Lane(ref point.Onset, lane) = CriticalStrain is null ? CriticalDamage : 1;
        LaneMath.Lane(ref point.Left, lane) = 1;
    }

    /// <summary>Books some plastic flow under an undamaged stress, sets the share of that which is left, and returns the lanes that have failed.</summary>
    [MethodImpl(Stage)]
    public T Advance<T>(ref DamagePoint<T> point, in Sym3<T> stress, T flow, in Increment increment) where T : unmanaged, ILanes<T>
    {
        if (T.Any(flow > 0.0))
        {
            T perEffective = 1.0 / T.Max(Invariants.EffectiveStress(stress), 1e-100), triaxiality = stress.Trace * perEffective * (1.0 / 3);
            Sym3<T> s = perEffective * stress.Deviator();
            T lode = new Vec3<T>(s.XX, s.XY, s.ZX).Dot(new Vec3<T>(s.XY, s.YY, s.YZ).Cross(new(s.ZX, s.YZ, s.ZZ))) * 13.5;
            for (int lane = 0; lane < T.Count; lane++)
            {
                if (LaneMath.Lane(ref flow, lane) is double own and > 0)
                {
                    Advance(ref point, lane, own, own * increment.PerTime, (LaneMath.Lane(ref triaxiality, lane), LaneMath.Lane(ref lode, lane)));
                }
            }
        }

        return point.Life >= 1.0;
    }

    private static double Held(Curve curve, double x) => curve.At(Math.Clamp(x, curve.X[0], curve.X[^1]));

    private static double StrainAt(CurveTable table, (double Triaxiality, double Lode) state)
    {
        int upper = 0;
        while (upper + 1 < table.Values.Length && table.Values[upper] < state.Lode)
        {
            upper++;
        }

        int lower = Math.Max(upper - 1, 0);
        double span = table.Values[upper] - table.Values[lower], share = span > 0 ? Math.Clamp((state.Lode - table.Values[lower]) / span, 0, 1) : 0;
        return Math.Max(double.Lerp(Held(table.Curves[lower], state.Triaxiality), Held(table.Curves[upper], state.Triaxiality), share), 1e-12);
    }

    private void Advance<T>(ref DamagePoint<T> point, int lane, double flow, double rate, (double Triaxiality, double Lode) state) where T : unmanaged, ILanes<T>
    {
        ref double life = ref LaneMath.Lane(ref point.Life, lane), instability = ref LaneMath.Lane(ref point.Instability, lane), onset = ref LaneMath.Lane(ref point.Onset, lane);
        double speed = RateScale is null ? 1 : Held(RateScale, RateScale.X[0] < 0 ? Math.Log(Math.Max(rate, 1e-300)) : rate), tension = Math.Clamp(3 * state.Triaxiality - 1, -1, 1);
        double size = double.Lerp(LaneMath.Lane(ref point.SizeScale, lane), 1, tension < 0 ? -tension * SizeRelief.Shear : tension * SizeRelief.Biaxial);
        life = Math.Min(life + flow / (StrainAt(FailureStrain, state) * size * speed), 1);
        double damage = Math.Pow(life, Exponent);
        if (CriticalStrain is not null && instability < 1)
        {
            instability += flow / (StrainAt(CriticalStrain, state) * (RateScalesCriticalStrain ? speed : 1));
            onset = instability < 1 ? 1 : damage;
        }

        // It is never quite zero, so that the undamaged stress can be had back.
        double lost = life >= 1 ? 1 : damage > onset ? Math.Pow((damage - onset) / (1 - onset), LaneMath.Lane(ref point.FadingExponent, lane)) : 0;
        LaneMath.Lane(ref point.Left, lane) = Math.Max(1 - lost, 1e-9);
    }
}

internal struct DamagePoint<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The sums of plastic strain over the failure strain and over the critical strain.</summary>
    public T Life, Instability;

    /// <summary>The damage from which the stress fades, and the share of the stress that is left.</summary>
    public T Onset, Left;
    public T SizeScale, FadingExponent;
}

internal sealed class FadingSolid<T>(SolidLaw<T> inner, IncrementalDamage damage) : SolidLawDecorator<T>(inner, LaneMath.SizeOf<T, DamagePoint<T>>()) where T : unmanaged, ILanes<T>
{
    public override void Start(ref SolidPoint<T> point, Span<T> extra, Mesh mesh, ReadOnlySpan<MeshElement> elements)
    {
        base.Start(ref point, extra, mesh, elements);
        for (int lane = 0; lane < T.Count; lane++)
        {
            damage.Start(ref LaneMath.View<T, DamagePoint<T>>(extra[InnerSize..]), lane, Math.Cbrt(ElementMeasures.Volume(mesh, elements[lane])));
        }
    }

    [MethodImpl(Stage)]
    public override void Update(ref SolidPoint<T> point, Span<T> extra, ref SolidMotion<T> motion, in Increment increment)
    {
        ref DamagePoint<T> own = ref LaneMath.View<T, DamagePoint<T>>(extra[InnerSize..]);
        T before = point.PlasticStrain;
        point.Stress = 1.0 / own.Left * point.Stress;
        Inner.Update(ref point, extra[..InnerSize], ref motion, increment);
        motion.Failed |= damage.Advance(ref own, point.Stress, point.PlasticStrain - before, increment);
        point.Stress = own.Left * point.Stress;
    }
}

internal sealed class FadingShell<T>(ShellLaw<T> inner, IncrementalDamage damage, int stacks) : ShellLawDecorator<T>(inner, LaneMath.SizeOf<T, DamagePoint<T>>()) where T : unmanaged, ILanes<T>
{
    public override void Start(Span<ShellPoint<T>> points, Span<T> extra, in Mat3<T> frame, Mesh mesh, ReadOnlySpan<MeshElement> elements)
    {
        base.Start(points, extra, frame, mesh, elements);
        for (int lane = 0; lane < T.Count; lane++)
        {
            double size = Math.Sqrt(ElementMeasures.Area(mesh, elements[lane]));
            for (int i = 0; i < points.Length; i++)
            {
                damage.Start(ref LaneMath.View<T, DamagePoint<T>>(Own(extra, points.Length, i)), lane, size);
            }
        }
    }

    [MethodImpl(Stage)]
    public override T Update(Span<ShellPoint<T>> points, Span<T> extra, Span<ShellStrain<T>> strains, in Increment increment)
    {
        Span<T> before = stackalloc T[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            before[i] = points[i].PlasticStrain;
            points[i].Stress = 1.0 / LaneMath.View<T, DamagePoint<T>>(Own(extra, points.Length, i)).Left * points[i].Stress;
        }

        T failed = UpdateInner(points, extra, strains, increment), broken = default;
        for (int i = 0; i < points.Length; i++)
        {
            ref DamagePoint<T> own = ref LaneMath.View<T, DamagePoint<T>>(Own(extra, points.Length, i));
            broken += 1.0 & damage.Advance(ref own, points[i].Stress, points[i].PlasticStrain - before[i], increment);
            points[i].Stress = own.Left * points[i].Stress;
        }

        return failed | (broken >= FailureCriteria.PointsToDelete(damage.Points, points.Length, stacks));
    }
}
