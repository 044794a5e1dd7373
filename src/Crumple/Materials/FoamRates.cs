using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>A foam's curves of nominal stress for several rates of compression. It is on the first while it unloads, and on the last beyond the table.</summary>
/// <param name="Table">By rate.</param>
/// <param name="IsLogarithmic">The table holds the logarithms of its rates.</param>
/// <param name="IsEngineering">The rates are of engineering strain.</param>
internal sealed record FoamRates(CurveTable Table, bool IsLogarithmic, bool IsEngineering)
{
    /// <summary>The share of a cycle's own rate in the smoothed one, without which the stress would ring from cycle to cycle.</summary>
    private const double Smoothing = 1.0 / 12;

    /// <summary>Only its abscissae matter: it finds the interval that holds a rate.</summary>
    private readonly Curve rates = new(0, Table.Values, Table.Values);

    /// <summary>Adds to the principal stresses what the rate adds to the first curve, and raises the slope to that of the curve in use.</summary>
    [MethodImpl(Stage)]
    public void Add<T>(ref Four<T> stress, in Four<T> stretch, ref T rate, ref T slope, in SolidMotion<T> motion, in Increment increment) where T : unmanaged, ILanes<T>
    {
        T extension = Invariants.Largest(motion.Strain, out T compression), volume = motion.RelativeVolume;
        T own = T.Select(-compression >= extension * 0.5, -compression, -extension) * (increment.Large ? 0 : increment.PerTime);
        rate = T.Fma(own - rate, Smoothing, rate);
        for (int i = 0; i < 3; i++)
        {
            T length = stretch[i];
            for (int lane = 0; lane < T.Count; lane++)
            {
                (double ratio, double speed) = (LaneMath.Lane(ref length, lane), LaneMath.Lane(ref rate, lane));
                if (ratio < 1 && speed > 0)
                {
                    LaneMath.Lane(ref stress[i], lane) -= Excess(1 - ratio, IsEngineering ? speed * ratio : speed, ref LaneMath.Lane(ref slope, lane)) * ratio / LaneMath.Lane(ref volume, lane);
                }
            }
        }
    }

    private double Excess(double crush, double rate, ref double slope)
    {
        double place = Math.Clamp(IsLogarithmic ? Math.Log(rate) : rate, Table.Values[0], Table.Values[^1]);
        int slow = rates.LineAt(place);
        double width = Table.Values[slow + 1] - Table.Values[slow];
        slope = Math.Max(slope, CurveLine.SteepestNear(Table.Curves[slow + 1], crush));
        return double.Lerp(Table.Curves[slow].At(crush), Table.Curves[slow + 1].At(crush), width > 0 ? (place - Table.Values[slow]) / width : 0) - Table.Curves[0].At(crush);
    }
}
