namespace Crumple.Numerics;

/// <summary>The principal values and directions of a symmetric tensor, in no order, by a fixed number of Jacobi's sweeps.</summary>
internal struct Spectrum<T> where T : unmanaged, ILanes<T>
{
    private const int Sweeps = 4;

    /// <summary>The first three are used.</summary>
    public Four<T> Values;
    private Four<Vec3<T>> directions;

    [MethodImpl(Stage)]
    public void Set(in Sym3<T> tensor)
    {
        Unsafe.SkipInit(out Four<T> opposite);
        (Values[0], Values[1], Values[2]) = (tensor.XX, tensor.YY, tensor.ZZ);
        (opposite[0], opposite[1], opposite[2]) = (tensor.YZ, tensor.ZX, tensor.XY);
        (directions[0], directions[1], directions[2]) = (new(1.0, 0.0, 0.0), new(0.0, 1.0, 0.0), new(0.0, 0.0, 1.0));
        for (int turn = 0, i = 0, j = 1, k = 2; turn < 3 * Sweeps; turn++, (i, j, k) = (j, k, i))
        {
            // Entries that have all but vanished are dropped, or they would go on to become slow subnormal numbers.
            T off = opposite[k] & (T.Abs(opposite[k]) > 1e-100), half = (Values[j] - Values[i]) * 0.5;
            T root = T.Sqrt(T.Fma(half, half, T.Fma(off, off, 1e-250)));
            T tangent = off / T.Select(half < 0.0, half - root, half + root);
            T cosine = 1.0 / T.Sqrt(T.Fma(tangent, tangent, 1.0)), sine = tangent * cosine;
            (Values[i], Values[j], opposite[k]) = (T.Fma(-tangent, off, Values[i]), T.Fma(tangent, off, Values[j]), default);
            (opposite[j], opposite[i]) = (cosine * opposite[j] - sine * opposite[i], sine * opposite[j] + cosine * opposite[i]);
            Vec3<T> first = directions[i], second = directions[j];
            directions[i] = Vec3<T>.Fma(cosine, first, -sine * second);
            directions[j] = Vec3<T>.Fma(sine, first, cosine * second);
        }
    }

    /// <summary>The tensor with these directions and the present values.</summary>
    [MethodImpl(Stage)]
    public readonly Sym3<T> Compose()
    {
        Sym3<T> sum = default;
        for (int i = 0; i < 3; i++)
        {
            sum = Sym3<T>.Fma(Values[i], Dyads.Symmetric(directions[i], directions[i]), sum);
        }

        return sum;
    }
}
