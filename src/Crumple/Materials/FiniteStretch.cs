namespace Crumple.Materials;

/// <summary>The left Cauchy-Green tensor of a hyperelastic point, kept less the identity so that it starts at zero and small strains keep their digits.</summary>
internal static class FiniteStretch
{
    public const int Size = 6;

    /// <summary>Pushes the tensor at the head of a law's extra values through the increment, and returns it.</summary>
    [MethodImpl(Stage)]
    public static ref Sym3<T> Advance<T>(Span<T> extra, in Mat3<T> gradient) where T : unmanaged, ILanes<T>
    {
        T half = -0.5;
        Vec3<T> x = half * gradient.X, y = half * gradient.Y, z = half * gradient.Z;
        (x.X, y.Y, z.Z) = (x.X + 1.0, y.Y + 1.0, z.Z + 1.0);
        Mat3<T> cofactors = new() { X = y.Cross(z), Y = z.Cross(x), Z = x.Cross(y) };
        T inverse = 1.0 / x.Dot(cofactors.X);
        Mat3<T> step = new() { X = inverse * cofactors.Times(gradient.X), Y = inverse * cofactors.Times(gradient.Y), Z = inverse * cofactors.Times(gradient.Z) };
        ref Sym3<T> excess = ref LaneMath.View<T, Sym3<T>>(extra);
        Push(ref excess, ref step);
        return ref excess;
    }

    [MethodImpl(Inline)]
    public static Sym3<T> Square<T>(in Sym3<T> a) where T : unmanaged, ILanes<T>
    {
        Vec3<T> x = new(a.XX, a.XY, a.ZX), y = new(a.XY, a.YY, a.YZ), z = new(a.ZX, a.YZ, a.ZZ);
        return new(x.Dot(x), y.Dot(y), z.Dot(z), x.Dot(y), y.Dot(z), z.Dot(x));
    }

    /// <summary>With f = I + h, the tensor I + e becomes f (I + e) fᵀ.</summary>
    [MethodImpl(Stage)]
    private static void Push<T>(ref Sym3<T> e, ref Mat3<T> h) where T : unmanaged, ILanes<T>
    {
        Sym3<T> own = new(T.Fma(h.X.X, 2.0, h.X.Dot(h.X)), T.Fma(h.Y.Y, 2.0, h.Y.Dot(h.Y)), T.Fma(h.Z.Z, 2.0, h.Z.Dot(h.Z)),
            h.X.Y + h.Y.X + h.X.Dot(h.Y), h.Y.Z + h.Z.Y + h.Y.Dot(h.Z), h.Z.X + h.X.Z + h.Z.Dot(h.X));
        (h.X.X, h.Y.Y, h.Z.Z) = (h.X.X + 1.0, h.Y.Y + 1.0, h.Z.Z + 1.0);
        e.Rotate(h);
        e += own;
    }
}
