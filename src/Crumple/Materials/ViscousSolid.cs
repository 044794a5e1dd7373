namespace Crumple.Materials;

/// <summary>Adds to a law a stress of (2 viscosity + damping × density × wave speed × element length) times the strain rate.</summary>
internal sealed class ViscousSolid<T>(SolidLaw<T> inner, double density, double viscosity, double damping, bool shearOnly) : SolidLawDecorator<T>(inner, 6)
    where T : unmanaged, ILanes<T>
{
    public static SolidLaw<T> Wrap(SolidLaw<T> law, double density, double viscosity, double damping, bool shearOnly = false) =>
        viscosity > 0 || damping > 0 ? new ViscousSolid<T>(law, density, viscosity, damping, shearOnly) : law;

    [MethodImpl(Stage)]
    public override void Update(ref SolidPoint<T> point, Span<T> extra, ref SolidMotion<T> motion, in Increment increment)
    {
        ref Sym3<T> viscous = ref LaneMath.View<T, Sym3<T>>(extra[InnerSize..]);
        viscous.Rotate(motion.Rotation);
        point.Stress -= viscous;
        Inner.Update(ref point, extra[..InnerSize], ref motion, increment);
        T rootDensity = T.Sqrt(density / T.Abs(motion.RelativeVolume)), rootModulus = T.Sqrt(motion.WaveModulus), scale = rootDensity * motion.Length;
        T coefficient = T.Fma(scale * rootModulus, damping, 2 * viscosity);
        viscous = coefficient * (increment.Large ? 0 : increment.PerTime) * (shearOnly ? motion.Strain.Deviator() : motion.Strain);
        point.Stress += viscous;

        // A damped mode needs a shorter step, as if its wave were faster.
        T drag = coefficient / scale, faster = drag + T.Sqrt(T.Fma(drag, drag, motion.WaveModulus));
        motion.WaveModulus = faster * faster;
    }
}
