using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Solids;

/// <summary>The pressure that spreads a shock over a few elements, and the step that it leaves stable.</summary>
internal readonly struct BulkViscosity(Hourglass control)
{
    private readonly double quadratic = control.QuadraticViscosity, linear = control.LinearViscosity;

    /// <summary>The viscous pressure, which is zero in expansion. The length is the one that a wave must cross.</summary>
    [MethodImpl(Inline)]
    public T Pressure<T>(T volumeStrain, T density, T waveSpeed, T length, in Increment increment, out T stableStep) where T : unmanaged, ILanes<T>
    {
        T closing = T.Max(volumeStrain * (increment.Large ? 0 : -increment.PerTime), 0.0) * length;

        // The step always allows for the linear term, or it would flicker with the sign of round-off.
        T speed = T.Fma(closing, quadratic, waveSpeed * linear);
        stableStep = length / (speed + T.Sqrt(T.Fma(speed, speed, waveSpeed * waveSpeed)));
        return density * closing * speed;
    }
}
