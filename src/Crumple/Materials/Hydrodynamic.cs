using Crumple.Modeling;

namespace Crumple.Materials;

internal enum SpallModel
{
    /// <summary>The pressure never falls below the limit.</summary>
    Cutoff = 1,

    /// <summary>Once the largest principal stress reaches the limit, the point carries only pressure, and no tension.</summary>
    LargestStress,

    /// <summary>The same, once the pressure falls to the limit.</summary>
    Tension,
}

/// <summary>How much tension a material can bear, as a pressure that is not positive.</summary>
internal readonly record struct Spall(double Pressure, SpallModel Model = SpallModel.Cutoff)
{
    [MethodImpl(Inline)]
    public T IsReached<T>(in Sym3<T> stress) where T : unmanaged, ILanes<T> => Model == SpallModel.Cutoff || !double.IsFinite(Pressure) ? default
        : Model == SpallModel.Tension ? stress.Trace > -3 * Pressure : Invariants.Largest(stress, out _) >= -Pressure;
}

/// <summary>An equation of state, which replaces the pressure of a solid's law and leaves it the deviator.</summary>
internal abstract record Hydrodynamic : EquationOfState
{
    /// <summary>The law with the part's equation of state, if it has one, and with a limit on tension.</summary>
    public static SolidLaw<T> Wrap<T>(SolidLaw<T> law, Part part, Spall spall) where T : unmanaged, ILanes<T>
    {
        if (part.EquationOfState is Hydrodynamic equation)
        {
            return equation.Apply(law, part.Material.Density, spall);
        }

        return double.IsFinite(spall.Pressure) ? Linear(law, law.WaveModulus - 4.0 / 3 * law.ShearModulus, spall) : law;
    }

    /// <summary>The law with a pressure in proportion to the logarithm of the density.</summary>
    public static SolidLaw<T> Linear<T>(SolidLaw<T> law, double bulkModulus, Spall spall) where T : unmanaged, ILanes<T> =>
        new Solid<T, Logarithmic>(law, new(bulkModulus), 1, 0, spall);

    public static Hydrodynamic Create<TPressure>(IFields fields, TPressure pressure, bool scalesWithDensity = false) where TPressure : struct, IPressure
    {
        if (fields.Real("v0") is not (0 or 1))
        {
            fields.Error("v0", "unsupported-field", "an initial relative volume other than 1 is not supported", "Give the density at the start on the material, and any first pressure through E0.");
        }

        return new Equation<TPressure>(pressure, fields.Real("e0"), scalesWithDensity);
    }

    protected abstract SolidLaw<T> Apply<T>(SolidLaw<T> law, double density, Spall spall) where T : unmanaged, ILanes<T>;

    private sealed record Equation<TPressure>(TPressure Pressure, double FirstEnergy, bool ScalesWithDensity) : Hydrodynamic where TPressure : struct, IPressure
    {
        protected override SolidLaw<T> Apply<T>(SolidLaw<T> law, double density, Spall spall) => new Solid<T, TPressure>(law, Pressure, ScalesWithDensity ? density : 1, FirstEnergy, spall);
    }

    private readonly struct Logarithmic(double bulkModulus) : IPressure
    {
        [MethodImpl(Inline)]
        public void Evaluate<T>(T compression, out PressureTerms<T> terms) where T : unmanaged, ILanes<T> =>
            terms = new() { Cold = LaneMath.Log(compression) * bulkModulus, ColdSlope = bulkModulus };
    }

    private sealed class Solid<T, TPressure>(SolidLaw<T> inner, TPressure equation, double coldScale, double firstEnergy, Spall spall) : SolidLawDecorator<T>(inner, 3)
        where T : unmanaged, ILanes<T> where TPressure : struct, IPressure
    {
        private readonly double shearPart = 4.0 / 3 * inner.ShearModulus;

        public override double WaveModulus
        {
            get
            {
                equation.Evaluate<T>(1.0, out PressureTerms<T> terms);
                T modulus = Modulus(terms, firstEnergy, T.Fma(terms.Thermal, firstEnergy, terms.Cold * coldScale), 1.0);

                // A gas without energy has no stiffness yet, and the elements divide by this.
                return Math.Max(LaneMath.Lane(ref modulus, 0), 1e-100);
            }
        }

        public override void Start(ref SolidPoint<T> point, Span<T> extra, Mesh mesh, ReadOnlySpan<MeshElement> elements)
        {
            base.Start(ref point, extra, mesh, elements);
            LaneMath.View<T, History>(extra[InnerSize..]) = new() { Energy = firstEnergy, Volume = 1.0 };
            equation.Evaluate<T>(1.0, out PressureTerms<T> terms);
            point.Stress = point.Stress.PlusDiagonal(-T.Fma(terms.Thermal, firstEnergy, terms.Cold * coldScale));
        }

        /// <summary>The pressure is linear in the energy, so the trapezoid rule for its work is solved for exactly.</summary>
        [MethodImpl(Stage)]
        public override void Update(ref SolidPoint<T> point, Span<T> extra, ref SolidMotion<T> motion, in Increment increment)
        {
            ref History history = ref LaneMath.View<T, History>(extra[InnerSize..]);
            T volume = motion.RelativeVolume, halfGrowth = (volume - history.Volume) * 0.5;
            T before = point.Stress.Deviator().Dot(motion.Strain) * history.Volume, resisted = T.Fma(point.Stress.Trace, -1.0 / 3, motion.ViscousPressure * 2.0);
            Inner.Update(ref point, extra[..InnerSize], ref motion, increment);
            Sym3<T> deviator = point.Stress.Deviator();
            T energy = T.Fma(T.Fma(deviator.Dot(motion.Strain), volume, before), 0.5, T.Fma(-halfGrowth, resisted, history.Energy));
            equation.Evaluate(1.0 / volume, out PressureTerms<T> terms);
            T pressure = T.Fma(terms.Thermal, energy, terms.Cold * coldScale) / T.Fma(terms.Thermal, halfGrowth, 1.0);
            history.Spalled |= spall.IsReached(deviator.PlusDiagonal(-pressure));
            pressure = T.Max(pressure, ~history.Spalled & spall.Pressure);
            point.Stress = ((~history.Spalled & 1.0) * deviator).PlusDiagonal(-pressure);
            (history.Energy, history.Volume) = (T.Fma(-halfGrowth, pressure, energy), volume);
            motion.WaveModulus = T.Max(Modulus(terms, history.Energy, pressure, volume), motion.WaveModulus);
        }

        /// <summary>Along an isentrope.</summary>
        [MethodImpl(Inline)]
        private T Modulus(in PressureTerms<T> terms, T energy, T pressure, T volume) =>
            T.Max(T.Fma(terms.ColdSlope, coldScale, T.Fma(terms.ThermalSlope, energy, terms.Thermal * pressure * volume)), 0.0) + shearPart;

        private struct History
        {
            /// <summary>Both for each unit of initial volume.</summary>
            public T Energy, Volume;
            public T Spalled;
        }
    }
}
