namespace Crumple.Solvers.Static.Sparse;

/// <summary>
/// The dense arithmetic of the factorisation, on strips of eight rows that are stored column by column; a tile is eight of a
/// strip's columns. Lanes run down the rows, so every entry sees the same operations in the same order at any width.
/// </summary>
internal abstract class Tiles
{
    public const int Side = 8, Area = Side * Side;

    public static Tiles Create(int vectorBits) => LaneWidth.Create(vectorBits, new Factory());

    /// <summary>Replaces a diagonal tile by its Cholesky factor, with the inverses on the diagonal. False if it is not positive definite.</summary>
    [MethodImpl(Stage)]
    public static bool Factor(Span<double> tile)
    {
        for (int column = 0; column < Side; column++)
        {
            for (int row = column; row < Side; row++)
            {
                double value = tile[Side * column + row];
                for (int earlier = 0; earlier < column; earlier++)
                {
                    value -= tile[Side * earlier + row] * tile[Side * earlier + column];
                }

                if (row == column && !(value > 0))
                {
                    return false;
                }

                tile[Side * column + row] = row == column ? 1 / Math.Sqrt(value) : value * tile[Side * column + column];
            }
        }

        return true;
    }

    /// <summary>From each of three tiles, takes the product of some columns of its own strip with the transpose of those of another.</summary>
    public abstract void Subtract(ref double firstTile, ref double secondTile, ref double thirdTile, ref double first, ref double second, ref double third, ref double other, int columns);

    /// <summary>Divides a tile from the right by the transpose of a factored one.</summary>
    public abstract void Divide(ref double tile, ref double factored);

    private sealed class Factory : ILaneFactory<Tiles>
    {
        public Tiles Create<T>() where T : unmanaged, ILanes<T> => new OfLanes<T>();
    }

    private sealed class OfLanes<T> : Tiles where T : unmanaged, ILanes<T>
    {
        [MethodImpl(Stage)]
        public override void Subtract(ref double firstTile, ref double secondTile, ref double thirdTile, ref double first, ref double second, ref double third, ref double other, int columns)
        {
            for (nint row = 0; row < Side; row += T.Count)
            {
                for (nint half = 0; half < Side; half += 4)
                {
                    // Twelve sums, three rows and one factor fill the sixteen registers of the narrower processors.
                    T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default, c0 = default, c1 = default, c2 = default, c3 = default;
                    ref double left = ref Unsafe.Add(ref first, row), middle = ref Unsafe.Add(ref second, row), right = ref Unsafe.Add(ref third, row), factors = ref Unsafe.Add(ref other, half);
                    for (nint at = 0, end = Side * columns; at < end; at += Side)
                    {
                        T a = At(ref left, at), b = At(ref middle, at), c = At(ref right, at);
                        Accumulate(a, b, c, Unsafe.Add(ref factors, at), ref a0, ref b0, ref c0);
                        Accumulate(a, b, c, Unsafe.Add(ref factors, at + 1), ref a1, ref b1, ref c1);
                        Accumulate(a, b, c, Unsafe.Add(ref factors, at + 2), ref a2, ref b2, ref c2);
                        Accumulate(a, b, c, Unsafe.Add(ref factors, at + 3), ref a3, ref b3, ref c3);
                    }

                    Take(ref Unsafe.Add(ref firstTile, Side * half + row), a0, a1, a2, a3);
                    Take(ref Unsafe.Add(ref secondTile, Side * half + row), b0, b1, b2, b3);
                    Take(ref Unsafe.Add(ref thirdTile, Side * half + row), c0, c1, c2, c3);
                }
            }
        }

        [MethodImpl(Stage)]
        public override void Divide(ref double tile, ref double factored)
        {
            for (int column = 0; column < Side; column++)
            {
                for (int row = 0; row < Side; row += T.Count)
                {
                    T value = At(ref tile, Side * column + row);
                    for (int earlier = 0; earlier < column; earlier++)
                    {
                        value = T.Fma(At(ref tile, Side * earlier + row), -Unsafe.Add(ref factored, Side * earlier + column), value);
                    }

                    At(ref tile, Side * column + row) = value * Unsafe.Add(ref factored, Side * column + column);
                }
            }
        }

        [MethodImpl(Inline)]
        private static ref T At(ref double start, nint offset) => ref Unsafe.As<double, T>(ref Unsafe.Add(ref start, offset));

        [MethodImpl(Inline)]
        private static void Accumulate(T a, T b, T c, T factor, ref T first, ref T second, ref T third)
        {
            first = T.Fma(a, factor, first);
            second = T.Fma(b, factor, second);
            third = T.Fma(c, factor, third);
        }

        [MethodImpl(Inline)]
        private static void Take(ref double columns, T first, T second, T third, T fourth)
        {
            At(ref columns, 0) -= first;
            At(ref columns, Side) -= second;
            At(ref columns, 2 * Side) -= third;
            At(ref columns, 3 * Side) -= fourth;
        }
    }
}
