namespace Crumple.Numerics;

/// <summary>
/// A few doubles that are computed together, one element a lane. Every operation gives a lane the same bits
/// whatever its neighbours and the width. A comparison gives a mask: all bits set in the lanes where it holds.
/// </summary>
internal interface ILanes<T> where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);
    static abstract T operator -(T a, T b);
    static abstract T operator *(T a, T b);
    static abstract T operator /(T a, T b);
    static abstract T operator -(T a);
    static abstract T operator &(T a, T b);
    static abstract T operator |(T a, T b);
    static abstract T operator ~(T a);
    static abstract T operator <(T a, T b);
    static abstract T operator >(T a, T b);
    static abstract T operator <=(T a, T b);
    static abstract T operator >=(T a, T b);

    /// <summary>a * b + c, rounded once.</summary>
    static abstract T Fma(T a, T b, T c);
    static abstract T Sqrt(T a);
    static abstract T Abs(T a);

    /// <summary>The smaller; <paramref name="b"/> when either is not a number.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The larger; <paramref name="b"/> when either is not a number.</summary>
    static abstract T Max(T a, T b);
    static abstract T Select(T mask, T whereSet, T elsewhere);

    /// <summary>Bit i is set when lane i of the mask is.</summary>
    static abstract int Bits(T mask);
    static abstract bool Any(T mask);

    /// <summary>Moves the low bits of each lane's pattern into its exponent field.</summary>
    static abstract T ShiftIntoExponent(T a);

    /// <summary>Moves each lane's exponent field into the low bits of its pattern.</summary>
    static abstract T ShiftOutOfExponent(T a);

    /// <summary>Loads the vectors of <see cref="Count"/> consecutive indices (see <see cref="Quad.At"/>) and transposes them into lanes.</summary>
    static abstract void Gather(ref Quad records, ref int indices, out Vec3<T> result);

    /// <summary>Adds each lane's vector to its record. Indices may repeat.</summary>
    static abstract void ScatterAdd(ref Quad records, ref int indices, T x, T y, T z);
}
