namespace Crumple.Keywords.Families;

/// <summary>Boxes, vectors and coordinate systems.</summary>
internal static class GeometryKeywords
{
    public static void Register(KeywordTable table)
    {
        table.Define("DEFINE_BOX", IdSpaces.Boxes, "boxid", ReadBox)
            .Card("boxid xmn@length xmx@length ymn@length ymx@length zmn@length zmx@length")
            .Card("xx yx zx xv yv zv", "LOCAL").Card("cx@length cy@length cz@length", "LOCAL");
        table.Define("DEFINE_VECTOR", IdSpaces.Vectors, "vid", card => Arrow(card, PointIn(card, "xt", "cid"), PointIn(card, "xh", "cid")))
            .Card("vid xt@length yt@length zt@length xh@length yh@length zh@length cid");
        table.Define("DEFINE_VECTOR_NODES", IdSpaces.Vectors, "vid", card => Arrow(card, card.NodePosition("nodet"), card.NodePosition("nodeh"))).Dimensionless()
            .Card("vid nodet nodeh").Note("The vector keeps its first direction.");
        table.Define("DEFINE_COORDINATE_SYSTEM", IdSpaces.Coordinates, "cid", ReadSystem)
            .Cards("cid xo@length yo@length zo@length xl@length yl@length zl@length cidl", "xp@length yp@length zp@length !type");
        table.Define("DEFINE_COORDINATE_VECTOR", IdSpaces.Coordinates, "cid", card => new CoordinateSystem(default, Axes(card, "xx", card.Direction("xx"), card.Direction("xv")))).Dimensionless()
            .Card("cid xx yx zx xv yv zv nid").Substitutes("nid", "the axes keep their first directions");
        table.Define("DEFINE_COORDINATE_NODES DEFINE_COORDINATE_NODE", IdSpaces.Coordinates, "cid", ReadNodes).Dimensionless()
            .Card("cid n1 n2 n3 flag dir@text !type").Note("With FLAG 1, supports, motions and body loads warn that they keep the first directions of the axes.");
    }

    /// <summary>Unit axes from the first and a vector in the plane of the first two, which must not be parallel.</summary>
    public static Matrix3d Axes(Card card, FieldKey field, Vector3d first, Vector3d inPlane) =>
        Vector3d.Cross(first.Normalized(), inPlane.Normalized()).Length > 1e-9 ? Matrix3d.Axes(first, inPlane)
        : throw card.Abandon(field, "bad-axes", $"the directions that define the axes of *{card.Name} are parallel or zero", "Give three points that are not in one line.");

    /// <summary>Three fields as a position in the coordinate system that another names.</summary>
    public static Vector3d PointIn(Card card, string first, string system) =>
        card.Optional(IdSpaces.Coordinates, system) is { } local ? local.Origin + card.Triple(first) * local.Axes : card.Point(first);

    private static Arrow Arrow(Card card, Vector3d tail, Vector3d head) =>
        tail != head ? new(tail, head) : throw card.Abandon("vid", "bad-axes", $"vector {card.Written("vid")} has no length", "Give a head that differs from its tail.");

    private static Box ReadBox(Card card)
    {
        Vector3d first = new(card.Real("xmn"), card.Real("ymn"), card.Real("zmn")), second = new(card.Real("xmx"), card.Real("ymx"), card.Real("zmx"));
        Transformation? toWorld = card.Block.Scope.Transformation;
        if (card.Has("LOCAL"))
        {
            toWorld = new Transformation(Axes(card, "xx", card.Triple("xx"), card.Triple("xv")).Transposed, card.Triple("cx")).Then(toWorld ?? Transformation.Identity);
        }

        if (toWorld?.Linear == Matrix3d.Identity)
        {
            (first, second, toWorld) = (first + toWorld.Shift, second + toWorld.Shift, null);
        }

        return new(Vector3d.Min(first, second), Vector3d.Max(first, second), toWorld is null ? null : new(toWorld.Linear.Inverse, -(toWorld.Linear.Inverse * toWorld.Shift)));
    }

    private static CoordinateSystem ReadSystem(Card card)
    {
        Vector3d origin = PointIn(card, "xo", "cidl");
        return new(origin, Axes(card, "xl", PointIn(card, "xl", "cidl") - origin, PointIn(card, "xp", "cidl") - origin));
    }

    private static CoordinateSystem ReadNodes(Card card)
    {
        Vector3d origin = card.NodePosition("n1");
        Matrix3d axes = Axes(card, "n1", card.NodePosition("n2") - origin, card.NodePosition("n3") - origin);
        axes = card.Word("dir") switch
        {
            "" or "X" or "0" => axes,
            "Y" => new(axes.Z, axes.X, axes.Y),
            "Z" => new(axes.Y, axes.Z, axes.X),
            _ => throw card.Abandon("dir", "bad-value", $"DIR cannot be '{card.Written("dir")}'", "Use X, Y or Z."),
        };
        return new(origin, axes) { FollowedNodeIds = card.Real("flag") == 0 ? [] : [card.Node("n1"), card.Node("n2"), card.Node("n3")] };
    }
}
