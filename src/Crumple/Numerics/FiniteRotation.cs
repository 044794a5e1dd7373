namespace Crumple.Numerics;

/// <summary>The rotation about a vector by its length, by Rodrigues's formula with series for the sines.</summary>
internal readonly struct FiniteRotation<T> where T : unmanaged, ILanes<T>
{
    private readonly Vec3<T> turn;
    private readonly T sine, versine;

    /// <param name="turn">The vector.</param>
    /// <param name="large">The series are right to round-off up to half a turn, and otherwise up to a tenth of a radian.</param>
    [MethodImpl(Inline)]
    public FiniteRotation(in Vec3<T> turn, bool large)
    {
        T square = turn.Dot(turn) * -0.25, halfSine = 1.0, halfCosine = 1.0;
        for (int term = large ? 10 : 3; term > 0; term--)
        {
            halfCosine = T.Fma(square * Reciprocals[2 * term - 2], halfCosine, 1.0);
            halfSine = T.Fma(square * Reciprocals[2 * term - 1], halfSine, 1.0);
        }

        (this.turn, sine, versine) = (turn, halfSine * halfCosine, halfSine * halfSine * 0.5);
    }

    /// <summary>Of n (n + 1), from n = 1.</summary>
    private static ReadOnlySpan<double> Reciprocals =>
    [
        1.0 / 2, 1.0 / 6, 1.0 / 12, 1.0 / 20, 1.0 / 30, 1.0 / 42, 1.0 / 56, 1.0 / 72, 1.0 / 90, 1.0 / 110,
        1.0 / 132, 1.0 / 156, 1.0 / 182, 1.0 / 210, 1.0 / 240, 1.0 / 272, 1.0 / 306, 1.0 / 342, 1.0 / 380, 1.0 / 420,
    ];

    /// <summary>What it adds to a vector.</summary>
    [MethodImpl(Inline)]
    public Vec3<T> Change(in Vec3<T> before)
    {
        Vec3<T> across = turn.Cross(before);
        return Vec3<T>.Fma(sine, across, versine * turn.Cross(across));
    }
}
