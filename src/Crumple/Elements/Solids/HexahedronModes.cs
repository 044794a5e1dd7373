namespace Crumple.Elements.Solids;

/// <summary>
/// A trilinear field over a hexahedron, without its mean: the coefficients of ξ, η, ζ, then of the hourglass terms ηζ, ζξ, ξη and ξηζ.
/// Going to and from these costs only additions, and leaves most of the element's algebra with six vectors in place of eight.
/// </summary>
[InlineArray(Count)]
internal struct HexahedronModes<T> where T : unmanaged, ILanes<T>
{
    public const int Count = 7;

    /// <summary>Where the hourglass terms start.</summary>
    public const int Hourglass = 3;
    private Vec3<T> first;

    [MethodImpl(Stage)]
    public void Set(ref Eight<Vec3<T>> corners, T scale)
    {
        scale *= 0.125;
        ref T from = ref corners[0].X, to = ref first.X;
        for (int axis = 0; axis < 3; axis++, from = ref Unsafe.Add(ref from, 1), to = ref Unsafe.Add(ref to, 1))
        {
            T sum0 = At(ref from, 1) + At(ref from, 0), slope0 = At(ref from, 1) - At(ref from, 0);
            T sum1 = At(ref from, 2) + At(ref from, 3), slope1 = At(ref from, 2) - At(ref from, 3);
            T sum2 = At(ref from, 5) + At(ref from, 4), slope2 = At(ref from, 5) - At(ref from, 4);
            T sum3 = At(ref from, 6) + At(ref from, 7), slope3 = At(ref from, 6) - At(ref from, 7);
            T lowXi = slope1 + slope0, lowEta = sum1 - sum0, lowBoth = slope1 - slope0;
            T highXi = slope3 + slope2, highEta = sum3 - sum2, highBoth = slope3 - slope2;
            At(ref to, 0) = (highXi + lowXi) * scale;
            At(ref to, 1) = (highEta + lowEta) * scale;
            At(ref to, 2) = (sum3 + sum2 - (sum1 + sum0)) * scale;
            At(ref to, 3) = (highEta - lowEta) * scale;
            At(ref to, 4) = (highXi - lowXi) * scale;
            At(ref to, 5) = (highBoth + lowBoth) * scale;
            At(ref to, 6) = (highBoth - lowBoth) * scale;
        }
    }

    /// <summary>The transpose: the forces on the corners, from those on the modes.</summary>
    [MethodImpl(Stage)]
    public void Spread(ref Eight<Vec3<T>> corners)
    {
        ref T from = ref first.X, to = ref corners[0].X;
        for (int axis = 0; axis < 3; axis++, from = ref Unsafe.Add(ref from, 1), to = ref Unsafe.Add(ref to, 1))
        {
            T zeta = At(ref from, 2) * 0.125;
            T lowXi = (At(ref from, 0) - At(ref from, 4)) * 0.125, highXi = (At(ref from, 0) + At(ref from, 4)) * 0.125;
            T lowEta = (At(ref from, 1) - At(ref from, 3)) * 0.125, highEta = (At(ref from, 1) + At(ref from, 3)) * 0.125;
            T lowBoth = (At(ref from, 5) - At(ref from, 6)) * 0.125, highBoth = (At(ref from, 5) + At(ref from, 6)) * 0.125;
            Pair(ref to, 0, 1, -zeta - lowEta, lowXi - lowBoth);
            Pair(ref to, 3, 2, lowEta - zeta, lowXi + lowBoth);
            Pair(ref to, 4, 5, zeta - highEta, highXi - highBoth);
            Pair(ref to, 7, 6, zeta + highEta, highXi + highBoth);
        }
    }

    /// <summary>Of a shape: its exact volume, and the volume's derivatives with respect to the first six modes; the seventh has none.</summary>
    [MethodImpl(Stage)]
    public T Volume(ref HexahedronModes<T> derivatives)
    {
        T eight = 8.0, third = 8.0 / 3, volume = default;
        for (int i = 0, j = 1, k = 2; i < 3; i++, (j, k) = (k, i - 1))
        {
            derivatives[i] = Vec3<T>.Fma(eight, this[j].Cross(this[k]), third * this[3 + k].Cross(this[3 + j]));
            derivatives[3 + i] = third * (this[3 + k].Cross(this[j]) + this[k].Cross(this[3 + j]));
            volume += derivatives[i].Dot(this[i]) + derivatives[3 + i].Dot(this[3 + i]);
        }

        return volume * (1.0 / 3);
    }

    [MethodImpl(Inline)]
    private static ref T At(ref T component, int vector) => ref Unsafe.Add(ref component, 3 * vector);

    [MethodImpl(Inline)]
    private static void Pair(ref T component, int low, int high, T mean, T slope)
    {
        At(ref component, low) = mean - slope;
        At(ref component, high) = mean + slope;
    }
}
