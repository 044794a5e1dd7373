namespace Crumple.Keywords;

/// <summary>Which of *INCLUDE_TRANSFORM's offsets an id takes, in the order of its fields.</summary>
internal enum IdKind
{
    Node,
    Element,

    /// <summary>Parts and nodal rigid bodies.</summary>
    Part,

    /// <summary>Materials and equations of state.</summary>
    Material,
    Set,

    /// <summary>Curves and tables.</summary>
    Curve,

    /// <summary>Whatever else *DEFINE_ keywords define.</summary>
    Define,
    Other,
}

/// <summary>x becomes Linear x + Shift.</summary>
internal sealed record Transformation(Matrix3d Linear, Vector3d Shift)
{
    public static Transformation Identity { get; } = new(Matrix3d.Identity, default);

    public static Transformation About(Vector3d centre, Matrix3d linear) => new(linear, centre - linear * centre);

    public Vector3d Apply(Vector3d point) => Linear * point + Shift;

    public Transformation Then(Transformation next) => new(next.Linear * Linear, next.Apply(Shift));
}

/// <summary>One inclusion of a file: what happens to its ids, units and positions, and how far its local parameters reach.</summary>
internal sealed class Scope(Scope? parent)
{
    private readonly long[] offsets = parent is null ? new long[(int)IdKind.Other + 1] : [.. parent.offsets];
    private (double Mass, double Length, double Time) units = parent?.units ?? (1, 1, 1);
    private Func<Transformation>? findOwn;
    private Transformation? transformation;
    private bool resolved;

    public Scope? Parent { get; } = parent;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    public bool ConvertsUnits => units != (1, 1, 1);

    /// <summary>Null where positions stay as they are.</summary>
    public Transformation? Transformation => resolved ? transformation : Resolve();

    /// <summary>A mirror image, in which elements must be numbered the other way round.</summary>
    public bool Mirrors => Transformation?.Linear.Determinant < 0;

    public long Offset(IdKind kind) => offsets[(int)kind];

    public double Factor(Dimension dimension) =>
        ConvertsUnits ? Math.Pow(units.Mass, dimension.Mass) * Math.Pow(units.Length, dimension.Length) * Math.Pow(units.Time, dimension.Time) : 1;

    public void AddOffset(IdKind kind, int offset) => offsets[(int)kind] += offset;

    public void ConvertUnits(double mass, double length, double time) => units = (units.Mass * mass, units.Length * length, units.Time * time);

    /// <summary>The transformation may be defined later in the deck, so it is looked up when first needed.</summary>
    public void TransformBy(Func<Transformation> find) => findOwn = find;

    private Transformation? Resolve()
    {
        resolved = true;
        Transformation? own = null, outer = Parent?.Transformation;
        Deck.Attempt(() => own = findOwn?.Invoke());
        return transformation = own is null ? outer : outer is null ? own : own.Then(outer);
    }
}
