using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Solids;

/// <summary>
/// Resists the twelve hourglass modes of a one-point hexahedron: viscously or elastically after Flanagan and Belytschko (1981),
/// or with the assumed strains of Belytschko and Bindeman (1993), which make one layer of elements bend exactly.
/// </summary>
internal readonly struct HexahedronHourglass<T>(Hourglass control, double waveModulus, double shearModulus) where T : unmanaged, ILanes<T>
{
    private readonly HourglassForm form = control.Form;
    private readonly double coefficient = control.Coefficient;
    private readonly double poisson = (waveModulus - 2 * shearModulus) / (2 * (waveModulus - shearModulus));

    /// <summary>Updates the forces on the modes, and returns the work.</summary>
    /// <param name="history">The forces, and the cube root of the volume.</param>
    /// <param name="change">The modes' increments.</param>
    /// <param name="shape">The element's modes.</param>
    /// <param name="motion">Gives the rotation.</param>
    /// <param name="volume">The element's.</param>
    /// <param name="impedance">Density times wave speed.</param>
    /// <param name="areas">The sum of the squares of the volume's derivatives.</param>
    /// <param name="increment">A quasi-static one has no use for viscosity, and takes the assumed strains instead.</param>
    [MethodImpl(Stage)]
    public T Resist(ref History history, ref Four<Vec3<T>> change, ref HexahedronModes<T> shape, in SolidMotion<T> motion, T volume, T impedance, T areas, in Increment increment)
    {
        T work = default;
        if (form == HourglassForm.Viscous && !increment.Large)
        {
            // One Newton step a cycle keeps up with the cube root.
            history.Size = T.Fma(history.Size, 2.0 / 3, volume / (history.Size * history.Size * 3.0));
            T viscosity = impedance * history.Size * history.Size * (16 * coefficient * increment.PerTime);
            for (int mode = 0; mode < 4; mode++)
            {
                Vec3<T> force = viscosity * change[mode];
                work += change[mode].Dot(force + history.Force[mode]);
                history.Force[mode] = force;
            }

            return work * 0.5;
        }

        T stiffness = form == HourglassForm.Stiffness ? areas / volume * (waveModulus * coefficient / 3) : default;
        for (int mode = 0; mode < 4; mode++)
        {
            Vec3<T> turned = motion.Rotation.Times(history.Force[mode]);
            work += change[mode].Dot(turned);
            history.Force[mode] = Vec3<T>.Fma(stiffness, change[mode], turned);
        }

        if (form != HourglassForm.Stiffness)
        {
            AddAssumedStrain(ref history.Force, ref change, ref shape, volume);
        }

        for (int mode = 0; mode < 4; mode++)
        {
            work += change[mode].Dot(history.Force[mode]);
        }

        return work * 0.5;
    }

    /// <summary>The axes are the element's own three directions, which turn with it and single out no node.</summary>
    [MethodImpl(Stage)]
    private void AddAssumedStrain(ref Four<Vec3<T>> force, ref Four<Vec3<T>> change, ref HexahedronModes<T> shape, T volume)
    {
        Unsafe.SkipInit(out Four<Vec3<T>> axes);
        Unsafe.SkipInit(out Four<T> perLength);
        for (int i = 0; i < 3; i++)
        {
            perLength[i] = 1.0 / T.Sqrt(shape[i].Dot(shape[i]));
            axes[i] = perLength[i] * shape[i];
        }

        T shear = volume * (coefficient * shearModulus / 3), plane = shear * (2 / (1 - poisson)), bar = shear * (2 * (1 + poisson) / 3);
        for (int i = 0, j = 1, k = 2; i < 3; i++, (j, k) = (k, i - 1))
        {
            // Strains that vary along direction i: stretch along j and along k, in plane stress, and shear between those two.
            T alongJ = axes[j].Dot(change[k]) * perLength[j], alongK = axes[k].Dot(change[j]) * perLength[k];
            T twist = shear * T.Fma(axes[j].Dot(change[j]), perLength[k], axes[k].Dot(change[k]) * perLength[j]);
            force[k] = Vec3<T>.Fma(plane * T.Fma(alongK, poisson, alongJ) * perLength[j], axes[j], Vec3<T>.Fma(twist * perLength[j], axes[k], force[k]));
            force[j] = Vec3<T>.Fma(plane * T.Fma(alongJ, poisson, alongK) * perLength[k], axes[k], Vec3<T>.Fma(twist * perLength[k], axes[j], force[j]));
            force[3] = Vec3<T>.Fma(bar * axes[i].Dot(change[3]) * perLength[i] * perLength[i], axes[i], force[3]);
        }
    }

    public struct History
    {
        public Four<Vec3<T>> Force;
        public T Size;
    }
}
