using Crumple.Materials;
using Crumple.Modeling;

namespace Crumple.Elements.Shells;

/// <summary>
/// The eight measures of a shell section in its own axes. As strains: stretch, curvature and transverse shear, with engineering
/// shears. As resultants: their conjugates.
/// </summary>
internal struct SectionVector<T> where T : unmanaged, ILanes<T>
{
    public T XX, YY, XY, BendXX, BendYY, BendXY, YZ, ZX;

    [MethodImpl(Inline)]
    public readonly T Dot(in SectionVector<T> b) =>
        T.Fma(XX, b.XX, T.Fma(YY, b.YY, T.Fma(XY, b.XY, YZ * b.YZ))) + T.Fma(BendXX, b.BendXX, T.Fma(BendYY, b.BendYY, T.Fma(BendXY, b.BendXY, ZX * b.ZX)));
}

/// <summary>The head of a stack's history; its points and the law's extra values follow.</summary>
internal struct StackState<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The resultants times the area that the stack stands for.</summary>
    public SectionVector<T> Resultants;
    public T Thickness;
}

/// <summary>The points through the thickness at one place of a shell. Every shell formulation integrates with it.</summary>
internal sealed class ShellStack<T> where T : unmanaged, ILanes<T>
{
    private readonly ShellLaw<T> law;
    private readonly Mesh mesh;

    /// <summary>Heights above the nodes in thicknesses, and weights that sum to 1.</summary>
    private readonly double[] heights, weights;
    private readonly int pointsStart = LaneMath.SizeOf<T, StackState<T>>(), extraStart;
    private readonly double shearFactor;
    private readonly bool thins;

    public ShellStack(Part part, ShellSection section, ShellLaw<T> law, Mesh mesh)
    {
        (Section, Material, this.law, this.mesh) = (section, part.Material, law, mesh);
        (heights, weights) = part.IsRigid ? Quadrature.Rule(1) : RuleOf(section);
        heights = Array.ConvertAll(heights, height => height + section.Offset);
        (shearFactor, thins) = (section.ShearFactor, section.Thins);
        extraStart = pointsStart + heights.Length * LaneMath.SizeOf<T, ShellPoint<T>>();
        Size = extraStart + heights.Length * law.ExtraSize;
        WaveSpeed = Math.Sqrt(new Elasticity(Material).PlaneModulus / Material.Density);
    }

    public ShellSection Section { get; }

    public Material Material { get; }

    /// <summary>How many lane vectors of history it keeps.</summary>
    public int Size { get; }

    public double WaveSpeed { get; }

    /// <summary>A lone shell stretches both ways at once.</summary>
    public double ExposedStepFactor => 1 / Math.Sqrt(1 + Math.Abs(Material.PoissonRatio));

    public static (double[] Heights, double[] Weights) RuleOf(ShellSection section) => section.Rule ?? Quadrature.Rule(section.Points, section.Lobatto);

    [MethodImpl(Inline)]
    public static ref StackState<T> StateOf(Span<T> history) => ref LaneMath.View<T, StackState<T>>(history);

    /// <summary>Sets the thickness and the points, and returns the mass for each unit of area.</summary>
    public T Start(Span<T> history, in Mat3<T> frame, ReadOnlySpan<MeshElement> elements)
    {
        law.Start(PointsOf(history), history[extraStart..], frame, mesh, elements);
        ref T thickness = ref StateOf(history).Thickness;
        for (int lane = 0; lane < T.Count; lane++)
        {
            LaneMath.Lane(ref thickness, lane) = mesh.ShellThickness.GetValueOrDefault(elements[lane].Id, Section.Thickness);
        }

        return thickness * Material.Density + Section.MassPerArea;
    }

