using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>
/// Yield stress from curves for several strain rates: on a line between two curves, and on the nearest beyond the table.
/// A table that starts below zero holds the natural logarithms of its rates. Each point remembers the cell that it is in.
/// </summary>
internal readonly struct TableHardening(CurveTable table, bool viscoplastic) : IHardening
{
    private readonly bool logarithmic = table.Values[0] < 0;
    private readonly double slowest = table.Values[0], fastest = table.Values[^1];

    /// <summary>Only its abscissae matter: it finds the interval that holds a rate.</summary>
    private readonly Curve rates = new(0, table.Values, table.Values);

    public int CacheSize => 9;

    public RateMeasure Rate => viscoplastic ? RateMeasure.Plastic : RateMeasure.Total;

    [MethodImpl(Inline)]
    public void Evaluate<T>(T plasticStrain, T rate, Span<T> cache, out YieldStress<T> yield) where T : unmanaged, ILanes<T>
    {
        ref Cell<T> cell = ref LaneMath.View<T, Cell<T>>(cache);
        T abscissa = logarithmic ? LaneMath.Log(rate) : rate, within = T.Min(T.Max(abscissa, slowest), fastest);
        int stale = T.Bits((plasticStrain >= cell.Until) | (plasticStrain < cell.From) | (within >= cell.RateUntil) | (within < cell.RateFrom));
        if (stale != 0)
        {
            LookUp(plasticStrain, within, ref cell, stale);
        }

        T share = (within - cell.RateFrom) * cell.PerRate, rise = T.Fma(plasticStrain, cell.SlopeRise, cell.OffsetRise);
        yield.Value = T.Max(T.Fma(share, rise, T.Fma(plasticStrain, cell.Slope, cell.Offset)), 0.0);
        yield.Slope = T.Fma(share, cell.SlopeRise, cell.Slope);
        yield.RateSlope = (abscissa > slowest) & (abscissa < fastest) & (rise * (logarithmic ? cell.PerRate : cell.PerRate * rate));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LookUp<T>(T plasticStrain, T rate, ref Cell<T> cell, int lanes) where T : unmanaged, ILanes<T>
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            if ((lanes >> lane & 1) == 0)
            {
                continue;
            }

            int low = rates.LineAt(LaneMath.Lane(ref rate, lane)), high = Math.Min(low + 1, table.Values.Length - 1);
            double strain = LaneMath.Lane(ref plasticStrain, lane), width = table.Values[high] - table.Values[low];
            (CurveLine slow, CurveLine fast) = (CurveLine.At(table.Curves[low], strain), CurveLine.At(table.Curves[high], strain));
            LaneMath.Lane(ref cell.Offset, lane) = slow.Offset;
            LaneMath.Lane(ref cell.Slope, lane) = slow.Slope;
            LaneMath.Lane(ref cell.OffsetRise, lane) = fast.Offset - slow.Offset;
            LaneMath.Lane(ref cell.SlopeRise, lane) = fast.Slope - slow.Slope;
            LaneMath.Lane(ref cell.From, lane) = Math.Max(slow.From, fast.From);
            LaneMath.Lane(ref cell.Until, lane) = Math.Min(slow.Until, fast.Until);
            LaneMath.Lane(ref cell.RateFrom, lane) = table.Values[low];
            LaneMath.Lane(ref cell.RateUntil, lane) = high + 1 < table.Values.Length ? table.Values[high] : double.MaxValue;
            LaneMath.Lane(ref cell.PerRate, lane) = width > 0 ? 1 / width : 0;
        }
    }

    private struct Cell<T> where T : unmanaged, ILanes<T>
    {
        public T Offset, Slope, OffsetRise, SlopeRise, From, Until, RateFrom, RateUntil, PerRate;
    }
}
