namespace Crumple.Modeling;

internal sealed record Part(int Id, string Title, Section Section, Material Material) : Definition
{
    /// <summary>The part's own control, or else the deck's.</summary>
    public Hourglass Hourglass { get; init; } = new();

    public EquationOfState? EquationOfState { get; init; }

    /// <summary>By its material, or because the deck makes it so.</summary>
    public bool IsRigid { get; init; }
}

internal enum HourglassForm
{
    Viscous,
    Stiffness,
    BelytschkoBindeman,
}

/// <summary>Hourglass control and bulk viscosity. Shells take the stiffness form in place of Belytschko-Bindeman.</summary>
internal sealed record Hourglass : Definition
{
    public HourglassForm Form { get; init; } = HourglassForm.Viscous;

    /// <summary>For solids, and for a shell's membrane.</summary>
    public double Coefficient { get; init; } = 0.1;

    public double Bending { get; init; } = 0.1;

    public double Warping { get; init; } = 0.1;

    /// <summary>IHQ 8: fully integrated shells resist warping.</summary>
    public bool WarpingStiffness { get; init; }

    public double QuadraticViscosity { get; init; } = 1.5;

    public double LinearViscosity { get; init; } = 0.06;

    public bool ViscosityInShells { get; init; }
}

/// <param name="Formulation">LS-DYNA's ELFORM, with the default filled in.</param>
internal abstract record Section(int Formulation) : Definition
{
    public abstract ElementKind Kind { get; }
}

internal sealed record SolidSection(int Formulation) : Section(Formulation)
{
    public override ElementKind Kind => ElementKind.Solid;
}

internal sealed record ShellSection(int Formulation, double Thickness) : Section(Formulation)
{
    public override ElementKind Kind => ElementKind.Shell;

    /// <summary>Integration points through the thickness.</summary>
    public int Points { get; init; } = 2;

    /// <summary>Lobatto's rule, with points on the surfaces, in place of Gauss's.</summary>
    public bool Lobatto { get; init; }

    /// <summary>The deck's own points: rising heights from -1/2 to 1/2, and weights that sum to 1.</summary>
    public (double[] Heights, double[] Weights)? Rule { get; init; }

    /// <summary>How far the mid-surface lies above the nodes, in thicknesses.</summary>
    public double Offset { get; init; }

    public double ShearFactor { get; init; } = 1;

    public bool Thins { get; init; }

    /// <summary>Mass that is not structure, for each unit of area.</summary>
    public double MassPerArea { get; init; }
}

/// <summary>What every material has. The laws themselves are in <c>Materials</c>.</summary>
internal abstract record Material : Definition
{
    public int Id { get; init; }

    public double Density { get; init; }

    public double YoungsModulus { get; init; }

    public double PoissonRatio { get; init; }

    public double ShearModulus => YoungsModulus / (2 * (1 + PoissonRatio));

    public double BulkModulus => YoungsModulus / (3 * (1 - 2 * PoissonRatio));
}

/// <summary>Pressure from volume and energy. The equations themselves are in <c>Materials</c>.</summary>
internal abstract record EquationOfState : Definition;

/// <summary>The material of a rigid part. Its moduli serve only for the time step of a model in which nothing deforms.</summary>
internal sealed record RigidMaterial : Material
{
    /// <summary>What the centre of mass may not do.</summary>
    public Freedoms Fixed { get; init; }

    /// <summary>The directions, as rows, that <see cref="Fixed"/> refers to.</summary>
    public Matrix3d Axes { get; init; } = Matrix3d.Identity;
}
