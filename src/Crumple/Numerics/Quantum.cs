namespace Crumple.Numerics;

/// <summary>
/// Rounds contributions to multiples of one power of two. Sums of such numbers are exact while they stay
/// below <see cref="Limit"/>, so threads and lanes may add them in any order and get the same bits.
/// </summary>
internal readonly record struct Quantum(double Shift)
{
    /// <summary>Rounds nothing: for stiffness by differencing.</summary>
    public static Quantum None => new(0);

    public double Limit => Shift / 3;

    public static Quantum Above(double largestSum) => new(Math.ScaleB(1.5, Math.ILogB(Math.Max(largestSum, 1e-200)) + 2));

    [MethodImpl(Inline)] public double Round(double value) => value + Shift - Shift;
    [MethodImpl(Inline)] public Vector3d Round(Vector3d value) => new(Round(value.X), Round(value.Y), Round(value.Z));
    [MethodImpl(Inline)] public Quad Round(Quad value) => value + Quad.All(Shift) - Quad.All(Shift);
}
