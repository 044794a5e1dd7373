using Crumple.Modeling;

namespace Crumple.Keywords;

/// <summary>Things of one sort that are defined and named by id. A family may declare its own, as a static field.</summary>
/// <param name="noun">As in "node set"; it also makes the codes <c>missing-node-set</c> and <c>duplicate-node-set</c>.</param>
/// <param name="kind">The offset that its ids take.</param>
/// <param name="definedBy">The keyword to suggest when one is missing.</param>
internal sealed class IdSpace<TValue>(string noun, IdKind kind, string definedBy) where TValue : class
{
    public string Noun { get; } = noun;

    public IdKind Kind { get; } = kind;

    public string DefinedBy { get; } = definedBy;

    /// <summary>Joins definitions that share an id and have the _COLLECT option.</summary>
    public Func<TValue, TValue, TValue>? Collect { get; init; }
}

/// <param name="Origin">Where it is.</param>
/// <param name="Axes">Unit rows.</param>
internal sealed record CoordinateSystem(Vector3d Origin, Matrix3d Axes)
{
    /// <summary>The nodes that it follows as they move; empty for one that stays put.</summary>
    public int[] FollowedNodeIds { get; init; } = [];
}

internal sealed record Arrow(Vector3d Tail, Vector3d Head)
{
    public Vector3d Direction => (Head - Tail).Normalized();
}

/// <summary>A box, whose limits are in its own frame if it has one.</summary>
internal sealed record Box(Vector3d Low, Vector3d High, Transformation? ToLocal = null)
{
    public bool Contains(Vector3d point)
    {
        Vector3d local = ToLocal?.Apply(point) ?? point;
        return Vector3d.Max(Low, Vector3d.Min(local, High)) == local;
    }
}

internal static class IdSpaces
{
    public static readonly IdSpace<Part> Parts = new("part", IdKind.Part, "*PART");
    public static readonly IdSpace<NodalRigidBody> NodalRigidBodies = new("nodal rigid body", IdKind.Part, "*CONSTRAINED_NODAL_RIGID_BODY");
    public static readonly IdSpace<Material> Materials = new("material", IdKind.Material, "a *MAT_ keyword");
    public static readonly IdSpace<EquationOfState> EquationsOfState = new("equation of state", IdKind.Material, "an *EOS_ keyword");
    public static readonly IdSpace<Section> Sections = new("section", IdKind.Other, "a *SECTION_ keyword");
    public static readonly IdSpace<Hourglass> Hourglasses = new("hourglass control", IdKind.Other, "*HOURGLASS");
    public static readonly IdSpace<Curve> Curves = new("curve", IdKind.Curve, "*DEFINE_CURVE");
    public static readonly IdSpace<CurveTable> Tables = new("table", IdKind.Curve, "*DEFINE_TABLE");
    public static readonly IdSpace<CoordinateSystem> Coordinates = new("coordinate system", IdKind.Define, "a *DEFINE_COORDINATE_ keyword");
    public static readonly IdSpace<Arrow> Vectors = new("vector", IdKind.Define, "*DEFINE_VECTOR");
    public static readonly IdSpace<Box> Boxes = new("box", IdKind.Define, "*DEFINE_BOX");
    public static readonly IdSpace<Transformation> Transformations = new("transformation", IdKind.Define, "*DEFINE_TRANSFORMATION");
    public static readonly IdSpace<int[]> NodeSets = Sets<int>("node set", "*SET_NODE_LIST");
    public static readonly IdSpace<int[]> PartSets = Sets<int>("part set", "*SET_PART_LIST");
    public static readonly IdSpace<Segment[]> SegmentSets = Sets<Segment>("segment set", "*SET_SEGMENT");

    private static readonly IdSpace<int[]>[] SetsByElementKind =
        [Sets<int>("solid set", "*SET_SOLID"), Sets<int>("shell set", "*SET_SHELL_LIST"), Sets<int>("beam set", "*SET_BEAM"), Sets<int>("discrete set", "*SET_DISCRETE")];

    public static IdSpace<int[]> ElementSets(ElementKind kind) => SetsByElementKind[(int)kind];

    private static IdSpace<TMember[]> Sets<TMember>(string noun, string definedBy) => new(noun, IdKind.Set, definedBy) { Collect = (first, second) => [.. first.Union(second)] };
}
