using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>Yield stress from a curve. Each point remembers the line that it is on, and looks up another only on leaving it.</summary>
internal readonly struct CurveHardening(Curve curve) : IHardening
{
    public int CacheSize => 4;

    public RateMeasure Rate => RateMeasure.None;

    [MethodImpl(Inline)]
    public void Evaluate<T>(T plasticStrain, T rate, Span<T> cache, out YieldStress<T> yield) where T : unmanaged, ILanes<T>
    {
        ref Line<T> line = ref LaneMath.View<T, Line<T>>(cache);
        int stale = T.Bits((plasticStrain >= line.Until) | (plasticStrain < line.From));
        if (stale != 0)
        {
            LookUp(plasticStrain, ref line, stale);
        }

        yield.Value = T.Max(T.Fma(plasticStrain, line.Slope, line.Offset), 0.0);
        yield.Slope = line.Slope;
        yield.RateSlope = default;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LookUp<T>(T plasticStrain, ref Line<T> line, int lanes) where T : unmanaged, ILanes<T>
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            if ((lanes >> lane & 1) != 0)
            {
                (LaneMath.Lane(ref line.Offset, lane), LaneMath.Lane(ref line.Slope, lane), LaneMath.Lane(ref line.From, lane), LaneMath.Lane(ref line.Until, lane)) =
                    CurveLine.At(curve, LaneMath.Lane(ref plasticStrain, lane));
            }
        }
    }

    private struct Line<T> where T : unmanaged, ILanes<T>
    {
        public T Offset, Slope, From, Until;
    }
}
