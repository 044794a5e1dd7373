using Crumple.Modeling;

namespace Crumple.Materials;

/// <summary>Pressure as Cold + Thermal × (energy for each unit of initial volume), with both terms' slopes against the logarithm of the density.</summary>
internal struct PressureTerms<T> where T : unmanaged, ILanes<T>
{
    public T Cold, Thermal, ColdSlope, ThermalSlope;
}

/// <summary>Implement it as a struct, so that it is inlined into the law.</summary>
internal interface IPressure
{
    /// <param name="compression">Present over initial density.</param>
    /// <param name="terms">Out.</param>
    void Evaluate<T>(T compression, out PressureTerms<T> terms) where T : unmanaged, ILanes<T>;
}

/// <summary>With μ the compression less 1: C0 + C1 μ + C2 μ² + C3 μ³ + (C4 + C5 μ + C6 μ²) E. The squares drop out in expansion.</summary>
internal readonly struct LinearPolynomial(double[] c) : IPressure
{
    public static EquationOfState Read(IFields fields) => Hydrodynamic.Create(fields, new LinearPolynomial([.. "0123456".Select(digit => fields.Real($"c{digit}"))]));

    [MethodImpl(Inline)]
    public void Evaluate<T>(T compression, out PressureTerms<T> terms) where T : unmanaged, ILanes<T>
    {
        T mu = compression - 1.0, squeezed = T.Max(mu, 0.0);
        terms.Cold = T.Fma(mu, T.Fma(mu * mu, c[3], T.Fma(squeezed, c[2], c[1])), c[0]);
        terms.Thermal = T.Fma(mu, T.Fma(squeezed, c[6], c[5]), c[4]);
        terms.ColdSlope = compression * T.Fma(mu * mu, 3 * c[3], T.Fma(squeezed, 2 * c[2], c[1]));
        terms.ThermalSlope = compression * T.Fma(squeezed, 2 * c[6], c[5]);
    }
}

/// <summary>Mie-Grüneisen, on a shock speed that is cubic in the particle speed. Its stiffness is the reference density times C².</summary>
internal readonly struct Gruneisen(double speed, double s1, double s2, double s3, double gamma, double a) : IPressure
{
    public static EquationOfState Read(IFields fields) =>
        Hydrodynamic.Create(fields, new Gruneisen(fields.Real("c"), fields.Real("s1"), fields.Real("s2"), fields.Real("s3"), fields.Real("gamma0"), fields.Real("a")), scalesWithDensity: true);

    [MethodImpl(Inline)]
    public void Evaluate<T>(T compression, out PressureTerms<T> terms) where T : unmanaged, ILanes<T>
    {
        T mu = compression - 1.0, squeezed = T.Max(mu, 0.0), volume = 1.0 / compression, eta = squeezed * volume;
        T top = mu * T.Fma(squeezed, T.Fma(squeezed, -a / 2, 1 - gamma / 2), 1.0), topSlope = T.Fma(squeezed, T.Fma(squeezed, -1.5 * a, 2 - gamma), 1.0);

        // The Hugoniot has a pole, beyond which it would fall again.
        T series = T.Fma(eta, T.Fma(eta, s3, s2), s1), inverse = 1.0 / T.Max(T.Fma(squeezed, 1.0 - series, 1.0), 0.01);
        T bottomSlope = (mu > 0.0) & (1.0 - series - eta * volume * T.Fma(eta, 2 * s3, s2)), scale = inverse * inverse * (speed * speed);
        terms.Cold = top * scale;
        terms.ColdSlope = compression * scale * T.Fma(top * inverse * -2.0, bottomSlope, topSlope);
        terms.Thermal = T.Fma(mu, a, gamma);
        terms.ThermalSlope = compression * a;
    }
}

/// <summary>C + γ T E, with C and T given against the logarithm of the relative volume. The curves here are against its negative.</summary>
internal readonly struct TabulatedPressure(Curve cold, Curve thermal, double gamma) : IPressure
{
    public static EquationOfState Read(IFields fields)
    {
        double[] Row(string name) => [.. Enumerable.Range(1, 10).Select(number => fields.Real($"{name}{number}"))];
        double[] strains = [.. Row("ev").Select(strain => -strain)];
        int count = 1;
        while (count < strains.Length && strains[count] > strains[count - 1])
        {
            count++;
        }

        Curve Term(string curveField, string row) => fields.Curve(curveField) is { } curve
            ? new(0, [.. Enumerable.Reverse(curve.X).Select(strain => -strain)], [.. Enumerable.Reverse(curve.Y)])
            : new(0, strains[..count], Row(row)[..count]);
        Curve cold = Term("lcc", "c");
        if (cold.X.Length < 2 || strains.Skip(count).Any(strain => strain != 0))
        {
            fields.Error("ev1", "bad-value", "the table needs two or more points, in order", "List the volumetric strains from the most stretched to the most compressed.");
        }

        return Hydrodynamic.Create(fields, new TabulatedPressure(cold, Term("lct", "t"), fields.Real("gama")));
    }

    [MethodImpl(Stage)]
    public void Evaluate<T>(T compression, out PressureTerms<T> terms) where T : unmanaged, ILanes<T>
    {
        terms = default;
        T strains = LaneMath.Log(compression);
        for (int lane = 0; lane < T.Count; lane++)
        {
            double strain = LaneMath.Lane(ref strains, lane);
            LaneMath.Lane(ref terms.Cold, lane) = cold.At(strain);
            LaneMath.Lane(ref terms.ColdSlope, lane) = CurveLine.SteepestNear(cold, strain);
            LaneMath.Lane(ref terms.Thermal, lane) = gamma * thermal.At(strain);
            LaneMath.Lane(ref terms.ThermalSlope, lane) = gamma * thermal.SlopeAt(strain);
        }
    }
}
