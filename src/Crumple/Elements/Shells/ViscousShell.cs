using Crumple.Elements.Solids;
using Crumple.Modeling;

namespace Crumple.Elements.Shells;

/// <summary>Bulk viscosity in a shell: a pressure in its plane while its area shrinks.</summary>
internal sealed class ViscousShell<T>(Kernel<T> inner, Hourglass control, double waveSpeed) : KernelDecorator<T>(inner) where T : unmanaged, ILanes<T>
{
    private readonly BulkViscosity viscosity = new(control);
    private readonly int last = inner.Corners.Length - 1;

    public override int HistorySize => InnerSize + 1;

    [MethodImpl(Stage)]
    public override void Update(ref Bundle<T> bundle)
    {
        Inner.Update(ref bundle);

        // A triangle is a quadrilateral whose last two corners are one.
        Vec3<T> rising = bundle.Position[2] - bundle.Position[0], falling = bundle.Position[last] - bundle.Position[1], normal = rising.Cross(falling);
        normal = 1.0 / normal.Dot(normal) * normal;
        Vec3<T> byRising = falling.Cross(normal), byFalling = normal.Cross(rising);
        T strain = (byRising.Dot(bundle.Velocity[2] - bundle.Velocity[0]) + byFalling.Dot(bundle.Velocity[last] - bundle.Velocity[1])) * bundle.Increment.Duration;

        // With the mass in place of the density, this is the pressure times the volume.
        T push = viscosity.Pressure(strain, bundle.State.Mass, waveSpeed, bundle.StableStep * waveSpeed, bundle.Increment, out bundle.StableStep);
        bundle.State.InternalEnergy = T.Fma((push + bundle.History[InnerSize]) * -0.5, strain, bundle.State.InternalEnergy);
        bundle.History[InnerSize] = push;
        bundle.Force[0] += push * byRising;
        bundle.Force[2] -= push * byRising;
        bundle.Force[1] += push * byFalling;
        bundle.Force[last] -= push * byFalling;
    }
}
