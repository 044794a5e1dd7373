namespace Crumple.Materials;

/// <summary>What failure criteria keep at a point. Criteria without strains leave that part out.</summary>
internal struct ErosionHistory<T> where T : unmanaged, ILanes<T>
{
    public T Failed, Impulse;
    public Sym3<T> Strain;

    public static int SizeFor(FailureCriteria criteria) => criteria.NeedsStrain ? 8 : 2;
}

/// <summary>Deletes a solid as soon as one of its points fails.</summary>
internal sealed class ErodingSolid<T>(SolidLaw<T> inner, FailureCriteria limits) : SolidLawDecorator<T>(inner, ErosionHistory<T>.SizeFor(limits)) where T : unmanaged, ILanes<T>
{
    private readonly FailureCriteria criteria = limits with { Thinning = double.PositiveInfinity };
    private readonly bool keepsStrain = limits.NeedsStrain;

    [MethodImpl(Stage)]
    public override void Update(ref SolidPoint<T> point, Span<T> extra, ref SolidMotion<T> motion, in Increment increment)
    {
        Inner.Update(ref point, extra[..InnerSize], ref motion, increment);
        ref ErosionHistory<T> history = ref LaneMath.View<T, ErosionHistory<T>>(extra[InnerSize..]);
        Sym3<T> strain = default;
        if (keepsStrain)
        {
            history.Strain.Rotate(motion.Rotation);
            strain = history.Strain += motion.Strain;
        }

        motion.Failed |= criteria.AreMet(point.Stress, strain, point.PlasticStrain, motion.RelativeVolume, ref history.Impulse, increment);
    }
}

/// <summary>A failed point carries nothing, and enough of them delete the element.</summary>
internal sealed class ErodingShell<T>(ShellLaw<T> inner, FailureCriteria criteria, int stacks) : ShellLawDecorator<T>(inner, ErosionHistory<T>.SizeFor(criteria))
    where T : unmanaged, ILanes<T>
{
    private readonly bool keepsStrain = criteria.NeedsStrain;

    [MethodImpl(Stage)]
    public override T Update(Span<ShellPoint<T>> points, Span<T> extra, Span<ShellStrain<T>> strains, in Increment increment)
    {
        T deleted = UpdateInner(points, extra, strains, increment), count = default;
        for (int i = 0; i < points.Length; i++)
        {
            ref ShellPoint<T> point = ref points[i];
            ref ErosionHistory<T> history = ref LaneMath.View<T, ErosionHistory<T>>(Own(extra, points.Length, i));
            Sym3<T> strain = keepsStrain ? history.Strain += strains[i].Tensor : default;
            history.Failed |= criteria.AreMet(point.Stress, strain, point.PlasticStrain, 1.0, ref history.Impulse, increment);
            point.Stress = (~history.Failed & 1.0) * point.Stress;
            count += history.Failed & 1.0;
        }

        return deleted | (count >= FailureCriteria.PointsToDelete(criteria.Points, points.Length, stacks));
    }
}