    /// <summary>Advances the points by a strain increment, updates the resultants, adds the work, and returns the lanes that failed.</summary>
    [MethodImpl(Stage)]
    public T Update(Span<T> history, in SectionVector<T> strain, T area, ref T energy, in Increment increment)
    {
        ref StackState<T> state = ref StateOf(history);
        Span<ShellPoint<T>> points = PointsOf(history);
        Unsafe.SkipInit(out Aligned<StrainStack> stackRoom);
        ref StrainStack stack = ref stackRoom.Value;
        Span<ShellStrain<T>> strains = ((Span<ShellStrain<T>>)stack)[..points.Length];
        T thickness = state.Thickness, shearYZ = strain.YZ * shearFactor, shearZX = strain.ZX * shearFactor;
        for (int i = 0; i < strains.Length; i++)
        {
            T height = thickness * heights[i];
            ref ShellStrain<T> at = ref strains[i];
            at.XX = T.Fma(height, strain.BendXX, strain.XX);
            at.YY = T.Fma(height, strain.BendYY, strain.YY);
            at.XY = T.Fma(height, strain.BendXY, strain.XY);
            at.YZ = shearYZ;
            at.ZX = shearZX;
        }

        T failed = law.Update(points, history[extraStart..], strains, increment);
        T xx = default, yy = default, xy = default, yz = default, zx = default, bendXX = default, bendYY = default, bendXY = default, thinning = default;
        for (int i = 0; i < points.Length; i++)
        {
            ref ShellPoint<T> point = ref points[i];
            T weight = weights[i], lever = weights[i] * heights[i];
            xx = T.Fma(weight, point.XX, xx);
            yy = T.Fma(weight, point.YY, yy);
            xy = T.Fma(weight, point.XY, xy);
            yz = T.Fma(weight, point.YZ, yz);
            zx = T.Fma(weight, point.ZX, zx);
            bendXX = T.Fma(lever, point.XX, bendXX);
            bendYY = T.Fma(lever, point.YY, bendYY);
            bendXY = T.Fma(lever, point.XY, bendXY);
            thinning = T.Fma(weight, strains[i].ZZ, thinning);
        }

        if (thins)
        {
            state.Thickness = thickness *= T.Fma(thinning, T.Fma(thinning, 0.5, 1.0), 1.0);
        }

        ref SectionVector<T> resultants = ref state.Resultants;
        T volume = thickness * area, bending = volume * thickness, before = resultants.Dot(strain);
        resultants.XX = xx * volume;
        resultants.YY = yy * volume;
        resultants.XY = xy * volume;
        resultants.YZ = yz * volume;
        resultants.ZX = zx * volume;
        resultants.BendXX = bendXX * bending;
        resultants.BendYY = bendYY * bending;
        resultants.BendXY = bendXY * bending;
        energy = T.Fma(before + resultants.Dot(strain), 0.5, energy);
        return failed;
    }

    /// <summary>Adds a share of this stack's stresses, turned out of the frame, to the results.</summary>
    [MethodImpl(Stage)]
    public void Describe(Span<T> history, in Mat3<T> frame, double share, scoped Span<ElementResult> results)
    {
        Span<ShellPoint<T>> points = PointsOf(history);
        Mat3<T> toGlobal = new() { X = new(frame.X.X, frame.Y.X, frame.Z.X), Y = new(frame.X.Y, frame.Y.Y, frame.Z.Y), Z = new(frame.X.Z, frame.Y.Z, frame.Z.Z) };
        for (int i = 0; i < points.Length; i++)
        {
            ref ShellPoint<T> point = ref points[i];
            Sym3<T> global = new(point.XX, point.YY, default, point.XY, point.YZ, point.ZX);
            global.Rotate(toGlobal);
            double middle = 0.5 * ((i == points.Length / 2 ? 1 : 0) + (i == (points.Length - 1) / 2 ? 1 : 0));
            for (int lane = 0; lane < T.Count; lane++)
            {
                ref ElementResult result = ref results[lane];
                Matrix3d stress = share * global.Lane(lane);
                double plastic = share * LaneMath.Lane(ref point.PlasticStrain, lane);
                result.Stress += weights[i] * stress;
                result.PlasticStrain += weights[i] * plastic;
                result.Thickness += share * weights[i] * LaneMath.Lane(ref StateOf(history).Thickness, lane);
                Add(ref result.Lower, i == 0 ? 1 : 0, stress, plastic);
                Add(ref result.Middle, middle, stress, plastic);
                Add(ref result.Upper, i == points.Length - 1 ? 1 : 0, stress, plastic);
            }
        }

        static void Add(ref (Matrix3d Stress, double PlasticStrain) layer, double weight, in Matrix3d stress, double plastic)
        {
            if (weight > 0)
            {
                layer = (layer.Stress + weight * stress, layer.PlasticStrain + weight * plastic);
            }
        }
    }

    [MethodImpl(Inline)]
    private Span<ShellPoint<T>> PointsOf(Span<T> history) =>
        System.Runtime.InteropServices.MemoryMarshal.CreateSpan(ref LaneMath.View<T, ShellPoint<T>>(history[pointsStart..extraStart]), heights.Length);

    [InlineArray(Quadrature.MostPoints)]
    private struct StrainStack
    {
        private ShellStrain<T> first;
    }
}
